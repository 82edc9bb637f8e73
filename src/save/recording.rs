//! Where a recording goes, which its name decides.

use std::io;
use std::path::{Path, is_separator};

use super::folder::Folder;
use super::gif::Gif;
use super::sink::{Format, Sink};
use super::video::{self, Video};
use crate::platform::output::{Output, WriteError};

pub enum Recording {
    Gif(Output),
    Video(Output),
    Folder(Folder),
}

impl Recording {
    /// Fails at once for all that can be known beforehand, and writes nothing.
    pub fn to(path: &Path) -> Result<Self, WriteError> {
        if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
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

    /// What this kind of file will lose of `format`.
    pub fn shortfall(&self, format: Format) -> Option<String> {
        match self {
            Self::Gif(_) => Gif::shortfall(format),
            Self::Video(output) => Video::shortfall(output.path(), format),
            Self::Folder(_) => None,
        }
    }

    pub fn start(self, format: Format) -> Result<Box<dyn Sink>, WriteError> {
        Ok(match self {
            Self::Gif(output) => Box::new(Gif::start(output.start()?, format)?),
            Self::Video(output) => Box::new(Video::start(output.start()?, format)?),
            Self::Folder(folder) => Box::new(folder.start(format.frames)?),
        })
    }
}
