//! Reads an equirectangular `.hdr` or `.exr` environment map, and prefilters it for image-based lighting (IBL).

use std::f32::consts::{FRAC_PI_2, PI};
use std::io::{Cursor, Read};
use std::path::Path;

use glam::Vec3A;
use half::f16;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Rgb32FImage};
use rayon::prelude::*;

use super::error::{Cause, Fault, LoadError, Result, guarded, require};
use super::files::open_on_disk;
use super::limits;
use crate::platform::files::has_extension_among;
use crate::platform::files::inputs::{self, Role};
use crate::scene::{EnvironmentMap, Panorama};

/// The smallest and largest width of mip level 0. Every GPU supports the largest.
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
    let levels = prefiltered_levels(resampled(&picture)).into_iter().map(packed).collect();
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
    // A Radiance signature may name any program after `#?`, so it is replaced with the one that the decoder knows.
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
    // Tiny images are plain colours or gradients, whose aspect ratio does not matter.
    let is_panorama = (1.5..=2.5).contains(&shape) || width.min(height) <= 16;
    require!(is_panorama, "it is {width}×{height}, but an equirectangular picture is twice as wide as high");
    Ok(DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgb32f())
}

/// Resamples to a power-of-two width with a box filter, so that a small sun keeps its energy.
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

/// Computes the box filter along one axis: for each output cell, the source pixels that it covers and their weights.
fn overlaps(pixels: usize, cells: usize) -> Vec<Vec<(usize, f32)>> {
    let under = |cell: usize| {
        let (start, end) = (cell * pixels, (cell + 1) * pixels);
        let share = |pixel: usize| (end.min((pixel + 1) * cells) - start.max(pixel * cells)) as f32 / pixels as f32;
        (start / cells..end.div_ceil(cells)).map(|pixel| (pixel, share(pixel))).collect()
    };
    (0..cells).map(under).collect()
}

/// Clamps to the range of `f16`, with room for rounding. NaN and negative values become black.
fn within_half_float(radiance: f32) -> f32 {
    if radiance > 0.0 { radiance.min(65_000.0) } else { 0.0 }
}

const NARROWEST: usize = 32;
/// Wider levels are not convolved: their lobe spans only a few texels, and downsampling alone blurs about as much.
const WIDEST_CONVOLVED: usize = 256;
/// The angle at which the GGX lobe is cut off, as a multiple of α. Only 4% of the lobe lies beyond it.
const REACH: f32 = 10.0;

/// Builds the mip chain of [`EnvironmentMap::levels`], in which each level is blurred for a greater roughness, so that
/// specular IBL needs one texture sample per pixel.
///
/// The view direction is assumed to equal the normal. The GGX lobe then depends only on the angle to the reflection, so
/// the kernel is the same along a whole row of the panorama.
fn prefiltered_levels(sharp: Panorama<Vec3A>) -> Vec<Panorama<Vec3A>> {
    let halves = std::iter::successors(Some(sharp), |level| (level.width > NARROWEST).then(|| halved(level)));
    let blurred = |(index, level): (usize, Panorama<Vec3A>)| {
        let octaves = EnvironmentMap::OCTAVES_PER_LEVEL * (level.width / NARROWEST).ilog2() as f32;
        if index == 0 || level.width > WIDEST_CONVOLVED { level } else { convolved(&level, (-octaves).exp2()) }
    };
    halves.enumerate().map(blurred).collect()
}

fn halved(Panorama { width, texels }: &Panorama<Vec3A>) -> Panorama<Vec3A> {
    let row = |(y, rows): (usize, &[Vec3A])| {
        let [upper, lower] = [2 * y, 2 * y + 1].map(|y| polar_angle(y, *width).sin());
        let pair = |at: usize| rows[at] + rows[at + 1];
        let texel = |x| (upper * pair(x) + lower * pair(width + x)) / (2.0 * (upper + lower));
        (0..*width).step_by(2).map(texel).collect::<Vec<_>>()
    };
    Panorama { width: width / 2, texels: texels.par_chunks(2 * width).enumerate().flat_map_iter(row).collect() }
}

fn convolved(source: &Panorama<Vec3A>, roughness: f32) -> Panorama<Vec3A> {
    let rows = (0..source.width / 2).into_par_iter().flat_map_iter(|y| convolved_row(source, y, roughness * roughness));
    Panorama { width: source.width, texels: rows.collect() }
}

fn convolved_row(Panorama { width, texels }: &Panorama<Vec3A>, y: usize, alpha: f32) -> Vec<Vec3A> {
    let (own, reach) = (polar_angle(y, *width), (REACH * alpha).min(FRAC_PI_2));
    // Subtracting the lobe's value at the cut-off avoids a ring around a bright sun.
    let at_cut = lobe(reach.cos(), alpha);
    let (mut sums, mut total) = (vec![Vec3A::ZERO; *width], 0.0);
    for (other, row) in texels.chunks(*width).enumerate().map(|(y, row)| (polar_angle(y, *width), row)) {
        if (own - other).abs() >= reach {
            continue;
        }
        for shift in 0..*width {
            let turn = 2.0 * PI * shift as f32 / *width as f32;
            let cosine = own.cos() * other.cos() + own.sin() * other.sin() * turn.cos();
            let weight = (lobe(cosine, alpha) - at_cut) * other.sin();
            if weight > 0.0 {
                let (before, after) = sums.split_at_mut(width - shift);
                add_weighted(before, &row[shift..], weight);
                add_weighted(after, row, weight);
                total += weight;
            }
        }
    }
    sums.into_iter().map(|sum| sum / total).collect()
}

fn add_weighted(sums: &mut [Vec3A], texels: &[Vec3A], weight: f32) {
    for (sum, texel) in sums.iter_mut().zip(texels) {
        *sum += weight * *texel;
    }
}

/// The GGX distribution at the half angle, times `cosine`, up to a constant factor.
fn lobe(cosine: f32, alpha: f32) -> f32 {
    let half_cosine_squared = 0.5 + 0.5 * cosine;
    cosine / (1.0 + half_cosine_squared * (alpha * alpha - 1.0)).powi(2)
}

/// The angle from straight up to the middle of row `y`. A texel's solid angle is proportional to its sine.
fn polar_angle(y: usize, width: usize) -> f32 {
    2.0 * PI * (y as f32 + 0.5) / width as f32
}
