//! A folder of numbered PNGs, with the cameras that took them.
//!
//! They are gathered in a hidden folder, and moved into place when all are there.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::sink::{RecordedFrame, Sink};
use super::transforms::{self, Transforms};
use crate::util::output::{Output, WriteError, folder_of};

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
    /// An earlier recording is replaced. Anything else that has the same names is someone's work, and is not.
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let folder = Self { path: path.components().collect() };
        let refuse = |cause: String| Err(folder.error(io::Error::other(cause)));
        if !path.is_dir() {
            return match (folder.path.symlink_metadata().is_ok(), folder_of(&folder.path).is_dir()) {
                (true, _) => refuse("it is not a folder".into()),
                (_, false) => refuse("the folder that it would be in does not exist".into()),
                _ => Ok(folder),
            };
        }
        let taken = folder.recorded().map_err(|cause| folder.error(cause))?.next();
        match taken.filter(|_| !Transforms::is_ours(&path.join(transforms::NAME))) {
            Some(file) => refuse(format!("{} is there already, and is not from an earlier recording", file.display())),
            None => Ok(folder),
        }
    }

    pub fn start(self) -> Result<Pictures, WriteError> {
        let begin = || {
            let pending = TempDir::new_in(if self.path.is_dir() { &self.path } else { folder_of(&self.path) })?;
            Ok((Transforms::create(&pending.path().join(transforms::NAME))?, pending))
        };
        let (transforms, pending) = begin().map_err(|cause| self.error(cause))?;
        Ok(Pictures { transforms, pending, folder: self, count: 0 })
    }

    /// The files here that are named as a recording's are.
    fn recorded(&self) -> io::Result<impl Iterator<Item = PathBuf>> {
        let is_picture = |name: &str| {
            let number = name.strip_prefix("frame_").and_then(|rest| rest.strip_suffix(".png"));
            number.is_some_and(|number| number.len() == DIGITS && number.bytes().all(|it| it.is_ascii_digit()))
        };
        let is_recorded = move |name: &str| name == transforms::NAME || is_picture(name);
        let entries = fs::read_dir(&self.path)?.flatten();
        Ok(entries.filter(move |entry| entry.file_name().to_str().is_some_and(is_recorded)).map(|entry| entry.path()))
    }

    fn error(&self, cause: io::Error) -> WriteError {
        WriteError::new(&self.path, cause)
    }
}

fn picture_name(number: u32) -> String {
    format!("frame_{number:0DIGITS$}.png")
}

impl Sink for Pictures {
    fn add(&mut self, RecordedFrame { picture, camera, time }: RecordedFrame) -> Result<(), WriteError> {
        let name = picture_name(self.count);
        self.count += 1;
        picture.save(&Output::new(self.pending.path().join(&name))?)?;
        self.transforms.add(&name, &camera, time).map_err(|cause| self.folder.error(cause))
    }

    fn finish(self: Box<Self>) -> Result<(), WriteError> {
        let Self { transforms, pending, folder, count } = *self;
        let move_in = || {
            transforms.finish()?;
            fs::create_dir_all(&folder.path)?;
            if Transforms::is_ours(&folder.path.join(transforms::NAME)) {
                folder.recorded()?.try_for_each(fs::remove_file)?;
            }
            let mut names = (0..count).map(picture_name).chain([transforms::NAME.into()]);
            names.try_for_each(|name| fs::rename(pending.path().join(&name), folder.path.join(&name)))
        };
        move_in().map_err(|cause| folder.error(cause))
    }
}
