//! What belongs to no one part: numbers, matrices and verdicts in words, COLMAP's lens models, standard error, writing a
//! file, and catching another crate's panic.

pub mod colmap;
pub mod distortion;
pub mod export;
pub mod guard;
pub mod inputs;
pub mod interruption;
pub mod memory;
pub mod output;
pub mod path;
pub mod progress;
pub mod renderdoc;
pub mod stamp;
pub mod terminal;
pub mod text;
pub mod verdict;
