//! The window's swapchain, which is reconfigured after a resize and recreated after it is lost.

use std::sync::Arc;

use anyhow::Context;
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::window::Window;

use crate::math::Viewport;
use crate::render::{Gpu, window_format};

pub struct WindowSurface {
    pub window: Arc<Window>,
    pub gpu: Gpu,
    pub format: TextureFormat,
    /// This is `None` from the time that the surface is lost until it is recreated.
    surface: Option<wgpu::Surface<'static>>,
    /// The size of the swapchain, or `None` if it must be configured again.
    configured_for: Option<Viewport>,
    title: String,
}

impl WindowSurface {
    pub fn new(window: Arc<Window>, gpu: Gpu) -> anyhow::Result<Self> {
        let surface = gpu.instance.create_surface(window.clone())?;
        let format = window_format(&surface, &gpu.adapter).context("the display offers no sRGB format")?;
        Ok(Self { window, gpu, format, surface: Some(surface), configured_for: None, title: String::new() })
    }

    /// Returns the size to draw at, or `None` while the window has no area.
    pub fn viewport(&self) -> Option<Viewport> {
        let size = self.window.inner_size();
        let limit = self.gpu.device.limits().max_texture_dimension_2d;
        Viewport::new(size.width.min(limit), size.height.min(limit)).ok()
    }

    /// Returns the texture for the next frame. If there is none, it requests another redraw when a retry could succeed.
    pub fn acquire(&mut self, viewport: Viewport) -> anyhow::Result<Option<wgpu::SurfaceTexture>> {
        match self.configured(viewport)?.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) => return Ok(Some(texture)),
            CurrentSurfaceTexture::Suboptimal(texture) => {
                self.configured_for = None;
                return Ok(Some(texture));
            }
            CurrentSurfaceTexture::Occluded => return Ok(None),
            CurrentSurfaceTexture::Timeout => {}
            CurrentSurfaceTexture::Outdated => self.configured_for = None,
            CurrentSurfaceTexture::Lost => {
                self.surface = None;
                self.configured_for = None;
            }
            CurrentSurfaceTexture::Validation => {}
        }
        self.gpu.check()?;
        self.window.request_redraw();
        Ok(None)
    }

    pub fn present(&mut self, texture: wgpu::SurfaceTexture, title: String) {
        self.window.pre_present_notify();
        self.gpu.queue.present(texture);
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    fn configured(&mut self, viewport: Viewport) -> anyhow::Result<&wgpu::Surface<'static>> {
        let surface = self.surface.take().map_or_else(|| self.gpu.instance.create_surface(self.window.clone()), Ok)?;
        if self.configured_for.replace(viewport) != Some(viewport) {
            let defaults = surface.get_default_config(&self.gpu.adapter, viewport.width(), viewport.height());
            let configuration = wgpu::SurfaceConfiguration {
                format: self.format,
                view_formats: Some(self.gpu.ui_format(self.format))
                    .into_iter()
                    .filter(|it| *it != self.format)
                    .collect(),
                present_mode: wgpu::PresentMode::AutoVsync,
                ..defaults.context("the adapter can no longer draw in this window")?
            };
            self.gpu.between_uploads(|| surface.configure(&self.gpu.device, &configuration));
            self.gpu.check()?;
        }
        Ok(self.surface.insert(surface))
    }
}
