//! The depth buffer and the multisampled colour buffer, kept at the picture's size.

use wgpu::{LoadOp, Operations, StoreOp, TextureFormat, TextureUsages};

use super::uniforms::{far_depth, linear_color};
use crate::render::device::capture::Recorder;
use crate::render::device::gpu::{Gpu, texture_descriptor};
use crate::render::frame::{Background, Frame};

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Samples {
    #[value(name = "1")]
    One = 1,
    #[value(name = "4")]
    Four = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TargetFormat {
    /// An sRGB format, so that blending and multisampling work on linear light.
    pub color: TextureFormat,
    pub samples: Samples,
}

impl TargetFormat {
    /// Unless `samples` is given, it multisamples where that is cheap.
    pub fn new(gpu: &Gpu, color: TextureFormat, samples: Option<Samples>) -> Self {
        Self { color, samples: samples.unwrap_or(if gpu.is_software() { Samples::One } else { Samples::Four }) }
    }
}

pub struct Targets {
    format: TargetFormat,
    /// Nothing reads depth or the samples once the pass has ended, except a person with a capture.
    after_pass: StoreOp,
    depth: Option<wgpu::TextureView>,
    multisampled: Option<wgpu::TextureView>,
}

impl Targets {
    pub fn new(format: TargetFormat) -> Self {
        Self {
            format,
            after_pass: if Recorder::is_present() { StoreOp::Store } else { StoreOp::Discard },
            depth: None,
            multisampled: None,
        }
    }

    pub fn begin_pass<'a>(
        &mut self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        target: &wgpu::Texture,
        frame: &Frame,
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites>,
        occlusion_query: Option<&wgpu::QuerySet>,
    ) -> wgpu::RenderPass<'a> {
        self.fit(gpu, target.size());
        let picture = target.create_view(&wgpu::TextureViewDescriptor::default());
        let color = wgpu::RenderPassColorAttachment {
            view: self.multisampled.as_ref().unwrap_or(&picture),
            resolve_target: self.multisampled.is_some().then_some(&picture),
            depth_slice: None,
            ops: Operations {
                load: LoadOp::Clear(clear_color(frame)),
                store: if self.multisampled.is_some() { self.after_pass } else { StoreOp::Store },
            },
        };
        let far = far_depth(frame.viewing_camera().clip.depth_order);
        let depth = self.depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(Operations { load: LoadOp::Clear(far), store: self.after_pass }),
            stencil_ops: None,
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("scene"),
            color_attachments: &[Some(color)],
            depth_stencil_attachment: depth,
            timestamp_writes,
            occlusion_query_set: occlusion_query,
            ..Default::default()
        })
    }

    fn fit(&mut self, gpu: &Gpu, size: wgpu::Extent3d) {
        if self.depth.as_ref().is_some_and(|depth| depth.texture().size() == size) {
            return;
        }
        let TargetFormat { color, samples } = self.format;
        let mut usage = TextureUsages::RENDER_ATTACHMENT;
        usage.set(TextureUsages::TRANSIENT_ATTACHMENT, self.after_pass == StoreOp::Discard);
        let attachment = |label, format| {
            let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
                sample_count: samples as u32,
                usage,
                ..texture_descriptor(label, size, format)
            });
            texture.create_view(&wgpu::TextureViewDescriptor::default())
        };
        self.depth = Some(attachment("depth", DEPTH_FORMAT));
        self.multisampled = (samples != Samples::One).then(|| attachment("multisampled colour", color));
    }
}

/// Clear where the backdrop is still to be drawn.
fn clear_color(frame: &Frame) -> wgpu::Color {
    let (color, is_final) =
        (linear_color(frame.style.background).as_dvec3(), frame.style.background != Background::Gradient);
    wgpu::Color { r: color.x, g: color.y, b: color.z, a: is_final.into() }
}
