//! The progress of a search through a capture, and the ways in which it can fail.

use std::path::PathBuf;
use std::{fmt, io};

use crate::platform::jobs::progress::{self, Stages};
use crate::platform::process::renderdoc::HOW_TO_GET_IT;
use crate::text::counted;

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
    /// Reports that a fraction of this stage is done, capped at 99%. Fails if the search has been cancelled.
    pub(super) fn reach(self, share: f64, progress: &Progress) -> Result<(), Cause> {
        let earlier = Self::SHARES.into_iter().take_while(|&(stage, _)| stage != self);
        for (stage, _) in earlier {
            progress.complete(stage);
        }
        progress.report(self, (1000.0 * share.min(0.99)) as u64, 1000);
        if progress.is_stopped() { Err(Cause::Interrupted) } else { Ok(()) }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct CaptureError {
    pub(super) path: PathBuf,
    pub(super) cause: Cause,
}

/// The reasons for which a capture yields no camera.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("this is no RenderDoc capture: it does not begin with RDOC")]
    NoCapture,
    #[error("the capture is damaged: it ends after {length} bytes, and should have at least {needed}")]
    Truncated { length: u64, needed: u64 },
    #[error("{HOW_TO_GET_IT}")]
    NoRenderDoc,
    #[error(
        "the capture is damaged, or is of an API or a version that this RenderDoc cannot read. RenderDoc says: {0}"
    )]
    Refused(String),
    #[error("what RenderDoc made of it cannot be read, so it may be damaged, or the temporary folder full: {0}")]
    BadExport(String),
    #[error("cannot unpack it in the temporary folder: {0}")]
    Io(#[from] io::Error),
    #[error(
        "no camera was found in this {api} capture of {}: no buffer, push constant or uniform holds a projection \
         matrix of 16 finite floats. The program may draw in clip space, build its camera in a shader, or have \
         divided by an aspect of 0",
        counted(*draws, "draw")
    )]
    NoCamera { api: String, draws: u64 },
    #[error("interrupted")]
    Interrupted,
}

impl Cause {
    pub(super) fn bad_export(error: impl ToString) -> Self {
        Self::BadExport(error.to_string())
    }
}
