//! Which objects a frame draws: those that its camera keeps, and for an observer the ghosts of the rest.

use glam::DMat4;

use super::device::gpu::Gpu;
use super::draw_list::DrawList;
use super::frame::{Culling, Frame, Observer, Shading};
use crate::cull::Boxes;
use crate::math::{Camera, Frustum};
use crate::scene::Topology;
use crate::world::{LINE_REACH, ObjectId, POINT_REACH, World, widened_frustum};

pub struct Visibility {
    pub kept: Batch,
    /// The same objects, in the order that an observer needs the blended ones.
    pub observed: Batch,
    pub ghosts: Batch,
    /// A flag for each object, used only while ghosts are found.
    is_kept: Vec<bool>,
}

/// Some objects, their draws, and their instances on the GPU.
pub struct Batch {
    ids: Vec<ObjectId>,
    pub list: DrawList,
    pub instances: wgpu::Buffer,
}

impl Visibility {
    pub fn new(gpu: &Gpu, world: &World) -> Self {
        let [kept, observed, ghosts] = [(); 3].map(|()| Batch::new(gpu, world));
        Self { kept, observed, ghosts, is_kept: Vec::new() }
    }

    pub fn cull(&mut self, world: &World, frame: &Frame) {
        match frame.style.culling {
            Culling::On => world.hierarchy().cull(&culling_frustum(world, frame), &mut self.kept.ids),
            Culling::Off => world.hierarchy().ids().clone_into(&mut self.kept.ids),
        }
    }

    pub fn build_draw_lists(&mut self, gpu: &Gpu, world: &World, frame: &Frame) {
        self.kept.build(gpu, world, &frame.shot.camera);
        let Some(observer) = &frame.observer else { return };
        // Once the scene is squished, it is looked into from the frozen camera's side.
        let sorter = if observer.morph.clipping() < 1.0 { &observer.shot.camera } else { &frame.shot.camera };
        self.kept.ids.clone_into(&mut self.observed.ids);
        self.observed.build(gpu, world, sorter);
        self.find_ghosts(world, observer);
        self.ghosts.build(gpu, world, sorter);
    }

    /// What the observer could see, and the camera has culled.
    fn find_ghosts(&mut self, world: &World, observer: &Observer) {
        self.ghosts.ids.clear();
        if observer.morph.clipping() == 1.0 {
            return;
        }
        let camera = &observer.shot.camera;
        let view_from_world = camera.view_from_world() * observer.morph.shown_from_world();
        let view_from_local = view_from_world * DMat4::from_translation(world.origin());
        world
            .hierarchy()
            .cull(&Frustum::new(camera.clip_from_view(), view_from_local, camera.clip), &mut self.ghosts.ids);

        self.is_kept.resize(world.objects().len(), false);
        self.kept.ids.iter().for_each(|&id| self.is_kept[id as usize] = true);
        self.ghosts.ids.retain(|&id| !self.is_kept[id as usize]);
        self.kept.ids.iter().for_each(|&id| self.is_kept[id as usize] = false);
    }
}

impl Batch {
    fn new(gpu: &Gpu, world: &World) -> Self {
        Self { ids: Vec::new(), list: DrawList::new(world), instances: instance_buffer(gpu, 0) }
    }

    fn build(&mut self, gpu: &Gpu, world: &World, camera: &Camera) {
        self.list.build(world, &self.ids, &camera.view);
        let bytes: &[u8] = bytemuck::cast_slice(self.list.instances());
        if self.instances.size() < bytes.len() as u64 {
            self.instances = instance_buffer(gpu, bytes.len().next_power_of_two());
        }
        gpu.queue.write_buffer(&self.instances, 0, bytes);
    }
}

fn instance_buffer(gpu: &Gpu, size: usize) -> wgpu::Buffer {
    gpu.buffer(Some("node of each instance"), wgpu::BufferUsages::VERTEX, size)
}

/// Whether culling keeps an object in `frame`, by the frame's own planes and kernel.
pub fn culling_keeps(world: &World, frame: &Frame, id: ObjectId) -> bool {
    let mut kept = Vec::new();
    Boxes::from_iter([world.hierarchy().get(id)]).cull(&culling_frustum(world, frame), &mut kept);
    !kept.is_empty()
}

/// The camera's frustum, measured as the boxes are, and widened for whatever is drawn with a width in pixels.
fn culling_frustum(world: &World, frame: &Frame) -> Frustum {
    let has_lines = world.has(Topology::Lines) || frame.style.shading == Shading::Wireframe;
    let reach = if world.has(Topology::Points) { POINT_REACH } else { f64::from(has_lines) * LINE_REACH };
    widened_frustum(&frame.shot.camera, world.origin(), reach)
}
