//! What belongs to no one part: numbers and verdicts in words, standard error, writing a file, and catching another crate's panic.

pub mod guard;
pub mod output;
pub mod terminal;
pub mod text;
pub mod verdict;
