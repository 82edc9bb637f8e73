//! Vertices and indices on the GPU, packed into blocks so that many primitives are drawn with nothing bound between.
//!
//! Each attribute is a stream of its own, and a missing one costs nothing.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

use bytemuck::cast_slice;
use wgpu::{BufferSlice, BufferUsages, VertexFormat};

use super::bindings::Layouts;
use super::deformations::{Deformations, Poses};
use crate::render::device::gpu::Gpu;
use crate::scene::{Color, Primitive, Scene, Topology};
use crate::world::Cluster;

/// The streams are in the order of the shader's locations: position, normal, two UV sets, colour and tangent.
pub const STREAM_FORMATS: [VertexFormat; Primitive::STREAMS] = [
    VertexFormat::Float32x3,
    VertexFormat::Float32x3,
    VertexFormat::Float32x2,
    VertexFormat::Float32x2,
    VertexFormat::Unorm16x4,
    VertexFormat::Float32x4,
];

/// A missing stream has a stride of zero, and reads its value from these places in [`DEFAULTS`]: zero, or white for a colour.
const DEFAULT_OFFSETS: [u64; Primitive::STREAMS] = [0, 0, 0, 0, 16, 0];
const DEFAULTS: [Color; 3] = [[0; 4], [0; 4], [u16::MAX; 4]];

/// A block holds at most this many bytes, except that a larger primitive has a block to itself.
const BLOCK_BYTES: usize = 16 << 20;
/// In a scene with no more primitives than this, each has its own block, which a capture then shows under its name.
const FEW_PRIMITIVES: usize = 8;

pub struct Meshes {
    blocks: Vec<Block>,
    /// This has an entry for each primitive of each mesh, in order.
    locations: Vec<BlockLocation>,
    first_of_mesh: Vec<usize>,
    defaults: wgpu::Buffer,
}

#[derive(Clone, Copy, Debug)]
pub struct BlockLocation {
    pub block: u32,
    /// This is where a primitive starts among its block's indices; or for points, which have none, among its vertices.
    pub first: u32,
}

/// Primitives that have the same topology and the same streams, and are all rigid or all not.
struct Block {
    /// Each entry is a primitive's mesh, and its index in that mesh.
    members: Vec<(usize, usize)>,
    vertices: wgpu::Buffer,
    streams: [Range<u64>; Primitive::STREAMS],
    indices: wgpu::Buffer,
    deformations: Option<Deformations>,
    /// This is made when a wireframe is first drawn, and has two indices for each of `indices`.
    edges: OnceCell<wgpu::Buffer>,
}

/// A block that is being filled.
#[derive(Default)]
struct BlockPlan {
    members: Vec<(usize, usize)>,
    bytes: usize,
    end: u32,
}

impl Meshes {
    pub fn upload(gpu: &Gpu, layouts: &Layouts, poses: &Poses, scene: &Scene) -> Self {
        let (plans, locations) = plan_blocks(scene);
        let starts =
            scene.meshes.iter().scan(0, |end, mesh| Some(std::mem::replace(end, *end + mesh.primitives.len())));
        Self {
            blocks: plans.into_iter().map(|plan| Block::upload(gpu, layouts, poses, scene, plan.members)).collect(),
            locations,
            first_of_mesh: starts.collect(),
            defaults: gpu.filled_buffer(BufferUsages::VERTEX, &[cast_slice(&DEFAULTS)], || "missing attributes".into()),
        }
    }

    pub fn location(&self, cluster: &Cluster) -> BlockLocation {
        self.locations[self.first_of_mesh[cluster.mesh.0 as usize] + cluster.primitive as usize]
    }

    pub fn streams(&self, block: u32) -> [BufferSlice<'_>; Primitive::STREAMS] {
        let Block { vertices, streams, .. } = &self.blocks[block as usize];
        std::array::from_fn(|slot| match streams[slot].clone() {
            bytes if bytes.is_empty() => self.defaults.slice(DEFAULT_OFFSETS[slot]..),
            bytes => vertices.slice(bytes),
        })
    }

    pub fn deformations(&self, block: u32) -> Option<&Deformations> {
        self.blocks[block as usize].deformations.as_ref()
    }

