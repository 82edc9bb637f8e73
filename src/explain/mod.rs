//! Recovers the camera that a matrix represents, and diagnoses what is wrong with it.
//!
//! ```text
//! text → paste  →  shape → recover  →  rank → diagnose → describe, pair, convert
//!        numbers   kind    readings    order  problems
//! ```
//!
//! A matrix does not say which conventions it uses, so it gets one [`Reading`] for each convention that fits. Start
//! with `recover`, which holds the algebra. `single` runs the steps above for one matrix, `estimate` carries rounding
//! errors through them, and `capture` finds matrices in a RenderDoc capture.

pub mod capture;
mod convert;
mod describe;
mod diagnose;
mod error;
mod estimate;
mod findings;
mod format;
mod fov_units;
mod known;
mod pair;
mod paste;
mod pinhole;
mod point;
mod rank;
mod reading;
mod recover;
mod shape;
mod single;
#[cfg(test)]
mod tests;

pub use self::convert::{Language, Tool};
pub use self::describe::row;
pub use self::error::ExplainError;
pub use self::format::{figure, number, numbers};
pub use self::known::{Known, Layout};
pub use self::pair::Pair;
use self::paste::Paste;
pub use self::point::{ProjectedPoint, verdict, whereabouts};
pub use self::reading::{Explanation, Handedness, Planes, Reading, RecoveredLens};
pub use self::shape::Shape;

/// The result for one pasted matrix, or for two.
#[derive(Clone, Debug)]
pub enum Answer {
    One(Box<Explanation>),
    Two(Box<Pair>),
}

impl Answer {
    /// Returns the camera, or `None` if there are two matrices that were compared and not combined.
    pub fn camera(&self) -> Option<&Explanation> {
        match self {
            Self::One(explanation) => Some(explanation),
            Self::Two(pair) => pair.camera.as_ref(),
        }
    }
}

/// Explains the one or two matrices in `words`. Each word may be a whole matrix, or the words may be pieces of one
/// text.
pub fn explain(words: &[&str], known: Known) -> Result<Answer, ExplainError> {
    let mut pastes = Paste::parse_words(words)?;
    for paste in &mut pastes {
        paste.settle_direction(known);
    }
    match &pastes[..] {
        [first, second] => Ok(Answer::Two(Box::new(Pair::of_pastes([first, second], known)?))),
        pastes => match single::explain(&pastes[0], known) {
            Ok(explanation) => Ok(Answer::One(Box::new(explanation))),
            Err(error) => Err(paste::quaternion_fault(&words.join(" ")).unwrap_or(error)),
        },
    }
}
