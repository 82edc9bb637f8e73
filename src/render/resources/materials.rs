//! A bind group for each material: its numbers, and its maps with their samplers.

use std::collections::HashMap;

use wgpu::BindingResource;

use super::bindings::{Layouts, bind_group};
use super::textures;
use super::uniforms::{ColorRange, MaterialUniform};
use crate::render::device::gpu::Gpu;
use crate::scene::{ColorSpace, Image, Material, MaterialId, Sampler, Scene, Storage};

pub struct Materials {
    groups: Vec<wgpu::BindGroup>,
}

/// What materials share.
struct Shared {
    images: Vec<wgpu::TextureView>,
    /// Fills the place of a map that a material lacks, and is never read.
    blank: wgpu::TextureView,
    samplers: HashMap<Sampler, wgpu::Sampler>,
}

impl Materials {
    pub fn upload(gpu: &Gpu, layouts: &Layouts, scene: &Scene, images: Vec<Image>) -> Self {
        let blank = Image {
            name: "no map".into(),
            width: 1,
            height: 1,
            storage: Storage::Rgba,
            bytes: vec![255; 4],
            color_space: ColorSpace::Linear,
        };
        let mut shared = Shared {
            images: images.into_iter().map(|image| textures::upload(gpu, image)).collect(),
            blank: textures::upload(gpu, blank),
            samplers: HashMap::new(),
        };
        let materials = scene.materials.iter().zip(ColorRange::of_each_material(scene));
        Self { groups: materials.map(|(material, colors)| shared.bind(gpu, layouts, material, colors)).collect() }
    }

    pub fn bind_group(&self, id: MaterialId) -> &wgpu::BindGroup {
        &self.groups[id.0 as usize]
    }
}

impl Shared {
    fn bind(&mut self, gpu: &Gpu, layouts: &Layouts, material: &Material, colors: ColorRange) -> wgpu::BindGroup {
        let label = gpu.label(|| format!("material: {}", material.name));
        let uniform = gpu.buffer(label.as_deref(), wgpu::BufferUsages::UNIFORM, size_of::<MaterialUniform>());
        gpu.upload(&uniform, 0, bytemuck::bytes_of(&MaterialUniform::new(material, colors)));

        let maps = material.maps.all().map(|map| {
            let sampler = map.map(|map| map.sampler).unwrap_or_default();
            let sampler = self.samplers.entry(sampler).or_insert_with(|| textures::sampler(gpu, sampler)).clone();
            (map.map_or(&self.blank, |map| &self.images[map.image.0 as usize]), sampler)
        });
        let maps = maps
            .iter()
            .flat_map(|(image, sampler)| [BindingResource::TextureView(image), BindingResource::Sampler(sampler)]);
        bind_group(gpu, label.as_deref(), &layouts.material, std::iter::once(uniform.as_entire_binding()).chain(maps))
    }
}
