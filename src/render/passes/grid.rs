//! The ground grid that a model stands on.

use glam::DVec3;

use super::commands::{Assets, Commands};
use super::overlay::OverlayInstances;
use crate::render::device::gpu::Gpu;
use crate::render::frame::GroundGrid;
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::uniforms::render_origin;

/// The grid is one quad, made of two triangles.
const VERTEX_COUNT: u32 = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GridPipeline;

impl Pipeline for GridPipeline {
    fn label(self) -> String {
        "grid".into()
    }

    fn describe(self, view: ViewKey, _: TargetKey) -> Description {
        let grid = Description::new(Shader::new("grid"), "grid_vertex", Some("grid_fragment"));
        Description { vertices: OverlayInstances::VERTICES, ..grid }
            .with_constants(view.space_morph_constants())
            .blended(wgpu::BlendState::ALPHA_BLENDING)
    }
}

pub struct GridPass(OverlayInstances);

impl GridPass {
    pub fn new(gpu: &Gpu) -> Self {
        Self(OverlayInstances::new(gpu, "grid"))
    }

    pub fn upload(&mut self, Assets { gpu, frame, .. }: Assets) {
        let origin = render_origin(frame.viewing());
        let instance = |GroundGrid { axes, centre, radius, step, .. }| {
            let [across, along] = [axes.x_axis, axes.z_axis].map(|axis| (centre.dot(axis) / step).rem_euclid(10.0));
            [centre - origin, radius * axes.x_axis, radius * axes.z_axis, DVec3::new(across, along, radius / step)]
        };
        self.0.upload(gpu, frame.ground.map(instance));
    }

    pub fn draw<'a>(&'a self, commands: &mut Commands<'a>) {
        self.0.draw(commands, GridPipeline, VERTEX_COUNT);
    }
}
