//! The depth buffer and the multisampled colour buffer, kept at the picture's size, and the targets that are read again.

use glam::UVec2;
use wgpu::{LoadOp, Operations, StoreOp, TextureFormat, TextureUsages, TextureView};

use super::uniforms::{far_depth, plain_color};
use crate::render::device::capture::RenderDocCapture;
use crate::render::device::gpu::{Gpu, texture_descriptor};
use crate::render::frame::{Detail, Effects, Frame, Urgency};

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    One = 1,
    Four = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TargetFormat {
    /// This is an sRGB format, so that blending and multisampling work on linear light.
    pub color: TextureFormat,
    /// `None` lets each frame choose its anti-aliasing.
    pub samples: Option<Samples>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AntiAliasing {
    Msaa(Samples),
    Fxaa,
}

impl AntiAliasing {
    /// Multisampling is the better, and costs a GPU little. It makes a software adapter two or three times slower.
    fn chosen(gpu: &Gpu, frame: &Frame) -> Self {
        let Detail { urgency, effects, .. } = frame.detail;
        match (gpu.is_software(), effects) {
            (false, Effects::All) => Self::Msaa(Samples::Four),
            (false, Effects::Reduced) => Self::Fxaa,
            (true, Effects::All) if frame.settings.has_effects() && urgency == Urgency::Saved => {
                Self::Msaa(Samples::Four)
            }
            (true, Effects::All) if frame.settings.has_effects() => Self::Fxaa,
            (true, _) => Self::Msaa(Samples::One),
        }
    }
}

pub struct Targets {
    pub format: TargetFormat,
    /// Nothing reads depth or the samples once the pass has ended, except a person with a capture.
    after_pass: StoreOp,
    depth: Option<TextureView>,
    multisampled: Option<TextureView>,
    aliased: Option<TextureView>,
}

impl Targets {
    pub fn new(format: TargetFormat) -> Self {
        Self {
            format,
            after_pass: if RenderDocCapture::is_present() { StoreOp::Store } else { StoreOp::Discard },
            depth: None,
            multisampled: None,
            aliased: None,
        }
    }

    pub fn fit(&mut self, gpu: &Gpu, frame: &Frame) {
        let size = frame.viewpoint.camera.viewport.size().as_uvec2();
        match self.format.samples.map_or_else(|| AntiAliasing::chosen(gpu, frame), AntiAliasing::Msaa) {
            AntiAliasing::Msaa(samples) => {
                self.aliased = None;
                self.fit_attachments(gpu, extent(size), samples);
            }
            AntiAliasing::Fxaa => {
                fitted(&mut self.aliased, gpu, "picture before anti-aliasing", size, self.format.color);
                self.fit_attachments(gpu, extent(size), Samples::One);
            }
        }
    }

    /// Returns the texture that the scene is drawn into if FXAA is to follow.
    pub fn aliased(&self) -> Option<&TextureView> {
        self.aliased.as_ref()
    }

    fn fit_attachments(&mut self, gpu: &Gpu, size: wgpu::Extent3d, samples: Samples) {
        let (sample_count, held) = (samples as u32, self.depth.as_ref().map(TextureView::texture));
        if held.is_some_and(|it| (it.size(), it.sample_count()) == (size, sample_count)) {
            return;
        }
        let mut usage = TextureUsages::RENDER_ATTACHMENT;
        // On Apple's GPUs a transient attachment has no memory, and Metal silently aborts a pass with more geometry than
        // its tiles can hold (google/filament#4202).
        let is_metal = gpu.adapter.get_info().backend == wgpu::Backend::Metal;
        usage.set(TextureUsages::TRANSIENT_ATTACHMENT, self.after_pass == StoreOp::Discard && !is_metal);
        let attachment = |label, format| {
            let descriptor = wgpu::TextureDescriptor { sample_count, usage, ..texture_descriptor(label, size, format) };
            gpu.device.create_texture(&descriptor).create_view(&Default::default())
        };
        self.depth = Some(attachment("depth", DEPTH_FORMAT));
        self.multisampled = (samples != Samples::One).then(|| attachment("multisampled colour", self.format.color));
    }

    /// Returns the colour attachment. It is cleared to transparent if the skybox is still to be drawn.
    pub fn color<'a>(&'a self, picture: &'a TextureView, frame: &Frame) -> wgpu::RenderPassColorAttachment<'a> {
        let [r, g, b, a] = plain_color(frame.settings.background).unwrap_or_default().as_dvec4().to_array();
        wgpu::RenderPassColorAttachment {
            view: self.multisampled.as_ref().unwrap_or(picture),
            resolve_target: self.multisampled.is_some().then_some(picture),
            depth_slice: None,
            ops: Operations {
                load: LoadOp::Clear(wgpu::Color { r, g, b, a }),
                store: if self.multisampled.is_some() { self.after_pass } else { StoreOp::Store },
            },
        }
    }

    pub fn depth(&self, frame: &Frame) -> Option<wgpu::RenderPassDepthStencilAttachment<'_>> {
        let load = LoadOp::Clear(far_depth(frame.viewing_camera().clip.depth_order));
        let depth_ops = Some(Operations { load, store: self.after_pass });
        Some(wgpu::RenderPassDepthStencilAttachment { view: self.depth.as_ref()?, depth_ops, stencil_ops: None })
    }
}

pub fn extent(size: UVec2) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 }
}

/// Describes a texture that one pass draws and a later one reads.
pub fn readable_descriptor(label: &str, size: wgpu::Extent3d, format: TextureFormat) -> wgpu::TextureDescriptor<'_> {
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
    wgpu::TextureDescriptor { usage, ..texture_descriptor(label, size, format) }
}

pub fn readable_target(gpu: &Gpu, label: &str, size: UVec2, format: TextureFormat) -> TextureView {
    gpu.device.create_texture(&readable_descriptor(label, extent(size), format)).create_view(&Default::default())
}

/// Returns the readable target in `kept`, which is made anew unless it has this size.
pub fn fitted<'a>(
    kept: &'a mut Option<TextureView>,
    gpu: &Gpu,
    label: &str,
    size: UVec2,
    format: TextureFormat,
) -> &'a TextureView {
    kept.take_if(|view| view.texture().size() != extent(size));
    kept.get_or_insert_with(|| readable_target(gpu, label, size, format))
}
