//! Smooths the edges of a finished picture, where there is no time to multisample it.

use wgpu::TextureView;

use super::encoder::{Encoder, Pass};
use super::pipeline_key::PassKind;
use super::view_key::{ViewKey, Viewer};
use crate::render::resources::bindings::{ViewBindings, ViewMaps};

pub fn draw(encoder: &mut Encoder, camera: &ViewBindings, jagged: &TextureView, picture: &TextureView) {
    let maps = ViewMaps { earlier_picture: Some(jagged), ..ViewMaps::default() };
    let view = encoder.assets.view(camera, ViewKey::bare(Viewer::Camera), &maps);
    encoder.begin(Pass { is_last: true, ..Pass::filter("anti-alias", picture) }, &view).draw_alone(PassKind::AntiAlias);
}
