//! What there is to say about a matrix or two.

mod difference;
mod note;
mod phrases;
mod problem;

pub use difference::{Difference, Which};
pub use note::Note;
pub use problem::{Misuse, Problem};
