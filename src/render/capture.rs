//! Taking a RenderDoc capture from inside the program.

use std::fs::File;
use std::path::PathBuf;
use std::{io, ptr};

use renderdoc::{InputButton, OverlayBits, RenderDoc, V141};

use super::output::{Output, WriteError};

#[derive(Debug, thiserror::Error)]
pub enum CaptureError {
    #[error("cannot make a temporary folder for RenderDoc: {0}")]
    NoScratch(io::Error),
    #[error("RenderDoc recorded nothing. It may not support this adapter or backend; try --backend vulkan")]
    NothingRecorded,
}

/// The RenderDoc that this process was started under.
pub struct Recorder {
    api: RenderDoc<V141>,
}

/// A capture in a temporary folder, and what was returned by the code that it recorded.
pub struct Recording<T> {
    drawn: T,
    file: PathBuf,
    _folder: tempfile::TempDir,
}

impl Recorder {
    /// Whether RenderDoc is in the process. It must be there before the device is.
    pub fn is_present() -> bool {
        RenderDoc::<V141>::new().is_ok()
    }

    /// Takes over F12 and the choice of frame, if RenderDoc is present.
    pub fn attach() -> Option<Self> {
        let mut api = RenderDoc::<V141>::new().ok()?;
        // RenderDoc's own F12 would make a second capture, and its banner would be in the picture.
        api.set_capture_keys::<InputButton>(&[]);
        api.mask_overlay_bits(OverlayBits::NONE, OverlayBits::NONE);
        Some(Self { api })
    }

    /// Records what `draw` gives the GPU, in a file that RenderDoc names and puts where it was told to.
    pub fn record_in_place<T>(&mut self, draw: impl FnOnce() -> T) -> Result<(T, PathBuf), CaptureError> {
        let index = self.api.get_num_captures();
        // Null means any device and any window.
        self.api.start_frame_capture(ptr::null(), ptr::null());
        let drawn = draw();
        self.api.end_frame_capture(ptr::null(), ptr::null());
        let (file, _) = self.api.get_capture(index).ok_or(CaptureError::NothingRecorded)?;
        Ok((drawn, file))
    }

    /// Records what `draw` gives the GPU, to be saved under any name. RenderDoc would add to a name that it was given.
    pub fn record<T>(&mut self, draw: impl FnOnce() -> T) -> Result<Recording<T>, CaptureError> {
        let folder = tempfile::tempdir().map_err(CaptureError::NoScratch)?;
        let template = folder.path().join("frame").into_os_string().into_string();
        let template = template.map_err(|_| CaptureError::NoScratch(io::Error::other("its path is not UTF-8")))?;
        self.api.set_capture_file_path_template(template);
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
