//! Why there is nothing to explain.

use glam::DMat4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExplainError {
    #[error("a 4x4 matrix has 16 numbers, but found {0}{advice}", advice = count_advice(*.0))]
    WrongCount(usize),
    #[error(
        "number {position} of the 16 is NaN, infinite or too large; in a camera that comes from near equal to far, \
         an aspect or field of view of 0, an eye at its target, or a gaze along the up hint"
    )]
    NotFinite { position: usize },
    #[error("the matrix is singular, so it is no camera: {0}")]
    Singular(Flattening),
}

fn count_advice(count: usize) -> &'static str {
    match count {
        9 => "; a 3x3 matrix is too small to be a camera",
        12 => "; if these are three rows of a view matrix, add the row 0 0 0 1",
        32 | 48 | 64 => "; give one matrix at a time",
        _ => "",
    }
}

/// The likely reason for a zero determinant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flattening {
    #[error("every number is 0, as in a buffer that was never written")]
    AllZero,
    #[error("every point gets the same depth, as when near is 0 or was rounded away")]
    OneDepth,
    #[error("w is always 0; a view or orthographic matrix ends in 1, and a perspective one takes w from z")]
    NoW,
    #[error("it flattens space, as a scale of 0 or a gaze along the up hint does")]
    Other,
}

impl Flattening {
    pub(super) fn of(matrix: DMat4) -> Self {
        let in_either_layout = |test: fn(DMat4) -> bool| test(matrix) || test(matrix.transpose());
        let depth_follows_w = |m: DMat4| {
            let (depth, w) = (m.row(2), m.row(3));
            let is_perspective = (w.truncate().length() - 1.0).abs() < 0.01;
            is_perspective && depth.reject_from(w).length() <= 1e-4 * depth.length()
        };
        if matrix == DMat4::ZERO {
            Self::AllZero
        } else if in_either_layout(depth_follows_w) {
            Self::OneDepth
        } else if in_either_layout(|m| m.row(3).length() == 0.0) {
            Self::NoW
        } else {
            Self::Other
        }
    }
}
