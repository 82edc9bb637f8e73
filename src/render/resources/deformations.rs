//! The joints and morph targets that a block's vertices follow, as `deform.wgsl` reads them.

use bytemuck::cast_slice;
use wgpu::BufferUsages;

use super::bindings::{Layouts, bind_group};
use super::poses::Poses;
use crate::render::device::gpu::Gpu;
use crate::scene::{Deformation, Primitive};

pub struct Deformations {
    /// One more vertex stream: where each vertex's influences start and end, and where its displacements do.
    pub lists: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl Deformations {
    /// `None` for primitives that are rigid.
    pub fn upload(
        gpu: &Gpu,
        layouts: &Layouts,
        poses: &Poses,
        primitives: &[&Primitive],
        name: impl Fn(&'static str) -> String,
    ) -> Option<Self> {
        let all: Vec<&Deformation> = primitives.iter().map(|it| it.deformation.as_deref()).collect::<Option<_>>()?;
        let storage = |contents, bytes: fn(&Deformation) -> &[u8]| {
            let pieces: Vec<_> = all.iter().map(|deformation| bytes(deformation)).collect();
            gpu.filled_buffer(BufferUsages::STORAGE, &pieces, || name(contents))
        };
        let influences = storage("influences", |it| cast_slice(it.influences.items()));
        let displacements = storage("displacements", |it| cast_slice(it.displacements.items()));
        let buffers = [&influences, &displacements, &poses.joints.buffer, &poses.weights.buffer];
        let (label, bindings) = (gpu.label(|| name("deformation")), buffers.map(wgpu::Buffer::as_entire_binding));
        Some(Self {
            lists: gpu.filled_buffer(BufferUsages::VERTEX, &[cast_slice(&lists(primitives, &all))], || name("lists")),
            group: bind_group(gpu, label.as_deref(), &layouts.deformation, bindings),
        })
    }
}

fn lists(primitives: &[&Primitive], deformations: &[&Deformation]) -> Vec<[u32; 4]> {
    let (mut lists, mut first_influence, mut first_displacement) = (Vec::new(), 0, 0);
    for (primitive, Deformation { influences, displacements }) in primitives.iter().zip(deformations) {
        lists.extend((0..primitive.positions.len()).map(|vertex| {
            let (one, other) = (influences.range(vertex), displacements.range(vertex));
            let [start, end] = [one.start, one.end].map(|at| first_influence + at);
            [start, end, first_displacement + other.start, first_displacement + other.end]
        }));
        first_influence += influences.items().len() as u32;
        first_displacement += displacements.items().len() as u32;
    }
    lists
}
