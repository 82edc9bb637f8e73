//! Checks a capture file, and runs `renderdoccmd convert` on it. That writes every call as XML, and the calls' data as
//! a ZIP archive.

use std::cmp::Ordering;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::status::{Cause, Progress, Stage};
use crate::platform::files::{self, TempFolder};
use crate::platform::jobs;
use crate::platform::process::renderdoc::COMMAND;
use crate::platform::process::{Child, Command, ExitStatus, Stdio};

const POLL_INTERVAL: Duration = Duration::from_millis(15);

/// An exported capture in a temporary folder, which is deleted when this is dropped.
pub struct Export(TempFolder);

impl Export {
    pub fn of(capture: &Path, progress: &Progress) -> Result<Self, Cause> {
        let export = Self(TempFolder::new()?);
        let log = export.0.path().join("log");
        let messages = files::create(&log)?;
        let mut command = Command::new(COMMAND);
        command
            .args(["convert", "-i", "rdc", "-c", "zip.xml", "-f"])
            .arg(files::absolute(capture)?)
            .arg("-o")
            .arg(export.calls());
        let mut child = match command.stdin(Stdio::null()).stdout(messages.try_clone()?).stderr(messages).spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(Cause::NoRenderDoc),
            started => started?,
        };
        let status = match export.wait_for(&mut child, files::length(capture)?, progress) {
            Ok(status) => status,
            Err(cause) => {
                _ = child.kill().and_then(|()| child.wait());
                return Err(cause);
            }
        };
        if status.success() && files::exists(&export.calls()) {
            return Ok(export);
        }
        let said = String::from_utf8_lossy(&files::read(&log)?).into_owned();
        let reason = said.lines().next().map(|line| line.rsplit_once("': ").map_or(line, |(_, reason)| reason));
        Err(Cause::Refused(reason.map_or_else(|| format!("nothing, but ends with {status}"), str::to_owned)))
    }

    pub fn calls(&self) -> PathBuf {
        self.0.path().join("frame.zip.xml")
    }

    pub fn buffers(&self) -> PathBuf {
        self.0.path().join("frame.zip")
    }

    /// RenderDoc reports no progress, so it is estimated from the archive, which grows to about the size of the
    /// capture.
    fn wait_for(&self, child: &mut Child, capture_size: u64, progress: &Progress) -> Result<ExitStatus, Cause> {
        loop {
            let (status, written) = (child.try_wait()?, files::length(&self.buffers()).unwrap_or(0));
            Stage::Export.reach(written as f64 / capture_size as f64, progress)?;
            match status {
                Some(status) => return Ok(status),
                None => jobs::sleep(POLL_INTERVAL),
            }
        }
    }
}

pub const MAGIC: &[u8] = b"RDOC";

pub fn has_magic(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    files::open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
    Ok(start == MAGIC)
}

/// Checks that the `.rdc` file is not truncated. It has a header, and then sections that each state their length.
/// RenderDoc itself would read on, and fill in what is missing with zeros.
pub fn check_whole(mut file: impl Read + Seek) -> Result<(), Cause> {
    const FILE_HEADER: usize = 32;
    const SECTION_HEADER: usize = 40;
    let length = file.seek(SeekFrom::End(0)).map_err(Cause::Unreadable)?;
    let mut read_at = |start: u64, bytes: &mut [u8]| {
        let end = start.saturating_add(bytes.len() as u64);
        if end > length {
            return Err(Cause::Truncated { length, needed: end });
        }
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(bytes)).map_err(Cause::Unreadable)
    };

    let mut header = [0; FILE_HEADER];
    read_at(0, &mut header)?;
    let (version, mut end) = (little_endian(&header[8..12]), little_endian(&header[12..16]));
    // This is the layout of RenderDoc 1.x. Files of any other version are left for RenderDoc to judge.
    if version >> 8 != 1 {
        return Ok(());
    }
    loop {
        let mut section = [0; SECTION_HEADER];
        read_at(end, &mut section[..1])?;
        // A section that was added by hand is ASCII text, and has no binary length field.
        if section[0] == b'A' {
            return Ok(());
        }
        read_at(end, &mut section)?;
        let (data_length, name_length) = (little_endian(&section[8..16]), little_endian(&section[36..40]));
        end = (end + SECTION_HEADER as u64 + name_length).saturating_add(data_length);
        match end.cmp(&length) {
            Ordering::Less => {}
            Ordering::Equal => return Ok(()),
            Ordering::Greater => return Err(Cause::Truncated { length, needed: end }),
        }
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;

    #[test]
    fn a_capture_that_ends_inside_its_header_or_a_section_is_truncated() {
        let mut file = [b"RDOC\0\0\0\0", &0x102_u32.to_le_bytes()[..], &50_u32.to_le_bytes(), &[0; 34]].concat();
        let mut section_ends = Vec::new();
        for length in [300_u64, 20] {
            file.extend([&[0; 8], &length.to_le_bytes(), &[0; 20][..], &5_u32.to_le_bytes(), b"name\0"].concat());
            file.extend(vec![7; length as usize]);
            section_ends.push(file.len());
        }
        for length in 0..=file.len() {
            assert_eq!(check_whole(Cursor::new(&file[..length])).is_ok(), section_ends.contains(&length), "{length}");
        }
    }
}
