//! What the readers of reconstructions share: validating intrinsics and poses, and finding photographs and point
//! clouds.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DAffine3, DVec2};
use serde::Deserialize;

use crate::load::context::{LoadContext, LoadScope};
use crate::load::error::{Fault, Result, require};
use crate::load::files::{Files, names_another_machine};
use crate::load::{limits, pixels, ply, text};
use crate::math::{Distortion, Intrinsics, ProjectionKind, Viewport};
use crate::scene::{Calibration, Photograph, Scene};

/// The largest coordinate allowed. Beyond it, the square of a coordinate comes too near the limit of `f32` on the GPU.
const LARGEST: f64 = 1e15;
/// The usual folders of photographs, at full size and then downscaled.
pub const IMAGE_FOLDERS: [&str; 4] = ["images", "images_2", "images_4", "images_8"];

/// A number in a pose. JavaScript and some Python libraries write NaN as `null`.
#[derive(Clone, Copy, Deserialize)]
#[serde(from = "Option<f64>")]
pub struct Entry(pub f64);

impl From<Option<f64>> for Entry {
    fn from(number: Option<f64>) -> Self {
        Self(number.unwrap_or(f64::NAN))
    }
}

pub fn size(width: f64, height: f64) -> Result<Viewport> {
    require!(width >= 1.0 && height >= 1.0, "its size of {width} by {height} pixels is no picture's");
    limits::PHOTOGRAPH_SIDE.check(width.max(height) as u64)?;
    Viewport::new(width.round() as u32, height.round() as u32).map_err(Fault::invalid)
}

pub fn calibration(
    kind: ProjectionKind,
    size: Viewport,
    intrinsics: Intrinsics,
    distortion: Distortion,
) -> Result<Calibration> {
    let Intrinsics { fx, fy, cx, cy } = intrinsics;
    let spans = size.size() / DVec2::new(fx, fy);
    let range = if kind == ProjectionKind::Perspective { 1e-5..1e4 } else { 1e-9..LARGEST };
    let is_a_lens = range.contains(&spans.x) && range.contains(&spans.y) && (1e-3..1e3).contains(&(fx / fy));
    require!(is_a_lens, "its focal lengths of {fx} and {fy} pixels are no lens's");
    require!(
        cx.abs() < 1e3 * size.size().x && cy.abs() < 1e3 * size.size().y,
        "its principal point ({cx}, {cy}) is far outside its picture"
    );
    require!(
        distortion.apply(DVec2::ZERO).is_none_or(DVec2::is_finite),
        "its distortion is not finite: it has a NaN or an infinity"
    );
    Ok(Calibration { kind, size, intrinsics, distortion })
}

/// Returns a pinhole that is 90° wide, to stand in for a camera model that no pinhole approximates.
pub fn stand_in(size: Viewport) -> Calibration {
    let (DVec2 { x: cx, y: cy }, kind) = (size.size() / 2.0, ProjectionKind::Perspective);
    Calibration { kind, size, intrinsics: Intrinsics { fx: cx, fy: cx, cx, cy }, distortion: Distortion::NoPinhole }
}

pub fn warn_of_model(name: &str, lens: &Calibration, context: &LoadContext) {
    let instead = match lens.distortion {
        Distortion::Unknown => "its distortion is left out",
        Distortion::NoPinhole => "a pinhole of 90° stands in for it, with no photograph",
        _ => return,
    };
    context.warnings.add(format_args!("the camera model {} is not known here, so {instead}", text::plain(name)));
}

