//! What stands in the scene and is no part of it: the ground's grid, and the cameras' small frustums, each in one draw.

use glam::{DVec3, Vec3};

use super::assets::Assets;
use super::commands::Commands;
use super::pipeline_key::{DepthTest, PassKind};
use crate::render::device::gpu::Gpu;
use crate::render::frame::GroundGrid;
use crate::render::resources::uniforms::anchor;
use crate::scene::Topology;
use crate::world::CameraGizmo;

pub struct Markings {
    grid: Instances,
    gizmos: Instances,
}

/// Of four vectors each, as `grid.wgsl` and `gizmos.wgsl` name them.
struct Instances {
    label: &'static str,
    buffer: wgpu::Buffer,
    count: u32,
}

impl Markings {
    pub fn new(gpu: &Gpu) -> Self {
        let empty =
            |label| Instances { label, buffer: gpu.buffer(Some(label), wgpu::BufferUsages::VERTEX, 0), count: 0 };
        Self { grid: empty("grid"), gizmos: empty("cameras") }
    }

    /// Each is measured from this frame's anchor, as a model matrix is.
    pub fn upload(&mut self, Assets { gpu, world, frame, .. }: Assets) {
        let (viewer, anchor) = (frame.viewing_camera().view.eye(), anchor(frame.viewing()));
        let gizmos = frame.shows_gizmos.then(|| world.gizmos(frame.settings.gizmos(), viewer)).into_iter().flatten();
        self.gizmos.fill(gpu, gizmos.map(|CameraGizmo { eye, ahead, right, up, .. }| [eye - anchor, ahead, right, up]));
        let square = |GroundGrid { axes, centre, radius, step, .. }| {
            let [across, along] = [axes.x_axis, axes.z_axis].map(|axis| (centre.dot(axis) / step).rem_euclid(10.0));
            [centre - anchor, radius * axes.x_axis, radius * axes.z_axis, DVec3::new(across, along, radius / step)]
        };
        self.grid.fill(gpu, frame.ground.map(square).into_iter());
    }

    pub fn draw<'a>(&'a self, commands: &mut Commands<'a>) {
        self.grid.draw(commands, PassKind::Grid);
        // The discs of a sparse cloud would hide the cameras in a room.
        let depth = if commands.assets.world.has(Topology::Triangles) { DepthTest::On } else { DepthTest::Off };
        self.gizmos.draw(commands, PassKind::Glyphs(depth));
    }
}

impl Instances {
    fn fill(&mut self, gpu: &Gpu, instances: impl Iterator<Item = [DVec3; 4]>) {
        let instances: Vec<[Vec3; 4]> = instances.map(|vectors| vectors.map(DVec3::as_vec3)).collect();
        self.count = instances.len() as u32;
        if self.count > 0 {
            gpu.refill(&mut self.buffer, self.label, bytemuck::cast_slice(&instances));
        }
    }

    fn draw<'a>(&'a self, commands: &mut Commands<'a>, kind: PassKind) {
        if self.count > 0 {
            commands.bind_vertices(0, self.buffer.slice(..));
            commands.draw_instances(kind, self.count);
        }
    }
}
