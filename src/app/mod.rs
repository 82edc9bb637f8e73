//! The program's state and behaviour, with no window in it. The window and the subcommands both work through this.

pub mod camera;
mod flags;
mod frame;
pub mod session;
mod source;

pub use frame::{FrameState, Observer};
pub use source::{OpenError, Source};
