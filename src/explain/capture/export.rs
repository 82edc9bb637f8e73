//! Having RenderDoc unpack a capture: every call as XML, and all their data in a ZIP archive beside it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use super::error::Cause;
use super::progress::{Progress, Stage};
use crate::platform::renderdoc::COMMAND;

const POLL_INTERVAL: Duration = Duration::from_millis(15);

/// Its files go when it does.
pub struct Export(TempDir);

impl Export {
    pub fn of(capture: &Path, progress: &Progress) -> Result<Self, Cause> {
        let export = Self(tempfile::Builder::new().prefix("clipspace-").tempdir()?);
        let log = export.0.path().join("log");
        let messages = File::create(&log)?;
        let mut command = Command::new(COMMAND);
        command
            .args(["convert", "-i", "rdc", "-c", "zip.xml", "-f"])
            .arg(std::path::absolute(capture)?)
            .arg("-o")
            .arg(export.calls());
        let mut child = match command.stdin(Stdio::null()).stdout(messages.try_clone()?).stderr(messages).spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(Cause::NoRenderDoc),
            started => started?,
        };
        let status = export.wait_for(&mut child, fs::metadata(capture)?.len(), progress).inspect_err(|_| {
            _ = child.kill().and_then(|()| child.wait());
        })?;
        if status.success() && export.calls().exists() {
            return Ok(export);
        }
        let said = String::from_utf8_lossy(&fs::read(log)?).into_owned();
        let reason = said.lines().next().map(|line| line.rsplit_once("': ").map_or(line, |(_, reason)| reason));
        Err(Cause::Refused(reason.map_or_else(|| format!("nothing, but ends with {status}"), str::to_owned)))
    }

    pub fn calls(&self) -> PathBuf {
        self.0.path().join("frame.zip.xml")
    }

    pub fn buffers(&self) -> PathBuf {
        self.0.path().join("frame.zip")
    }

    /// RenderDoc reports no progress, but its archive grows to about the size of the capture.
    fn wait_for(&self, child: &mut Child, capture_size: u64, progress: &Progress) -> Result<ExitStatus, Cause> {
        loop {
            let (status, written) = (child.try_wait()?, fs::metadata(self.buffers()).map_or(0, |it| it.len()));
            Stage::Export.reach(written as f64 / capture_size as f64, progress)?;
            match status {
                Some(status) => return Ok(status),
                None => thread::sleep(POLL_INTERVAL),
            }
        }
    }
}
