//! What a pass says about a render pipeline: its shader, entry points, override constants and fixed-function state.

use std::hash::Hash;

use wgpu::{BlendState, ColorWrites, CompareFunction, PrimitiveTopology, VertexStepMode};

use super::shaders::Shader;
use super::surface_key::{Constant, GeometryKey, MaterialKey};
use super::view_key::ViewKey;
use crate::math::DepthOrder;
use crate::render::resources::meshes::STREAM_FORMATS;
use crate::render::resources::targets::DEPTH_FORMAT;
use crate::scene::{Sides, Topology};
use crate::world::Winding;

/// The vertex buffer after the mesh's streams holds the model matrix of each instance.
pub const INSTANCE_SLOT: u32 = STREAM_FORMATS.len() as u32;
/// The last vertex buffer says which joints and morph targets each vertex follows. Rigid meshes do not have it.
pub const DEFORMATION_SLOT: u32 = INSTANCE_SLOT + 1;

/// A small value that names one of a pass's pipelines. With the view and the target, it is the key of the cache.
pub trait Pipeline: Copy + Eq + Hash + Send + Sync + 'static {
    /// Returns the name that a graphics debugger shows.
    fn label(self) -> String;

    /// Describes the pipeline. This is called only when it has to be compiled.
    fn describe(self, view: ViewKey, target: TargetKey) -> Description;
}

/// A pipeline that draws the scene's meshes, and so says which of their buffers must be bound.
pub trait MeshPipeline: Pipeline {
    fn geometry(self) -> GeometryKey;

    /// Returns `None` if the shader reads no material.
    fn material(self) -> Option<MaterialKey>;
}

/// What a pipeline needs to know about the attachments that it draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TargetKey {
    pub color: Option<wgpu::TextureFormat>,
    pub has_depth: bool,
    pub samples: u32,
    /// Whether the target is multisampled and a fragment shader can choose which samples to write.
    pub has_sample_masks: bool,
}

pub struct Description {
    pub shader: Shader,
    pub vertex_entry: &'static str,
    pub fragment_entry: Option<&'static str>,
    /// The values of the shader's `override` constants. Each constant must default to zero, because zeros are not sent.
    pub constants: Vec<Constant>,
    pub vertices: Vertices,
    /// The material that bind group 1 holds, if the shader reads one.
    pub material: Option<MaterialKey>,
    pub blend: Option<BlendState>,
    pub color_writes: ColorWrites,
    pub tests_depth: bool,
    pub writes_depth: bool,
    /// The slope-scaled depth bias.
    pub slope_bias: f32,
}

/// Where a pipeline's vertices come from.
pub enum Vertices {
    /// The shader computes them from the vertex index alone.
    Generated,
    /// The shader computes them from the vertex index and one buffer of instances.
    Instanced(wgpu::VertexBufferLayout<'static>),
    Mesh(GeometryKey),
}

impl Description {
    /// Describes an opaque pipeline with no vertex buffers, which tests and writes depth if its target has any.
    pub fn new(shader: Shader, vertex_entry: &'static str, fragment_entry: Option<&'static str>) -> Self {
        Self {
            shader,
            vertex_entry,
            fragment_entry,
            constants: Vec::new(),
            vertices: Vertices::Generated,
            material: None,
            blend: None,
            color_writes: ColorWrites::ALL,
            tests_depth: true,
            writes_depth: true,
            slope_bias: 0.0,
        }
    }

    /// Describes a pipeline that draws the triangle of `fullscreen.wgsl`, which `shader` must import.
    pub fn fullscreen(shader: Shader, fragment_entry: &'static str) -> Self {
        Self::new(shader, "fullscreen_vertex", Some(fragment_entry))
    }

