//! The stages of a search.

use std::fmt;

use super::error::Cause;
use crate::platform::progress::{self, Stages};

pub type Progress = progress::Progress<Stage>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Export,
    Calls,
    Memory,
    Done,
}

impl Stages for Stage {
    const SHARES: [(Self, f32); 3] = [(Self::Export, 0.7), (Self::Calls, 0.2), (Self::Memory, 0.1)];
    const DONE: Self = Self::Done;
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Export => "unpacking",
            Self::Calls => "following the calls",
            Self::Memory => "searching memory",
            Self::Done => "done",
        })
    }
}

impl Stage {
    /// Reports a share of this stage as done, though never all of it, and fails if the search is no longer wanted.
    pub(super) fn reach(self, share: f64, progress: &Progress) -> Result<(), Cause> {
        let earlier = Self::SHARES.into_iter().take_while(|&(stage, _)| stage != self);
        earlier.for_each(|(stage, _)| progress.complete(stage));
        progress.report(self, (1000.0 * share.min(0.99)) as u64, 1000);
        if progress.is_stopped() { Err(Cause::Interrupted) } else { Ok(()) }
    }
}
