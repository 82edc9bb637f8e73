//! Following Vulkan's calls, far enough to know what each draw can read. Commands are kept until they are submitted.

mod commands;
mod descriptors;
mod queue;

use std::collections::HashMap;

use self::commands::Command;
use self::descriptors::Sets;
use self::queue::Queue;
use super::chunks::Node;
use super::error::Cause;
use super::memory::{Address, Buffer, Memory};
use super::passes::Passes;

#[derive(Default)]
pub struct Device {
    sets: Sets,
    command_buffers: HashMap<u64, Vec<Command>>,
    buffer_sizes: HashMap<u64, u64>,
    /// Of the pipelines that have one of their own.
    viewports: HashMap<u64, [f64; 4]>,
}

impl Device {
    pub fn follow(&mut self, chunk: &Node, memory: &mut Memory, passes: &mut Passes) -> Result<(), Cause> {
        let call = chunk.name.trim_end_matches("KHR").trim_end_matches("EXT").trim_end_matches('2');
        if call != "vkQueueSubmit" {
            self.record(call, chunk, memory);
            return Ok(());
        }
        let mut queue = Queue { command_buffers: &self.command_buffers, sets: &self.sets, memory, passes };
        for submit in chunk.each("pSubmits") {
            let newer = submit.each("pCommandBufferInfos").iter().filter_map(|info| info.number("commandBuffer"));
            submit.values("pCommandBuffers").into_iter().chain(newer).try_for_each(|id| queue.submit(id))?;
        }
        Ok(())
    }

    /// `None` for a call that changes nothing of interest.
    fn record(&mut self, call: &str, chunk: &Node, memory: &mut Memory) -> Option<()> {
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
                let command = Command::of(call, chunk, &self.viewports)?;
                self.command_buffers.entry(chunk.number("commandBuffer")?).or_default().push(command);
            }
            _ => self.sets.follow(call, chunk)?,
        }
        Some(())
    }

    fn bound_buffer(&self, info: &Node) -> Option<(u64, Buffer)> {
        let (id, start) = (
            info.number("buffer")?,
            Address { allocation: info.number("memory")?, offset: info.number("memoryOffset")? },
        );
        Some((id, Buffer { start, length: *self.buffer_sizes.get(&id)? }))
    }
}
