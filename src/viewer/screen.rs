//! The window's surface, kept fit to draw on through resizing and loss.

use std::sync::Arc;

use anyhow::Context;
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::window::Window;

use crate::math::Viewport;
use crate::render::{Gpu, window_format};

pub struct Screen {
    pub window: Arc<Window>,
    pub gpu: Gpu,
    pub format: TextureFormat,
    /// `None` once it is lost.
    surface: Option<wgpu::Surface<'static>>,
    /// `None` when it must be configured again.
    configured_for: Option<Viewport>,
    title: String,
}

impl Screen {
    pub fn new(window: Arc<Window>, gpu: Gpu) -> anyhow::Result<Self> {
        let surface = gpu.instance.create_surface(window.clone())?;
        let format = window_format(&surface, &gpu.adapter).context("the display offers no sRGB format")?;
        Ok(Self { window, gpu, format, surface: Some(surface), configured_for: None, title: String::new() })
    }

    /// `None` while the window has no area.
    pub fn viewport(&self) -> Option<Viewport> {
        let (size, limit) = (self.window.inner_size(), self.gpu.device.limits().max_texture_dimension_2d);
        Viewport::new(size.width.min(limit), size.height.min(limit)).ok()
    }

    /// The texture to draw the next frame on. With `None`, another redraw has been asked for, if one would help.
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
            CurrentSurfaceTexture::Lost => (self.surface, self.configured_for) = (None, None),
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
            let usual = surface.get_default_config(&self.gpu.adapter, viewport.width(), viewport.height());
            let configuration = wgpu::SurfaceConfiguration {
                format: self.format,
                view_formats: Some(self.gpu.ui_format(self.format))
                    .into_iter()
                    .filter(|it| *it != self.format)
                    .collect(),
                present_mode: wgpu::PresentMode::AutoVsync,
                ..usual.context("the adapter can no longer draw in this window")?
            };
            self.gpu.between_uploads(|| surface.configure(&self.gpu.device, &configuration));
            self.gpu.check()?;
        }
        Ok(self.surface.insert(surface))
    }
}
