//! The fixed stages of a pipeline: its vertex streams, its faces, its depth test and its blending.

use wgpu::{BlendComponent, BlendFactor, BlendState, ColorWrites, CompareFunction, PrimitiveTopology, VertexStepMode};

use super::pipeline_key::{Beneath, DepthTest, PassKind, PipelineKey};
use super::surface_key::{GeometryKey, Part};
use super::view_key::Viewer;
use crate::math::DepthOrder;
use crate::render::resources::meshes::STREAM_FORMATS;
use crate::render::resources::targets::DEPTH_FORMAT;
use crate::scene::{Sides, Topology};
use crate::world::Winding;

/// The vertex buffer after the mesh's streams holds the model matrix of each instance.
pub const INSTANCE_SLOT: u32 = STREAM_FORMATS.len() as u32;
/// The last says which joints and morph targets each vertex follows, if any do.
pub const DEFORMATION_SLOT: u32 = INSTANCE_SLOT + 1;

const MARKING_LAYOUT: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: 4 * wgpu::VertexFormat::Float32x3.size(),
    step_mode: VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x3, 3 => Float32x3],
};

const UNDER: BlendState = {
    let under = BlendComponent {
        src_factor: BlendFactor::OneMinusDstAlpha,
        dst_factor: BlendFactor::One,
        operation: wgpu::BlendOperation::Add,
    };
    BlendState { color: under, alpha: under }
};

const MULTIPLY: BlendState = BlendState {
    color: BlendComponent { src_factor: BlendFactor::Zero, dst_factor: BlendFactor::Src, ..BlendComponent::OVER },
    alpha: BlendComponent::OVER,
};

const ADD: BlendState = BlendState {
    color: BlendComponent { dst_factor: BlendFactor::One, ..BlendComponent::OVER },
    alpha: BlendComponent::OVER,
};

/// In texels: how far its own slope pushes a caster from the sun. A bilinear comparison reaches no farther.
const SLOPE_BIAS: f32 = 1.25;

pub fn color(key: PipelineKey) -> Option<wgpu::ColorTargetState> {
    let write_mask = if let PassKind::GhostDepth(_) = key.kind { ColorWrites::empty() } else { ColorWrites::ALL };
    Some(wgpu::ColorTargetState { format: key.target.color?, blend: blending(key.kind), write_mask })
}

fn blending(kind: PassKind) -> Option<BlendState> {
    match kind {
        PassKind::Backdrop(Beneath::ByAlpha) => Some(UNDER),
        PassKind::Frustum | PassKind::Grid | PassKind::Glyphs(_) | PassKind::Ghost(..) | PassKind::Edges => {
            Some(BlendState::ALPHA_BLENDING)
        }
        PassKind::Surface(_, material) => match material.part {
            Part::Whole | Part::Solid | Part::Refracted => None,
            Part::Blended => Some(BlendState::ALPHA_BLENDING),
            Part::Tint => Some(MULTIPLY),
            Part::Gleam => Some(ADD),
        },
        _ => None,
    }
}

/// Equal depths pass, so that what lies exactly on the far plane is drawn. What is blended leaves depth alone.
pub fn depth(key: PipelineKey) -> wgpu::DepthStencilState {
    let compare = match (key.kind, key.view.depth_order) {
        (PassKind::InsetBackdrop | PassKind::ClearDepth | PassKind::Edges | PassKind::Glyphs(DepthTest::Off), _) => {
            CompareFunction::Always
        }
        (_, DepthOrder::Standard) => CompareFunction::LessEqual,
        (_, DepthOrder::Reversed) => CompareFunction::GreaterEqual,
    };
    wgpu::DepthStencilState {
        format: DEPTH_FORMAT,
        depth_write_enabled: Some(blending(key.kind).is_none() && !matches!(key.kind, PassKind::Backdrop(_))),
        depth_compare: Some(compare),
        stencil: wgpu::StencilState::default(),
        bias: bias(key),
    }
}

fn bias(key: PipelineKey) -> wgpu::DepthBiasState {
    let is_caster = key.view.viewer == Viewer::Sun && key.kind.geometry().is_some();
    wgpu::DepthBiasState { slope_scale: if is_caster { -SLOPE_BIAS } else { 0.0 }, ..Default::default() }
}

pub fn primitive(geometry: GeometryKey) -> wgpu::PrimitiveState {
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

/// Of each buffer slot: the streams, an instance's three rows and its pose, and a vertex's two lists. Their locations
/// are numbered in that order.
pub fn attributes() -> Vec<Vec<wgpu::VertexAttribute>> {
    use wgpu::VertexFormat::{Float32x4, Uint32, Uint32x2};
    let others: [&[_]; 2] = [&[Float32x4, Float32x4, Float32x4, Uint32, Uint32], &[Uint32x2, Uint32x2]];
    let mut locations = 0..;
    let of_slot = |formats: &[wgpu::VertexFormat]| {
        let offsets = formats.iter().scan(0, |end, format| Some(std::mem::replace(end, *end + format.size())));
        let attribute =
            |((&format, offset), shader_location)| wgpu::VertexAttribute { format, offset, shader_location };
        formats.iter().zip(offsets).zip(&mut locations).map(attribute).collect()
    };
    STREAM_FORMATS.chunks(1).chain(others).map(of_slot).collect()
}

/// A stride of zero repeats one value. wgpu's points are one pixel wide, so each is an instance of a square instead:
/// the streams then step by instance, and the matrix stays the same.
pub fn vertex_layouts<'a>(
    kind: PassKind,
    attributes: &'a [Vec<wgpu::VertexAttribute>],
) -> Vec<Option<wgpu::VertexBufferLayout<'a>>> {
    let Some(geometry) = kind.geometry() else {
        return matches!(kind, PassKind::Grid | PassKind::Glyphs(_))
            .then_some(Some(MARKING_LAYOUT))
            .into_iter()
            .collect();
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
