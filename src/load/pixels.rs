//! Decodes one image, of any supported kind, to RGBA bytes.

use std::io::Cursor;

use basisu::{DecodeFlags, TargetFormat, Transcoder};
use image::{ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader};

use super::error::{Fault, Result, guarded, require};
use super::limits;

const KTX2_MAGIC: &[u8] = b"\xABKTX 20\xBB\r\n\x1A\n";

#[derive(Clone, Copy, Debug)]
pub struct ImageSize {
    pub width: u32,
    pub height: u32,
    /// The size of a pixel during decoding. It is more than four for 16-bit and floating-point images.
    pub bytes_per_pixel: u8,
}

impl ImageSize {
    pub fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }
}

/// Reads an image's size from its header, and checks it against the limits.
pub fn measure(encoded: &[u8]) -> Result<ImageSize> {
    let ((width, height), bytes_per_pixel) = guarded(|| {
        if encoded.starts_with(KTX2_MAGIC) {
            return Ok((ktx2(encoded)?.base_dimensions(), 4));
        }
        let decoder = decoder(encoded)?;
        Ok((decoder.dimensions(), decoder.color_type().bytes_per_pixel().max(4)))
    })?;
    let size = ImageSize { width, height, bytes_per_pixel };
    require!(size.pixels() > 0, "it has no pixels");
    limits::IMAGE_SIDE.check(width.max(height))?;
    limits::IMAGE_PIXELS.check(size.pixels())?;
    Ok(size)
}

/// Decodes an image that [`measure`] found to be of `size`.
pub fn decode(encoded: &[u8], size: ImageSize) -> Result<Vec<u8>> {
    let rgba = guarded(|| {
        if encoded.starts_with(KTX2_MAGIC) {
            transcode(encoded, size, 0, TargetFormat::Rgba32)
        } else {
            decode_common(encoded)
        }
    })?;
    require!(rgba.len() as u64 == 4 * size.pixels(), "it is not of the size that its header gives");
    Ok(rgba)
}

fn decoder(encoded: &[u8]) -> Result<impl ImageDecoder> {
    // TGA alone has no signature.
    let format = image::guess_format(encoded).unwrap_or(ImageFormat::Tga);
    ImageReader::with_format(Cursor::new(encoded), format).into_decoder().map_err(|error| match format {
        ImageFormat::Tga => Fault::invalid("it is not a PNG, JPEG, WebP, KTX2, TIFF, GIF, BMP or TGA image"),
        _ => Fault::invalid(error),
    })
}

fn decode_common(encoded: &[u8]) -> Result<Vec<u8>> {
    let decoder = decoder(encoded)?;
    if decoder.color_type() != ColorType::Rgb8 {
        return Ok(DynamicImage::from_decoder(decoder).map_err(Fault::invalid)?.into_rgba8().into_raw());
    }
    // Most textures are RGB. Expanding them to RGBA in place avoids holding each one twice.
    let pixels = decoder.total_bytes() as usize / 3;
    let mut rgba = vec![0; 4 * pixels];
    decoder.read_image(&mut rgba[..3 * pixels]).map_err(Fault::invalid)?;
    spread_rgb(&mut rgba);
    Ok(rgba)
}

/// Turns the RGB pixels in the first three quarters of `bytes` into opaque RGBA ones, working from the end.
fn spread_rgb(bytes: &mut [u8]) {
    for pixel in (0..bytes.len() / 4).rev() {
        // Copying four bytes takes one instruction, and copying three takes several. The fourth is overwritten next.
        bytes.copy_within(3 * pixel..3 * pixel + 4, 4 * pixel);
        bytes[4 * pixel + 3] = u8::MAX;
    }
}

fn ktx2(encoded: &[u8]) -> Result<Transcoder<'_>> {
    Transcoder::new(encoded).map_err(|_| Fault::invalid("it is a damaged KTX2 image, or not a Basis Universal one"))
}

/// Whether this is a KTX2 image made of whole 4×4 blocks, which a GPU requires of a compressed texture.
pub fn can_stay_compressed(encoded: &[u8], size: ImageSize) -> bool {
    encoded.starts_with(KTX2_MAGIC) && size.width.is_multiple_of(4) && size.height.is_multiple_of(4)
}

/// Transcodes every mip level to the cheapest format, so that damage is found during loading, where it can be a
/// warning.
pub fn check_levels(encoded: &[u8], size: ImageSize) -> Result<()> {
    guarded(|| {
        let levels = ktx2(encoded)?.level_count();
        require!(levels <= size.width.max(size.height).ilog2() + 1, "it has more mipmaps than its size allows");
        for level in 0..levels.max(1) {
            transcode(encoded, size, level, TargetFormat::Astc4x4Rgba)?;
        }
        Ok(())
    })
}

fn transcode(encoded: &[u8], size: ImageSize, level: u32, format: TargetFormat) -> Result<Vec<u8>> {
    // The transcoder allocates a level's `uncompressedByteLength` without checking it. Its blocks take one byte per
    // pixel, so this bound leaves room for padding and for the faces of a cube map.
    let claim_at = 96 + 24 * level as usize;
    let claim = encoded.get(claim_at..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u64::from_le_bytes(bytes));
    require!(claim <= 8 * size.pixels() + (1 << 20), "it claims more data than its pixels need");
    let bytes = ktx2(encoded)?.transcode(level, format, DecodeFlags::NONE);
    bytes.map_err(|_| Fault::invalid("its Basis Universal data is damaged, or of an unsupported kind"))
}
