//! What camera sixteen numbers are, and what is wrong with them.
//!
//! ```text
//! text → paste → shape → recover → rank → diagnose
//!        numbers  kind    readings  order  problems
//! ```
//!
//! A matrix does not say which clip convention it is for, so it has a [`Reading`] for each that fits.

mod candidate;
mod diagnose;
mod error;
mod estimate;
mod findings;
mod flags;
mod paste;
mod point;
mod rank;
mod reading;
mod recover;
mod shape;
#[cfg(test)]
mod tests;

use glam::DMat4;

use self::candidate::Candidate;
pub use self::error::ExplainError;
use self::error::Flattening;
use self::estimate::Uncertain;
pub use self::estimate::figure;
use self::findings::{Note, Problem};
use self::paste::Paste;
pub use self::point::Landing;
pub use self::reading::{Handedness, Lens, Reading};
pub use self::shape::Shape;
use crate::math::Convention;

/// What each four consecutive numbers are, in a matrix that multiplies column vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    RowMajor,
    ColumnMajor,
}

impl Layout {
    pub const ALL: [Self; 2] = [Self::RowMajor, Self::ColumnMajor];

    pub fn name(self) -> &'static str {
        match self {
            Self::RowMajor => "row-major",
            Self::ColumnMajor => "column-major",
        }
    }
}

/// What the user knows that the numbers may not tell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    pub convention: Option<Convention>,
    pub layout: Option<Layout>,
}

#[derive(Clone, Debug)]
pub struct Explanation {
    pub layout: Layout,
    pub matrix: DMat4,
    /// `None` when the matrix is no camera.
    pub shape: Option<Shape>,
    /// The likeliest first.
    pub readings: Vec<Reading>,
    /// Those of the likeliest reading.
    pub problems: Vec<Problem>,
    pub notes: Vec<Note>,
}

pub fn explain(text: &str, known: Known) -> Result<Explanation, ExplainError> {
    let paste = Paste::parse(text)?;
    let layout = known.layout.unwrap_or(paste.suggested_layout);
    require_invertible(&paste.exact_matrix(layout))?;

    let candidates = Candidate::all(&paste, known.layout, |matrix| *matrix);
    let is_inverse =
        || Candidate::all(&paste, known.layout, DMat4::inverse).iter().any(Candidate::is_sound_perspective);
    match &candidates[..] {
        [best, others @ ..] if best.is_convincing() || !is_inverse() => {
            let mut explanation = best.explanation(known.convention);
            explanation.notes.extend(others.iter().any(|other| other.rivals(best)).then_some(Note::EitherLayout));
            Ok(explanation)
        }
        _ if is_inverse() => Ok(no_camera(&paste, layout, Problem::InverseProjection)),
        _ => require_invertible(&paste.matrix(layout)).map(|()| no_camera(&paste, layout, Problem::NotACamera)),
    }
}

fn require_invertible(matrix: &Uncertain<DMat4>) -> Result<(), ExplainError> {
    let is_singular = matrix.estimate(DMat4::determinant).could_be(0.0);
    if is_singular { Err(ExplainError::Singular(Flattening::of(matrix.value))) } else { Ok(()) }
}

fn no_camera(paste: &Paste, layout: Layout, problem: Problem) -> Explanation {
    let matrix = paste.matrix(layout).value;
    Explanation { layout, matrix, shape: None, readings: Vec::new(), problems: vec![problem], notes: Vec::new() }
}
