//! Everything that asks something of the operating system: files, background jobs, the clock and child processes.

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
