//! A camera as OpenCV keeps it, in separate arrays: perhaps K, then R or its Rodrigues vector, and then t.

use glam::{DMat3, DMat4, DQuat, DVec3};

use super::form::Form;
use super::hints::Hints;
use super::labels::{numbers, without_labels};
use super::matrix::{Parsed, Paste};
use super::precision::Precision;
use super::tokens::{Number, Token, tokens};
use crate::explain::known::Layout;
use crate::math::{Axes, Direction};

/// What the vector beside a rotation is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    /// The t of `R·x + t`.
    Translation,
    /// The camera's centre. Those who call it by this name mostly give a rotation that maps in this direction.
    Eye(Direction),
}

/// Reads arrays by their order: perhaps K, then R, and then a vector of this `placement`.
pub fn camera(text: &str, placement: Placement) -> Option<Vec<Parsed>> {
    let tokens = without_labels(&tokens(text));
    let hints = Hints::among(&tokens, Form::ThreeByFour);
    let arrays = arrays(&tokens);
    let [lens @ .., rotation, translation] = &arrays[..] else { return None };
    let is_rotation = rotation.len() == 9 || (rotation.len() == 3 && text.contains("rvec"));
    if !is_rotation || translation.len() != 3 || lens.len() > 1 || lens.iter().any(|k| k.len() != 9) {
        return None;
    }
    let pose = pose(rotation, translation, placement, hints);
    Some(lens.iter().map(|k| Paste::new((k.clone(), hints))).chain([pose]).collect())
}

/// `rotation` is nine numbers in rows, or a Rodrigues vector, and `vector` is three numbers.
pub fn pose(rotation: &[Number], vector: &[Number], placement: Placement, hints: Hints) -> Parsed {
    let values = |numbers: &[Number]| numbers.iter().map(|number| number.value).collect::<Vec<_>>();
    let linear = match rotation.len() {
        9 => DMat3::from_cols_slice(&values(rotation)).transpose(),
        _ => DMat3::from_quat(DQuat::from_scaled_axis(DVec3::from_slice(&values(rotation)))),
    };
    let rows = DMat4::from_mat3_translation(linear, DVec3::from_slice(&values(vector))).transpose().to_cols_array();
    let hints = Hints { axes: hints.axes.or(Some(Axes::OpenCv)), ..hints };
    let mut pose = Paste::of(rows[..12].to_vec(), Precision::of(&[rotation, vector].concat()), hints)?;
    pose.stated.layout = Some(Layout::RowMajor);
    if let Placement::Eye(usual) = placement {
        pose.rotation_beside_eye = Some(usual);
    }
    Ok(pose)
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
