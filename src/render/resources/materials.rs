//! A bind group for each material: its numbers, and its maps with their samplers.

use std::collections::HashMap;

use bytemuck::bytes_of;
use wgpu::BindingResource;

use super::alpha_mask::{AlphaUse, Holes, alpha_image, binarize_alpha, fill_black_holes};
use super::bindings::{Layouts, bind_group};
use super::mipmaps::Weighting;
use super::textures;
use super::uniforms::{ColorRange, LayersUniform, MaterialUniform};
use crate::render::device::gpu::Gpu;
use crate::scene::{ColorSpace, Image, Layers, Material, MaterialId, Sampler, Scene, Storage, Texture};

pub struct Materials {
    groups: Vec<wgpu::BindGroup>,
}

/// What materials share.
struct Shared {
    images: Vec<wgpu::TextureView>,
    alpha_uses: Vec<AlphaUse>,
    /// This fills the place of a map that a material lacks, and is never read.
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
        let alpha_uses = AlphaUse::of_each(scene, &images);
        let holes = Holes::of_each(scene, images.len());
        let uses = images.into_iter().zip(alpha_uses.iter().zip(holes));
        let mut shared = Shared {
            images: uses.map(|(image, (&alpha, holes))| upload_image(gpu, image, alpha, holes)).collect(),
            alpha_uses,
            blank: textures::upload(gpu, blank, Weighting::Even),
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
        let buffer =
            |bytes| gpu.filled_buffer(wgpu::BufferUsages::UNIFORM, &[bytes], || format!("material: {}", material.name));
        let has_binary_alpha =
            alpha_image(material).is_some_and(|it| matches!(self.alpha_uses[it.0 as usize], AlphaUse::Cutoff(_)));
        let (uniform, layers) = (
            MaterialUniform::new(material, colors, has_binary_alpha),
            material.layers.as_deref().map(LayersUniform::new),
        );

        let mut sections = vec![(buffer(bytes_of(&uniform)), self.maps(gpu, material.maps.all()))];
        if let Some(layers) = &layers {
            let places = material.layer_maps().map(Some).chain(std::iter::repeat(None)).take(Layers::MOST_MAPS);
            sections.push((buffer(bytes_of(layers)), self.maps(gpu, places)));
        }
        let resources = sections.iter().flat_map(|(uniform, maps)| {
            let maps = maps
                .iter()
                .flat_map(|(image, sampler)| [BindingResource::TextureView(image), BindingResource::Sampler(sampler)]);
            std::iter::once(uniform.as_entire_binding()).chain(maps)
        });
        let layout = if layers.is_some() { &layouts.layered_material } else { &layouts.material };
        bind_group(gpu, label.as_deref(), layout, resources)
    }

    fn maps(
        &mut self,
        gpu: &Gpu,
        maps: impl IntoIterator<Item = Option<Texture>>,
    ) -> Vec<(wgpu::TextureView, wgpu::Sampler)> {
        let bound = |map: Option<Texture>| {
            let sampler = map.map(|map| map.sampler).unwrap_or_default();
            let sampler = self.samplers.entry(sampler).or_insert_with(|| textures::sampler(gpu, sampler)).clone();
            (map.map_or(&self.blank, |map| &self.images[map.image.0 as usize]).clone(), sampler)
        };
        maps.into_iter().map(bound).collect()
    }
}

fn upload_image(gpu: &Gpu, mut image: Image, alpha: AlphaUse, holes: Holes) -> wgpu::TextureView {
    let AlphaUse::Cutoff(cutoff) = alpha else { return textures::upload(gpu, image, Weighting::Even) };
    if holes == Holes::Unseen {
        fill_black_holes(&mut image, cutoff);
    }
    binarize_alpha(&mut image, cutoff);
    textures::upload(gpu, image, if holes == Holes::Unseen { Weighting::ByAlpha } else { Weighting::Even })
}
