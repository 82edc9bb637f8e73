//! Taking a RenderDoc capture from inside the program.

use std::io;
use std::path::PathBuf;

#[cfg(target_vendor = "apple")]
use absent::Api;
#[cfg(not(target_vendor = "apple"))]
use present::Api;

use crate::platform::files::output::{Output, WriteError};
use crate::platform::files::{self, TempFolder};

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
    _folder: TempFolder,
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
        let folder = TempFolder::new().map_err(CaptureError::NoScratch)?;
        let template = folder.path().join("frame").into_os_string().into_string();
        let template = template.map_err(|_| CaptureError::NoScratch(io::Error::other("its path is not UTF-8")))?;
        self.api.set_template(template);
        let (drawn, file) = self.record_in_place(draw)?;
        Ok(Recording { drawn, file, _folder: folder })
    }
}

impl<T> Recording<T> {
    pub fn save(self, output: &Output) -> Result<T, WriteError> {
        output.write(|file| io::copy(&mut files::open(&self.file)?, file).map(drop))?;
        Ok(self.drawn)
    }
}

/// The few calls that are made to RenderDoc.
#[cfg(not(target_vendor = "apple"))]
mod present {
    use std::path::PathBuf;
    use std::ptr;

    use renderdoc::{InputButton, OverlayBits, RenderDoc, V141};

    pub struct Api(RenderDoc<V141>);

    impl Api {
        /// `None` unless RenderDoc is already in the process.
        pub fn find() -> Option<Self> {
            RenderDoc::new().ok().map(Self)
        }

        /// RenderDoc's own F12 would make a second capture, and its banner would be in the picture.
        pub fn silence(&mut self) {
            self.0.set_capture_keys::<InputButton>(&[]);
            self.0.mask_overlay_bits(OverlayBits::NONE, OverlayBits::NONE);
        }

        /// The path that RenderDoc adds a number and an extension to.
        pub fn set_template(&mut self, template: String) {
            self.0.set_capture_file_path_template(template);
        }

        pub fn record<T>(&mut self, draw: impl FnOnce() -> T) -> Option<(T, PathBuf)> {
            let index = self.0.get_num_captures();
            // Null means any device and any window.
            self.0.start_frame_capture(ptr::null(), ptr::null());
            let drawn = draw();
            self.0.end_frame_capture(ptr::null(), ptr::null());
            self.0.get_capture(index).map(|(file, _)| (drawn, file))
        }
    }
}

/// RenderDoc does not run on Apple's systems.
#[cfg(target_vendor = "apple")]
mod absent {
    /// It has no values, so only `find` can be called.
    pub enum Api {}

    impl Api {
        pub fn find() -> Option<Self> {
            None
        }

        pub fn silence(&mut self) {}

        pub fn set_template(&mut self, _: String) {}

        pub fn record<T>(&mut self, _: impl FnOnce() -> T) -> Option<(T, std::path::PathBuf)> {
            None
        }
    }
}
