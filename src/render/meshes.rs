//! Vertices and indices on the GPU. Each attribute is a stream of its own, and a missing one costs nothing.

use std::cell::OnceCell;

use bytemuck::cast_slice;
use wgpu::{BufferUsages, VertexFormat};

use super::gpu::Gpu;
use crate::scene::{Color, Primitive, Scene, Topology};
use crate::world::Part;

/// In the order of the shader's locations: position, normal, two UV sets and colour.
pub const STREAM_FORMATS: [VertexFormat; 5] = [
    VertexFormat::Float32x3,
    VertexFormat::Float32x3,
    VertexFormat::Float32x2,
    VertexFormat::Float32x2,
    VertexFormat::Unorm16x4,
];

/// A missing stream reads one value for ever, from these places in [`DEFAULTS`]: zero, or white for a colour.
const DEFAULT_OFFSETS: [u64; 5] = [0, 0, 0, 0, 16];
const DEFAULTS: [Color; 3] = [[0; 4], [0; 4], [u16::MAX; 4]];

pub struct Meshes {
    by_mesh: Vec<Vec<Buffers>>,
    defaults: wgpu::Buffer,
}

struct Buffers {
    /// The streams, one after another.
    vertices: wgpu::Buffer,
    /// Points have none.
    indices: Option<wgpu::Buffer>,
    /// Made when a wireframe is first drawn: two indices for each of `indices`.
    edges: OnceCell<wgpu::Buffer>,
}

impl Meshes {
    pub fn upload(gpu: &Gpu, scene: &Scene) -> Self {
        let by_mesh = scene
            .meshes
            .iter()
            .map(|mesh| mesh.primitives.iter().map(|primitive| Buffers::upload(gpu, &mesh.name, primitive)).collect());
        let defaults = filled(gpu, BufferUsages::VERTEX, &[cast_slice(&DEFAULTS)], || "missing attributes".into());
        Self { by_mesh: by_mesh.collect(), defaults }
    }

    pub fn bind_vertices(&self, pass: &mut wgpu::RenderPass, part: &Part, primitive: &Primitive) {
        let mut offset = 0;
        for (slot, stream) in primitive.streams().into_iter().enumerate() {
            let bytes = offset..offset + stream.len() as u64;
            offset = bytes.end;
            let slice = match bytes.is_empty() {
                true => self.defaults.slice(DEFAULT_OFFSETS[slot]..),
                false => self.buffers(part).vertices.slice(bytes),
            };
            pass.set_vertex_buffer(slot as u32, slice);
        }
    }

    pub fn indices(&self, part: &Part) -> Option<&wgpu::Buffer> {
        self.buffers(part).indices.as_ref()
    }

    pub fn edges(&self, gpu: &Gpu, part: &Part, primitive: &Primitive) -> &wgpu::Buffer {
        self.buffers(part).edges.get_or_init(|| {
            let triangles = primitive.indices.as_chunks().0;
            let edges: Vec<[u32; 6]> = triangles.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            filled(gpu, BufferUsages::INDEX, &[cast_slice(&edges)], || "wireframe edges".into())
        })
    }

    fn buffers(&self, part: &Part) -> &Buffers {
        &self.by_mesh[part.mesh.0 as usize][part.primitive as usize]
    }
}

impl Buffers {
    fn upload(gpu: &Gpu, name: &str, primitive: &Primitive) -> Self {
        let vertices = filled(gpu, BufferUsages::VERTEX, &primitive.streams(), || format!("{name}: vertices"));
        let indices = (primitive.topology != Topology::Points).then(|| {
            filled(gpu, BufferUsages::INDEX, &[cast_slice(&primitive.indices)], || format!("{name}: indices"))
        });
        Self { vertices, indices, edges: OnceCell::new() }
    }
}

fn filled(gpu: &Gpu, usage: BufferUsages, pieces: &[&[u8]], name: impl FnOnce() -> String) -> wgpu::Buffer {
    let buffer = gpu.buffer(gpu.label(name).as_deref(), usage, pieces.iter().map(|piece| piece.len()).sum());
    let mut offset = 0;
    for piece in pieces {
        gpu.upload(&buffer, offset, piece);
        offset += piece.len();
    }
    buffer
}
