//! Drawing with no window, and reading the result back.

use std::io::{self, Write};
use std::task::{Poll, ready};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ColorType, ImageEncoder};
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::faults::GpuError;
use super::fitness::check_size;
use super::gpu::{Gpu, texture_descriptor};
use super::readback::Readback;
use crate::math::Viewport;
use crate::platform::files::output::{Output, WriteError};
use crate::render::settings::Background;
use crate::scene::{linear_from_srgb, srgb_from_linear};

const BYTES_PER_PIXEL: usize = 4;
/// A picture is read in bands of at most this many bytes, since a buffer can be smaller than a texture.
const BAND_BYTES: usize = 64 << 20;

/// A texture to draw into in place of a window.
#[derive(Clone)]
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

    /// Starts reading what has been drawn. Nothing may be drawn into the target until the read is ready.
    ///
    /// The picture has alpha only if it was drawn on a transparent `background`.
    pub fn start_read(&self, gpu: &Gpu, background: Background) -> PendingPicture {
        let color = if background == Background::Transparent { ColorType::Rgba8 } else { ColorType::Rgb8 };
        let pixels = self.texture.width() as usize * self.texture.height() as usize;
        let bytes = Vec::with_capacity(pixels * usize::from(color.channel_count()));
        PendingPicture { target: self.clone(), color, bytes, top: 0, band: self.start_band(gpu, 0) }
    }

    /// Blocks until [`Self::start_read`] has the picture.
    pub fn read(&self, gpu: &Gpu, background: Background) -> Result<Picture, GpuError> {
        let mut pending = self.start_read(gpu, background);
        gpu.wait_until(|| pending.poll(gpu))
    }

    /// Returns the number of rows in the band that starts at row `top`.
    fn band_height(&self, top: u32) -> u32 {
        (self.texture.height() - top).min((BAND_BYTES / self.row_pitch()) as u32)
    }

    fn start_band(&self, gpu: &Gpu, top: u32) -> Readback {
        let rows = self.band_height(top);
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
        Readback::start(buffer)
    }

    fn append_row(&self, row: &[u8], color: ColorType, bytes: &mut Vec<u8>) {
        let pixels = row.as_chunks::<BYTES_PER_PIXEL>().0[..self.texture.width() as usize].iter();
        match (self.texture.format().remove_srgb_suffix(), color) {
            (TextureFormat::Bgra8Unorm, ColorType::Rgb8) => bytes.extend(pixels.flat_map(|&[b, g, r, _]| [r, g, b])),
            (TextureFormat::Bgra8Unorm, _) => {
                bytes.extend(pixels.flat_map(|&[b, g, r, a]| unpremultiplied([r, g, b, a])))
            }
            (_, ColorType::Rgb8) => bytes.extend(pixels.flat_map(|&[r, g, b, _]| [r, g, b])),
            _ => bytes.extend(pixels.copied().flat_map(unpremultiplied)),
        }
    }

    fn row_pitch(&self) -> usize {
        (self.texture.width() as usize * BYTES_PER_PIXEL).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize)
    }
}

/// A picture on its way back from the GPU.
pub struct PendingPicture {
    target: OffscreenTarget,
    color: ColorType,
    /// The rows that have arrived so far.
    bytes: Vec<u8>,
    /// The first row of `band`.
    top: u32,
    band: Readback,
}

impl PendingPicture {
    /// Takes in the band that has arrived, if one has, and starts the next. Do not poll again once it is ready.
    pub fn poll(&mut self, gpu: &Gpu) -> Poll<Result<Picture, GpuError>> {
        let mapped = ready!(self.band.poll(gpu, |band| {
            for row in band.chunks_exact(self.target.row_pitch()) {
                self.target.append_row(row, self.color, &mut self.bytes);
            }
        }));
        // If the device has reported an error, that says more than the failed mapping that follows from it.
        gpu.check().and(mapped)?;
        self.top += self.target.band_height(self.top);
        let (width, height) = (self.target.texture.width(), self.target.texture.height());
        if self.top < height {
            self.band = self.target.start_band(gpu, self.top);
            return Poll::Pending;
        }
        Poll::Ready(Ok(Picture { width, height, color: self.color, bytes: std::mem::take(&mut self.bytes) }))
    }
}

/// The GPU leaves premultiplied alpha, and a PNG holds straight alpha. Without this conversion, edges would have a dark
/// fringe.
fn unpremultiplied(pixel @ [red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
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
    /// This is RGB or RGBA.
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
