//! Chooses the kind of a recording from the output's name: a GIF, a video or a folder of PNGs.

use std::io;
use std::path::{Path, is_separator};

use super::gif::Gif;
use super::png_sequence::Folder;
use super::video::{self, Video};
use super::{RecordingFormat, Sink};
use crate::platform::files;
use crate::platform::files::output::{Output, WriteError};

/// The destination of a recording that has not started yet.
pub enum Recording {
    Gif(Output),
    Video(Output),
    Folder(Folder),
}

impl Recording {
    /// Checks everything that can be checked before rendering, such as whether ffmpeg is installed. It writes nothing.
    pub fn to(path: &Path) -> Result<Self, WriteError> {
        if files::is_folder(path) || path.to_string_lossy().ends_with(is_separator) {
            return Folder::new(path).map(Self::Folder);
        }
        let output = Output::new(path)?;
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if extension == "gif" {
            return Ok(Self::Gif(output));
        }
        if !video::EXTENSIONS.contains(&extension.as_str()) {
            let videos = video::EXTENSIONS.join(", .");
            let kinds =
                format!("a recording is a .gif, a video (.{videos}), or a folder of PNGs, whose name ends in /");
            return Err(output.error(io::Error::other(kinds)));
        }
        video::look_for_ffmpeg().map_err(|cause| output.error(cause)).map(|()| Self::Video(output))
    }

    /// Returns a warning if this kind of file cannot represent `format` exactly.
    pub fn shortfall(&self, format: RecordingFormat) -> Option<String> {
        match self {
            Self::Gif(_) => Gif::shortfall(format),
            Self::Video(output) => Video::shortfall(output.path(), format),
            Self::Folder(_) => None,
        }
    }

    pub fn start(self, format: RecordingFormat) -> Result<Box<dyn Sink>, WriteError> {
        Ok(match self {
            Self::Gif(output) => Box::new(Gif::start(output.start()?, format)?),
            Self::Video(output) => Box::new(Video::start(output.start()?, format)?),
            Self::Folder(folder) => Box::new(folder.start(format.frames)?),
        })
    }
}
