//! Images and samplers on the GPU.

use wgpu::{AddressMode, FilterMode, MipmapFilterMode, TextureFormat, TextureUsages};

use super::basis;
use super::mipmaps::{Weighting, halved};
use crate::render::device::gpu::{Gpu, STAGING_BATCH, texture_descriptor};
use crate::scene::{ColorSpace, Filter, Image, Sampler, Storage, Wrap};

pub fn upload(gpu: &Gpu, image: Image, weighting: Weighting) -> wgpu::TextureView {
    let texture = match image.storage {
        Storage::Rgba => upload_pixels(gpu, image, weighting),
        Storage::Basis => {
            upload_blocks(gpu, &image).unwrap_or_else(|| upload_pixels(gpu, basis::decoded(image), weighting))
        }
    };
    texture.create_view(&wgpu::TextureViewDescriptor::default())
}

/// With its mipmaps. If it is larger than the device allows, a mipmap stands in for it.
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

/// `None` if the device cannot take it so.
fn upload_blocks(gpu: &Gpu, image: &Image) -> Option<wgpu::Texture> {
    let (format, levels) = basis::compressed(gpu, image).filter(|_| fits(gpu, image))?;
    let texture = create(gpu, image, format, levels.len() as u32);
    (0..).zip(&levels).for_each(|(level, blocks)| write_level(gpu, &texture, level, blocks));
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

/// In bands, so that a large image is never whole in staging memory as well. A row is of blocks, which may be pixels.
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
