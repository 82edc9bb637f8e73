//! Camera gizmos: a small frustum for each of the file's cameras.

use super::commands::{Assets, Commands};
use super::overlay::OverlayInstances;
use crate::render::device::gpu::Gpu;
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::uniforms::render_origin;
use crate::scene::Topology;
use crate::world::{CameraGizmo, CameraGizmos};

/// A gizmo is eight edges, each a quad, and the triangle that marks its top.
const VERTEX_COUNT: u32 = 8 * 6 + 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GizmoPipeline {
    tests_depth: bool,
}

impl Pipeline for GizmoPipeline {
    fn label(self) -> String {
        "cameras".into()
    }

    fn describe(self, view: ViewKey, _: TargetKey) -> Description {
        let gizmos = Description::new(Shader::new("camera_gizmos"), "gizmo_vertex", Some("gizmo_fragment"));
        Description { vertices: OverlayInstances::VERTICES, tests_depth: self.tests_depth, ..gizmos }
            .with_constants(view.space_morph_constants())
            .blended(wgpu::BlendState::ALPHA_BLENDING)
    }
}

pub struct CameraGizmoPass(OverlayInstances);

impl CameraGizmoPass {
    pub fn new(gpu: &Gpu) -> Self {
        Self(OverlayInstances::new(gpu, "cameras"))
    }

    pub fn upload(&mut self, Assets { gpu, world, frame, .. }: Assets) {
        let (viewer, origin) = (frame.viewing_camera().view.eye(), render_origin(frame.viewing()));
        let gizmos = frame
            .shows_gizmos
            .then(|| CameraGizmos::of(world).all(frame.settings.gizmos(), viewer))
            .into_iter()
            .flatten();
        self.0.upload(gpu, gizmos.map(|CameraGizmo { eye, ahead, right, up, .. }| [eye - origin, ahead, right, up]));
    }

    pub fn draw<'a>(&'a self, commands: &mut Commands<'a>) {
        // With a depth test, the points of a sparse cloud would hide the cameras inside a room.
        let tests_depth = commands.assets.world.has(Topology::Triangles);
        self.0.draw(commands, GizmoPipeline { tests_depth }, VERTEX_COUNT);
    }
}
