//! Tracks enough Vulkan state to know which data each draw can read. Commands are recorded, and take effect when their
//! command buffer is submitted.

use std::collections::{BTreeMap, HashMap};

use super::chunks::XmlNode;
use super::memory::{Address, Binding, Blob, Buffer, Memory};
use super::passes::{DrawTarget, Passes};
use super::scan::{MatrixSource, ScannedBlock};
use super::status::Cause;
use crate::math::Convention;

#[derive(Default)]
pub struct Device {
    sets: DescriptorSets,
    command_buffers: HashMap<u64, Vec<RecordedCommand>>,
    buffer_sizes: HashMap<u64, u64>,
    /// The static viewport of each pipeline that has one.
    viewports: HashMap<u64, [f64; 4]>,
}

impl Device {
    pub fn follow(&mut self, chunk: &XmlNode, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
        let call = chunk.name.trim_end_matches("KHR").trim_end_matches("EXT").trim_end_matches('2');
        if call != "vkQueueSubmit" {
            self.record(call, chunk, memory);
            return Ok(());
        }
        let mut queue = Queue { command_buffers: &self.command_buffers, sets: &self.sets, memory, passes };
        for submit in chunk.each("pSubmits") {
            let newer = submit.each("pCommandBufferInfos").iter().filter_map(|info| info.number("commandBuffer"));
            for id in submit.values("pCommandBuffers").into_iter().chain(newer) {
                queue.submit(id)?;
            }
        }
        Ok(())
    }

    /// Applies any call but a submit. Returns `None` if the call changes nothing that is tracked.
    fn record(&mut self, call: &str, chunk: &XmlNode, memory: &mut Memory) -> Option<()> {
        let in_memory =
            |name, offset| Some(Address { allocation: chunk.number(name)?, offset: chunk.number(offset).unwrap_or(0) });
        match call {
            "vkCreateBuffer" => _ = self.buffer_sizes.insert(chunk.number("Buffer")?, chunk.number("size")?),
            "vkBindBufferMemory" => {
                let infos = chunk.find("pBindInfos").map_or(std::slice::from_ref(chunk), |infos| &infos.children);
                memory.buffers.extend(infos.iter().filter_map(|info| self.bound_buffer(info)));
            }
            "Internal::Initial Contents" if chunk.text_of("type") == "eResDeviceMemory" => {
                memory.write(in_memory("id", "offset")?, chunk.blob()?)
            }
            "Internal::Coherent Mapped Memory Write" | "vkFlushMappedMemoryRanges" => {
                memory.write(in_memory("memory", "offset")?, chunk.blob()?)
            }
            "vkUnmapMemory" => memory.write(in_memory("memory", "MapOffset")?, chunk.blob()?),
            "vkSetDebugUtilsObjectName" | "vkDebugMarkerSetObjectName" => {
                memory.names.insert(chunk.number("Object")?, chunk.text_of("ObjectName").into());
            }
            "vkCreateGraphicsPipelines" => {
                self.viewports.insert(chunk.number("Pipeline")?, chunk.each("pViewports").first()?.rectangle()?);
            }
            "vkBeginCommandBuffer" => _ = self.command_buffers.insert(chunk.number("CommandBuffer")?, Vec::new()),
            _ if call.starts_with("vkCmd") => {
                let command = RecordedCommand::of(call, chunk, &self.viewports)?;
                self.command_buffers.entry(chunk.number("commandBuffer")?).or_default().push(command);
            }
            _ => self.sets.follow(call, chunk)?,
        }
        Some(())
    }

    fn bound_buffer(&self, info: &XmlNode) -> Option<(u64, Buffer)> {
        let (id, start) = (
            info.number("buffer")?,
            Address { allocation: info.number("memory")?, offset: info.number("memoryOffset")? },
        );
        Some((id, Buffer { start, length: *self.buffer_sizes.get(&id)? }))
    }
}

/// A buffer, and an offset in it.
type BufferOffset = (u64, u64);

