//! What is behind everything.

use super::commands::Commands;
use super::pipeline_key::{Beneath, PassKind};
use super::view_key::Viewer;
use crate::math::{Camera, ProjectionKind};
use crate::render::frame::Frame;
use crate::render::frame::Viewpoint;
use crate::render::resources::uniforms::plain_color;

/// Shades only the pixels that nothing solid has taken. Clearing has painted a plain background already.
pub fn fill_in(commands: &mut Commands) {
    let frame = commands.assets.frame;
    let is_inset = commands.view.viewer == Viewer::Camera && frame.observer.is_some();
    if plain_color(frame.settings.background).is_none() && !is_inset {
        commands.draw_alone(PassKind::Backdrop(if may_touch_far(commands) {
            Beneath::ByAlpha
        } else {
            Beneath::ByDepth
        }));
    }
}

/// A fitted far plane has room before it, unless depth is too coarse to show that.
fn may_touch_far(commands: &Commands) -> bool {
    /// Of near to far, in perspective. The last twentieth of the range is then hundreds of floats deep.
    const AMPLE_RATIO: f64 = 4e-4;
    let Frame { viewpoint: Viewpoint { has_fitted_planes, camera: Camera { projection, .. }, .. }, observer, .. } =
        commands.assets.frame;
    let is_fine =
        projection.kind() == ProjectionKind::Orthographic || projection.near() > AMPLE_RATIO * projection.far();
    let is_fitted = *has_fitted_planes && observer.is_none();
    !(is_fitted && is_fine)
}

/// Paints over an inset's part of the picture, depth and all.
pub fn clear_inset(commands: &mut Commands) {
    commands.draw_alone(PassKind::InsetBackdrop);
}
