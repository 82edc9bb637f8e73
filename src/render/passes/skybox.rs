//! The skybox: the gradient, sky or environment behind everything. It is drawn after the opaque surfaces, so that only
//! the pixels that they leave are shaded.

use wgpu::{BlendComponent, BlendFactor, BlendState};

use super::commands::Commands;
use crate::math::ProjectionKind;
use crate::render::frame::Frame;
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::uniforms::plain_color;

/// Blends the new colour under what is there already.
const UNDER: BlendState = {
    let under = BlendComponent {
        src_factor: BlendFactor::OneMinusDstAlpha,
        dst_factor: BlendFactor::One,
        operation: wgpu::BlendOperation::Add,
    };
    BlendState { color: under, alpha: under }
};

/// The variants differ in how they keep off what is drawn already.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SkyboxPipeline {
    DepthTested,
    /// This is slower, but it also spares surfaces that have the far plane's own depth.
    BlendedUnder,
    /// This replaces both colour and depth.
    Overwriting,
}

impl Pipeline for SkyboxPipeline {
    fn label(self) -> String {
        "backdrop".into()
    }

    fn describe(self, view: ViewKey, _: TargetKey) -> Description {
        let skybox = Description::new(Shader::new("skybox"), "skybox_vertex", Some("skybox_fragment"))
            .with_constants([("SKYBOX", (view.skybox as u8).into())])
            .with_constants(view.ibl_constants());
        match self {
            Self::DepthTested => Description { writes_depth: false, ..skybox },
            Self::BlendedUnder => skybox.blended(UNDER),
            Self::Overwriting => Description { tests_depth: false, ..skybox },
        }
    }
}

/// Draws nothing if the background is one colour, or the view is an inset: clearing has painted those already.
pub fn draw(commands: &mut Commands) {
    let frame = commands.assets.frame;
    let is_inset = !commands.view.is_observer && frame.observer.is_some();
    if plain_color(frame.settings.background).is_none() && !is_inset {
        let pipeline = if may_touch_far(frame) { SkyboxPipeline::BlendedUnder } else { SkyboxPipeline::DepthTested };
        commands.draw_fullscreen(pipeline);
    }
}

/// Clears the colour and the depth of an inset's part of the picture.
pub fn clear_inset(commands: &mut Commands) {
    commands.draw_fullscreen(SkyboxPipeline::Overwriting);
}

/// Returns whether a surface may have the far plane's depth. A fitted far plane leaves a gap behind the scene, but the
/// depth buffer may be too coarse to resolve that gap.
fn may_touch_far(frame: &Frame) -> bool {
    /// Above this ratio of near to far, the last twentieth of a perspective range is hundreds of floats deep.
    const AMPLE_RATIO: f64 = 4e-4;
    let projection = frame.viewpoint.camera.projection;
    let is_fine =
        projection.kind() == ProjectionKind::Orthographic || projection.near() > AMPLE_RATIO * projection.far();
    let is_fitted = frame.viewpoint.has_fitted_planes && frame.observer.is_none();
    !(is_fitted && is_fine)
}
