//! Images and samplers on the GPU.

use wgpu::{AddressMode, FilterMode, MipmapFilterMode, TextureFormat, TextureUsages};

use super::mipmaps::halved;
use crate::render::device::gpu::{Gpu, STAGING_BATCH, texture_descriptor};
use crate::scene::{ColorSpace, Filter, Image, Sampler, Wrap};

/// Uploads `image` and its mipmaps. If it is larger than the device allows, a mipmap stands in for it.
pub fn upload(gpu: &Gpu, mut image: Image) -> wgpu::TextureView {
    while image.width.max(image.height) > gpu.device.limits().max_texture_dimension_2d {
        image = halved(&image);
    }
    let format = match image.color_space {
        ColorSpace::Srgb => TextureFormat::Rgba8UnormSrgb,
        ColorSpace::Linear => TextureFormat::Rgba8Unorm,
    };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: size_of_image(&image).max_mips(wgpu::TextureDimension::D2),
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        ..texture_descriptor(&image.name, size_of_image(&image), format)
    });
    for level in 0..texture.mip_level_count() {
        write_level(gpu, &texture, level, &image);
        image = halved(&image);
    }
    texture.create_view(&wgpu::TextureViewDescriptor::default())
}

/// In bands, so that a large image is never whole in staging memory as well.
fn write_level(gpu: &Gpu, texture: &wgpu::Texture, mip_level: u32, image: &Image) {
    let row_bytes = image.width as usize * 4;
    let rows = (STAGING_BATCH / row_bytes).max(1);
    for (y, band) in (0..).step_by(rows).zip(image.rgba.chunks(rows * row_bytes)) {
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                mip_level,
                origin: wgpu::Origin3d { x: 0, y, z: 0 },
                ..texture.as_image_copy()
            },
            band,
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes as u32), ..Default::default() },
            wgpu::Extent3d { height: (band.len() / row_bytes) as u32, ..size_of_image(image) },
        );
        gpu.note_staged(band.len());
    }
}

fn size_of_image(image: &Image) -> wgpu::Extent3d {
    wgpu::Extent3d { width: image.width, height: image.height, depth_or_array_layers: 1 }
}

pub fn sampler(gpu: &Gpu, sampler: Sampler) -> wgpu::Sampler {
    let Sampler { wrap_u, wrap_v, magnify, minify, mipmaps } = sampler;
    let is_smooth = [Some(magnify), Some(minify), mipmaps] == [Some(Filter::Linear); 3];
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
        anisotropy_clamp: if is_smooth && !gpu.is_software() { 16 } else { 1 },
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
