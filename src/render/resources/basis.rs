//! Basis Universal images, transcoded to the compressed format that the device has.

use basisu::{DecodeFlags, SourceFormat, TargetFormat, Transcoder};
use rayon::prelude::*;
use texpresso::{Algorithm, Format, Params};
use wgpu::{AstcBlock, AstcChannel, TextureFormat};

use super::mipmaps::{Weighting, halved};
use crate::render::device::gpu::Gpu;
use crate::scene::{Image, Storage};

type Transcoding = (TargetFormat, TextureFormat);

const BC1: Transcoding = (TargetFormat::Bc1Rgb, TextureFormat::Bc1RgbaUnorm);
const BC3: Transcoding = (TargetFormat::Bc3Rgba, TextureFormat::Bc3RgbaUnorm);
const BC7: Transcoding = (TargetFormat::Bc7Rgba, TextureFormat::Bc7RgbaUnorm);
const ETC1: Transcoding = (TargetFormat::Etc1Rgb, TextureFormat::Etc2Rgb8Unorm);
const ETC2: Transcoding = (TargetFormat::Etc2Rgba, TextureFormat::Etc2Rgba8Unorm);
const ASTC: Transcoding =
    (TargetFormat::Astc4x4Rgba, TextureFormat::Astc { block: AstcBlock::B4x4, channel: AstcChannel::Unorm });

/// Returns the format and the blocks of each mipmap, or `None` if the device has no format that will do.
pub fn compressed(gpu: &Gpu, image: &Image) -> Option<(TextureFormat, Vec<Vec<u8>>)> {
    let transcoder = Transcoder::new(&image.bytes).ok()?;
    // ETC1S has too little detail to gain by the finer formats.
    let choices: &[Transcoding] = match (transcoder.source_format(), transcoder.has_alpha()) {
        (SourceFormat::Etc1s, false) => &[BC1, ETC1],
        (SourceFormat::Etc1s, true) => &[BC3, ETC2],
        _ => &[BC7, ASTC, ETC2],
    };
    let &choice @ (target, format) =
        choices.iter().find(|it| gpu.device.features().contains(it.1.required_features()))?;
    let stored = (0..transcoder.level_count().max(1)).into_par_iter().map(|level| transcode(image, level, target));
    let mut levels: Vec<_> = stored.collect::<Option<_>>()?;
    if levels.len() == 1 && image.width.max(image.height) > format.block_dimensions().0 {
        levels.extend(missing_mipmaps(image, choice)?);
    }
    Some((format, levels))
}

/// Encodes the mipmaps that a file lacks. Returns `None` for a format that is too slow to encode, because an image is
/// better decoded than left to shimmer.
fn missing_mipmaps(image: &Image, choice: Transcoding) -> Option<Vec<Vec<u8>>> {
    let format = match choice {
        BC1 => Format::Bc1,
        BC3 => Format::Bc3,
        _ => return None,
    };
    let next = |level: &Image| (level.width.max(level.height) > 1).then(|| halved(level, Weighting::Even));
    let mipmaps = std::iter::successors(Some(decoded(image.clone())), next).skip(1);
    let encode = |Image { width, height, bytes, .. }| {
        let (width, height) = (width as usize, height as usize);
        let mut blocks = vec![0; format.compressed_size(width, height)];
        format.compress(
            &bytes,
            width,
            height,
            Params { algorithm: Algorithm::RangeFit, ..Params::default() },
            &mut blocks,
        );
        blocks
    };
    Some(mipmaps.map(encode).collect())
}

/// Decodes an image to RGBA. Its data was checked when it was read, but if decoding fails anyway, the result is white.
pub fn decoded(image: Image) -> Image {
    let white = || vec![u8::MAX; 4 * image.width as usize * image.height as usize];
    Image { bytes: transcode(&image, 0, TargetFormat::Rgba32).unwrap_or_else(white), storage: Storage::Rgba, ..image }
}

fn transcode(image: &Image, level: u32, target: TargetFormat) -> Option<Vec<u8>> {
    Transcoder::new(&image.bytes).ok()?.transcode(level, target, DecodeFlags::NONE).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::ColorSpace;

    #[test]
    fn missing_mipmaps_are_made_down_to_one_pixel() {
        // Data that cannot be transcoded is decoded as white.
        let (storage, color_space) = (Storage::Basis, ColorSpace::Srgb);
        let image = Image { name: String::new(), width: 24, height: 8, bytes: Vec::new(), storage, color_space };
        let mipmaps = missing_mipmaps(&image, BC1).unwrap();
        assert_eq!(mipmaps.iter().map(|blocks| blocks.len() / 8).collect::<Vec<_>>(), [3, 2, 1, 1]);
        assert_eq!(Format::Bc1.decompress_block(&mipmaps[0][..8]), [[255; 4]; 16]);
        assert_eq!(missing_mipmaps(&image, BC7), None);
    }
}
