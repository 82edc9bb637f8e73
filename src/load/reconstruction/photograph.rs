//! Loads a camera's photograph, and undistorts it to match the camera's pinhole model.

use std::path::Path;

use glam::{DVec2, UVec2, Vec4};
use image::imageops::FilterType;
use image::{RgbaImage, imageops};
use rayon::prelude::*;

use super::common::find_photograph;
use crate::load::error::{Fault, LoadError, Result, require};
use crate::load::files::{Bundle, Files};
use crate::load::pixels;
use crate::math::Distortion;
use crate::platform::files::inputs::{self, Role};
use crate::scene::{Calibration, Photograph, Scene};

/// Protects every photograph from being overwritten by an output. A photograph is read only when it is shown, but it
/// belongs to the reconstruction either way.
pub(in crate::load) fn protect_all(scene: &Scene, files: &Files) {
    scene.cameras.par_iter().filter_map(|camera| camera.photograph.as_ref()).for_each(|photograph| {
        if let Some(path) = find_photograph(files, &photograph.folders, &photograph.file) {
            inputs::protect(&path, Role::Photograph);
        }
    });
}

/// Loads a photograph, undistorted and scaled to at most `longest` pixels along a side. Pixels outside the original are
/// transparent. Returns `None` if the file is not found, or if it is a panorama, which no pinhole can show.
pub fn open(photograph: &Photograph, longest: u32) -> Option<Result<RgbaImage, LoadError>> {
    let Photograph { file, folders, lens, .. } = photograph;
    if lens.distortion == Distortion::NoPinhole {
        return None;
    }
    let files = Bundle::around(folders.first()?).ok()?;
    let path = find_photograph(&files, folders, file)?;
    Some(read(&files, &path, lens, longest).map_err(|fault| LoadError::new(&path, fault)))
}

fn read(files: &Files, path: &Path, lens: &Calibration, longest: u32) -> Result<RgbaImage> {
    let encoded = files.read(path)?;
    let size @ pixels::ImageSize { width, height, .. } = pixels::measure(&encoded)?;
    let (own, calibrated) = (DVec2::new(width.into(), height.into()), lens.size.size());
    // A downscaled copy is rounded to whole pixels, so its aspect ratio may be slightly off.
    let is_to_scale = (own.x * calibrated.y / calibrated.x - own.y).abs() <= 2.0 + 0.005 * own.y;
    require!(
        is_to_scale,
        "it is {width}x{height}, which is not the shape of its camera's {}x{}",
        calibrated.x,
        calibrated.y
    );

    let image = RgbaImage::from_raw(width, height, pixels::decode(&encoded, size)?)
        .ok_or_else(|| Fault::invalid("it is damaged"))?;
    let reduced = reduced_size(own, longest);
    let image =
        if reduced.x < width { imageops::resize(&image, reduced.x, reduced.y, FilterType::Triangle) } else { image };
    Ok(if matches!(lens.distortion, Distortion::None | Distortion::Unknown) {
        image
    } else {
        undistorted(&image, lens)
    })
}

/// Scales `size` down to at most `longest` pixels along a side, and keeps its aspect ratio.
pub fn reduced_size(size: DVec2, longest: u32) -> UVec2 {
    (size * (f64::from(longest) / size.max_element()).min(1.0)).round().as_uvec2().max(UVec2::ONE)
}

/// Undistorts by inverse mapping: each output pixel is sampled from where the lens distortion puts it.
fn undistorted(image: &RgbaImage, lens: &Calibration) -> RgbaImage {
    let mut pinhole = RgbaImage::new(image.width(), image.height());
    let (scale, plane_from_pixel) = (
        lens.size.size() / DVec2::new(image.width().into(), image.height().into()),
        lens.intrinsics.matrix().inverse(),
    );
    pinhole.par_chunks_mut(4 * image.width() as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in row.as_chunks_mut().0.iter_mut().enumerate() {
            let on_plane = plane_from_pixel * ((DVec2::new(x as f64, y as f64) + 0.5) * scale).extend(1.0);
            *pixel =
                lens.distorted_pixel(on_plane.truncate()).and_then(|it| sample(image, it / scale)).unwrap_or_default();
        }
    });
    pinhole
}

/// Samples bilinearly, or returns `None` outside the image.
fn sample(image: &RgbaImage, at: DVec2) -> Option<[u8; 4]> {
    let size = DVec2::new(image.width().into(), image.height().into());
    if !(at.cmpge(DVec2::ZERO).all() && at.cmple(size).all()) {
        return None;
    }
    let (corner, share) = ((at - 0.5).floor(), (at - 0.5).fract_gl().as_vec2());
    let texel = |x: f64, y: f64| {
        let place = (corner + DVec2::new(x, y)).clamp(DVec2::ZERO, size - 1.0).as_uvec2();
        Vec4::from(image.get_pixel(place.x, place.y).0.map(f32::from))
    };
    let [above, below] = [0.0, 1.0].map(|y| texel(0.0, y).lerp(texel(1.0, y), share.x));
    Some(above.lerp(below, share.y).round().to_array().map(|channel| channel as u8))
}
