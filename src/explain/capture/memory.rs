//! What the device's memory holds as the calls go by. It keeps only where each run of bytes came from.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::rc::Rc;

use super::blobs::{Blob, Blobs};
use super::error::Cause;
use super::sighting::{Block, Holder};

/// Of a bound range, only so many bytes are searched: the most that a uniform buffer has on most devices.
const LONGEST_BLOCK: u64 = 1 << 16;
const MOST_CACHED: usize = 1 << 14;

/// A byte of an allocation, which in OpenGL is a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub allocation: u64,
    pub offset: u64,
}

/// Where a buffer is.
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

/// Bytes that come from one blob, starting at its `offset`.
#[derive(Clone, Copy)]
struct Run {
    blob: Blob,
    offset: u64,
    length: u64,
}

#[derive(Default)]
struct Allocation {
    /// By where they start. None overlap, and what is between them is zero.
    runs: BTreeMap<u64, Run>,
    writes: u64,
}

impl Allocation {
    /// Cut to `range`.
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
        self.runs.extract_if(first..last, |_, _| true).for_each(drop);
        self.runs.extend(around.into_iter().flatten().chain(runs));
        self.writes += 1;
    }
}

pub struct Memory {
    blobs: Blobs,
    allocations: HashMap<u64, Allocation>,
    pub buffers: BTreeMap<u64, Buffer>,
    pub names: HashMap<u64, Rc<str>>,
    /// With the count of its allocation's writes when it was read.
    blocks: HashMap<Binding, (u64, Block)>,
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

    /// A buffer that is an allocation of its own, and holds `blob` if there is one.
    pub fn create(&mut self, id: u64, length: u64, blob: Option<Blob>) {
        let start = Address { allocation: id, offset: 0 };
        self.buffers.insert(id, Buffer { start, length });
        blob.into_iter().for_each(|blob| self.write(start, blob));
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

    /// How much of `buffer` there is up to the last byte that was written.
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

    /// The matrices that `binding` holds now.
    pub fn block(&mut self, binding: Binding) -> Result<Block, Cause> {
        let Some(from) = self.address(binding.buffer, binding.offset) else { return Ok(Block::default()) };
        let writes = self.allocations.get(&from.allocation).map_or(0, |it| it.writes);
        if let Some((_, block)) = self.blocks.get(&binding).filter(|cached| cached.0 == writes) {
            return Ok(block.clone());
        }
        if self.blocks.len() >= MOST_CACHED {
            self.blocks.clear();
        }
        let left = self.buffers[&binding.buffer].length.saturating_sub(binding.offset);
        let bytes = self.read(from, binding.length.min(left).min(LONGEST_BLOCK))?;
        let block = Block::of_bytes(&bytes, &self.holder(binding.buffer), binding.offset);
        self.blocks.insert(binding, (writes, block.clone()));
        Ok(block)
    }

    pub fn holder(&self, buffer: u64) -> Holder {
        Holder::Buffer { id: buffer, name: self.names.get(&buffer).cloned() }
    }

    fn runs(&self, Address { allocation, offset }: Address, length: u64) -> Vec<(u64, Run)> {
        self.allocations
            .get(&allocation)
            .map(|it| it.runs_in(offset..offset.saturating_add(length)))
            .unwrap_or_default()
    }
}
