//! The last resort, for a camera that no draw is seen to read, as one behind a pointer is not: all buffers, as the frame
//! left them. With no viewport to check against, only a plain perspective matrix is believed.

use super::chunks::Node;
use super::error::Cause;
use super::memory::{Address, Memory};
use super::pairing::Target;
use super::passes::Passes;
use super::progress::{Progress, Stage};
use super::sift::Kind;
use super::sighting::{Block, Sighting};
use crate::math::Convention;

/// In bytes. Pieces overlap by two neighbourhoods, so that every lens is whole in one, with what is around it.
const PIECE: u64 = 1 << 20;
const NEIGHBOURHOOD: u64 = 320;
const MOST_LENSES: usize = 256;

/// Keeps the data of a call that is not understood, as a buffer that is named after it.
pub fn keep_data(chunk: &Node, memory: &mut Memory) {
    if let Some(blob) = chunk.blob() {
        memory.create(blob.index, blob.length, Some(blob));
        memory.names.insert(blob.index, chunk.name.as_str().into());
    }
}

pub fn search(
    memory: &mut Memory,
    passes: &mut Passes,
    convention: Convention,
    progress: &Progress,
) -> Result<(), Cause> {
    let buffers: Vec<_> = memory.buffers.iter().map(|(&id, it)| (id, it.start, memory.written_length(it))).collect();
    let total: f64 = buffers.iter().map(|&(_, _, length)| length as f64).sum();
    let (target, first, mut done) = (passes.screen.unwrap_or(Target::new(None, convention)), passes.cameras.len(), 0.0);
    for (id, start, length) in buffers {
        for offset in (0..length).step_by((PIECE - 2 * NEIGHBOURHOOD) as usize) {
            let bytes = memory.read(Address { offset: start.offset + offset, ..start }, PIECE.min(length - offset))?;
            let room = MOST_LENSES.saturating_sub(passes.cameras.len() - first);
            for around in neighbourhoods(&Block::of_bytes(&bytes, &memory.holder(id), offset).0).take(room) {
                passes.add(target, [around]);
                passes.end_pass();
            }
            done += bytes.len() as f64;
            Stage::Memory.reach(done / total, progress)?;
        }
    }
    passes.cameras[first..].iter_mut().for_each(|camera| (camera.draws, camera.varies) = (0, false));
    Ok(())
}

fn neighbourhoods(sightings: &[Sighting]) -> impl Iterator<Item = Block> {
    let is_lens = |it: &&Sighting| matches!(it.matrix.kind, Kind::Projection | Kind::Product);
    sightings.iter().filter(is_lens).map(move |lens| {
        let around = &sightings[sightings.partition_point(|it| it.offset + NEIGHBOURHOOD < lens.offset)..];
        let around = around.iter().take_while(|it| it.offset <= lens.offset + NEIGHBOURHOOD);
        Block(around.filter(|it| is_lens(it) || it.matrix.kind == Kind::Rigid).cloned().collect())
    })
}
