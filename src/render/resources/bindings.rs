//! The shaders' bind groups: group 0 is a view of the world, group 1 a material, and group 2 what deforms a mesh.

use bytemuck::{bytes_of, cast_slice};
use glam::UVec2;
use wgpu::{
    AddressMode, BindingResource, BindingType, BufferBindingType, FilterMode, SamplerBindingType, ShaderStages,
};
use wgpu::{TextureFormat, TextureSampleType, TextureView, TextureViewDimension};

use super::targets::{DEPTH_FORMAT, readable_descriptor, readable_target};
use super::uniforms::{self, ViewUniforms};
use crate::render::device::gpu::Gpu;
use crate::scene::{Layers, Maps, PunctualLight};

/// The name and the size of each of a view's uniform buffers, in the order of their bindings.
const VIEW_BUFFERS: [(&str, usize); 7] = [
    ("", size_of::<uniforms::CameraUniform>()),
    (" environment", size_of::<uniforms::EnvironmentUniform>()),
    (" morph", size_of::<uniforms::SpaceMorphUniform>()),
    (" light", size_of::<uniforms::LightUniform>()),
    (" punctual lights", size_of::<[uniforms::PunctualLightUniform; PunctualLight::MOST]>()),
    (" shadows", size_of::<uniforms::ShadowsUniform>()),
    (" prepass", size_of::<uniforms::PrepassUniform>()),
];

pub struct Layouts {
    pub view: wgpu::BindGroupLayout,
    pub material: wgpu::BindGroupLayout,
    pub layered_material: wgpu::BindGroupLayout,
    pub deformation: wgpu::BindGroupLayout,
    shared: Shared,
}

/// The textures that a view reads.
#[derive(Clone, Copy, Default)]
pub struct ViewMaps<'a> {
    pub environment: Option<&'a TextureView>,
    pub shadows: Option<&'a TextureView>,
    pub prepass: Option<&'a TextureView>,
    pub ambient_occlusion: Option<&'a TextureView>,
    pub earlier_picture: Option<&'a TextureView>,
}

/// The views' samplers, and textures that fill the places of absent ones and are never read.
struct Shared {
    no_colors: TextureView,
    no_integers: TextureView,
    no_depths: TextureView,
    panorama: wgpu::Sampler,
    comparison: wgpu::Sampler,
    clamped: wgpu::Sampler,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let [uniform, storage] = [BufferBindingType::Uniform, BufferBindingType::Storage { read_only: true }]
            .map(|ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None });
        let texture =
            |sample_type, view_dimension| BindingType::Texture { sample_type, view_dimension, multisampled: false };
        let flat = |sample_type| texture(sample_type, TextureViewDimension::D2);
        let map =
            [flat(TextureSampleType::Float { filterable: true }), BindingType::Sampler(SamplerBindingType::Filtering)];
        let shadows = [
            texture(TextureSampleType::Depth, TextureViewDimension::D2Array),
            BindingType::Sampler(SamplerBindingType::Comparison),
        ];
        // OpenGL can only compare a depth texture, so the prepass is bound as plain floats.
        let screen = [flat(TextureSampleType::Float { filterable: false }), flat(TextureSampleType::Uint)];
        let material = [&[uniform][..], &map.repeat(Maps::COUNT)].concat();
        let layers = [&[uniform][..], &map.repeat(Layers::MOST_MAPS)].concat();
        Self {
            view: layout(gpu, "view", &[&[uniform; VIEW_BUFFERS.len()][..], &map, &shadows, &screen, &map].concat()),
            material: layout(gpu, "material", &material),
            layered_material: layout(gpu, "layered material", &[material, layers].concat()),
            deformation: layout(gpu, "deformation", &[storage; 4]),
            shared: Shared::new(gpu),
        }
    }
}