/// A recorded command that affects what a draw can read.
enum RecordedCommand {
    BeginPass,
    SetViewport([f64; 4]),
    BindSets {
        first: u64,
        sets: Vec<u64>,
        dynamic_offsets: Vec<u64>,
    },
    PushSet {
        index: u64,
        set: DescriptorSet,
    },
    PushConstants {
        offset: u64,
        values: Blob,
    },
    /// Each region has a source, a destination and a length in bytes.
    Copy(Vec<(BufferOffset, BufferOffset, u64)>),
    Update {
        to: BufferOffset,
        data: Blob,
    },
    Execute(Vec<u64>),
    Draw,
}

impl RecordedCommand {
    /// `viewports` holds the static viewport of each pipeline that has one.
    fn of(call: &str, chunk: &XmlNode, viewports: &HashMap<u64, [f64; 4]>) -> Option<Self> {
        let either = |old: &str, new: &str| chunk.number(old).or_else(|| chunk.number(new));
        if chunk.find("pipelineBindPoint").is_some_and(|point| !point.text.ends_with("GRAPHICS")) {
            return None;
        }
        Some(match call {
            "vkCmdBeginRenderPass" | "vkCmdBeginRendering" => Self::BeginPass,
            "vkCmdSetViewport" | "vkCmdSetViewportWithCount" => {
                Self::SetViewport(chunk.each("pViewports").first()?.rectangle()?)
            }
            "vkCmdBindPipeline" => Self::SetViewport(*viewports.get(&chunk.number("pipeline")?)?),
            "vkCmdBindDescriptorSets" => Self::BindSets {
                first: chunk.number("firstSet")?,
                sets: chunk.values("pDescriptorSets"),
                dynamic_offsets: chunk.values("pDynamicOffsets"),
            },
            "vkCmdPushDescriptorSet" | "vkCmdPushDescriptorSetWithTemplate" => {
                Self::PushSet { index: chunk.number("set")?, set: DescriptorSet::written_by(writes(chunk)) }
            }
            "vkCmdPushConstants" => Self::PushConstants { offset: either("start", "offset")?, values: chunk.blob()? },
            "vkCmdCopyBuffer" => {
                let (from, to) = (chunk.number("srcBuffer")?, either("destBuffer", "dstBuffer")?);
                let copy = |it: &XmlNode| {
                    Some(((from, it.number("srcOffset")?), (to, it.number("dstOffset")?), it.number("size")?))
                };
                Self::Copy(chunk.each("pRegions").iter().filter_map(copy).collect())
            }
            "vkCmdUpdateBuffer" => {
                Self::Update { to: (chunk.number("destBuffer")?, chunk.number("destOffset")?), data: chunk.blob()? }
            }
            "vkCmdExecuteCommands" => Self::Execute(chunk.values("pCommandBuffers")),
            _ if call.starts_with("vkCmdDraw") => Self::Draw,
            _ => return None,
        })
    }
}

/// The limit on push constants in bytes, which is more than any device allows.
const PUSH_CONSTANTS: usize = 4096;

/// Runs submitted command buffers against the tracked memory.
struct Queue<'a> {
    command_buffers: &'a HashMap<u64, Vec<RecordedCommand>>,
    sets: &'a DescriptorSets,
    memory: &'a mut Memory,
    passes: &'a mut Passes,
}

#[derive(Default)]
struct BoundState {
    viewport: Option<[f64; 4]>,
    sets: BTreeMap<u64, Vec<Binding>>,
    push_constants: Vec<u8>,
    pushed: ScannedBlock,
}

impl<'a> Queue<'a> {
    fn submit(&mut self, primary: u64) -> Result<(), Cause> {
        let mut state = BoundState::default();
        for command in self.commands(primary) {
            let secondaries = if let RecordedCommand::Execute(secondaries) = command { &secondaries[..] } else { &[] };
            self.run(command, &mut state)?;
            for &secondary in secondaries {
                for command in self.commands(secondary) {
                    self.run(command, &mut state)?;
                }
            }
        }
        Ok(())
    }

