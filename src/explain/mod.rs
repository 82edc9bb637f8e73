//! What camera a matrix is, and what is wrong with it.
//!
//! ```text
//! text → paste → shape → recover → rank → diagnose → pair, convert
//!        numbers  kind    readings  order  problems
//! ```
//!
//! A matrix does not say which conventions it is in, so it has a [`Reading`] for each that fits. `capture` finds
//! matrices in a RenderDoc capture.

mod candidate;
pub mod capture;
mod convert;
mod diagnose;
mod error;
mod estimate;
mod explanation;
mod findings;
mod flags;
mod known;
mod pair;
mod paste;
mod pinhole;
mod point;
mod rank;
mod reading;
mod recover;
mod remap;
mod shape;
mod single;
mod slip;
#[cfg(test)]
mod tests;
mod visibility;
mod words;

pub use self::convert::{Language, Tool};
pub use self::error::ExplainError;
pub use self::estimate::{figure, number};
pub use self::explanation::Explanation;
pub use self::known::{Known, Layout};
pub use self::pair::Pair;
use self::paste::Paste;
pub use self::point::Landing;
pub use self::reading::{Handedness, Lens, Planes, Reading};
pub use self::shape::Shape;
pub use self::visibility::{verdict, whereabouts};
pub use self::words::{numbers, row};

#[derive(Clone, Debug)]
pub enum Answer {
    One(Box<Explanation>),
    Two(Box<Pair>),
}

impl Answer {
    /// `None` for two matrices that are compared.
    pub fn camera(&self) -> Option<&Explanation> {
        match self {
            Self::One(explanation) => Some(explanation),
            Self::Two(pair) => pair.camera.as_ref(),
        }
    }
}

/// `words` are a matrix each, or together hold one or two.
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
