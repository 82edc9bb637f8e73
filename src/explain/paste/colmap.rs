//! Lines of COLMAP's `images.txt` and `cameras.txt`.

use glam::{DMat4, DQuat, DVec3};

use super::hints::Hints;
use super::matrix::{Parsed, Paste};
use super::precision::Precision;
use super::tokens::{Number, Token, tokens};
use crate::explain::axes::{Axes, Direction};
use crate::explain::known::{Known, Layout};
use crate::math::Viewport;
use crate::util::colmap::CameraModel;
use crate::util::distortion::Distortion;

/// A paste for each such line, if there are any. Comments and the lines of observations are passed over.
pub fn lines(text: &str) -> Option<Vec<Parsed>> {
    let paste = |line: &str| {
        let fields: Vec<&str> = line.split_whitespace().take(32).collect();
        fields.first()?.parse::<u32>().ok()?;
        image(&fields).or_else(|| camera(&fields))
    };
    Some(text.lines().filter_map(paste).collect::<Vec<_>>()).filter(|pastes| !pastes.is_empty())
}

fn number(field: &str) -> Option<Number> {
    if let [Token::Number(number)] = tokens(field)[..] { field.parse::<f64>().is_ok().then_some(number) } else { None }
}

/// `IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME`
fn image(fields: &[&str]) -> Option<Parsed> {
    let [_, pose @ .., camera, name] = fields.get(..10)? else { return None };
    let pose = pose.iter().map(|field| number(field)).collect::<Option<Vec<_>>>()?;
    let [w, x, y, z, translation @ ..] = <[Number; 7]>::try_from(&pose[..]).ok()?.map(|number| number.value);
    let rotation = DQuat::from_xyzw(x, y, z, w);
    let is_name = number(name).is_none_or(|it| it.could_be_index && name.len() > 1 && name.starts_with('0'));
    if camera.parse::<u32>().is_err() || !is_name || (rotation.length() - 1.0).abs() > 0.1 {
        return None;
    }
    let matrix = DMat4::from_rotation_translation(rotation.normalize(), DVec3::from(translation));
    let stated = Known { direction: Some(Direction::ViewFromWorld), axes: Some(Axes::OpenCv), ..Known::default() };
    Some(in_rows(matrix.transpose().to_cols_array().to_vec(), &pose, stated))
}

/// `CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]`
fn camera(fields: &[&str]) -> Option<Parsed> {
    let [_, model, width, height, parameters @ ..] = fields else { return None };
    let (model, size) = (CameraModel::named(model)?, Viewport::new(width.parse().ok()?, height.parse().ok()?).ok()?);
    let parameters = parameters.iter().map(|field| number(field)).collect::<Option<Vec<_>>>()?;
    let values: Vec<f64> = parameters.iter().map(|number| number.value).collect();
    let (intrinsics, distortion) = model.lens(&values)?;
    let rows = intrinsics.matrix().transpose().to_cols_array().to_vec();
    let mut paste = in_rows(rows, &parameters, Known { size: Some(size), ..Known::default() });
    paste.iter_mut().for_each(|paste| paste.distorted_by = (distortion != Distortion::None).then_some(model));
    Some(paste)
}

fn in_rows(values: Vec<f64>, written: &[Number], stated: Known) -> Parsed {
    let mut paste = Paste::of(values, Precision::of(written), Hints::default())?;
    paste.stated = Known { layout: Some(Layout::RowMajor), ..stated };
    Ok(paste)
}
