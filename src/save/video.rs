//! Encodes a video by piping raw frames to the ffmpeg that the user has installed.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use super::{RecordedFrame, RecordingFormat, Sink};
use crate::platform::files::output::{PendingFile, WriteError};
use crate::platform::files::{self, has_extension_among};
use crate::platform::jobs::{self, JobHandle};
use crate::platform::process::{Child, ChildStderr, Command, Stdio};

const FFMPEG: &str = "ffmpeg";
/// ffmpeg chooses the usual codec for each of these extensions.
pub const EXTENSIONS: [&str; 9] = ["mp4", "m4v", "mov", "mkv", "webm", "avi", "ogv", "webp", "apng"];
const WITH_ALPHA: [&str; 3] = ["webm", "webp", "apng"];
/// These are animated image formats, which store RGB and allow odd sizes.
const ANIMATED_IMAGES: [&str; 2] = ["webp", "apng"];
/// These formats have no colour space tags, so players assume BT.601.
const UNTAGGED: [&str; 2] = ["avi", "ogv"];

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
    /// This field is dropped first, so that ffmpeg has stopped writing when the pending file is removed.
    ffmpeg: Ffmpeg,
    pending: PendingFile,
}

/// A running ffmpeg. Dropping this kills the process.
struct Ffmpeg {
    process: Child,
    /// A job that drains ffmpeg's standard error. A log file would lose the message when the disk is full.
    log: Option<JobHandle<Log>>,
}

/// What ffmpeg wrote to standard error.
#[derive(Default)]
struct Log {
    first_lines: Vec<String>,
    /// Libraries also write there, so only a line with ffmpeg's own mark of an error counts.
    has_error: bool,
}

impl Video {
    pub fn shortfall(path: &Path, format: RecordingFormat) -> Option<String> {
        let is_odd = (format.size.width() | format.size.height()) & 1 == 1;
        if format.has_alpha && !has_extension_among(path, &WITH_ALPHA) {
            return Some(format!("this kind of video has no transparency; .{} and PNGs have", WITH_ALPHA.join(", .")));
        }
        (is_odd && !has_extension_among(path, &ANIMATED_IMAGES))
            .then(|| "a video's sides must be even, so it gains a black line".into())
    }

    pub fn start(pending: PendingFile, format: RecordingFormat) -> Result<Self, WriteError> {
        let spawn = || {
            let mut command = Command::new(FFMPEG);
            command.args(arguments(&files::absolute(pending.path())?, format));
            let mut process = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
            let log = process.stderr.take().map(|stream| jobs::spawn(|| Log::read(stream)));
            Ok(Ffmpeg { process, log })
        };
        Ok(Self { ffmpeg: spawn().map_err(|cause| pending.output.error(cause))?, pending })
    }
}

/// Builds ffmpeg's command line. `path` must be absolute, so that it cannot be mistaken for an option or a protocol.
fn arguments(path: &Path, RecordingFormat { size, fps, has_alpha, .. }: RecordingFormat) -> Vec<OsString> {
    let size = format!("{}x{}", size.width(), size.height());
    let fps = fps.to_string();
    let pixels = if has_alpha { "rgba" } else { "rgb24" };
    let matrix = if has_extension_among(path, &UNTAGGED) { "smpte170m" } else { "bt709" };
    // Players expect 4:2:0 chroma subsampling, which needs even sides. They guess the colour space unless it is tagged.
    // Newer versions of ffmpeg take those tags from the frames alone, so the filter sets them.
    let filter = format!(
        "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix={matrix}:flags=bicubic+accurate_rnd,\
         setparams=colorspace={matrix}:color_primaries=bt709:color_trc=iec61966-2-1"
    );
    let mut words = vec!["-loglevel", "level+error", "-xerror", "-y"];
    words.extend(["-f", "rawvideo", "-pix_fmt", pixels, "-s", &size, "-r", &fps, "-i", "-"]);
    if has_extension_among(path, &ANIMATED_IMAGES) {
        words.extend([if has_extension_among(path, &["webp"]) { "-loop" } else { "-plays" }, "0"]);
    } else {
        words.extend(["-vf", &filter]);
        words.extend([
            "-pix_fmt",
            if has_alpha && has_extension_among(path, &WITH_ALPHA) { "yuva420p" } else { "yuv420p" },
        ]);
    }
    // The default bit rate for these two formats is only enough for a thumbnail.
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
    /// Closes ffmpeg's input and waits for it to exit. Some versions exit with 0 when they could not write the end of a
    /// file, so an error in the log is a failure too.
    fn wait(&mut self) -> io::Result<()> {
        let status = self.process.wait()?;
        let log = self.log.take().and_then(JobHandle::try_join).unwrap_or_default();
        if status.success() && !log.has_error {
            return Ok(());
        }
        let words = if log.first_lines.is_empty() { status.to_string() } else { log.first_lines.join("; ") };
        Err(io::Error::other(format!("ffmpeg failed: {words}")))
    }
}

impl Log {
    fn read(stream: ChildStderr) -> Self {
        const MOST_LINES: usize = 3;
        const ERROR_MARKS: [&str; 3] = ["[error] ", "[fatal] ", "[panic] "];
        let mut log = Self::default();
        for line in BufReader::new(stream).split(b'\n').map_while(Result::ok) {
            let line = String::from_utf8_lossy(&line);
            let error = ERROR_MARKS.iter().find_map(|mark| line.split_once(mark)).map(|(_, message)| message);
            log.has_error |= error.is_some();
            if log.first_lines.len() < MOST_LINES {
                log.first_lines.push(error.unwrap_or(&line).trim().to_owned());
            }
        }
        log
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
