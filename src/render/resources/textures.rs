//! Images, samplers and the IBL environment map on the GPU.

use std::sync::Arc;

use wgpu::{AddressMode, FilterMode, MipmapFilterMode, TextureFormat, TextureUsages, TextureView};

use super::basis;
use super::mipmaps::{Weighting, halved};
use crate::render::device::gpu::{Gpu, STAGING_BATCH, texture_descriptor};
use crate::scene::{ColorSpace, EnvironmentMap, Filter, Image, Sampler, Storage, Wrap};
use crate::world::World;

pub fn upload(gpu: &Gpu, image: Image, weighting: Weighting) -> TextureView {
    let texture = match image.storage {
        Storage::Rgba => upload_pixels(gpu, image, weighting),
        Storage::Basis => {
            upload_blocks(gpu, &image).unwrap_or_else(|| upload_pixels(gpu, basis::decoded(image), weighting))
        }
    };
    texture.create_view(&wgpu::TextureViewDescriptor::default())
}

/// Uploads an image with its mipmaps. If it is larger than the device allows, a mipmap stands in for it.
fn upload_pixels(gpu: &Gpu, mut image: Image, weighting: Weighting) -> wgpu::Texture {
    while !fits(gpu, &image) {
        image = halved(&image, weighting);
    }
    let texture =
        create(gpu, &image, TextureFormat::Rgba8Unorm, size_of_image(&image).max_mips(wgpu::TextureDimension::D2));
    for level in 0..texture.mip_level_count() {
        write_level(gpu, &texture, level, &image.bytes);
        image = halved(&image, weighting);
    }
    texture
}

/// Uploads an image in a block-compressed format. Returns `None` if the device has none that will do.
fn upload_blocks(gpu: &Gpu, image: &Image) -> Option<wgpu::Texture> {
    if !fits(gpu, image) {
        return None;
    }
    let (format, levels) = basis::compressed(gpu, image)?;
    let texture = create(gpu, image, format, levels.len() as u32);
    for (level, blocks) in (0..).zip(&levels) {
        write_level(gpu, &texture, level, blocks);
    }
    Some(texture)
}

fn fits(gpu: &Gpu, image: &Image) -> bool {
    image.width.max(image.height) <= gpu.device.limits().max_texture_dimension_2d
}

fn create(gpu: &Gpu, image: &Image, format: TextureFormat, mip_level_count: u32) -> wgpu::Texture {
    let format = if image.color_space == ColorSpace::Srgb { format.add_srgb_suffix() } else { format };
    gpu.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        ..texture_descriptor(&image.name, size_of_image(image), format)
    })
}

/// Writes a mipmap in bands, so that a large image is never whole in staging memory as well. A row is a row of blocks,
/// which may be single pixels.
pub fn write_level(gpu: &Gpu, texture: &wgpu::Texture, mip_level: u32, bytes: &[u8]) {
    let size = texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2).physical_size(texture.format());
    let (_, block_height) = texture.format().block_dimensions();
    let row_bytes = bytes.len() / (size.height / block_height) as usize;
    let rows = (STAGING_BATCH / row_bytes).max(1);
    for (row, band) in (0..).step_by(rows).zip(bytes.chunks(rows * row_bytes)) {
        let origin = wgpu::Origin3d { x: 0, y: row * block_height, z: 0 };
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() },
            band,
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes as u32), ..Default::default() },
            wgpu::Extent3d { height: (band.len() / row_bytes) as u32 * block_height, ..size },
        );
        gpu.note_staged(band.len());
    }
}

fn size_of_image(image: &Image) -> wgpu::Extent3d {
    wgpu::Extent3d { width: image.width, height: image.height, depth_or_array_layers: 1 }
}

pub fn sampler(gpu: &Gpu, sampler: Sampler) -> wgpu::Sampler {
    let Sampler { wrap_u, wrap_v, magnify, minify, mipmaps } = sampler;
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        label: gpu.label(|| format!("sampler: {wrap_u:?}, {wrap_v:?}, {magnify:?}")).as_deref(),
        address_mode_u: address_mode(wrap_u),
        address_mode_v: address_mode(wrap_v),
        mag_filter: filter_mode(magnify),
        min_filter: filter_mode(minify),
        mipmap_filter: if mipmaps == Some(Filter::Linear) {
            MipmapFilterMode::Linear
        } else {
            MipmapFilterMode::Nearest
        },
        // A quarter of a level keeps to the full-size image, and still tells minifying from magnifying.
        lod_max_clamp: if mipmaps.is_some() { 32.0 } else { 0.25 },
        // The software driver is many times slower with it, so there the shader does its own.
        anisotropy_clamp: if sampler.is_smooth() && !gpu.is_software() { 16 } else { 1 },
        ..Default::default()
    })
}

fn address_mode(wrap: Wrap) -> AddressMode {
    match wrap {
        Wrap::Repeat => AddressMode::Repeat,
        Wrap::Mirror => AddressMode::MirrorRepeat,
        Wrap::Clamp => AddressMode::ClampToEdge,
    }
}

fn filter_mode(filter: Filter) -> FilterMode {
    match filter {
        Filter::Nearest => FilterMode::Nearest,
        Filter::Linear => FilterMode::Linear,
    }
}

#[derive(Default)]
pub struct EnvironmentTexture(Option<(Arc<EnvironmentMap>, TextureView)>);

impl EnvironmentTexture {
    /// Uploads the world's map, if that is not the one that is here.
    pub fn follow(&mut self, gpu: &Gpu, world: &World) {
        if self.0.as_ref().map(|(map, _)| Arc::as_ptr(map)) != world.environment.as_ref().map(Arc::as_ptr) {
            self.0 = world.environment.as_ref().map(|map| (map.clone(), upload_environment(gpu, map)));
        }
    }

    pub fn view(&self) -> Option<&TextureView> {
        self.0.as_ref().map(|(_, view)| view)
    }
}

fn upload_environment(gpu: &Gpu, map: &EnvironmentMap) -> TextureView {
    let limit = gpu.device.limits().max_texture_dimension_2d as usize;
    let levels = &map.levels[map.levels.partition_point(|level| level.width > limit)..];
    let size =
        wgpu::Extent3d { width: levels[0].width as u32, height: levels[0].width as u32 / 2, ..Default::default() };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: levels.len() as u32,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        ..texture_descriptor("environment", size, TextureFormat::Rgba16Float)
    });
    for (index, level) in (0..).zip(levels) {
        write_level(gpu, &texture, index, bytemuck::cast_slice(&level.texels));
    }
    texture.create_view(&Default::default())
}
