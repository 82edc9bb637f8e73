//! What the readers of reconstructions share: checks of a lens and a pose, and a point cloud beside the cameras.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DAffine3, DVec2};
use serde::Deserialize;

use crate::load::error::{Fault, Result, require};
use crate::load::job::Job;
use crate::load::wanted::Wanted;
use crate::load::{limits, ply, text};
use crate::math::Distortion;
use crate::math::{Intrinsics, ProjectionKind, Viewport};
use crate::scene::{Calibration, Photograph, Scene};

/// Of a coordinate. Beyond it, a GPU's numbers cannot hold its square.
const LARGEST: f64 = 1e15;
/// The folders of photographs, whole and then reduced.
pub const IMAGE_FOLDERS: [&str; 4] = ["images", "images_2", "images_4", "images_8"];

/// An entry of a pose. JavaScript and some Python libraries write NaN as `null`.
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

/// For a camera that is nothing like a pinhole: one that is 90° wide.
pub fn stand_in(size: Viewport) -> Calibration {
    let (DVec2 { x: cx, y: cy }, kind) = (size.size() / 2.0, ProjectionKind::Perspective);
    Calibration { kind, size, intrinsics: Intrinsics { fx: cx, fy: cx, cx, cy }, distortion: Distortion::NoPinhole }
}

pub fn warn_of_model(name: &str, lens: &Calibration, job: &Job) {
    let instead = match lens.distortion {
        Distortion::Unknown => "its distortion is left out",
        Distortion::NoPinhole => "a pinhole of 90° stands in for it, with no photograph",
        _ => return,
    };
    job.warnings.add(format_args!("the camera model {} is not known here, so {instead}", text::plain(name)));
}

pub fn add(scene: &mut Scene, photograph: Photograph, job: &Job) -> Result<()> {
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
        job.warnings.add("some poses mirror, as a left-handed tool's do: their gaze and up are kept, and their pictures are the wrong way round");
    } else if volume < 0.99 {
        job.warnings.add("some poses are not rigid: their axes are not at right angles");
    }
    limits::CAMERAS.check(scene.cameras.len() + 1)?;
    scene.add_photograph(text::name_or_number(&photograph.file, "camera", scene.cameras.len()), photograph);
    Ok(())
}

/// The folder of the file that is being read, as a whole path, so that the ones above it can be named.
pub fn own_folder(job: &Job) -> PathBuf {
    let path = job.files.resolve(job.path).unwrap_or_else(|| job.path.to_owned());
    path.parent().unwrap_or(&path).to_owned()
}

/// Those of `folders` that exist.
pub fn existing(folders: impl IntoIterator<Item = PathBuf>, job: &Job) -> Arc<[PathBuf]> {
    folders.into_iter().filter_map(|folder| job.files.resolve(&folder)).collect()
}

/// Trackers write NaN or infinity for a camera that they have lost. This warns that the cameras at the places `lost`,
/// in a list of `count`, were left out. It is an error if they are all there is.
pub fn warn_of_lost(lost: &[usize], count: usize, job: &Job) -> Result<()> {
    const MOST_LISTED: usize = 10;
    require!(lost.len() < count, "every camera has a pose or a lens that is empty or not finite (NaN or Infinity)");
    if !lost.is_empty() {
        let listed: Vec<String> = lost.iter().take(MOST_LISTED).map(usize::to_string).collect();
        job.warnings.add(format_args!(
            "{} of its {count} cameras {} left out, for a pose or a lens that is empty or not finite: number {}{} in the file",
            lost.len(),
            if lost.len() == 1 { "is" } else { "are" },
            listed.join(", "),
            if lost.len() > MOST_LISTED { " and others" } else { "" },
        ));
    }
    Ok(())
}

/// The cameras are of use without it, so a cloud that cannot be read is a warning.
pub fn cloud(path: &Path, job: &Job) -> Scene {
    let read = || job.files.stream(path, Some(job.progress), |input| ply::read(input.into_narrow_text()?, job));
    let name = text::plain(&path.file_name().unwrap_or_default().to_string_lossy());
    let warn = |fault: &Fault| job.warnings.add(format_args!("the point cloud \"{name}\" is left out: {fault}"));
    (job.wanted == Wanted::Everything).then(read).and_then(|scene| scene.inspect_err(warn).ok()).unwrap_or_default()
}
