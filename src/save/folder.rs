//! A folder of numbered PNGs, with the cameras that took them.
//!
//! They are gathered in a hidden folder, and moved into place when all are there.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::sink::{RecordedFrame, Sink};
use super::transforms::{self, Transforms};
use crate::platform::inputs;
use crate::platform::output::{Output, WriteError};
use crate::platform::path::folder_of;

/// Of a picture's number, so that the names sort.
const DIGITS: usize = 6;

pub struct Folder {
    path: PathBuf,
}

pub struct Pictures {
    transforms: Transforms,
    pending: TempDir,
    folder: Folder,
    count: u32,
}

impl Folder {
    /// Fails at once if `path` can be no folder, or if it holds somebody else's dataset.
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let folder = Self { path: path.components().collect() };
        let refuse = |cause: &str| Err(folder.error(io::Error::other(cause)));
        if !path.is_dir() && folder.path.symlink_metadata().is_ok() {
            return refuse("it is not a folder");
        }
        if !folder_of(&folder.path).is_dir() {
            return refuse("the folder that it would be in does not exist");
        }
        folder.files_to_replace(0)?;
        Ok(folder)
    }

    pub fn start(self, frames: u32) -> Result<Pictures, WriteError> {
        self.files_to_replace(frames)?;
        let begin = || {
            let pending = TempDir::new_in(if self.path.is_dir() { &self.path } else { folder_of(&self.path) })?;
            Ok((Transforms::create(&pending.path().join(transforms::NAME))?, pending))
        };
        let (transforms, pending) = begin().map_err(|cause| self.error(cause))?;
        Ok(Pictures { transforms, pending, folder: self, count: 0 })
    }

    /// The names of the earlier recording's files, which a new one of so many `frames` replaces.
    ///
    /// It is an error if one of them is an input, or if any other file has a name that the new recording needs.
    fn files_to_replace(&self, frames: u32) -> Result<BTreeSet<String>, WriteError> {
        let mut earlier = BTreeSet::new();
        if let Some(pictures) = Transforms::pictures_listed_in(&self.path.join(transforms::NAME)) {
            // The user may have added pictures of their own to the list.
            earlier.extend(pictures.into_iter().filter(|name| is_picture_name(name)));
            earlier.insert(transforms::NAME.to_owned());
        }
        for name in earlier.iter().rev() {
            let path = self.path.join(name);
            inputs::check_replaceable(&path).map_err(|cause| WriteError::new(&path, cause))?;
        }
        for name in file_names(frames) {
            let path = self.path.join(&name);
            if !earlier.contains(&name) && path.symlink_metadata().is_ok() {
                let cause = format!("{} is there already, and is not from an earlier recording", path.display());
                return Err(self.error(io::Error::other(cause)));
            }
        }
        Ok(earlier)
    }

    fn error(&self, cause: io::Error) -> WriteError {
        WriteError::new(&self.path, cause)
    }
}

fn picture_name(number: u32) -> String {
    format!("frame_{number:0DIGITS$}.png")
}

fn is_picture_name(name: &str) -> bool {
    let digits = name.strip_prefix("frame_").and_then(|rest| rest.strip_suffix(".png"));
    digits.and_then(|digits| digits.parse().ok()).is_some_and(|number| picture_name(number) == name)
}

/// The files of a recording. The list of cameras comes last, so that it never names a picture that is yet to come.
fn file_names(frames: u32) -> impl Iterator<Item = String> {
    (0..frames).map(picture_name).chain([transforms::NAME.into()])
}

impl Sink for Pictures {
    fn add(&mut self, RecordedFrame { picture, camera, time }: RecordedFrame) -> Result<(), WriteError> {
        let name = picture_name(self.count);
        self.count += 1;
        let saved = picture.save(&Output::new_file(self.pending.path().join(&name)));
        saved.map_err(|error| self.folder.error(error.cause))?;
        self.transforms.add(&name, &camera, time).map_err(|cause| self.folder.error(cause))
    }

    fn finish(self: Box<Self>) -> Result<(), WriteError> {
        let Self { transforms, pending, folder, count } = *self;
        let mut left_over = folder.files_to_replace(count)?;
        let move_in = || {
            transforms.finish()?;
            fs::create_dir_all(&folder.path)?;
            for name in file_names(count) {
                fs::rename(pending.path().join(&name), folder.path.join(&name))?;
                left_over.remove(&name);
            }
            for name in left_over {
                match fs::remove_file(folder.path.join(name)) {
                    Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                    _ => {}
                }
            }
            Ok(())
        };
        move_in().map_err(|cause| folder.error(cause))
    }
}
