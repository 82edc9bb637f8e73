//! A frame's command encoder, which begins its passes.

use wgpu::{LoadOp, Operations, RenderPassColorAttachment, RenderPassDepthStencilAttachment, StoreOp, TextureView};

use super::commands::{Assets, BoundView, Commands};
use crate::render::device::gpu::Gpu;
use crate::render::device::queries::Timer;
use crate::render::frame::Frame;
use crate::render::pipelines::cache::PipelineCache;
use crate::render::pipelines::description::TargetKey;
use crate::render::resources::targets::Targets;

pub struct Encoder<'a> {
    pub assets: Assets<'a>,
    pub timer: Option<&'a Timer>,
    raw: wgpu::CommandEncoder,
    pipelines: &'a mut PipelineCache,
    has_begun: bool,
}

#[derive(Default)]
pub struct Pass<'a> {
    pub label: &'a str,
    pub color: Option<RenderPassColorAttachment<'a>>,
    pub depth: Option<RenderPassDepthStencilAttachment<'a>>,
    pub occlusion_queries: Option<&'a wgpu::QuerySet>,
    /// Whether this is the frame's last pass, at whose end the timer stops.
    pub is_last: bool,
}

impl<'a> Pass<'a> {
    /// Describes a pass that draws into `picture`, with the depth buffer and any multisampled buffer.
    pub fn scene(label: &'a str, targets: &'a Targets, picture: &'a TextureView, frame: &Frame) -> Self {
        Self { label, color: Some(targets.color(picture, frame)), depth: targets.depth(frame), ..Self::default() }
    }

    /// Describes a depth-only pass, with reverse-Z.
    pub fn depth(label: &'a str, view: &'a TextureView, load: LoadOp<f32>) -> Self {
        let depth_ops = Some(Operations { load, store: StoreOp::Store });
        Self {
            label,
            depth: Some(RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }),
            ..Self::default()
        }
    }

    /// Describes a pass that computes every pixel of `view`.
    pub fn fullscreen(label: &'a str, view: &'a TextureView) -> Self {
        let color =
            RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: Operations::default() };
        Self { label, color: Some(color), ..Self::default() }
    }

    fn target(&self, gpu: &Gpu) -> TargetKey {
        let color = self.color.as_ref().map(|color| color.view.texture());
        let samples = color.map_or(1, wgpu::Texture::sample_count);
        TargetKey {
            color: color.map(wgpu::Texture::format),
            has_depth: self.depth.is_some(),
            samples,
            // OpenGL ES 3.1 has no sample masks.
            has_sample_masks: samples > 1 && gpu.adapter.get_info().backend != wgpu::Backend::Gl,
        }
    }
}

impl<'a> Encoder<'a> {
    pub fn new(assets: Assets<'a>, pipelines: &'a mut PipelineCache, timer: Option<&'a Timer>) -> Self {
        Self { raw: assets.gpu.encoder("frame"), assets, pipelines, timer, has_begun: false }
    }

    pub fn begin<'p>(&'p mut self, pass: Pass, view: &BoundView) -> Commands<'p> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let target = pass.target(self.assets.gpu);
        let timer = if is_first || pass.is_last { self.timer } else { None };
        let raw = self.raw.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(pass.label),
            color_attachments: &[pass.color][..usize::from(target.color.is_some())],
            depth_stencil_attachment: pass.depth,
            timestamp_writes: timer.map(|timer| wgpu::RenderPassTimestampWrites {
                query_set: &timer.queries,
                beginning_of_pass_write_index: is_first.then_some(0),
                end_of_pass_write_index: pass.is_last.then_some(1),
            }),
            occlusion_query_set: pass.occlusion_queries,
            ..Default::default()
        });
        Commands::new(raw, self.assets, self.pipelines, target, view)
    }

    pub fn finish(mut self) -> wgpu::CommandBuffer {
        if let Some(timer) = self.timer {
            timer.resolve(&mut self.raw);
        }
        self.raw.finish()
    }
}
