//! Renders egui's output on top of a finished image, with wgpu.

use egui::epaint::Primitive;
use wgpu::{FilterMode, TextureFormat};

use crate::render::Gpu;

/// The texture that holds the shadow maps side by side. Its id is 0 because it is the only texture that is registered
/// with egui.
pub const SHADOW_PREVIEWS: egui::TextureId = egui::TextureId::User(0);

/// One frame of the interface, tessellated and ready to render.
pub struct Overlay {
    primitives: Vec<egui::ClippedPrimitive>,
    textures: egui::TexturesDelta,
    pixels_per_point: f32,
}

impl Overlay {
    /// Takes the shapes and the textures out of `output`.
    pub fn new(context: &egui::Context, output: &mut egui::FullOutput) -> Self {
        Self {
            primitives: context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
            textures: std::mem::take(&mut output.textures_delta),
            pixels_per_point: output.pixels_per_point,
        }
    }

    pub fn shows_shadow_previews(&self) -> bool {
        self.primitives.iter().any(|clipped| match &clipped.primitive {
            Primitive::Mesh(mesh) => mesh.texture_id == SHADOW_PREVIEWS,
            _ => false,
        })
    }
}

pub struct UiRenderer {
    gpu: Gpu,
    format: TextureFormat,
    renderer: egui_wgpu::Renderer,
}

impl UiRenderer {
    pub fn new(gpu: &Gpu, picture: TextureFormat) -> Self {
        let format = gpu.ui_format(picture);
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        Self { gpu: gpu.clone(), format, renderer: egui_wgpu::Renderer::new(&gpu.device, format, options) }
    }

    pub fn set_shadow_previews(&mut self, previews: &wgpu::TextureView) {
        let (device, filter) = (&self.gpu.device, FilterMode::Linear);
        if self.renderer.texture(&SHADOW_PREVIEWS).is_some() {
            self.renderer.update_egui_texture_from_wgpu_texture(device, previews, filter, SHADOW_PREVIEWS);
        } else {
            self.renderer.register_native_texture(device, previews, filter);
        }
    }

    pub fn paint(&mut self, mut overlay: Overlay, target: &wgpu::Texture) {
        let Gpu { device, queue, .. } = &self.gpu;
        for (id, changes) in overlay.textures.set.drain() {
            for change in &changes {
                self.renderer.update_texture(device, queue, id, change);
            }
        }
        let size_in_pixels = [target.width(), target.height()];
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels, pixels_per_point: overlay.pixels_per_point };
        let mut encoder = self.gpu.encoder("overlay");
        self.renderer.update_buffers(device, queue, &mut encoder, &overlay.primitives, &screen);
        self.renderer.render(&mut self.begin_pass(&mut encoder, target), &overlay.primitives, &screen);
        queue.submit([encoder.finish()]);
        for id in overlay.textures.free.drain() {
            self.renderer.free_texture(&id);
        }
    }

    fn begin_pass(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Texture) -> wgpu::RenderPass<'static> {
        let view =
            &target.create_view(&wgpu::TextureViewDescriptor { format: Some(self.format), ..Default::default() });
        let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
        let color = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("overlay"),
            color_attachments: &[Some(color)],
            ..Default::default()
        };
        encoder.begin_render_pass(&descriptor).forget_lifetime()
    }
}
