//! Drawing with no window, and reading the result back.

use std::io::{self, Write};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ColorType, ImageEncoder};
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::faults::GpuError;
use super::fitness::check_size;
use super::gpu::{Gpu, texture_descriptor};
use crate::math::Viewport;
use crate::platform::output::{Output, WriteError};
use crate::render::settings::Background;
use crate::scene::{linear_from_srgb, srgb_from_linear};

const BYTES_PER_PIXEL: usize = 4;
/// A picture is read in bands of at most this many bytes, since a buffer can be smaller than a texture.
const BAND_BYTES: usize = 64 << 20;

/// A texture to draw into in place of a window.
pub struct OffscreenTarget {
    pub texture: wgpu::Texture,
}

impl OffscreenTarget {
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

    /// Waits for what has been drawn. It has alpha only if it was drawn on a transparent `background`.
    pub fn read(&self, gpu: &Gpu, background: Background) -> Result<Picture, GpuError> {
        let color = if background == Background::Transparent { ColorType::Rgba8 } else { ColorType::Rgb8 };
        let (width, height) = (self.texture.width(), self.texture.height());
        let rows_per_band = BAND_BYTES / self.row_pitch();
        let mut bytes = Vec::with_capacity(width as usize * height as usize * usize::from(color.channel_count()));
        for top in (0..height).step_by(rows_per_band) {
            let buffer = self.copy_band(gpu, top, (height - top).min(rows_per_band as u32))?;
            let band = buffer.get_mapped_range(..).map_err(|error| GpuError::Failed(error.to_string()))?;
            band.chunks_exact(self.row_pitch()).for_each(|row| self.append_row(row, color, &mut bytes));
        }
        Ok(Picture { width, height, color, bytes })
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

    fn append_row(&self, row: &[u8], color: ColorType, bytes: &mut Vec<u8>) {
        let pixels = row.as_chunks::<BYTES_PER_PIXEL>().0[..self.texture.width() as usize].iter();
        match (self.texture.format().remove_srgb_suffix(), color) {
            (TextureFormat::Bgra8Unorm, ColorType::Rgb8) => bytes.extend(pixels.flat_map(|&[b, g, r, _]| [r, g, b])),
            (TextureFormat::Bgra8Unorm, _) => bytes.extend(pixels.flat_map(|&[b, g, r, a]| straight([r, g, b, a]))),
            (_, ColorType::Rgb8) => bytes.extend(pixels.flat_map(|&[r, g, b, _]| [r, g, b])),
            _ => bytes.extend(pixels.copied().flat_map(straight)),
        }
    }

    fn row_pitch(&self) -> usize {
        (self.texture.width() as usize * BYTES_PER_PIXEL).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize)
    }
}

/// A GPU leaves light times coverage, and a PNG holds the light alone. Left as it is, an edge would have a dark fringe.
fn straight(pixel @ [red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    if alpha == 0 || alpha == u8::MAX {
        return pixel;
    }
    let divided = |byte: u8| linear_from_srgb(f32::from(byte) / 255.0) * 255.0 / f32::from(alpha);
    let [red, green, blue] = [red, green, blue].map(|byte| (255.0 * srgb_from_linear(divided(byte))).round() as u8);
    [red, green, blue, alpha]
}

/// Rows of sRGB bytes, from the top.
pub struct Picture {
    pub width: u32,
    pub height: u32,
    /// RGB or RGBA.
    pub color: ColorType,
    pub bytes: Vec<u8>,
}

impl Picture {
    /// Writes a PNG.
    pub fn save(&self, output: &Output) -> Result<(), WriteError> {
        let mut png = Vec::new();
        PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up)
            .write_image(&self.bytes, self.width, self.height, self.color.into())
            .map_err(|error| output.error(io::Error::other(error)))?;
        output.write(|file| file.write_all(&png))
    }
}
