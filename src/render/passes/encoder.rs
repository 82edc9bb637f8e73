//! A frame's command encoder, which begins its passes.

use wgpu::{LoadOp, Operations, RenderPassColorAttachment, RenderPassDepthStencilAttachment, StoreOp, TextureView};

use super::assets::Assets;
use super::commands::Commands;
use super::pipeline_key::TargetKey;
use super::pipelines::Pipelines;
use super::view_key::BoundView;
use crate::render::device::timer::Timer;
use crate::render::frame::Frame;
use crate::render::resources::targets::Targets;

pub struct Encoder<'a> {
    pub assets: Assets<'a>,
    pub timer: Option<&'a Timer>,
    raw: wgpu::CommandEncoder,
    pipelines: &'a mut Pipelines,
    has_begun: bool,
}

#[derive(Default)]
pub struct Pass<'a> {
    pub label: &'a str,
    pub color: Option<RenderPassColorAttachment<'a>>,
    pub depth: Option<RenderPassDepthStencilAttachment<'a>>,
    pub coverage: Option<&'a wgpu::QuerySet>,
    /// The timer stops at its end.
    pub is_last: bool,
}

impl<'a> Pass<'a> {
    /// Into `picture`, through the depth and multisampled buffers.
    pub fn scene(label: &'a str, targets: &'a Targets, picture: &'a TextureView, frame: &Frame) -> Self {
        Self { label, color: Some(targets.color(picture, frame)), depth: targets.depth(frame), ..Self::default() }
    }

    /// Depth alone, with reverse-Z.
    pub fn depth(label: &'a str, view: &'a TextureView, load: LoadOp<f32>) -> Self {
        let depth_ops = Some(Operations { load, store: StoreOp::Store });
        Self {
            label,
            depth: Some(RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }),
            ..Self::default()
        }
    }

    /// One that computes every pixel of `view`.
    pub fn filter(label: &'a str, view: &'a TextureView) -> Self {
        let color =
            RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: Operations::default() };
        Self { label, color: Some(color), ..Self::default() }
    }

    fn target(&self) -> TargetKey {
        let color = self.color.as_ref().map(|color| color.view.texture());
        TargetKey {
            color: color.map(wgpu::Texture::format),
            has_depth: self.depth.is_some(),
            samples: color.map_or(1, wgpu::Texture::sample_count),
        }
    }
}

impl<'a> Encoder<'a> {
    pub fn new(assets: Assets<'a>, pipelines: &'a mut Pipelines, timer: Option<&'a Timer>) -> Self {
        Self { raw: assets.gpu.encoder("frame"), assets, pipelines, timer, has_begun: false }
    }

    pub fn begin<'p>(&'p mut self, pass: Pass, view: &BoundView) -> Commands<'p> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let (target, timer) = (pass.target(), self.timer.filter(|_| is_first || pass.is_last));
        let raw = self.raw.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(pass.label),
            color_attachments: &[pass.color][..usize::from(target.color.is_some())],
            depth_stencil_attachment: pass.depth,
            timestamp_writes: timer.map(|timer| wgpu::RenderPassTimestampWrites {
                query_set: &timer.queries,
                beginning_of_pass_write_index: is_first.then_some(0),
                end_of_pass_write_index: pass.is_last.then_some(1),
            }),
            occlusion_query_set: pass.coverage,
            ..Default::default()
        });
        Commands::new(raw, self.assets, self.pipelines, target, view)
    }

    pub fn finish(mut self) -> wgpu::CommandBuffer {
        self.timer.inspect(|timer| timer.resolve(&mut self.raw));
        self.raw.finish()
    }
}
