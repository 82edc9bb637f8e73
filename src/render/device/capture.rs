//! Taking a RenderDoc capture from inside the program.

use std::fs::File;
use std::io;
use std::path::PathBuf;

use super::renderdoc_api::Api;
use crate::platform::output::{Output, WriteError};

#[derive(Debug, thiserror::Error)]
pub enum CaptureError {
    #[error("cannot make a temporary folder for RenderDoc: {0}")]
    NoScratch(io::Error),
    #[error("RenderDoc recorded nothing. It may not support this adapter or backend; try --backend vulkan")]
    NothingRecorded,
}

/// The RenderDoc that this process was started under.
pub struct RenderDocCapture {
    api: Api,
}

/// A capture in a temporary folder, and what was returned by the code that it recorded.
pub struct Recording<T> {
    drawn: T,
    file: PathBuf,
    _folder: tempfile::TempDir,
}

impl RenderDocCapture {
    /// Whether RenderDoc is in the process. It must be there before the device is.
    pub fn is_present() -> bool {
        Api::find().is_some()
    }

    /// Takes over F12 and the choice of frame, if RenderDoc is present.
    pub fn attach() -> Option<Self> {
        let mut api = Api::find()?;
        api.silence();
        Some(Self { api })
    }

    /// Records what `draw` gives the GPU, in a file that RenderDoc names and puts where it was told to.
    pub fn record_in_place<T>(&mut self, draw: impl FnOnce() -> T) -> Result<(T, PathBuf), CaptureError> {
        self.api.record(draw).ok_or(CaptureError::NothingRecorded)
    }

    /// Records what `draw` gives the GPU, to be saved under any name. RenderDoc would add to a name that it was given.
    pub fn record<T>(&mut self, draw: impl FnOnce() -> T) -> Result<Recording<T>, CaptureError> {
        let folder = tempfile::tempdir().map_err(CaptureError::NoScratch)?;
        let template = folder.path().join("frame").into_os_string().into_string();
        let template = template.map_err(|_| CaptureError::NoScratch(io::Error::other("its path is not UTF-8")))?;
        self.api.set_template(template);
        let (drawn, file) = self.record_in_place(draw)?;
        Ok(Recording { drawn, file, _folder: folder })
    }
}

impl<T> Recording<T> {
    pub fn save(self, output: &Output) -> Result<T, WriteError> {
        output.write(|file| io::copy(&mut File::open(&self.file)?, file).map(drop))?;
        Ok(self.drawn)
    }
}
