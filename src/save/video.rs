//! A video, made by the user's own ffmpeg from raw frames on its standard input.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::sink::{Format, RecordedFrame, Sink};
use crate::util::output::{PendingFile, WriteError};
use crate::util::path::has_extension_among;

const FFMPEG: &str = "ffmpeg";
/// ffmpeg chooses the codec that is usual for each.
pub const EXTENSIONS: [&str; 9] = ["mp4", "m4v", "mov", "mkv", "webm", "avi", "ogv", "webp", "apng"];
const WITH_ALPHA: [&str; 3] = ["webm", "webp", "apng"];
/// These are pictures that move, of any size and in RGB.
const PICTURES: [&str; 2] = ["webp", "apng"];

/// Players want chroma at half resolution, and so even sides. Unless it is said, they guess how colours are encoded.
const FOR_PLAYERS: [&str; 8] = [
    "-vf",
    "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709",
    "-colorspace",
    "bt709",
    "-color_primaries",
    "bt709",
    "-color_trc",
    "iec61966-2-1",
];

pub fn look_for_ffmpeg() -> io::Result<()> {
    let asked = Command::new(FFMPEG).arg("-version").stdin(Stdio::null()).output();
    asked.map(drop).map_err(|error| {
        let cause = if error.kind() == io::ErrorKind::NotFound {
            "is not on the PATH".into()
        } else {
            format!("cannot be run: {error}")
        };
        io::Error::other(format!("a video needs ffmpeg, which {cause}. A .gif or a folder of PNGs does not"))
    })
}

pub struct Video {
    /// Before the pending, so that it has stopped writing when that is removed.
    ffmpeg: Ffmpeg,
    pending: PendingFile,
}

/// Is stopped when it is dropped.
struct Ffmpeg {
    process: Child,
    /// A file, as a pipe that nobody reads would fill.
    complaints: File,
}

impl Video {
    pub fn shortfall(path: &Path, format: Format) -> Option<String> {
        let is_odd = (format.size.width() | format.size.height()) & 1 == 1;
        if format.has_alpha && !has_extension_among(path, &WITH_ALPHA) {
            return Some(format!("this kind of video has no transparency; .{} and PNGs have", WITH_ALPHA.join(", .")));
        }
        (is_odd && !has_extension_among(path, &PICTURES))
            .then(|| "a video's sides must be even, so it gains a black line".into())
    }

    pub fn start(pending: PendingFile, format: Format) -> Result<Self, WriteError> {
        let spawn = || {
            let complaints = tempfile::tempfile()?;
            let mut command = Command::new(FFMPEG);
            command.args(arguments(&std::path::absolute(pending.path())?, format));
            let process =
                command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(complaints.try_clone()?).spawn()?;
            Ok(Ffmpeg { process, complaints })
        };
        Ok(Self { ffmpeg: spawn().map_err(|cause| pending.output.error(cause))?, pending })
    }
}

/// `path` is absolute, so that ffmpeg takes it for neither an option nor a protocol.
fn arguments(path: &Path, Format { size, fps, has_alpha }: Format) -> Vec<OsString> {
    let (size, fps) = (format!("{}x{}", size.width(), size.height()), fps.to_string());
    let pixels = if has_alpha { "rgba" } else { "rgb24" };
    let mut words =
        vec!["-loglevel", "error", "-y", "-f", "rawvideo", "-pix_fmt", pixels, "-s", &size, "-r", &fps, "-i", "-"];
    if has_extension_among(path, &PICTURES) {
        words.extend([if has_extension_among(path, &["webp"]) { "-loop" } else { "-plays" }, "0"]);
    } else {
        words.extend(FOR_PLAYERS);
        words.extend([
            "-pix_fmt",
            if has_alpha && has_extension_among(path, &WITH_ALPHA) { "yuva420p" } else { "yuv420p" },
        ]);
    }
    // Left to themselves, these two get a bit rate that is fit for a thumbnail.
    if has_extension_among(path, &["avi", "ogv"]) {
        words.extend(["-q:v", "6"]);
    }
    words.into_iter().map(OsString::from).chain([path.into()]).collect()
}

impl Sink for Video {
    fn add(&mut self, RecordedFrame { picture, .. }: RecordedFrame) -> Result<(), WriteError> {
        let sent = self.ffmpeg.process.stdin.as_mut().map_or(Ok(()), |input| input.write_all(&picture.bytes));
        let stopped = |_| self.ffmpeg.wait().and(Err(io::Error::other("ffmpeg stopped before the last frame")));
        sent.or_else(stopped).map_err(|cause| self.pending.output.error(cause))
    }

    fn finish(mut self: Box<Self>) -> Result<(), WriteError> {
        self.ffmpeg.wait().map_err(|cause| self.pending.output.error(cause))?;
        self.pending.finish()
    }
}

impl Ffmpeg {
    /// Ends its input. If it then fails, the error has its own first words.
    fn wait(&mut self) -> io::Result<()> {
        const MOST_BYTES: u64 = 600;
        let status = self.process.wait()?;
        if status.success() {
            return Ok(());
        }
        let mut words = Vec::new();
        self.complaints.rewind()?;
        (&self.complaints).take(MOST_BYTES).read_to_end(&mut words)?;
        Err(io::Error::other(format!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&words).trim())))
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
