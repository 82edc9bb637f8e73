//! The data that calls were given. Each piece is unpacked only if it is wanted, and then to a file and not to memory.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use zip::ZipArchive;

use super::error::Cause;

/// An entry of the archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blob {
    pub index: u64,
    pub length: u64,
}

pub struct Blobs {
    archive: ZipArchive<BufReader<File>>,
    unpacked: File,
    /// In `unpacked`, by index.
    starts: HashMap<u64, u64>,
}

impl Blobs {
    pub fn new(archive: File) -> Result<Self, Cause> {
        let archive = ZipArchive::new(BufReader::new(archive)).map_err(Cause::bad_export)?;
        Ok(Self { archive, unpacked: tempfile::tempfile()?, starts: HashMap::new() })
    }

    pub fn read(&mut self, blob: Blob, offset: u64, bytes: &mut [u8]) -> Result<(), Cause> {
        let start = self.starts.get(&blob.index).copied().map_or_else(|| self.unpack(blob), Ok)?;
        self.unpacked.seek(SeekFrom::Start(start + offset))?;
        Ok(self.unpacked.read_exact(bytes)?)
    }

    fn unpack(&mut self, Blob { index, length }: Blob) -> Result<u64, Cause> {
        let start = self.unpacked.seek(SeekFrom::End(0))?;
        let entry = self.archive.by_name(&format!("{index:06}")).map_err(Cause::bad_export)?;
        if io::copy(&mut entry.take(length), &mut self.unpacked).map_err(Cause::bad_export)? < length {
            return Err(Cause::bad_export(format!("buffer {index} is shorter than its call says")));
        }
        self.starts.insert(index, start);
        Ok(start)
    }
}
