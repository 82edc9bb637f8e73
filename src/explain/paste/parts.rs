//! A camera as OpenCV keeps it, in separate arrays: perhaps K, then R or its Rodrigues vector, and then t.

use glam::{DMat3, DMat4, DQuat, DVec3};

use super::form::Form;
use super::hints::Hints;
use super::labels::{numbers, without_labels};
use super::matrix::{Parsed, Paste};
use super::precision::Precision;
use super::tokens::{Number, Token, tokens};
use crate::explain::axes::Axes;
use crate::explain::known::Layout;

pub fn camera(text: &str) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let hints = Hints::among(&tokens, Form::ThreeByFour);
    let arrays = arrays(&tokens);
    let [lens @ .., rotation, translation] = &arrays[..] else { return None };
    let values = |numbers: &[Number]| numbers.iter().map(|number| number.value).collect::<Vec<_>>();
    let linear = match values(rotation) {
        nine if nine.len() == 9 => DMat3::from_cols_slice(&nine).transpose(),
        three if three.len() == 3 && text.contains("rvec") => {
            DMat3::from_quat(DQuat::from_scaled_axis(DVec3::from_slice(&three)))
        }
        _ => return None,
    };
    let offset = <[f64; 3]>::try_from(values(translation))
        .ok()
        .filter(|_| lens.len() < 2 && lens.iter().all(|k| k.len() == 9))?;
    let rows = DMat4::from_mat3_translation(linear, offset.into()).transpose().to_cols_array()[..12].to_vec();
    let hints = Hints { axes: hints.axes.or(Some(Axes::OpenCv)), ..hints };
    let mut pose = Paste::of(rows, Precision::of(&[&rotation[..], translation].concat()), hints);
    pose.iter_mut().for_each(|pose| pose.stated.layout = Some(Layout::RowMajor));
    Some(lens.iter().map(|k| Paste::new((k.clone(), hints))).chain([pose]).collect())
}

/// One ends at its last bracket, at a name outside any bracket, or at an empty line.
fn arrays(tokens: &[Token]) -> Vec<Vec<Number>> {
    let (mut depth, mut line_ends) = (0_usize, 0);
    let ends_one = |token: &Token| {
        depth = match token {
            Token::Open(_) => depth + 1,
            Token::Close(_) => depth.saturating_sub(1),
            _ => depth,
        };
        line_ends = if *token == Token::LineEnd { line_ends + 1 } else { 0 };
        depth == 0 && (line_ends > 1 || matches!(token, Token::Close(_) | Token::Word(_)))
    };
    tokens.split(ends_one).map(numbers).filter(|array| !array.is_empty()).collect()
}
