//! Finding a camera's photograph, and making of it the picture that its pinhole would have taken.

use std::path::{Path, PathBuf};

use glam::{DVec2, UVec2, Vec4};
use image::RgbaImage;
use image::imageops::{self, FilterType};
use rayon::prelude::*;

use crate::load::error::{Fault, LoadError, Result, require};
use crate::load::files::{Download, Files, names_another_machine};
use crate::load::pixels;
use crate::math::Distortion;
use crate::math::Viewport;
use crate::platform::inputs::{self, Role};
use crate::scene::{Calibration, Photograph, Scene};

/// Some files name their photographs without one.
const EXTENSIONS: [&str; 7] = ["", ".png", ".jpg", ".JPG", ".jpeg", ".PNG", ".webp"];

/// As the file names it, and then by its last part alone.
fn find(files: &Files, folders: &[PathBuf], file: &str) -> Option<PathBuf> {
    let file = file.replace('\\', "/");
    let names = [Some(&*file).filter(|file| !names_another_machine(file)), file.rsplit('/').next()];
    for name in names.into_iter().flatten() {
        for folder in folders {
            if let Some(path) = files.with_any_suffix(&folder.join(name), &EXTENSIONS) {
                return Some(path);
            }
        }
    }
    None
}

/// A photograph is read only when it is shown, but it belongs to the reconstruction whether or not it is.
pub(in crate::load) fn protect_all(scene: &Scene, files: &Files) {
    scene.cameras.par_iter().filter_map(|camera| camera.photograph.as_ref()).for_each(|photograph| {
        if let Some(path) = find(files, &photograph.folders, &photograph.file) {
            inputs::protect(&path, Role::Photograph);
        }
    });
}

pub(super) fn measure(files: &Files, folders: &[PathBuf], file: &str) -> Option<Viewport> {
    let path = find(files, folders, file)?;
    let from_start = files.stream(&path, None, |input| pixels::measure(input.window()));
    let size = from_start.or_else(|_| pixels::measure(&files.read(&path)?)).ok()?;
    Viewport::new(size.width, size.height).ok()
}

/// With its distortion removed, and at most `longest` pixels along a side. It is clear where the photograph saw nothing.
/// `None` if there is no such file.
pub fn open(photograph: &Photograph, longest: u32) -> Option<Result<RgbaImage, LoadError>> {
    let Photograph { file, folders, lens, .. } = photograph;
    let files = Download::around(folders.first().filter(|_| lens.distortion != Distortion::NoPinhole)?).ok()?;
    let path = find(&files, folders, file)?;
    Some(read(&files, &path, lens, longest).map_err(|fault| LoadError::new(&path, fault)))
}

fn read(files: &Files, path: &Path, lens: &Calibration, longest: u32) -> Result<RgbaImage> {
    let encoded = files.read(path)?;
    let size @ pixels::Size { width, height, .. } = pixels::measure(&encoded)?;
    let (own, calibrated) = (DVec2::new(width.into(), height.into()), lens.size.size());
    // A reduced copy is rounded to whole pixels.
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

/// Of the same shape, and at most `longest` pixels along a side.
pub fn reduced_size(size: DVec2, longest: u32) -> UVec2 {
    (size * (f64::from(longest) / size.max_element()).min(1.0)).round().as_uvec2().max(UVec2::ONE)
}

/// Each pixel of the pinhole's picture is fetched from where the lens has put it.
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

/// Bilinear. `None` outside the image.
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