pub fn add(scene: &mut Scene, photograph: Photograph, context: &LoadContext) -> Result<()> {
    let pose = photograph.pose;
    let is_small = |pose: DAffine3| pose.to_cols_array().iter().all(|entry| entry.abs() < LARGEST);
    require!(is_small(pose), "its pose is not finite, or is too large");
    let axes = [0, 1, 2].map(|axis| pose.matrix3.col(axis).normalize_or_zero());
    let volume = axes[0].cross(axes[1]).dot(axes[2]);
    require!(
        volume.abs() > 0.1 && is_small(pose.inverse()),
        "its pose has no rotation: its axes are zero, or lie in a plane"
    );
    if volume < 0.0 {
        context.warnings.add("some poses mirror, as a left-handed tool's do: their gaze and up are kept, and their pictures are the wrong way round");
    } else if volume < 0.99 {
        context.warnings.add("some poses are not rigid: their axes are not at right angles");
    }
    limits::CAMERAS.check(scene.cameras.len() + 1)?;
    scene.add_photograph(text::name_or_number(&photograph.file, "camera", scene.cameras.len()), photograph);
    Ok(())
}

/// The absolute folder of the file that is being read, so that its parent folders can be searched too.
pub fn own_folder(context: &LoadContext) -> PathBuf {
    let path = context.files.resolve(context.path).unwrap_or_else(|| context.path.to_owned());
    path.parent().unwrap_or(&path).to_owned()
}

/// Keeps the `folders` that exist.
pub fn existing(folders: impl IntoIterator<Item = PathBuf>, context: &LoadContext) -> Arc<[PathBuf]> {
    folders.into_iter().filter_map(|folder| context.files.resolve(&folder)).collect()
}

/// Warns that the cameras at the indices `lost`, out of `count`, were left out. Trackers write NaN or infinity for a
/// camera that they have lost. It is an error if all cameras are lost.
pub fn warn_of_lost(lost: &[usize], count: usize, context: &LoadContext) -> Result<()> {
    const MOST_LISTED: usize = 10;
    require!(lost.len() < count, "every camera has a pose or a lens that is empty or not finite (NaN or Infinity)");
    if !lost.is_empty() {
        let listed: Vec<String> = lost.iter().take(MOST_LISTED).map(usize::to_string).collect();
        context.warnings.add(format_args!(
            "{} of its {count} cameras {} left out, for a pose or a lens that is empty or not finite: number {}{} in the file",
            lost.len(),
            if lost.len() == 1 { "is" } else { "are" },
            listed.join(", "),
            if lost.len() > MOST_LISTED { " and others" } else { "" },
        ));
    }
    Ok(())
}

/// Loads the PLY point cloud that goes with the cameras. They are useful without it, so a failure is only a warning.
pub fn cloud(path: &Path, context: &LoadContext) -> Scene {
    if context.scope != LoadScope::Everything {
        return Scene::default();
    }
    let scene =
        context.files.stream(path, Some(context.progress), |input| ply::read(input.into_narrow_text()?, context));
    scene.unwrap_or_else(|fault| {
        let name = text::plain(&path.file_name().unwrap_or_default().to_string_lossy());
        context.warnings.add(format_args!("the point cloud \"{name}\" is left out: {fault}"));
        Scene::default()
    })
}

/// The extensions to try, because some files name their photographs without one.
const PHOTOGRAPH_EXTENSIONS: [&str; 7] = ["", ".png", ".jpg", ".JPG", ".jpeg", ".PNG", ".webp"];

/// Looks for a photograph in `folders`: first by the path that the file gives, and then by its file name alone.
pub fn find_photograph(files: &Files, folders: &[PathBuf], file: &str) -> Option<PathBuf> {
    let file = file.replace('\\', "/");
    let names = [Some(&*file).filter(|file| !names_another_machine(file)), file.rsplit('/').next()];
    for name in names.into_iter().flatten() {
        for folder in folders {
            if let Some(path) = files.with_any_suffix(&folder.join(name), &PHOTOGRAPH_EXTENSIONS) {
                return Some(path);
            }
        }
    }
    None
}

/// Reads the size of a photograph from its header.
pub fn measure_photograph(files: &Files, folders: &[PathBuf], file: &str) -> Option<Viewport> {
    let path = find_photograph(files, folders, file)?;
    let from_start = files.stream(&path, None, |input| pixels::measure(input.window()));
    let size = from_start.or_else(|_| pixels::measure(&files.read(&path)?)).ok()?;
    Viewport::new(size.width, size.height).ok()
}
