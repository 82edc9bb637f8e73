//! `cameras`: the lenses. `CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]`

use std::collections::HashMap;
use std::path::Path;

use super::fields::{Fields, read_records};
use crate::load::error::{Fault, Locate, Result, require};
use crate::load::job::Job;
use crate::load::reconstruction::common;
use crate::load::{limits, text};
use crate::math::CameraModel;
use crate::math::ProjectionKind;
use crate::scene::Calibration;

const LEAST_BYTES: u64 = 24;
const MOST_PARAMETERS: u64 = 64;

pub fn read(path: &Path, job: &Job) -> Result<HashMap<u64, Calibration>> {
    let mut lenses = HashMap::new();
    read_records(path, job, LEAST_BYTES, |fields| {
        let id = fields.integer::<4>()?;
        require!(lenses.insert(id, lens(fields, job).at("camera", id)?).is_none(), "there are two cameras {id}");
        limits::CAMERAS.check(lenses.len())
    })?;
    Ok(lenses)
}

fn lens(fields: &mut Fields, job: &Job) -> Result<Calibration> {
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
    common::warn_of_model(&name, &lens, job);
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

/// A binary file does not say how many there are. For a model that is not known, that shows only in the last camera.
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
