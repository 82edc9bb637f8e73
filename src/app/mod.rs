//! The program's state and behaviour, with no window in it. The window and the subcommands both work through this.

mod budgets;
pub mod camera;
pub mod command;
mod flags;
mod frame;
mod imported_cameras;
pub mod session;
mod source;

pub use budgets::{EffectBudget, Motion, PointBudget};
pub use frame::{FrameState, Observer};
pub use imported_cameras::{ImportedCamera, ImportedCameras};
pub use source::{OpenError, Source};
