//! The `cameras.json` that Gaussian splatting writes beside a trained scene, with the points that it started from.

use std::path::{Path, PathBuf};

use glam::{DAffine3, DMat3};
use serde::Deserialize;

use super::common::{self, Entry, IMAGE_FOLDERS};
use crate::load::context::LoadContext;
use crate::load::error::{Cause, Locate, Result};
use crate::load::files::names_another_machine;
use crate::load::input::Input;
use crate::load::json::{self, ListLimit};
use crate::load::{limits, text};
use crate::math::{Distortion, Intrinsics, ProjectionKind};
use crate::scene::{Photograph, PoseConvention, Scene};

#[derive(Deserialize)]
struct Camera {
    #[serde(default)]
    img_name: String,
    width: f64,
    height: f64,
    position: [Entry; 3],
    /// The camera-to-world rotation, in row-major order.
    rotation: [[Entry; 3]; 3],
    fx: f64,
    fy: f64,
}

pub fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let lists = [ListLimit { key: None, limit: limits::CAMERAS }];
    let cameras: Vec<Camera> =
        json::parse_relaxed(&text::decode(&input.into_bytes()?), &lists, "Gaussian splatting's cameras")?;
    if cameras.is_empty() {
        return Err(Cause::NoCameras.into());
    }
    let folder = common::own_folder(context);
    let projects =
        [folder.clone()].into_iter().chain(dataset(&folder, context)).chain(folder.parent().map(Path::to_owned));
    let folders = common::existing(projects.flat_map(|project| IMAGE_FOLDERS.map(|name| project.join(name))), context);
    let mut scene =
        context.files.resolve(&folder.join("input.ply")).map(|path| common::cloud(&path, context)).unwrap_or_default();
    let (count, mut lost) = (cameras.len(), Vec::new());
    for (index, Camera { img_name: file, width, height, position, rotation, fx, fy }) in cameras.into_iter().enumerate()
    {
        let rotation = DMat3::from_cols_array_2d(&rotation.map(|row| row.map(|entry| entry.0))).transpose();
        let pose = DAffine3::from_mat3_translation(rotation, position.map(|entry| entry.0).into());
        if !(pose.is_finite() && fx.is_finite() && fy.is_finite()) {
            lost.push(index);
            continue;
        }
        let add = || {
            let (size, intrinsics) =
                (common::size(width, height)?, Intrinsics { fx, fy, cx: width / 2.0, cy: height / 2.0 });
            let lens = common::calibration(ProjectionKind::Perspective, size, intrinsics, Distortion::None)?;
            common::add(
                &mut scene,
                Photograph { file, folders: folders.clone(), lens, pose, convention: PoseConvention::SPLAT },
                context,
            )
        };
        add().at("camera", index)?;
    }
    common::warn_of_lost(&lost, count, context)?;
    Ok(scene)
}

/// Finds the folder of the training data, which `cfg_args` records among the Python arguments.
fn dataset(folder: &Path, context: &LoadContext) -> Option<PathBuf> {
    let start = context
        .files
        .stream(&folder.join("cfg_args"), None, |input| Ok(text::decode(input.window()).into_owned()))
        .ok()?;
    let path = start.split_once("source_path='")?.1.split_once('\'')?.0.replace(r"\\", "/");
    (!names_another_machine(&path)).then(|| path.into())
}
