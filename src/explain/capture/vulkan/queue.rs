//! Going through the commands that are submitted.

use std::collections::{BTreeMap, HashMap};

use super::commands::Command;
use super::descriptors::Sets;
use crate::explain::capture::blobs::Blob;
use crate::explain::capture::error::Cause;
use crate::explain::capture::memory::{Binding, Memory};
use crate::explain::capture::pairing::Target;
use crate::explain::capture::passes::Passes;
use crate::explain::capture::sighting::{Block, Holder};
use crate::math::Convention;

/// More bytes than any device has for them.
const PUSH_CONSTANTS: usize = 4096;

pub struct Queue<'a> {
    pub command_buffers: &'a HashMap<u64, Vec<Command>>,
    pub sets: &'a Sets,
    pub memory: &'a mut Memory,
    pub passes: &'a mut Passes,
}

#[derive(Default)]
struct State {
    viewport: Option<[f64; 4]>,
    sets: BTreeMap<u64, Vec<Binding>>,
    push_constants: Vec<u8>,
    pushed: Block,
}

impl<'a> Queue<'a> {
    pub fn submit(&mut self, primary: u64) -> Result<(), Cause> {
        let mut state = State::default();
        for command in self.commands(primary) {
            let secondaries = if let Command::Execute(secondaries) = command { &secondaries[..] } else { &[] };
            self.run(command, &mut state)?;
            for &secondary in secondaries {
                self.commands(secondary).iter().try_for_each(|command| self.run(command, &mut state))?;
            }
        }
        Ok(())
    }

    fn commands(&self, command_buffer: u64) -> &'a [Command] {
        self.command_buffers.get(&command_buffer).map_or(&[], Vec::as_slice)
    }

    fn run(&mut self, command: &Command, state: &mut State) -> Result<(), Cause> {
        let memory = &mut *self.memory;
        match command {
            Command::BeginPass => self.passes.end_pass(),
            Command::SetViewport(viewport) => state.viewport = Some(*viewport),
            Command::BindSets { first, sets, dynamic_offsets } => {
                let offsets = &mut dynamic_offsets.iter().copied();
                let bindings = |&id| self.sets.get(id).map(|set| set.bindings(offsets)).unwrap_or_default();
                state.sets.extend((*first..u64::MAX).zip(sets.iter().map(bindings)));
            }
            Command::PushSet { index, set } => _ = state.sets.insert(*index, set.bindings(&mut std::iter::empty())),
            Command::PushConstants { offset, values } => state.push(*offset, *values, memory)?,
            Command::Copy(regions) => {
                for &(from, to, length) in regions {
                    if let Some((from, to)) = memory.address(from.0, from.1).zip(memory.address(to.0, to.1)) {
                        memory.copy(from, to, length);
                    }
                }
            }
            Command::Update { to, data } => {
                memory.address(to.0, to.1).into_iter().for_each(|to| memory.write(to, *data))
            }
            Command::Execute(_) => {}
            Command::Draw => self.draw(state)?,
        }
        Ok(())
    }

    /// A viewport with a negative height turns y up.
    fn draw(&mut self, state: &State) -> Result<(), Cause> {
        let buffers = state.sets.values().flatten().map(|&it| self.memory.block(it)).collect::<Result<Vec<_>, _>>()?;
        let is_flipped = state.viewport.is_some_and(|[.., height]| height < 0.0);
        let target = Target::new(state.viewport, if is_flipped { Convention::WebGpu } else { Convention::Vulkan });
        self.passes.draw(target, buffers.into_iter().chain([state.pushed.clone()]));
        Ok(())
    }
}

impl State {
    fn push(&mut self, offset: u64, values: Blob, memory: &mut Memory) -> Result<(), Cause> {
        if offset.saturating_add(values.length) <= PUSH_CONSTANTS as u64 {
            let (start, bytes) = (offset as usize, memory.read_blob(values)?);
            self.push_constants.resize(self.push_constants.len().max(start + bytes.len()), 0);
            self.push_constants[start..][..bytes.len()].copy_from_slice(&bytes);
            self.pushed = Block::of_bytes(&self.push_constants, &Holder::PushConstants, 0);
        }
        Ok(())
    }
}