    fn commands(&self, command_buffer: u64) -> &'a [RecordedCommand] {
        self.command_buffers.get(&command_buffer).map_or(&[], Vec::as_slice)
    }

    fn run(&mut self, command: &RecordedCommand, state: &mut BoundState) -> Result<(), Cause> {
        let memory = &mut *self.memory;
        match command {
            RecordedCommand::BeginPass => self.passes.end_pass(),
            RecordedCommand::SetViewport(viewport) => state.viewport = Some(*viewport),
            RecordedCommand::BindSets { first, sets, dynamic_offsets } => {
                let offsets = &mut dynamic_offsets.iter().copied();
                let bindings = |&id| self.sets.get(id).map(|set| set.bindings(offsets)).unwrap_or_default();
                state.sets.extend((*first..u64::MAX).zip(sets.iter().map(bindings)));
            }
            RecordedCommand::PushSet { index, set } => {
                _ = state.sets.insert(*index, set.bindings(&mut std::iter::empty()))
            }
            RecordedCommand::PushConstants { offset, values } => state.push(*offset, *values, memory)?,
            RecordedCommand::Copy(regions) => {
                for &(from, to, length) in regions {
                    if let Some((from, to)) = memory.address(from.0, from.1).zip(memory.address(to.0, to.1)) {
                        memory.copy(from, to, length);
                    }
                }
            }
            RecordedCommand::Update { to, data } => {
                if let Some(to) = memory.address(to.0, to.1) {
                    memory.write(to, *data);
                }
            }
            RecordedCommand::Execute(_) => {}
            RecordedCommand::Draw => self.draw(state)?,
        }
        Ok(())
    }

    /// A viewport with a negative height flips y upward, which gives WebGPU's convention.
    fn draw(&mut self, state: &BoundState) -> Result<(), Cause> {
        let buffers = state.sets.values().flatten().map(|&it| self.memory.block(it)).collect::<Result<Vec<_>, _>>()?;
        let is_flipped = state.viewport.is_some_and(|[.., height]| height < 0.0);
        let target = DrawTarget::new(state.viewport, if is_flipped { Convention::WebGpu } else { Convention::Vulkan });
        self.passes.draw(target, buffers.into_iter().chain([state.pushed.clone()]));
        Ok(())
    }
}

impl BoundState {
    fn push(&mut self, offset: u64, values: Blob, memory: &mut Memory) -> Result<(), Cause> {
        if offset.saturating_add(values.length) <= PUSH_CONSTANTS as u64 {
            let (start, bytes) = (offset as usize, memory.read_blob(values)?);
            self.push_constants.resize(self.push_constants.len().max(start + bytes.len()), 0);
            self.push_constants[start..][..bytes.len()].copy_from_slice(&bytes);
            self.pushed = ScannedBlock::of_bytes(&self.push_constants, &MatrixSource::PushConstants, 0);
        }
        Ok(())
    }
}

/// Only this many elements of a bindless descriptor array are searched.
const MAX_ARRAY_ELEMENTS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Offset {
    Fixed,
    Dynamic,
}

/// The buffers in a descriptor set, keyed by binding and array element.
#[derive(Clone, Debug, Default)]
struct DescriptorSet(BTreeMap<(u64, u64), (Binding, Offset)>);

impl DescriptorSet {
    fn written_by(writes: &[XmlNode]) -> Self {
        let mut set = Self::default();
        for write in writes {
            set.write(write);
        }
        set
    }

    /// Returns the bound ranges. Each dynamic descriptor consumes the next of `offsets`.
    fn bindings(&self, offsets: &mut impl Iterator<Item = u64>) -> Vec<Binding> {
        let moved = |&(binding, kind): &(Binding, Offset)| {
            let by = if kind == Offset::Dynamic { offsets.next().unwrap_or(0) } else { 0 };
            Binding { offset: binding.offset.saturating_add(by), ..binding }
        };
        self.0.values().map(moved).collect()
    }

