//! Outlines and creases, found by screen-space edge detection in the depth prepass and blended over the opaque scene.

use super::commands::{Assets, Commands};
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::settings::{Edges, Shading};
use crate::scene::Topology;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EdgesPipeline;

impl Pipeline for EdgesPipeline {
    fn label(self) -> String {
        "edges".into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        Description { tests_depth: false, ..Description::fullscreen(Shader::new("edges"), "edges_fragment") }
            .blended(wgpu::BlendState::ALPHA_BLENDING)
    }
}

/// An observer sees the scene from elsewhere, so it gets no effect that is computed in the camera's screen space.
pub fn are_drawn(Assets { world, frame, .. }: Assets) -> bool {
    let is_wanted = frame.settings.edges == Edges::Drawn && frame.settings.shading == Shading::Lit;
    is_wanted && frame.observer.is_none() && world.has(Topology::Triangles)
}

pub fn draw(commands: &mut Commands) {
    if are_drawn(commands.assets) {
        commands.draw_fullscreen(EdgesPipeline);
    }
}
