//! Reads an equirectangular `.hdr` or `.exr` picture of the light all around.

mod prefilter;

use std::io::{Cursor, Read};
use std::path::Path;

use glam::Vec3A;
use half::f16;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Rgb32FImage};
use rayon::prelude::*;

use super::error::{Cause, Fault, LoadError, Result, require};
use super::files::open_on_disk;
use super::guard::guarded;
use super::limits;
use crate::platform::inputs::{self, Role};
use crate::platform::path::has_extension_among;
use crate::scene::{EnvironmentMap, Panorama};

/// Of the sharpest level. Every device takes the wider.
const WIDTHS: [usize; 2] = [256, 4096];

pub fn open(path: &Path) -> Result<EnvironmentMap, LoadError> {
    inputs::protect(path, Role::EnvironmentMap);
    let picture = read(path).map_err(|fault| LoadError::new(path, fault))?;
    let packed = |level: Panorama<Vec3A>| {
        let texels = level
            .texels
            .par_iter()
            .map(|texel| texel.extend(1.0).to_array().map(|it| f16::from_f32(it).to_bits()))
            .collect();
        Panorama { width: level.width, texels }
    };
    let levels = prefilter::levels(resampled(&picture)).into_iter().map(packed).collect();
    Ok(EnvironmentMap { path: path.to_owned(), levels })
}

pub fn has_extension(path: &Path) -> bool {
    has_extension_among(path, &["hdr", "exr"])
}

fn read(path: &Path) -> Result<Rgb32FImage> {
    let (mut file, mut bytes) = (open_on_disk(path)?, Vec::new());
    limits::FILE_BYTES.check(file.limit())?;
    file.read_to_end(&mut bytes)?;
    guarded(|| decode(&bytes))
}

pub(super) fn decode(bytes: &[u8]) -> Result<Rgb32FImage> {
    // Radiance's signature may name any program.
    let rest = match bytes {
        [] => return Err(Cause::Empty.into()),
        [b'#', b'?', ..] => bytes.iter().position(|&byte| byte == b'\n').map_or(&[][..], |end| &bytes[end..]),
        [0x76, 0x2f, 0x31, 0x01, ..] => return decode_as(ImageFormat::OpenExr, bytes),
        _ if bytes.starts_with(b"version https://git-lfs") => return Err(Cause::LfsPointer.into()),
        _ => return Err(Fault::invalid("it is not a Radiance .hdr or an OpenEXR .exr picture")),
    };
    decode_as(ImageFormat::Hdr, &[b"#?RADIANCE", rest].concat())
}

fn decode_as(format: ImageFormat, bytes: &[u8]) -> Result<Rgb32FImage> {
    let damaged = |error| Fault::invalid(format_args!("it is truncated, damaged or of an unsupported kind ({error})"));
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let decoder = reader.into_decoder().map_err(damaged)?;
    let (width, height) = decoder.dimensions();
    let (pixels, shape) = (u64::from(width) * u64::from(height), f64::from(width) / f64::from(height));
    require!(pixels > 0, "it has no pixels");
    limits::ENVIRONMENT_PIXELS.check(pixels)?;
    limits::unpacked_radiance(bytes.len() as u64).check(pixels)?;
    // The smallest pictures are plain colours and gradients, which have no shape to get wrong.
    let is_panorama = (1.5..=2.5).contains(&shape) || width.min(height) <= 16;
    require!(is_panorama, "it is {width}×{height}, but an equirectangular picture is twice as wide as high");
    Ok(DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgb32f())
}

/// To a width that is a power of two. Each texel is the mean of what it covers, so a small sun keeps its energy.
fn resampled(picture: &Rgb32FImage) -> Panorama<Vec3A> {
    let (columns, rows) = (picture.width() as usize, picture.height() as usize);
    let width = columns.next_power_of_two().clamp(WIDTHS[0], WIDTHS[1]);
    let (across, down) = (overlaps(columns, width), overlaps(rows, width / 2));
    let source = picture.as_raw().as_chunks::<3>().0;
    let radiance = |x: usize, y: usize| Vec3A::from(source[y * columns + x].map(within_half_float));
    let texel = |at: usize| {
        let row = |y| across[at % width].iter().map(|&(x, share)| share * radiance(x, y)).sum::<Vec3A>();
        down[at / width].iter().map(|&(y, share)| share * row(y)).sum()
    };
    Panorama { width, texels: (0..width * width / 2).into_par_iter().map(texel).collect() }
}

/// For each of `cells` along a side, the `pixels` under it, with the share of it that each fills.
fn overlaps(pixels: usize, cells: usize) -> Vec<Vec<(usize, f32)>> {
    let under = |cell: usize| {
        let (start, end) = (cell * pixels, (cell + 1) * pixels);
        let share = |pixel: usize| (end.min((pixel + 1) * cells) - start.max(pixel * cells)) as f32 / pixels as f32;
        (start / cells..end.div_ceil(cells)).map(|pixel| (pixel, share(pixel))).collect()
    };
    (0..cells).map(under).collect()
}

/// With room for rounding. What is not a number is dark.
fn within_half_float(radiance: f32) -> f32 {
    if radiance > 0.0 { radiance.min(65_000.0) } else { 0.0 }
}
