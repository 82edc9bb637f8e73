//! Vertices and indices on the GPU. Each attribute is a stream of its own, and a missing one costs nothing.

use std::cell::OnceCell;

use bytemuck::cast_slice;
use wgpu::{BufferUsages, VertexFormat};

use crate::render::device::gpu::Gpu;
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

/// A buffer costs several kilobytes, so past this many primitives they share buffers of about this size. Until then
/// each has its own, which a capture shows under its name.
const MANY_PRIMITIVES: usize = 1000;
const SHARED_BYTES: usize = 4 << 20;

pub struct Meshes {
    /// Of each primitive of each mesh, in order.
    places: Vec<Place>,
    first_of_mesh: Vec<usize>,
    defaults: wgpu::Buffer,
}

/// Where a primitive is: a buffer and an offset in it.
struct Place {
    /// The streams, one after another.
    vertices: (wgpu::Buffer, u64),
    indices: (wgpu::Buffer, u64),
    /// Made when a wireframe is first drawn: two indices for each of `indices`.
    edges: OnceCell<wgpu::Buffer>,
}

impl Meshes {
    pub fn upload(gpu: &Gpu, scene: &Scene) -> Self {
        let (mut all, mut first_of_mesh) = (Vec::new(), Vec::new());
        for mesh in &scene.meshes {
            first_of_mesh.push(all.len());
            all.extend(mesh.primitives.iter().map(|primitive| (mesh.name.as_str(), primitive)));
        }
        let room = if all.len() > MANY_PRIMITIVES { SHARED_BYTES } else { 0 };
        let (mut places, mut rest) = (Vec::with_capacity(all.len()), all.as_slice());
        while !rest.is_empty() {
            let (sharing, later) = rest.split_at(count_that_fit(rest, room));
            places.extend(upload_together(gpu, sharing));
            rest = later;
        }
        let defaults =
            gpu.filled_buffer(BufferUsages::VERTEX, &[cast_slice(&DEFAULTS)], || "missing attributes".into());
        Self { places, first_of_mesh, defaults }
    }

    pub fn bind_vertices(&self, pass: &mut wgpu::RenderPass, part: &Part, primitive: &Primitive) {
        let (ref buffer, mut offset) = self.place(part).vertices;
        for (slot, stream) in primitive.streams().into_iter().enumerate() {
            let bytes = offset..offset + stream.len() as u64;
            offset = bytes.end;
            let slice =
                if bytes.is_empty() { self.defaults.slice(DEFAULT_OFFSETS[slot]..) } else { buffer.slice(bytes) };
            pass.set_vertex_buffer(slot as u32, slice);
        }
    }

    pub fn indices(&self, part: &Part) -> wgpu::BufferSlice<'_> {
        let (buffer, offset) = &self.place(part).indices;
        buffer.slice(offset..)
    }

    pub fn edges(&self, gpu: &Gpu, part: &Part, primitive: &Primitive) -> wgpu::BufferSlice<'_> {
        let upload = || {
            let triangles = primitive.indices.as_chunks().0;
            let edges: Vec<[u32; 6]> = triangles.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            gpu.filled_buffer(BufferUsages::INDEX, &[cast_slice(&edges)], || "wireframe edges".into())
        };
        self.place(part).edges.get_or_init(upload).slice(..)
    }

    fn place(&self, part: &Part) -> &Place {
        &self.places[self.first_of_mesh[part.mesh.0 as usize] + part.primitive as usize]
    }
}

/// A primitive, and its mesh's name.
type Named<'a> = (&'a str, &'a Primitive);

/// At least one.
fn count_that_fit(primitives: &[Named], mut room: usize) -> usize {
    let fits = |(_, primitive): &&Named| {
        room.checked_sub(primitive.vertex_bytes() + index_bytes(primitive).len()).inspect(|&left| room = left).is_some()
    };
    primitives.iter().take_while(fits).count().max(1)
}

fn upload_together(gpu: &Gpu, primitives: &[Named]) -> impl Iterator<Item = Place> {
    let name = |contents| match primitives {
        [(name, _)] => format!("{name}: {contents}"),
        _ => format!("{} and {} more: {contents}", primitives[0].0, primitives.len() - 1),
    };
    let streams: Vec<_> = primitives.iter().flat_map(|(_, primitive)| primitive.streams()).collect();
    let indices: Vec<_> = primitives.iter().map(|(_, primitive)| index_bytes(primitive)).collect();
    let mut vertices = (gpu.filled_buffer(BufferUsages::VERTEX, &streams, || name("vertices")), 0);
    let mut indices = (gpu.filled_buffer(BufferUsages::INDEX, &indices, || name("indices")), 0);
    primitives.iter().map(move |(_, primitive)| {
        let place = Place { vertices: vertices.clone(), indices: indices.clone(), edges: OnceCell::new() };
        vertices.1 += primitive.vertex_bytes() as u64;
        indices.1 += index_bytes(primitive).len() as u64;
        place
    })
}

/// Points are drawn without theirs.
fn index_bytes(primitive: &Primitive) -> &[u8] {
    if primitive.topology == Topology::Points { &[] } else { cast_slice(&primitive.indices) }
}
