//! Writes a recording as a folder of numbered PNGs, with their cameras in NeRF's `transforms.json`.
//!
//! The files are written to a hidden folder, and moved into place when all are complete.

use std::collections::BTreeSet;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::{RecordedFrame, Sink};
use crate::math::{Camera, Intrinsics, ProjectionKind};
use crate::platform::files::output::{Output, WriteError};
use crate::platform::files::{self, File, TempFolder, folder_of, inputs};
use crate::text::rows;

/// A frame's number is padded to this many digits, so that the names sort in order.
const DIGITS: usize = 6;
const TRANSFORMS_NAME: &str = "transforms.json";
/// A `transforms.json` that starts with this text is from an earlier recording, and may be replaced.
const OPENING: &str = "{\n  \"generator\": \"clipspace\",\n";

/// The folder that a PNG sequence will be written to.
pub struct Folder {
    path: PathBuf,
}

/// A PNG sequence that is being written.
pub struct PngSequence {
    transforms: Transforms,
    pending: TempFolder,
    folder: Folder,
    count: u32,
}

impl Folder {
    /// Checks the path before any work is spent. It fails if `path` cannot be a folder, or holds another program's
    /// dataset.
    pub fn new(path: &Path) -> Result<Self, WriteError> {
        let folder = Self { path: path.components().collect() };
        let refuse = |cause: &str| Err(folder.error(io::Error::other(cause)));
        if !files::is_folder(path) && files::is_name_taken(&folder.path) {
            return refuse("it is not a folder");
        }
        if !files::is_folder(folder_of(&folder.path)) {
            return refuse("the folder that it would be in does not exist");
        }
        folder.files_to_replace(0)?;
        Ok(folder)
    }

    pub fn start(self, frames: u32) -> Result<PngSequence, WriteError> {
        self.files_to_replace(frames)?;
        let begin = || {
            let pending =
                TempFolder::inside(if files::is_folder(&self.path) { &self.path } else { folder_of(&self.path) })?;
            Ok((Transforms::create(&pending.path().join(TRANSFORMS_NAME))?, pending))
        };
        let (transforms, pending) = begin().map_err(|cause| self.error(cause))?;
        Ok(PngSequence { transforms, pending, folder: self, count: 0 })
    }

    /// Returns the names of an earlier recording's files, which a new recording of `frames` frames will replace.
    ///
    /// It is an error if one of them is an input, or if any other file has a name that the new recording needs.
    fn files_to_replace(&self, frames: u32) -> Result<BTreeSet<String>, WriteError> {
        let mut earlier = BTreeSet::new();
        if let Some(pictures) = Transforms::pictures_listed_in(&self.path.join(TRANSFORMS_NAME)) {
            // The user may have added pictures of their own to the list.
            earlier.extend(pictures.into_iter().filter(|name| is_picture_name(name)));
            earlier.insert(TRANSFORMS_NAME.to_owned());
        }
        for name in earlier.iter().rev() {
            let path = self.path.join(name);
            inputs::check_replaceable(&path).map_err(|cause| WriteError::new(&path, cause))?;
        }
        for name in file_names(frames) {
            let path = self.path.join(&name);
            if !earlier.contains(&name) && files::is_name_taken(&path) {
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

/// Returns the names of a recording's files. `transforms.json` is last, so that it never lists a picture that has not
/// been moved into place.
fn file_names(frames: u32) -> impl Iterator<Item = String> {
    (0..frames).map(picture_name).chain([TRANSFORMS_NAME.into()])
}

impl Sink for PngSequence {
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
            files::create_folders(&folder.path)?;
            for name in file_names(count) {
                files::rename(&pending.path().join(&name), &folder.path.join(&name))?;
                left_over.remove(&name);
            }
            for name in left_over {
                match files::remove(&folder.path.join(name)) {
                    Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                    _ => {}
                }
            }
            Ok(())
        };
        move_in().map_err(|cause| folder.error(cause))
    }
}

/// Writes NeRF's `transforms.json` a frame at a time.
struct Transforms {
    file: BufWriter<File>,
    has_frames: bool,
}

impl Transforms {
    fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { file: BufWriter::new(files::create(path)?), has_frames: false })
    }

    /// Returns the pictures that the file at `path` lists, or `None` unless `clipspace record` wrote that file.
    fn pictures_listed_in(path: &Path) -> Option<Vec<String>> {
        #[derive(Deserialize)]
        struct Document {
            frames: Vec<ListedFrame>,
        }
        #[derive(Deserialize)]
        struct ListedFrame {
            file_path: String,
        }

        // Opening a pipe would wait for a writer.
        if !files::is_file(path) {
            return None;
        }
        let mut file = BufReader::new(files::open(path).ok()?);
        let mut opening = [0; OPENING.len()];
        if file.read_exact(&mut opening).is_err() || opening != OPENING.as_bytes() {
            return None;
        }
        let document: Document = serde_json::from_reader(opening.chain(file)).ok()?;
        Some(document.frames.into_iter().map(|frame| frame.file_path).collect())
    }

    /// Appends a frame. The intrinsics are written once, from the first frame. The pose needs no conversion, because
    /// NeRF's cameras also look down −Z with +Y up.
    fn add(&mut self, picture: &str, camera: &Camera, time: f64) -> io::Result<()> {
        if std::mem::replace(&mut self.has_frames, true) {
            self.file.write_all(b",")?;
        } else {
            self.file.write_all(OPENING.as_bytes())?;
            for (name, value) in intrinsics_fields(camera) {
                writeln!(self.file, "  \"{name}\": {value},")?;
            }
            self.file.write_all(b"  \"frames\": [")?;
        }
        let frame = json!({
            "file_path": picture,
            "transform_matrix": rows(camera.view.world_from_view()),
            "near": camera.projection.near(),
            "far": camera.projection.far(),
            "clip_time": time,
        });
        write!(self.file, "\n    {frame}")
    }

    fn finish(mut self) -> io::Result<()> {
        self.file.write_all(b"\n  ]\n}\n")?;
        self.file.into_inner()?.sync_all()
    }
}

/// Returns the JSON fields for a camera's intrinsics, in pixels from the top left corner. An orthographic camera has
/// its pixels per world unit in place of a focal length.
fn intrinsics_fields(camera: &Camera) -> Vec<(&'static str, Value)> {
    let window = camera.projection.window_at(1.0);
    let Intrinsics { fx, fy, cx, cy } = Intrinsics::from_window(window, camera.viewport);
    let [across, down] = (window.size() / 2.0).to_array().map(|half| 2.0 * half.atan());
    let model = match camera.projection.kind() {
        ProjectionKind::Perspective => {
            vec![("camera_model", "PINHOLE".into()), ("camera_angle_x", across.into()), ("camera_angle_y", down.into())]
        }
        ProjectionKind::Orthographic => vec![("camera_model", "ORTHOPHOTO".into())],
    };
    let pinhole = [("fl_x", fx), ("fl_y", fy), ("cx", cx), ("cy", cy)].map(|it| (it.0, it.1.into()));
    let size = [("w", camera.viewport.width().into()), ("h", camera.viewport.height().into())];
    model.into_iter().chain(pinhole).chain(size).collect()
}
