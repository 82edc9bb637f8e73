//! Tracks the contents of device memory through the frame. It stores only where each run of bytes came from, and reads
//! the bytes on demand.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::rc::Rc;

use zip::ZipArchive;

use super::scan::{MatrixSource, ScannedBlock};
use super::status::Cause;
use crate::platform::files::{self, File};

/// Only this many bytes of a bound range are searched. It is the largest uniform buffer on most devices.
const LONGEST_BLOCK: u64 = 1 << 16;
const MAX_CACHED: usize = 1 << 14;

/// The address of a byte in a memory allocation. In OpenGL, each buffer is its own allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub allocation: u64,
    pub offset: u64,
}

/// The range of an allocation that a buffer occupies.
#[derive(Clone, Copy, Debug)]
pub struct Buffer {
    pub start: Address,
    pub length: u64,
}

/// A part of a buffer that shaders can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    pub buffer: u64,
    pub offset: u64,
    pub length: u64,
}

/// A run of bytes that come from one blob, starting at `offset` in that blob.
#[derive(Clone, Copy)]
struct Run {
    blob: Blob,
    offset: u64,
    length: u64,
}

#[derive(Default)]
struct Allocation {
    /// The runs, keyed by their start. They never overlap, and the bytes between them are zero.
    runs: BTreeMap<u64, Run>,
    writes: u64,
}

impl Allocation {
    /// Returns the runs that overlap `range`, trimmed to it.
    fn runs_in(&self, range: Range<u64>) -> Vec<(u64, Run)> {
        let first = self.runs.range(..=range.start).next_back().map_or(range.start, |(&start, _)| start);
        let cut = |(&start, run): (&u64, &Run)| {
            let (from, to) = (start.max(range.start), start.saturating_add(run.length).min(range.end));
            (from < to).then(|| (from, Run { offset: run.offset + (from - start), length: to - from, ..*run }))
        };
        self.runs.range(first..range.end.max(first)).filter_map(cut).collect()
    }

    fn replace(&mut self, range: Range<u64>, runs: Vec<(u64, Run)>) {
        let start_of = |offset| self.runs.range(..=offset).next_back();
        let first = start_of(range.start).map_or(range.start, |(&start, _)| start);
        let last = start_of(range.end).map_or(0, |(&start, run)| start.saturating_add(run.length)).max(range.end);
        let around = [self.runs_in(first..range.start), self.runs_in(range.end..last)];
        while let Some((&start, _)) = self.runs.range(first..last).next() {
            self.runs.remove(&start);
        }
        self.runs.extend(around.into_iter().flatten().chain(runs));
        self.writes += 1;
    }
}

pub struct Memory {
    blobs: Blobs,
    allocations: HashMap<u64, Allocation>,
    pub buffers: BTreeMap<u64, Buffer>,
    pub names: HashMap<u64, Rc<str>>,
    /// A cache of scanned bindings. Each entry has its allocation's write count at the time, so that a stale one is
    /// noticed.
    blocks: HashMap<Binding, (u64, ScannedBlock)>,
}

impl Memory {
    pub fn new(blobs: Blobs) -> Self {
        Self {
            blobs,
            allocations: HashMap::new(),
            buffers: BTreeMap::new(),
            names: HashMap::new(),
            blocks: HashMap::new(),
        }
    }

    /// Creates a buffer that is its own allocation, and fills it with `blob` if there is one.
    pub fn create(&mut self, id: u64, length: u64, blob: Option<Blob>) {
        let start = Address { allocation: id, offset: 0 };
        self.buffers.insert(id, Buffer { start, length });
        if let Some(blob) = blob {
            self.write(start, blob);
        }
    }

    pub fn address(&self, buffer: u64, offset: u64) -> Option<Address> {
        let start = self.buffers.get(&buffer)?.start;
        Some(Address { offset: start.offset.checked_add(offset)?, ..start })
    }

    pub fn write(&mut self, Address { allocation, offset }: Address, blob: Blob) {
        let run = Run { blob, offset: 0, length: blob.length };
        self.allocations
            .entry(allocation)
            .or_default()
            .replace(offset..offset.saturating_add(blob.length), vec![(offset, run)]);
    }

    pub fn copy(&mut self, from: Address, to: Address, length: u64) {
        let moved = |(start, run): (u64, Run)| (to.offset.saturating_add(start - from.offset), run);
        let runs = self.runs(from, length).into_iter().map(moved).collect();
        self.allocations.entry(to.allocation).or_default().replace(to.offset..to.offset.saturating_add(length), runs);
    }

    /// Returns the length of `buffer` up to the last byte that was written.
    pub fn written_length(&self, buffer: &Buffer) -> u64 {
        self.runs(buffer.start, buffer.length).last().map_or(0, |(start, run)| start + run.length - buffer.start.offset)
    }

    pub fn read(&mut self, from: Address, length: u64) -> Result<Vec<u8>, Cause> {
        let mut bytes = vec![0; length as usize];
        for (start, run) in self.runs(from, length) {
            let place = &mut bytes[(start - from.offset) as usize..][..run.length as usize];
            self.blobs.read(run.blob, run.offset, place)?;
        }
        Ok(bytes)
    }

    pub fn read_blob(&mut self, blob: Blob) -> Result<Vec<u8>, Cause> {
        let mut bytes = vec![0; blob.length.min(LONGEST_BLOCK) as usize];
        self.blobs.read(blob, 0, &mut bytes).map(|()| bytes)
    }

    /// Returns the matrices that `binding` holds at this point in the frame.
    pub fn block(&mut self, binding: Binding) -> Result<ScannedBlock, Cause> {
        let Some(from) = self.address(binding.buffer, binding.offset) else { return Ok(ScannedBlock::default()) };
        let writes = self.allocations.get(&from.allocation).map_or(0, |it| it.writes);
        if let Some((_, block)) = self.blocks.get(&binding).filter(|cached| cached.0 == writes) {
            return Ok(block.clone());
        }
        if self.blocks.len() >= MAX_CACHED {
            self.blocks.clear();
        }
        let left = self.buffers[&binding.buffer].length.saturating_sub(binding.offset);
        let bytes = self.read(from, binding.length.min(left).min(LONGEST_BLOCK))?;
        let block = ScannedBlock::of_bytes(&bytes, &self.source(binding.buffer), binding.offset);
        self.blocks.insert(binding, (writes, block.clone()));
        Ok(block)
    }

    pub fn source(&self, buffer: u64) -> MatrixSource {
        MatrixSource::Buffer { id: buffer, name: self.names.get(&buffer).cloned() }
    }

    fn runs(&self, Address { allocation, offset }: Address, length: u64) -> Vec<(u64, Run)> {
        self.allocations
            .get(&allocation)
            .map(|it| it.runs_in(offset..offset.saturating_add(length)))
            .unwrap_or_default()
    }
}

/// An entry in the exported ZIP archive, which holds the data that one call was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blob {
    pub index: u64,
    pub length: u64,
}

/// The archive of blobs. A blob is unpacked only when it is first read, and into a temporary file, to save memory.
pub struct Blobs {
    archive: ZipArchive<BufReader<File>>,
    unpacked: File,
    /// The offset of each unpacked blob in `unpacked`, by the blob's index.
    starts: HashMap<u64, u64>,
}

impl Blobs {
    pub fn new(archive: File) -> Result<Self, Cause> {
        let archive = ZipArchive::new(BufReader::new(archive)).map_err(Cause::bad_export)?;
        Ok(Self { archive, unpacked: files::anonymous_file()?, starts: HashMap::new() })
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
