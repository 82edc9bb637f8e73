//! What is behind everything.

use super::commands::Commands;
use super::pipeline_key::{PassKind, Viewer};
use crate::render::frame::Background;

/// Shades only the pixels that nothing solid has taken. Clearing has painted a flat background already.
pub fn fill_in(commands: &mut Commands, viewer: Viewer) {
    let is_inset = viewer == Viewer::Camera && commands.frame.observer.is_some();
    if commands.frame.style.background == Background::Gradient && !is_inset {
        commands.draw_alone(viewer, PassKind::Backdrop, 3);
    }
}

/// Paints over an inset's part of the picture, depth and all.
pub fn clear_inset(commands: &mut Commands) {
    commands.draw_alone(Viewer::Camera, PassKind::InsetBackdrop, 3);
}