    /// Describes a pipeline with the vertex stage of `mesh.wgsl` or `deform.wgsl`, which `shader` must import. It has the
    /// constants of the geometry and the material.
    pub fn mesh(shader: Shader, fragment_entry: Option<&'static str>, pipeline: impl MeshPipeline) -> Self {
        let (geometry, material) = (pipeline.geometry(), pipeline.material());
        let vertex_entry = if geometry.is_deformed { "deformed_mesh_vertex" } else { "mesh_vertex" };
        Self { vertices: Vertices::Mesh(geometry), material, ..Self::new(shader, vertex_entry, fragment_entry) }
            .with_constants(geometry.constants())
            .with_constants(material.into_iter().flat_map(MaterialKey::constants))
    }

    pub fn with_constants(mut self, constants: impl IntoIterator<Item = Constant>) -> Self {
        self.constants.extend(constants);
        self
    }

    /// Turns blending on, and depth writes off.
    pub fn blended(self, blend: BlendState) -> Self {
        Self { blend: Some(blend), writes_depth: false, ..self }
    }

    /// Equal depths pass the test, so that what lies exactly on the far plane is drawn.
    pub(super) fn depth_state(&self, order: DepthOrder) -> wgpu::DepthStencilState {
        let compare = match order {
            _ if !self.tests_depth => CompareFunction::Always,
            DepthOrder::Standard => CompareFunction::LessEqual,
            DepthOrder::Reversed => CompareFunction::GreaterEqual,
        };
        wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(self.writes_depth),
            depth_compare: Some(compare),
            stencil: wgpu::StencilState::default(),
            bias: wgpu::DepthBiasState { slope_scale: self.slope_bias, ..Default::default() },
        }
    }
}

impl Vertices {
    pub(super) fn primitive_state(&self) -> wgpu::PrimitiveState {
        let Self::Mesh(geometry) = self else { return wgpu::PrimitiveState::default() };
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

    /// Returns the layout of each vertex buffer. `attributes` comes from [`mesh_attributes`].
    ///
    /// A missing stream has a stride of zero, which repeats one value. wgpu's points are one pixel wide, so each point is
    /// drawn as an instance of a quad: the streams then step by instance, and the model matrix stays the same.
    pub(super) fn layouts<'a>(
        &self,
        attributes: &'a [Vec<wgpu::VertexAttribute>],
    ) -> Vec<Option<wgpu::VertexBufferLayout<'a>>> {
        let geometry = match self {
            Self::Generated => return Vec::new(),
            Self::Instanced(layout) => return vec![Some(layout.clone())],
            Self::Mesh(geometry) => geometry,
        };
        let is_points = geometry.topology == Topology::Points;
        let layout = |slot: u32, step_mode, steps: bool| {
            let attributes = &attributes[slot as usize];
            let size = attributes.iter().map(|attribute| attribute.format.size()).sum();
            Some(wgpu::VertexBufferLayout { array_stride: if steps { size } else { 0 }, step_mode, attributes })
        };
        let step_mode = if is_points { VertexStepMode::Instance } else { VertexStepMode::Vertex };
        let streams = (0..).zip(geometry.streams).map(|(slot, is_there)| layout(slot, step_mode, is_there));
        let lists = geometry.is_deformed.then(|| layout(DEFORMATION_SLOT, step_mode, true));
        streams.chain([layout(INSTANCE_SLOT, VertexStepMode::Instance, !is_points)]).chain(lists).collect()
    }
}

/// Returns the attributes of each of a mesh's vertex buffers: the streams, then an instance's three matrix rows and its
/// pose, then a vertex's two deformation lists. Shader locations are numbered in that order.
pub(super) fn mesh_attributes() -> Vec<Vec<wgpu::VertexAttribute>> {
    use wgpu::VertexFormat::{Float32x4, Uint32, Uint32x2};
    let others: [&[_]; 2] = [&[Float32x4, Float32x4, Float32x4, Uint32, Uint32], &[Uint32x2, Uint32x2]];
    let mut slots = Vec::new();
    let mut shader_location = 0;
    for formats in STREAM_FORMATS.chunks(1).chain(others) {
        let mut attributes = Vec::new();
        let mut offset = 0;
        for &format in formats {
            attributes.push(wgpu::VertexAttribute { format, offset, shader_location });
            offset += format.size();
            shader_location += 1;
        }
        slots.push(attributes);
    }
    slots
}
