//! NeRF's `transforms.json`, written a frame at a time.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::math::{Camera, Intrinsics, ProjectionKind};
use crate::text::rows;

pub const NAME: &str = "transforms.json";
const OPENING: &str = "{\n  \"generator\": \"clipspace\",\n";

pub struct Transforms {
    file: BufWriter<File>,
    has_frames: bool,
}

impl Transforms {
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { file: BufWriter::new(File::create(path)?), has_frames: false })
    }

    /// The pictures that the file at `path` lists. The answer is `None` unless `record` wrote that file.
    pub fn pictures_listed_in(path: &Path) -> Option<Vec<String>> {
        #[derive(Deserialize)]
        struct Document {
            frames: Vec<Frame>,
        }
        #[derive(Deserialize)]
        struct Frame {
            file_path: String,
        }

        // Opening a pipe would wait for a writer.
        if !path.is_file() {
            return None;
        }
        let (mut file, mut opening) = (BufReader::new(File::open(path).ok()?), [0; OPENING.len()]);
        if file.read_exact(&mut opening).is_err() || opening != OPENING.as_bytes() {
            return None;
        }
        let document: Document = serde_json::from_reader(opening.chain(file)).ok()?;
        Some(document.frames.into_iter().map(|frame| frame.file_path).collect())
    }

    /// Every frame has the lens of the first. A camera looks down its −Z with +Y up, in NeRF as here.
    pub fn add(&mut self, picture: &str, camera: &Camera, time: f64) -> io::Result<()> {
        if std::mem::replace(&mut self.has_frames, true) {
            self.file.write_all(b",")?;
        } else {
            self.file.write_all(OPENING.as_bytes())?;
            lens(camera).iter().try_for_each(|(name, value)| writeln!(self.file, "  \"{name}\": {value},"))?;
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

    pub fn finish(mut self) -> io::Result<()> {
        self.file.write_all(b"\n  ]\n}\n")?;
        self.file.into_inner()?.sync_all()
    }
}

/// In pixels from the top left corner. An orthographic lens has its pixels per unit in place of a focal length.
fn lens(camera: &Camera) -> Vec<(&'static str, Value)> {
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
