//! The errors for text that holds no matrix that can be explained.

use glam::DMat4;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExplainError {
    #[error("a 4x4 matrix has 16 numbers, but found {0}{advice}", advice = count_advice(*.0))]
    WrongCount(usize),
    #[error(
        "these {0} numbers are no intrinsics, rotation, pose or K[R|t], as rows or as columns; a projection needs \
         all 16"
    )]
    NoCameraOfThatSize(usize),
    #[error(
        "number {position} is NaN, infinite or too large; in a camera that comes from near equal to far, \
         an aspect or field of view of 0, an eye at its target, or a gaze along the up hint"
    )]
    NotFinite { position: usize },
    #[error("the matrix is singular, so it is no camera: {0}")]
    Singular(SingularCause),
    #[error("these are {0} of COLMAP's cameras or images; give one or two at a time")]
    TooManyLines(usize),
    #[error("this is a line of COLMAP's images.txt, but its quaternion QW QX QY QZ has length {0}, and not 1")]
    NoUnitQuaternion(String),
    #[error("in the {0} matrix: {1}")]
    InPair(&'static str, Box<Self>),
}

fn count_advice(count: usize) -> &'static str {
    match count {
        33.. => "; give one matrix or two at a time",
        _ => "; a 3x4 has 12, and a 3x3 has 9",
    }
}

/// The likely reason for a zero determinant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SingularCause {
    #[error("every number is 0, as in a buffer that was never written")]
    AllZero,
    #[error("w is always 0; a view or orthographic matrix ends in 1, and a perspective one takes w from z")]
    NoW,
    #[error("it flattens space, as a scale of 0 or a gaze along the up hint does")]
    Other,
}

impl SingularCause {
    pub(super) fn of(matrix: DMat4) -> Self {
        if matrix == DMat4::ZERO {
            Self::AllZero
        } else if matrix.row(3).length() == 0.0 || matrix.w_axis.length() == 0.0 {
            Self::NoW
        } else {
            Self::Other
        }
    }
}
