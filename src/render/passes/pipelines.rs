//! Render pipelines, each compiled when a draw first needs it.

use std::collections::HashMap;

use wgpu::{BlendComponent, BlendFactor, BlendState, CompareFunction, PrimitiveTopology, VertexStepMode};

use super::pipeline_key::{GeometryKey, PassKind, PipelineKey};
use crate::math::DepthOrder;
use crate::render::device::gpu::Gpu;
use crate::render::resources::bindings::Layouts;
use crate::render::resources::meshes::STREAM_FORMATS;
use crate::render::resources::targets::{DEPTH_FORMAT, TargetFormat};
use crate::scene::{Sides, Topology};
use crate::world::Winding;

/// WGSL has no imports, and the order of its declarations does not matter.
pub const SHADER: &str = concat!(
    include_str!("../../../shaders/spaces.wgsl"),
    include_str!("../../../shaders/scene.wgsl"),
    include_str!("../../../shaders/observer.wgsl"),
    include_str!("../../../shaders/material.wgsl"),
    include_str!("../../../shaders/lighting.wgsl"),
    include_str!("../../../shaders/backdrop.wgsl"),
    include_str!("../../../shaders/environment.wgsl"),
);

/// The vertex buffer after the mesh's streams holds the model matrix of each instance.
pub const INSTANCE_SLOT: u32 = STREAM_FORMATS.len() as u32;

/// The depth test alone would let the backdrop over what lies exactly on the far plane.
const UNDER: BlendState = {
    let under = BlendComponent {
        src_factor: BlendFactor::OneMinusDstAlpha,
        dst_factor: BlendFactor::One,
        operation: wgpu::BlendOperation::Add,
    };
    BlendState { color: under, alpha: under }
};

pub struct Pipelines {
    compiler: Compiler,
    compiled: HashMap<PipelineKey, wgpu::RenderPipeline>,
}

struct Compiler {
    gpu: Gpu,
    module: wgpu::ShaderModule,
    view_only: wgpu::PipelineLayout,
    with_material: wgpu::PipelineLayout,
    format: TargetFormat,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, layouts: &Layouts, format: TargetFormat) -> Self {
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let layout = |label, bind_group_layouts| {
            let descriptor =
                wgpu::PipelineLayoutDescriptor { label: Some(label), bind_group_layouts, immediate_size: 0 };
            gpu.device.create_pipeline_layout(&descriptor)
        };
        let groups = [Some(&layouts.view), Some(&layouts.material)];
        let compiler = Compiler {
            gpu: gpu.clone(),
            module: gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("clipspace"), source }),
            view_only: layout("view", &groups[..1]),
            with_material: layout("view and material", &groups),
            format,
        };
        Self { compiler, compiled: HashMap::new() }
    }

    pub fn get(&mut self, key: PipelineKey) -> &wgpu::RenderPipeline {
        self.compiled.entry(key).or_insert_with(|| self.compiler.compile(key))
    }
}

impl Compiler {
    fn compile(&self, key: PipelineKey) -> wgpu::RenderPipeline {
        let (module, geometry, constants) = (&self.module, key.kind.geometry(), key.constants());
        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let [vertex, fragment] = key.kind.entry_points().map(Some);
        let attributes = attributes();
        let buffers = geometry.map(|geometry| vertex_layouts(geometry, &attributes)).unwrap_or_default();
        let targets = &[Some(self.color_target(key.kind))];

        self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: self.gpu.label(|| key.kind.name()).as_deref(),
            layout: Some(if geometry.is_some() { &self.with_material } else { &self.view_only }),
            vertex: wgpu::VertexState {
                module,
                entry_point: vertex,
                compilation_options: options.clone(),
                buffers: &buffers,
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: fragment,
                compilation_options: options,
                targets,
            }),
            primitive: geometry.map(primitive_state).unwrap_or_default(),
            depth_stencil: Some(depth_state(key)),
            multisample: wgpu::MultisampleState { count: self.format.samples as u32, ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }

    fn color_target(&self, kind: PassKind) -> wgpu::ColorTargetState {
        wgpu::ColorTargetState {
            format: self.format.color,
            blend: if kind == PassKind::Backdrop {
                Some(UNDER)
            } else {
                kind.is_translucent().then_some(BlendState::ALPHA_BLENDING)
            },
            write_mask: if let PassKind::GhostDepth(_) = kind {
                wgpu::ColorWrites::empty()
            } else {
                wgpu::ColorWrites::ALL
            },
        }
    }
}

/// Equal depths pass, so that what lies exactly on the far plane is drawn.
fn depth_state(key: PipelineKey) -> wgpu::DepthStencilState {
    let compare = match (key.kind, key.depth_order) {
        (PassKind::InsetBackdrop, _) => CompareFunction::Always,
        (_, DepthOrder::Standard) => CompareFunction::LessEqual,
        (_, DepthOrder::Reversed) => CompareFunction::GreaterEqual,
    };
    wgpu::DepthStencilState {
        format: DEPTH_FORMAT,
        depth_write_enabled: Some(!key.kind.is_translucent() && key.kind != PassKind::Backdrop),
        depth_compare: Some(compare),
        stencil: wgpu::StencilState::default(),
        bias: wgpu::DepthBiasState::default(),
    }
}

fn primitive_state(geometry: GeometryKey) -> wgpu::PrimitiveState {
    wgpu::PrimitiveState {
        topology: match geometry.topology {
            Topology::Points => PrimitiveTopology::TriangleStrip,
            Topology::Lines => PrimitiveTopology::LineList,
            Topology::Triangles => PrimitiveTopology::TriangleList,
        },
        front_face: match geometry.winding {
            Winding::Anticlockwise => wgpu::FrontFace::Ccw,
            Winding::Clockwise => wgpu::FrontFace::Cw,
        },
        cull_mode: (geometry.sides == Sides::Front).then_some(wgpu::Face::Back),
        ..Default::default()
    }
}

/// Each stream has a buffer slot of its own, numbered as its location is. The rows of the model matrix follow.
fn attributes() -> Vec<wgpu::VertexAttribute> {
    let row = wgpu::VertexFormat::Float32x4;
    let all = STREAM_FORMATS.map(|format| (format, 0)).into_iter().chain((0..3).map(|at| (row, at * row.size())));
    (0..)
        .zip(all)
        .map(|(shader_location, (format, offset))| wgpu::VertexAttribute { format, offset, shader_location })
        .collect()
}

/// A stride of zero repeats one value. wgpu's points are one pixel wide, so each is an instance of a square instead:
/// the streams then step by instance, and the matrix stays the same.
fn vertex_layouts<'a>(
    geometry: GeometryKey,
    attributes: &'a [wgpu::VertexAttribute],
) -> Vec<Option<wgpu::VertexBufferLayout<'a>>> {
    let is_points = geometry.topology == Topology::Points;
    let layout = |attributes: &'a [wgpu::VertexAttribute], step_mode, steps: bool| {
        let size = attributes.iter().map(|attribute| attribute.format.size()).sum();
        Some(wgpu::VertexBufferLayout { array_stride: if steps { size } else { 0 }, step_mode, attributes })
    };
    let (streams, rows) = attributes.split_at(INSTANCE_SLOT as usize);
    let step_mode = if is_points { VertexStepMode::Instance } else { VertexStepMode::Vertex };
    let streams = streams.chunks(1).zip(geometry.streams).map(|(stream, is_there)| layout(stream, step_mode, is_there));
    streams.chain([layout(rows, VertexStepMode::Instance, !is_points)]).collect()
}
