//! FXAA, which smooths the edges of a finished picture when there is no time to multisample it.

use wgpu::TextureView;

use super::encoder::{Encoder, Pass};
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FxaaPipeline;

impl Pipeline for FxaaPipeline {
    fn label(self) -> String {
        "fxaa".into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        Description::fullscreen(Shader::new("fxaa"), "fxaa_fragment")
    }
}

/// Filters `aliased` into `picture`. This is the last pass of a frame that has it.
pub fn draw(encoder: &mut Encoder, camera: &ViewBindings, aliased: &TextureView, picture: &TextureView) {
    let maps = ViewMaps { earlier_picture: Some(aliased), ..ViewMaps::default() };
    let view = encoder.assets.view(camera, ViewKey::unshaded(), &maps);
    let pass = Pass { is_last: true, ..Pass::fullscreen("anti-alias", picture) };
    encoder.begin(pass, &view).draw_fullscreen(FxaaPipeline);
}
