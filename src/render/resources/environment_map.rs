//! The world's environment map on the GPU.

use std::sync::Arc;

use wgpu::{TextureFormat, TextureUsages, TextureView};

use super::textures::write_level;
use crate::render::device::gpu::{Gpu, texture_descriptor};
use crate::scene::EnvironmentMap;
use crate::world::World;

#[derive(Default)]
pub struct EnvironmentTexture(Option<(Arc<EnvironmentMap>, TextureView)>);

impl EnvironmentTexture {
    /// Uploads the world's map, if that is not the one that is here.
    pub fn follow(&mut self, gpu: &Gpu, world: &World) {
        if self.0.as_ref().map(|(map, _)| Arc::as_ptr(map)) != world.environment.as_ref().map(Arc::as_ptr) {
            self.0 = world.environment.as_ref().map(|map| (map.clone(), upload(gpu, map)));
        }
    }

    pub fn view(&self) -> Option<&TextureView> {
        self.0.as_ref().map(|(_, view)| view)
    }
}

fn upload(gpu: &Gpu, map: &EnvironmentMap) -> TextureView {
    let limit = gpu.device.limits().max_texture_dimension_2d as usize;
    let levels = &map.levels[map.levels.partition_point(|level| level.width > limit)..];
    let size =
        wgpu::Extent3d { width: levels[0].width as u32, height: levels[0].width as u32 / 2, ..Default::default() };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        mip_level_count: levels.len() as u32,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        ..texture_descriptor("environment", size, TextureFormat::Rgba16Float)
    });
    (0..).zip(levels).for_each(|(index, level)| write_level(gpu, &texture, index, bytemuck::cast_slice(&level.texels)));
    texture.create_view(&Default::default())
}
