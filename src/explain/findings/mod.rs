//! The problems, notes and differences that can be reported. Each prints itself as a sentence.

mod difference;
mod note;
mod problem;

pub use self::difference::{Difference, Which};
pub use self::note::Note;
pub use self::problem::{Problem, RemapMisuse};
