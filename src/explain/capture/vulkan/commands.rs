//! The commands that bear on what a draw can read.

use std::collections::HashMap;

use super::descriptors::{Set, writes};
use crate::explain::capture::blobs::Blob;
use crate::explain::capture::chunks::Node;

/// A buffer, and an offset in it.
pub type Place = (u64, u64);

pub enum Command {
    BeginPass,
    SetViewport([f64; 4]),
    BindSets {
        first: u64,
        sets: Vec<u64>,
        dynamic_offsets: Vec<u64>,
    },
    PushSet {
        index: u64,
        set: Set,
    },
    PushConstants {
        offset: u64,
        values: Blob,
    },
    /// From, to, and how many bytes.
    Copy(Vec<(Place, Place, u64)>),
    Update {
        to: Place,
        data: Blob,
    },
    Execute(Vec<u64>),
    Draw,
}

impl Command {
    /// `viewports` are those of pipelines.
    pub fn of(call: &str, chunk: &Node, viewports: &HashMap<u64, [f64; 4]>) -> Option<Self> {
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
                Self::PushSet { index: chunk.number("set")?, set: Set::written_by(writes(chunk)) }
            }
            "vkCmdPushConstants" => Self::PushConstants { offset: either("start", "offset")?, values: chunk.blob()? },
            "vkCmdCopyBuffer" => {
                let (from, to) = (chunk.number("srcBuffer")?, either("destBuffer", "dstBuffer")?);
                let copy = |it: &Node| {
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
