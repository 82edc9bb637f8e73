//! Skinning and morph targets on the GPU, as `deform.wgsl` reads them. [`Poses`] holds the joint matrices and morph
//! weights, of which a frame sends those that have changed. [`Deformations`] holds what each vertex follows.

use std::collections::HashMap;
use std::ops::Range;

use bytemuck::{Pod, Zeroable, cast_slice};
use glam::{DAffine3, DVec3};
use wgpu::BufferUsages;

use super::bindings::{Layouts, bind_group};
use crate::render::device::gpu::Gpu;
use crate::scene::{Deformation, DeformerId, NodeId, Primitive};
use crate::world::{Placement, Revision, World};

/// Where a deformer's joints and weights begin, laid out as in `Deformed` in `deform.wgsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct PoseStart {
    joint: u32,
    weight: u32,
}

pub struct Poses {
    /// This has an entry for each deformer.
    pub starts: Vec<PoseStart>,
    pub joints: Mirrored<[[f32; 4]; 3]>,
    pub weights: Mirrored<f32>,
    revision: Revision,
}

/// A buffer, and a copy of it in which changes are gathered.
pub struct Mirrored<T> {
    pub buffer: wgpu::Buffer,
    copy: Vec<T>,
    changed: Vec<Range<usize>>,
}

impl Poses {
    /// The meshes of one figure share their joints.
    pub fn upload(gpu: &Gpu, world: &World) -> Self {
        let (scene, mut ends, mut shared) = (world.scene(), PoseStart::default(), HashMap::new());
        let ids = (0..scene.deformers.len() as u32).map(DeformerId);
        let start = |id| {
            let (deformer, origin) = (scene.deformer(id), mesh_of(world, id).1.to_array().map(f64::to_bits));
            let joints = deformer.skin.map_or(0, |skin| scene.skin(skin).len());
            let joint = *shared.entry((deformer.skin, origin)).or_insert_with(|| take(&mut ends.joint, joints));
            PoseStart { joint, weight: take(&mut ends.weight, deformer.weights.len()) }
        };
        let starts = ids.clone().map(start).collect();
        let (joints, weights) =
            (Mirrored::new(gpu, "joints", ends.joint), Mirrored::new(gpu, "morph_weights", ends.weight));
        let mut poses = Self { starts, joints, weights, revision: Revision::default() };
        poses.send(gpu, world, ids);
        poses
    }

    pub fn follow(&mut self, gpu: &Gpu, world: &World) {
        self.send(gpu, world, world.moves().posed_since(self.revision));
    }

    fn send(&mut self, gpu: &Gpu, world: &World, deformers: impl Iterator<Item = DeformerId>) {
        for id in deformers {
            let ((node, origin), start) = (mesh_of(world, id), self.starts[id.0 as usize]);
            let pose = world.pose(node);
            let rows = |&joint: &DAffine3| {
                let placement = Placement::new(joint * DAffine3::from_translation(origin));
                placement.rows_from(pose.pivot(origin)).map(Into::into)
            };
            self.joints.set(start.joint as usize, pose.joints.iter().map(rows));
            self.weights.set(start.weight as usize, pose.weights.iter().map(|&weight| weight as f32));
        }
        self.joints.flush(gpu);
        self.weights.flush(gpu);
        self.revision = world.moves().revision();
    }
}

/// Returns one of a deformer's nodes, and the origin of its mesh.
fn mesh_of(world: &World, id: DeformerId) -> (NodeId, DVec3) {
    let (scene, node) = (world.scene(), NodeId(world.scene().deformer(id).nodes.end - 1));
    (node, scene.node(node).mesh.map_or(DVec3::ZERO, |mesh| scene.mesh(mesh).origin))
}

fn take(end: &mut u32, count: usize) -> u32 {
    std::mem::replace(end, end.saturating_add(count as u32))
}

impl<T: Pod> Mirrored<T> {
    fn new(gpu: &Gpu, label: &str, count: u32) -> Self {
        let copy = vec![T::zeroed(); count as usize];
        Self {
            buffer: gpu.buffer(Some(label), BufferUsages::STORAGE, size_of_val(&copy[..])),
            copy,
            changed: Vec::new(),
        }
    }

    fn set(&mut self, start: usize, values: impl ExactSizeIterator<Item = T>) {
        /// A write of its own costs about as much as this many bytes.
        const GAP_BYTES: usize = 8 << 10;
        let range = start..start + values.len();
        if range.is_empty() || self.changed.last().is_some_and(|last| last.contains(&start) && last.end == range.end) {
            return;
        }
        for (slot, value) in self.copy[range.clone()].iter_mut().zip(values) {
            *slot = value;
        }
        match self.changed.last_mut() {
            Some(last) if (last.start..last.end + GAP_BYTES / size_of::<T>()).contains(&start) => {
                last.end = last.end.max(range.end);
            }
            _ => self.changed.push(range),
        }
    }

    fn flush(&mut self, gpu: &Gpu) {
        for range in self.changed.drain(..) {
            gpu.queue.write_buffer(&self.buffer, (range.start * size_of::<T>()) as u64, cast_slice(&self.copy[range]));
        }
    }
}

pub struct Deformations {
    /// This extra vertex stream says where each vertex's influences start and end, and where its displacements do.
    pub lists: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl Deformations {
    /// Returns `None` if the primitives are rigid.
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