    fn write(&mut self, write: &XmlNode) {
        let [binding, first] = ["dstBinding", "dstArrayElement"].map(|name| write.number(name).unwrap_or(0));
        for (element, info) in (first..u64::MAX).zip(write.each("pBufferInfo")) {
            self.put((binding, element), write.text_of("descriptorType"), info);
        }
    }

    fn put(&mut self, slot @ (_, element): (u64, u64), kind: &str, info: &XmlNode) -> Option<()> {
        let offset = if kind.ends_with("BUFFER_DYNAMIC") { Offset::Dynamic } else { Offset::Fixed };
        let is_buffer = kind.contains("UNIFORM_BUFFER") || kind.contains("STORAGE_BUFFER");
        if !is_buffer {
            return None;
        }
        let buffer = info.number("resource").or_else(|| info.number("buffer"))?;
        let binding = Binding { buffer, offset: info.number("offset")?, length: info.number("range")? };
        if element < MAX_ARRAY_ELEMENTS || offset == Offset::Dynamic {
            self.0.insert(slot, (binding, offset));
        }
        Some(())
    }
}

#[derive(Default)]
struct DescriptorSets {
    /// For each layout, the count and the type of descriptors at each binding.
    layouts: HashMap<u64, BTreeMap<u64, (u64, String)>>,
    layouts_of_sets: HashMap<u64, u64>,
    sets: HashMap<u64, DescriptorSet>,
}

impl DescriptorSets {
    fn get(&self, id: u64) -> Option<&DescriptorSet> {
        self.sets.get(&id)
    }

    /// Applies a call that changes descriptor sets. Returns `None` for any other call.
    fn follow(&mut self, call: &str, chunk: &XmlNode) -> Option<()> {
        match call {
            "vkCreateDescriptorSetLayout" => {
                self.layouts.insert(
                    chunk.number("SetLayout")?,
                    chunk.each("pBindings").iter().filter_map(layout_binding).collect(),
                );
            }
            "vkAllocateDescriptorSets" => {
                self.layouts_of_sets.insert(chunk.number("DescriptorSet")?, *chunk.values("pSetLayouts").first()?);
            }
            "Internal::Initial Contents" => self.restore(chunk.number("id")?, chunk.each("Bindings"))?,
            "vkUpdateDescriptorSets" | "vkUpdateDescriptorSetWithTemplate" => {
                for write in writes(chunk) {
                    self.sets
                        .entry(chunk.number("descriptorSet").or(write.number("dstSet"))?)
                        .or_default()
                        .write(write);
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// Restores a set's contents at the start of the frame. `slots` holds all its descriptors, in the order of its
    /// layout.
    fn restore(&mut self, id: u64, slots: &[XmlNode]) -> Option<()> {
        let layout = self.layouts.get(self.layouts_of_sets.get(&id)?)?;
        let places = layout
            .iter()
            .flat_map(|(&binding, (count, kind))| (0..*count).map(move |element| ((binding, element), kind)));
        let set = self.sets.entry(id).or_default();
        for ((slot, kind), info) in places.zip(slots) {
            set.put(slot, kind, info);
        }
        Some(())
    }
}

fn writes(chunk: &XmlNode) -> &[XmlNode] {
    chunk.find("pDescriptorWrites").or_else(|| chunk.find("Decoded Writes")).map_or(&[], |writes| &writes.children)
}

/// The `descriptorCount` of an inline uniform block is a size in bytes, and the block is one descriptor.
fn layout_binding(binding: &XmlNode) -> Option<(u64, (u64, String))> {
    let kind = binding.text_of("descriptorType");
    let count = if kind.contains("INLINE") { 1 } else { binding.number("descriptorCount")? };
    Some((binding.number("binding")?, (count, kind.to_owned())))
}
