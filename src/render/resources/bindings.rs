//! The shaders' two bind groups: group 0 is a view of the world, and group 1 a material.

use bytemuck::bytes_of;
use wgpu::{BindingResource, BindingType, BufferBindingType, ShaderStages};

use super::uniforms::{CameraUniform, EnvironmentUniform, SpaceMorphUniform, ViewUniforms};
use crate::render::device::gpu::Gpu;
use crate::scene::Maps;

pub struct Layouts {
    pub view: wgpu::BindGroupLayout,
    pub material: wgpu::BindGroupLayout,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let uniform = (ShaderStages::VERTEX_FRAGMENT, buffer(BufferBindingType::Uniform));
        let image = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let map =
            [image, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)].map(|ty| (ShaderStages::FRAGMENT, ty));
        Self {
            view: layout(gpu, "view", [uniform; 3]),
            material: layout(gpu, "material", std::iter::once(uniform).chain(map.repeat(Maps::COUNT))),
        }
    }
}

/// The uniform buffers of one view.
pub struct ViewBindings {
    camera: wgpu::Buffer,
    environment: wgpu::Buffer,
    morph: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl ViewBindings {
    pub fn new(gpu: &Gpu, layouts: &Layouts, name: &str) -> Self {
        let uniform = |suffix: &str, size| {
            gpu.buffer(gpu.label(|| format!("{name}{suffix}")).as_deref(), wgpu::BufferUsages::UNIFORM, size)
        };
        let camera = uniform("", size_of::<CameraUniform>());
        let environment = uniform(" environment", size_of::<EnvironmentUniform>());
        let morph = uniform(" morph", size_of::<SpaceMorphUniform>());
        let resources = [&camera, &environment, &morph].map(wgpu::Buffer::as_entire_binding);
        let group = bind_group(gpu, Some(name), &layouts.view, resources);
        Self { camera, environment, morph, group }
    }

    pub fn write(&self, gpu: &Gpu, uniforms: &ViewUniforms) {
        gpu.queue.write_buffer(&self.camera, 0, bytes_of(&uniforms.camera));
        gpu.queue.write_buffer(&self.environment, 0, bytes_of(&uniforms.environment));
        if let Some(morph) = &uniforms.morph {
            gpu.queue.write_buffer(&self.morph, 0, bytes_of(morph));
        }
    }
}

/// Bindings are numbered in order, from 0.
fn layout(
    gpu: &Gpu,
    label: &str,
    bindings: impl IntoIterator<Item = (ShaderStages, BindingType)>,
) -> wgpu::BindGroupLayout {
    let entry = |(binding, (visibility, ty))| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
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
