//! A COLMAP model: a folder of `cameras`, `images` and `points3D`, and perhaps `rigs` and `frames`, as `.bin` or `.txt`.

mod fields;
mod images;
mod points;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::common::{self, IMAGE_FOLDERS};
use crate::load::context::{LoadContext, LoadScope};
use crate::load::error::{Cause, Fault, Locate, Result, require};
use crate::load::{limits, text};
use crate::math::{CameraModel, ProjectionKind};
use crate::scene::{Calibration, Photograph, PoseConvention, Scene};
use fields::{Fields, read_records};
use images::Image;

/// Reads a model. The context's path may be any one of its files, whose extension selects text or binary.
pub fn read(context: &LoadContext) -> Result<Scene> {
    let (folder, extension) = (common::own_folder(context), context.path.extension().unwrap_or_default());
    let find = |name: &str| context.side_files.in_folder(&folder, &format!("{name}.{}", extension.display()));
    let require = |name| {
        find(name).ok_or_else(|| {
            Fault::invalid(format_args!("a COLMAP model has a file {name}.{}, and this has none", extension.display()))
        })
    };
    context.files.resolve(context.path).ok_or(Cause::NotFound)?;

    let lenses = read_cameras(&require("cameras")?, context)?;
    let images_path = require("images")?;
    let (mut images, count) = images::read(&images_path, context)?;
    if images.is_empty() {
        return Err(fields::within(&images_path, Cause::NoCameras.into()));
    }
    if let Some((rigs, frames)) = find("rigs").zip(find("frames")) {
        images::apply_rig_poses([&rigs, &frames], &mut images, context)?;
    }
    let points = find("points3D");
    if points.is_none() && images.values().any(|image| image.matched > 0) {
        context
            .warnings
            .add(format_args!("there is no points3D.{}, so only the cameras are shown", extension.display()));
    }
    let points = if context.scope == LoadScope::Everything { points } else { None };
    let mut scene = points.map(|path| points::read(&path, &images, context)).transpose()?.unwrap_or_default();
    count.warn_if_short("images", context);

    let folders = photograph_folders(&folder, context);
    for (id, Image { name: file, camera, camera_from_world: pose, .. }) in images {
        let lens = lenses
            .get(&camera)
            .copied()
            .ok_or_else(|| Fault::invalid(format_args!("its camera {camera} is not in `cameras`")));
        let photograph =
            |lens| Photograph { file, folders: folders.clone(), lens, pose, convention: PoseConvention::COLMAP };
        let added = lens.and_then(|lens| common::add(&mut scene, photograph(lens), context));
        added.at("image", id).map_err(|fault| fields::within(&images_path, fault))?;
    }
    Ok(scene)
}

/// Lists the folders that may hold the photographs. A model is in `sparse/0` of its project, or as deep as
/// `colmap/sparse/0`. Gaussian splatting keeps the original photographs in `input`, and their model in `distorted`.
fn photograph_folders(model: &Path, context: &LoadContext) -> Arc<[PathBuf]> {
    let projects = model.ancestors().take(4);
    let originals = projects.clone().filter(|it| it.ends_with("distorted")).map(|it| it.with_file_name("input"));
    let usual = projects.clone().flat_map(|project| IMAGE_FOLDERS.map(|name| project.join(name)));
    let bare = projects.filter(|it| it.ends_with("sparse")).filter_map(Path::parent).chain([model]);
    common::existing(originals.chain(usual).chain(bare.map(Path::to_owned)), context)
}

const LEAST_CAMERA_BYTES: u64 = 24;
const MOST_PARAMETERS: u64 = 64;

/// Reads the intrinsics in the `cameras` file, by camera id. A record is `CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]`.
fn read_cameras(path: &Path, context: &LoadContext) -> Result<HashMap<u64, Calibration>> {
    let mut lenses = HashMap::new();
    read_records(path, context, LEAST_CAMERA_BYTES, |fields| {
        let id = fields.integer::<4>()?;
        require!(lenses.insert(id, lens(fields, context).at("camera", id)?).is_none(), "there are two cameras {id}");
        limits::CAMERAS.check(lenses.len())
    })?;
    Ok(lenses)
}

fn lens(fields: &mut Fields, context: &LoadContext) -> Result<Calibration> {
    let (model, name) = model(fields)?;
    let size = common::size(fields.integer::<8>()? as f64, fields.integer::<8>()? as f64)?;
    let parameters = parameters(fields, model, &name)?;
    if let Some(count) = model.map(CameraModel::parameter_count) {
        require!(parameters.len() == count, "{name} has {count} parameters, not {}", parameters.len());
    }
    let lens = match model.and_then(|model| model.lens(&parameters)) {
        Some((intrinsics, distortion)) => {
            common::calibration(ProjectionKind::Perspective, size, intrinsics, distortion)?
        }
        None => common::stand_in(size),
    };
    common::warn_of_model(&name, &lens, context);
    Ok(lens)
}

fn model(fields: &mut Fields) -> Result<(Option<CameraModel>, String)> {
    if let Fields::Text(words) = fields {
        let name = text::plain(&text::decode(words.next().ok_or_else(|| Fault::invalid("it names no model"))?));
        return Ok((CameraModel::named(&name), name));
    }
    let number = fields.integer::<4>()?;
    let model = CameraModel::numbered(number);
    Ok((model, model.map_or_else(|| format!("number {number}"), |model| model.name.to_owned())))
}

/// Reads a camera's parameters. A binary file does not store their number, so an unknown model can be read only if it
/// is the last camera in the file.
fn parameters(fields: &mut Fields, model: Option<CameraModel>, name: &str) -> Result<Vec<f64>> {
    let count = match (&mut *fields, model) {
        (Fields::Text(words), _) => { *words }.count() as u64,
        (_, Some(model)) => model.parameter_count() as u64,
        (Fields::Binary(input), None) => input.remaining() / 8,
    };
    require!(
        count <= MOST_PARAMETERS,
        "the camera model {name} is not known, nor how many parameters it has; write the model as text"
    );
    (0..count).map(|_| fields.float()).collect()
}
