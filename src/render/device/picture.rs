//! Drawing with no window, and reading the result back.

use std::io::{self, Write};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::faults::GpuError;
use super::fitness::check_size;
use super::gpu::{Gpu, texture_descriptor};
use super::output::{Output, WriteError};
use crate::math::Viewport;

const BYTES_PER_PIXEL: usize = 4;
/// A picture is read in bands of at most this many bytes, since a buffer can be smaller than a texture.
const BAND_BYTES: usize = 64 << 20;

/// A texture to draw into in place of a window.
pub struct Canvas {
    pub texture: wgpu::Texture,
}

impl Canvas {
    pub const FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;

    pub fn new(gpu: &Gpu, viewport: Viewport, format: TextureFormat) -> Result<Self, GpuError> {
        check_size(viewport, &gpu.device.limits())?;
        let size = wgpu::Extent3d { width: viewport.width(), height: viewport.height(), depth_or_array_layers: 1 };
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
            view_formats: &[gpu.ui_format(format)],
            ..texture_descriptor("picture", size, format)
        });
        gpu.check().map(|()| Self { texture })
    }

    /// Waits for what has been drawn.
    pub fn read(&self, gpu: &Gpu) -> Result<Picture, GpuError> {
        let (width, height) = (self.texture.width(), self.texture.height());
        let rows_per_band = BAND_BYTES / self.row_pitch();
        let mut rgb = Vec::with_capacity(width as usize * height as usize * 3);
        for top in (0..height).step_by(rows_per_band) {
            let buffer = self.copy_band(gpu, top, (height - top).min(rows_per_band as u32))?;
            let band = buffer.get_mapped_range(..).map_err(|error| GpuError::Failed(error.to_string()))?;
            band.chunks_exact(self.row_pitch()).for_each(|row| self.append_row(row, &mut rgb));
        }
        Ok(Picture { width, height, rgb })
    }

    fn copy_band(&self, gpu: &Gpu, top: u32, rows: u32) -> Result<wgpu::Buffer, GpuError> {
        let buffer = gpu.buffer(Some("read-back"), BufferUsages::MAP_READ, self.row_pitch() * rows as usize);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(self.row_pitch() as u32), ..Default::default() };
        let mut encoder = gpu.encoder("read-back");
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y: top, z: 0 },
                ..self.texture.as_image_copy()
            },
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            wgpu::Extent3d { height: rows, ..self.texture.size() },
        );
        gpu.queue.submit([encoder.finish()]);
        // A failure to map shows when the range is asked for.
        buffer.map_async(wgpu::MapMode::Read, .., |_| {});
        gpu.wait();
        gpu.check().map(|()| buffer)
    }

    fn append_row(&self, row: &[u8], rgb: &mut Vec<u8>) {
        let pixels = row.as_chunks::<BYTES_PER_PIXEL>().0[..self.texture.width() as usize].iter();
        match self.texture.format().remove_srgb_suffix() {
            TextureFormat::Bgra8Unorm => rgb.extend(pixels.flat_map(|&[b, g, r, _]| [r, g, b])),
            _ => rgb.extend(pixels.flat_map(|&[r, g, b, _]| [r, g, b])),
        }
    }

    fn row_pitch(&self) -> usize {
        (self.texture.width() as usize * BYTES_PER_PIXEL).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize)
    }
}

/// Rows of sRGB bytes, from the top.
pub struct Picture {
    width: u32,
    height: u32,
    rgb: Vec<u8>,
}

impl Picture {
    /// Writes a PNG.
    pub fn save(&self, output: &Output) -> Result<(), WriteError> {
        let mut png = Vec::new();
        PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up)
            .write_image(&self.rgb, self.width, self.height, ExtendedColorType::Rgb8)
            .map_err(|error| output.error(io::Error::other(error)))?;
        output.write(|file| file.write_all(&png))
    }
}
