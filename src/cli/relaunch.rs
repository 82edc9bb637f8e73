//! Starting this program again under RenderDoc, which must be in a process before its graphics device is.
//!
//! `renderdoccmd` joins a program's arguments into one line and splits it again, and does not pass on its exit status.
//! So the arguments travel in the environment, where a path stays a path, and the status comes back in a file.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};

use anyhow::{Context, bail};

use crate::platform::files::{self, TempFile};
use crate::platform::process::renderdoc::{COMMAND, HOW_TO_GET_IT};
use crate::platform::process::{self, ChildStdout, Command, Stdio};

const VARIABLE: &str = "CLIPSPACE_UNDER_RENDERDOC";

/// The second process has failed with this status, and has said why.
#[derive(Debug, thiserror::Error)]
#[error("exit status {0}")]
pub struct AlreadyReported(pub u8);

/// What the first process tells the second.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Handover {
    pub arguments: Vec<OsString>,
    status_file: OsString,
}

impl Handover {
    /// Returns `None` in the first process, which the user started.
    pub fn receive() -> Option<Self> {
        serde_json::from_str(&process::variable(VARIABLE)?).ok()
    }

    /// Writes the exit status for the first process. If this fails, the first process finds no status and says so.
    pub fn report(&self, status: u8) {
        _ = files::write(self.status_file.as_ref(), &[status]);
    }
}

/// Runs the same command under RenderDoc, and waits for it.
pub fn under_renderdoc() -> anyhow::Result<()> {
    if Handover::receive().is_some() {
        bail!("renderdoccmd started clipspace, but RenderDoc's library did not load with it; reinstall RenderDoc");
    }
    let status_file = TempFile::new().context("cannot make a temporary file")?;
    let handover = Handover { arguments: process::arguments().collect(), status_file: status_file.path().into() };
    let started = Command::new(COMMAND)
        .args(["capture", "--wait-for-exit", "--working-dir", "."])
        .arg(process::current_executable()?)
        .env(VARIABLE, serde_json::to_string(&handover)?)
        .stdout(Stdio::piped())
        .spawn();
    let mut launcher = match started {
        Err(error) if error.kind() == io::ErrorKind::NotFound => bail!(HOW_TO_GET_IT),
        started => started.context("cannot start RenderDoc's renderdoccmd")?,
    };
    if let Some(output) = launcher.stdout.take() {
        pass_on_our_lines(output);
    }
    let launcher = launcher.wait()?;
    match files::read(status_file.path())?.as_slice() {
        [0] => Ok(()),
        [status] => Err(AlreadyReported(*status).into()),
        _ => bail!("clipspace did not finish under RenderDoc (renderdoccmd ended with {launcher})"),
    }
}

/// Copies the second process's output, without the line in which `renderdoccmd` announces itself.
fn pass_on_our_lines(output: ChildStdout) {
    let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
    for line in lines.filter(|line| !line.starts_with(b"Launching '")) {
        // With nobody to read them, the lines are still drained, so that the second process can finish.
        _ = io::stdout().write_all(&[line, vec![b'\n']].concat());
    }
}
