//! Parses lines of COLMAP's `images.txt` and `cameras.txt`.

use glam::{DMat4, DQuat, DVec3};

use super::labels::Hints;
use super::matrix::{Parsed, Paste, Precision};
use super::tokens::{Number, Token, tokens};
use crate::explain::error::ExplainError;
use crate::explain::findings::{Note, Problem};
use crate::explain::known::{Known, Layout};
use crate::math::{Axes, CameraModel, Direction, Distortion, Viewport};
use crate::text::short;

/// How far from 1 the length of a unit quaternion may be, when a program printed it and when a person typed it.
const PRINTED: f64 = 1e-3;
const TYPED: f64 = 0.1;

/// Returns one paste for each camera or image line, or `None` if there are none. Comments and lines of keypoints are
/// skipped.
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

/// Parses `IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME`.
fn image(fields: &[&str]) -> Option<Parsed> {
    let [_, pose @ .., camera, name] = fields.get(..10)? else { return None };
    let pose = pose.iter().map(|field| number(field)).collect::<Option<Vec<_>>>()?;
    let values = <[Number; 7]>::try_from(&pose[..]).ok()?.map(|number| number.value);
    let is_name = number(name).is_none_or(|it| it.could_be_index && name.len() > 1 && name.starts_with('0'));
    if camera.parse::<u32>().is_err() || !is_name {
        return None;
    }
    let quaternion = |at: usize| DQuat::from_xyzw(values[at + 1], values[at + 2], values[at + 3], values[at]);
    let [length, length_if_last] = [0, 3].map(|at| quaternion(at).length());
    let is_unit = |length: f64, tolerance: f64| (length - 1.0).abs() <= tolerance;
    let is_translation_first = is_unit(length_if_last, PRINTED) && !is_unit(length, 10.0 * PRINTED);
    let (rotation, translation) = if is_translation_first {
        (quaternion(3), &values[..3])
    } else if is_unit(length, TYPED) {
        (quaternion(0), &values[4..])
    } else {
        return None;
    };
    let matrix = DMat4::from_rotation_translation(rotation.normalize(), DVec3::from_slice(translation));
    let stated = Known { direction: Some(Direction::ViewFromWorld), axes: Some(Axes::OpenCv), ..Known::default() };
    let mut paste = in_rows(matrix.transpose().to_cols_array().to_vec(), &pose, stated);
    if is_translation_first && let Ok(paste) = &mut paste {
        paste.problems.push(Problem::TranslationBeforeQuaternion { length });
    }
    Some(paste)
}

/// Gives a better error for nine numbers and a name that are not a 3×3 camera matrix, but look like a line of
/// `images.txt` with a bad quaternion.
pub fn quaternion_fault(text: &str) -> Option<ExplainError> {
    let fields: Vec<&str> = text.split_whitespace().take(11).collect();
    let [id, w, x, y, z, _, _, _, camera, name] = fields[..] else { return None };
    let is_image_line = id.parse::<u32>().is_ok() && camera.parse::<u32>().is_ok() && number(name).is_none();
    let quaternion = DQuat::from_xyzw(x.parse().ok()?, y.parse().ok()?, z.parse().ok()?, w.parse().ok()?);
    is_image_line.then(|| ExplainError::NoUnitQuaternion(short(quaternion.length())))
}

/// Parses `CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]`.
fn camera(fields: &[&str]) -> Option<Parsed> {
    let [_, model, width, height, parameters @ ..] = fields else { return None };
    let (model, size) = (CameraModel::named(model)?, Viewport::new(width.parse().ok()?, height.parse().ok()?).ok()?);
    let parameters = parameters.iter().map(|field| number(field)).collect::<Option<Vec<_>>>()?;
    let values: Vec<f64> = parameters.iter().map(|number| number.value).collect();
    let (intrinsics, distortion) = model.lens(&values)?;
    let rows = intrinsics.matrix().transpose().to_cols_array().to_vec();
    let mut paste = in_rows(rows, &parameters, Known { size: Some(size), ..Known::default() });
    if distortion != Distortion::None
        && let Ok(paste) = &mut paste
    {
        paste.notes.push(Note::DistortionLeftOut(model.name));
    }
    Some(paste)
}

fn in_rows(values: Vec<f64>, written: &[Number], stated: Known) -> Parsed {
    let mut paste = Paste::of(values, Precision::of(written), Hints::default())?;
    paste.stated = Known { layout: Some(Layout::RowMajor), ..stated };
    Ok(paste)
}
