//! Why a capture gives no camera.

use std::io;
use std::path::PathBuf;

use crate::platform::renderdoc::HOW_TO_GET_IT;
use crate::text::counted;

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct CaptureError {
    pub(super) path: PathBuf,
    pub(super) cause: Cause,
}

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
