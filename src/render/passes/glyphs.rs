//! The small frustums of the scene's cameras, all in one draw.

use glam::Vec3;

use super::assets::Assets;
use super::commands::Commands;
use super::pipeline_key::{DepthTest, PassKind};
use crate::render::device::gpu::Gpu;
use crate::render::resources::uniforms::anchor;
use crate::scene::Topology;
use crate::world::Glyph;

const LABEL: &str = "cameras";

pub struct Glyphs {
    instances: wgpu::Buffer,
    count: u32,
}

impl Glyphs {
    pub fn new(gpu: &Gpu) -> Self {
        Self { instances: gpu.buffer(Some(LABEL), wgpu::BufferUsages::VERTEX, 0), count: 0 }
    }

    /// Each is measured from this frame's anchor, as a model matrix is.
    pub fn upload(&mut self, Assets { gpu, world, frame, .. }: Assets) {
        let (viewer, anchor) = (frame.viewing_camera().view.eye(), anchor(frame.viewing_shot()));
        let instance = |Glyph { eye, ahead, right, up, .. }| [eye - anchor, ahead, right, up].map(|it| it.as_vec3());
        let glyphs = frame.shows_glyphs().then(|| world.glyphs(frame.style.glyphs, viewer));
        let instances: Vec<[Vec3; 4]> = glyphs.into_iter().flatten().map(instance).collect();
        self.count = instances.len() as u32;
        if self.count > 0 {
            gpu.refill(&mut self.instances, LABEL, bytemuck::cast_slice(&instances));
        }
    }

    pub fn draw<'a>(&'a self, commands: &mut Commands<'a>) {
        if self.count > 0 {
            commands.bind_vertices(0, self.instances.slice(..));
            // The discs of a sparse cloud would hide the cameras in a room.
            let depth = if commands.assets.world.has(Topology::Triangles) { DepthTest::On } else { DepthTest::Off };
            commands.draw_instances(PassKind::Glyphs(depth), self.count);
        }
    }
}
