//! The fallback for a camera that no draw is seen to read, such as one reached through a buffer address. It scans all
//! buffers as the frame left them. There is no viewport to check against, so only plain perspective matrices are
//! accepted.

use super::chunks::XmlNode;
use super::memory::{Address, Memory};
use super::passes::{DrawTarget, Passes};
use super::scan::{LocatedMatrix, MatrixKind, ScannedBlock};
use super::status::{Cause, Progress, Stage};
use crate::math::Convention;

/// Buffers are scanned in pieces of this many bytes. Pieces overlap by two neighbourhoods, so that every lens lies
/// whole in one piece along with the matrices around it.
const PIECE: u64 = 1 << 20;
const NEIGHBOURHOOD: u64 = 320;
const MAX_LENSES: usize = 256;

/// Keeps the data of a call from an API that is not tracked, as a buffer named after the call.
pub fn keep_data(chunk: &XmlNode, memory: &mut Memory) {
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
    let target = passes.screen.unwrap_or(DrawTarget::new(None, convention));
    let first = passes.cameras.len();
    let mut done = 0.0;
    for (id, start, length) in buffers {
        for offset in (0..length).step_by((PIECE - 2 * NEIGHBOURHOOD) as usize) {
            let bytes = memory.read(Address { offset: start.offset + offset, ..start }, PIECE.min(length - offset))?;
            let room = MAX_LENSES.saturating_sub(passes.cameras.len() - first);
            for around in neighbourhoods(&ScannedBlock::of_bytes(&bytes, &memory.source(id), offset).0).take(room) {
                passes.add(target, [around]);
                passes.end_pass();
            }
            done += bytes.len() as f64;
            Stage::Memory.reach(done / total, progress)?;
        }
    }
    for camera in &mut passes.cameras[first..] {
        camera.draws = 0;
        camera.varies = false;
    }
    Ok(())
}

fn neighbourhoods(matrices: &[LocatedMatrix]) -> impl Iterator<Item = ScannedBlock> {
    let is_lens = |it: &&LocatedMatrix| matches!(it.matrix.kind, MatrixKind::Projection | MatrixKind::Product);
    matrices.iter().filter(is_lens).map(move |lens| {
        let around = &matrices[matrices.partition_point(|it| it.offset + NEIGHBOURHOOD < lens.offset)..];
        let around = around.iter().take_while(|it| it.offset <= lens.offset + NEIGHBOURHOOD);
        ScannedBlock(around.filter(|it| is_lens(it) || it.matrix.kind == MatrixKind::Rigid).cloned().collect())
    })
}