impl Shared {
    fn new(gpu: &Gpu) -> Self {
        let sampler = |label, address_mode_u, compare| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some(label),
                address_mode_u,
                mag_filter: FilterMode::Linear,
                min_filter: FilterMode::Linear,
                mipmap_filter: if Option::is_none(&compare) {
                    wgpu::MipmapFilterMode::Linear
                } else {
                    wgpu::MipmapFilterMode::Nearest
                },
                compare,
                ..Default::default()
            })
        };
        let two_layers = wgpu::Extent3d { depth_or_array_layers: 2, ..Default::default() };
        let no_depths = gpu.device.create_texture(&readable_descriptor("no shadow maps", two_layers, DEPTH_FORMAT));
        Self {
            no_colors: readable_target(gpu, "no picture", UVec2::ONE, TextureFormat::Rgba8Unorm),
            no_integers: readable_target(gpu, "no ambient occlusion", UVec2::ONE, TextureFormat::R32Uint),
            no_depths: no_depths.create_view(&Default::default()),
            panorama: sampler("environment", AddressMode::Repeat, None),
            comparison: sampler("shadows", AddressMode::ClampToEdge, Some(wgpu::CompareFunction::GreaterEqual)),
            clamped: sampler("earlier picture", AddressMode::ClampToEdge, None),
        }
    }
}

/// The uniform buffers of one view.
pub struct ViewBindings {
    name: Option<String>,
    buffers: [wgpu::Buffer; VIEW_BUFFERS.len()],
}

impl ViewBindings {
    pub fn new(gpu: &Gpu, name: &str) -> Self {
        let uniform = |(suffix, size)| {
            gpu.buffer(gpu.label(|| format!("{name}{suffix}")).as_deref(), wgpu::BufferUsages::UNIFORM, size)
        };
        Self { name: gpu.label(|| name.into()), buffers: VIEW_BUFFERS.map(uniform) }
    }

    pub fn write(&self, gpu: &Gpu, uniforms: &ViewUniforms) {
        let contents = [
            bytes_of(&uniforms.camera),
            cast_slice(uniforms.environment.as_slice()),
            cast_slice(uniforms.morph.as_slice()),
            cast_slice(uniforms.light.as_slice()),
            cast_slice(&uniforms.punctual_lights),
            cast_slice(uniforms.shadows.as_slice()),
            cast_slice(uniforms.prepass.as_slice()),
        ];
        for (buffer, bytes) in self.buffers.iter().zip(contents).filter(|(_, bytes)| !bytes.is_empty()) {
            gpu.queue.write_buffer(buffer, 0, bytes);
        }
    }

    pub fn group(&self, gpu: &Gpu, Layouts { view, shared, .. }: &Layouts, maps: &ViewMaps) -> wgpu::BindGroup {
        let textures = [
            BindingResource::TextureView(maps.environment.unwrap_or(&shared.no_colors)),
            BindingResource::Sampler(&shared.panorama),
            BindingResource::TextureView(maps.shadows.unwrap_or(&shared.no_depths)),
            BindingResource::Sampler(&shared.comparison),
            BindingResource::TextureView(maps.prepass.unwrap_or(&shared.no_colors)),
            BindingResource::TextureView(maps.ambient_occlusion.unwrap_or(&shared.no_integers)),
            BindingResource::TextureView(maps.earlier_picture.unwrap_or(&shared.no_colors)),
            BindingResource::Sampler(&shared.clamped),
        ];
        bind_group(
            gpu,
            self.name.as_deref(),
            view,
            self.buffers.iter().map(wgpu::Buffer::as_entire_binding).chain(textures),
        )
    }
}

/// Bindings are numbered in order, from 0.
fn layout(gpu: &Gpu, label: &str, bindings: &[BindingType]) -> wgpu::BindGroupLayout {
    let entry = |(binding, &ty)| {
        let visibility = match ty {
            BindingType::Buffer { ty: BufferBindingType::Uniform, .. } => ShaderStages::VERTEX_FRAGMENT,
            BindingType::Buffer { .. } => ShaderStages::VERTEX,
            _ => ShaderStages::FRAGMENT,
        };
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    };
    let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries: &entries })
}

pub fn bind_group<'a>(
    gpu: &Gpu,
    label: Option<&str>,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries: &entries })
}
