//! A COLMAP model: a folder of `cameras`, `images` and `points3D`, and perhaps `rigs` and `frames`, as `.bin` or `.txt`.

mod cameras;
mod fields;
mod images;
mod points;
mod rigs;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::images::Image;
use super::common::{self, IMAGE_FOLDERS};
use crate::load::error::{Cause, Fault, Locate, Result};
use crate::load::job::Job;
use crate::load::wanted::Wanted;
use crate::scene::{Photograph, PoseConvention, Scene};

/// The job's path is that of any one of its files, and says which encoding is read.
pub fn read(job: &Job) -> Result<Scene> {
    let (folder, extension) = (common::own_folder(job), job.path.extension().unwrap_or_default());
    let find = |name: &str| job.side_files.in_folder(&folder, &format!("{name}.{}", extension.display()));
    let require = |name| {
        find(name).ok_or_else(|| {
            Fault::invalid(format_args!("a COLMAP model has a file {name}.{}, and this has none", extension.display()))
        })
    };
    job.files.resolve(job.path).ok_or(Cause::NotFound)?;

    let (lenses, images_path) = (cameras::read(&require("cameras")?, job)?, require("images")?);
    let (mut images, count) = images::read(&images_path, job)?;
    if images.is_empty() {
        return Err(fields::within(&images_path, Cause::NoCameras.into()));
    }
    if let Some((rigs, frames)) = find("rigs").zip(find("frames")) {
        rigs::pose_images([&rigs, &frames], &mut images, job)?;
    }
    let points = find("points3D");
    if points.is_none() && images.values().any(|image| image.matched > 0) {
        job.warnings.add(format_args!("there is no points3D.{}, so only the cameras are shown", extension.display()));
    }
    let points = points.filter(|_| job.wanted == Wanted::Everything);
    let mut scene = points.map(|path| points::read(&path, &images, job)).transpose()?.unwrap_or_default();
    count.warn_if_short("images", job);

    let folders = photograph_folders(&folder, job);
    for (id, Image { name: file, camera, camera_from_world: pose, .. }) in images {
        let lens = lenses
            .get(&camera)
            .copied()
            .ok_or_else(|| Fault::invalid(format_args!("its camera {camera} is not in `cameras`")));
        let photograph =
            |lens| Photograph { file, folders: folders.clone(), lens, pose, convention: PoseConvention::COLMAP };
        let added = lens.and_then(|lens| common::add(&mut scene, photograph(lens), job));
        added.at("image", id).map_err(|fault| fields::within(&images_path, fault))?;
    }
    Ok(scene)
}

/// A model is in `sparse/0` of its project, or as deep as `colmap/sparse/0`. Gaussian splatting keeps the model of the
/// original photographs in `distorted`, and those in `input`.
fn photograph_folders(model: &Path, job: &Job) -> Arc<[PathBuf]> {
    let projects = model.ancestors().take(4);
    let originals = projects.clone().filter(|it| it.ends_with("distorted")).map(|it| it.with_file_name("input"));
    let usual = projects.clone().flat_map(|project| IMAGE_FOLDERS.map(|name| project.join(name)));
    let bare = projects.filter(|it| it.ends_with("sparse")).filter_map(Path::parent).chain([model]);
    common::existing(originals.chain(usual).chain(bare.map(Path::to_owned)), job)
}