    pub fn indices(&self, block: u32) -> BufferSlice<'_> {
        self.blocks[block as usize].indices.slice(..)
    }

    pub fn edges(&self, gpu: &Gpu, scene: &Scene, block: u32) -> BufferSlice<'_> {
        let Block { members, edges, .. } = &self.blocks[block as usize];
        let upload = || {
            let indices = joined_indices(&primitives(scene, members));
            let edges: Vec<[u32; 6]> = indices.as_chunks().0.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
            gpu.filled_buffer(BufferUsages::INDEX, &[cast_slice(&edges)], || "wireframe edges".into())
        };
        edges.get_or_init(upload).slice(..)
    }
}

fn plan_blocks(scene: &Scene) -> (Vec<BlockPlan>, Vec<BlockLocation>) {
    let all = scene.meshes.iter().enumerate().flat_map(|(mesh, it)| (0..it.primitives.len()).map(move |at| (mesh, at)));
    let room = if all.clone().nth(FEW_PRIMITIVES).is_some() { BLOCK_BYTES } else { 0 };
    let (mut plans, mut open) = (Vec::<BlockPlan>::new(), HashMap::new());
    let location = |(mesh, number): (usize, usize)| {
        let primitive = &scene.meshes[mesh].primitives[number];
        let deformation = primitive.deformation.as_ref().map(|it| it.bytes());
        let bytes = primitive.vertex_bytes() + size_of_val(&primitive.indices[..]) + deformation.unwrap_or(0);
        let kind = (primitive.topology, primitive.streams().map(<[u8]>::is_empty), deformation.is_some());
        let block = open.entry(kind).or_insert(usize::MAX);
        if plans.get(*block).is_none_or(|plan| plan.bytes + bytes > room) {
            *block = plans.len();
            plans.push(BlockPlan::default());
        }
        let (plan, count) = (&mut plans[*block], primitive.indices.len() as u32);
        plan.members.push((mesh, number));
        plan.bytes += bytes;
        plan.end += count;
        BlockLocation { block: *block as u32, first: plan.end - count }
    };
    let locations = all.map(location).collect();
    (plans, locations)
}

impl Block {
    fn upload(gpu: &Gpu, layouts: &Layouts, poses: &Poses, scene: &Scene, members: Vec<(usize, usize)>) -> Self {
        let name = |contents| match (&scene.meshes[members[0].0].name, members.len() - 1) {
            (first, 0) => format!("{first}: {contents}"),
            (first, more) => format!("{first} and {more} more: {contents}"),
        };
        let (primitives, mut pieces, mut end) = (primitives(scene, &members), Vec::new(), 0);
        let streams = std::array::from_fn(|slot| {
            let start = end;
            for stream in primitives.iter().map(|primitive| primitive.streams()[slot]).filter(|it| !it.is_empty()) {
                pieces.push(stream);
                end += stream.len() as u64;
            }
            start..end
        });
        let vertices = gpu.filled_buffer(BufferUsages::VERTEX, &pieces, || name("vertices"));
        let indices =
            gpu.filled_buffer(BufferUsages::INDEX, &[cast_slice(&joined_indices(&primitives))], || name("indices"));
        let deformations = Deformations::upload(gpu, layouts, poses, &primitives, name);
        Self { members, vertices, streams, indices, deformations, edges: OnceCell::new() }
    }
}

fn primitives<'a>(scene: &'a Scene, members: &[(usize, usize)]) -> Vec<&'a Primitive> {
    members.iter().map(|&(mesh, number)| &scene.meshes[mesh].primitives[number]).collect()
}

/// Returns the indices counted from the block's first vertex, since OpenGL ES 3.1 cannot add a base vertex as it draws.
fn joined_indices<'a>(primitives: &[&'a Primitive]) -> Cow<'a, [u32]> {
    match primitives {
        [first, ..] if first.topology == Topology::Points => Cow::Borrowed(&[]),
        [only] => Cow::Borrowed(&only.indices),
        _ => {
            let bases =
                primitives.iter().scan(0, |end, it| Some(std::mem::replace(end, *end + it.positions.len() as u32)));
            primitives
                .iter()
                .zip(bases)
                .flat_map(|(it, base)| it.indices.iter().map(move |index| base + index))
                .collect()
        }
    }
}
