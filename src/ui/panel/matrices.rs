//! The matrices of the chain, and the planes that are read from them.

use egui::Ui;

use crate::math::{Camera, ProjectionKind, Side};
use crate::render::wgpu_from_clip;
use crate::ui::widgets::{matrix, note, numbers};

pub fn show_chain(ui: &mut Ui, camera: &Camera) {
    let factors = camera.projection.factors(camera.clip);
    matrix(ui, "view_from_world", camera.view_from_world());
    matrix(ui, "clip_from_view", camera.clip_from_view());
    if camera.projection.kind() == ProjectionKind::Perspective {
        note(ui, "That is the product of these two: orthographic × squish.");
        matrix(ui, "clip_from_box", factors.clip_from_box);
        matrix(ui, "box_from_view", factors.box_from_view);
    } else {
        note(ui, "Orthographic is the box map alone, with no squish.");
    }
    matrix(ui, "pixel_from_ndc", camera.pixel_from_ndc());
    ui.separator();
    matrix(ui, "clip_from_world", camera.clip_from_world());
    matrix(ui, "wgpu_from_clip", wgpu_from_clip(camera));
    note(ui, "The vertex shader's last step, to the clip space that wgpu wants.");
}

pub fn show_planes(ui: &mut Ui, camera: &Camera) {
    let frustum = camera.frustum();
    note(ui, "A world point is inside when a·x + b·y + c·z + d ≥ 0 for all six.");
    ui.spacing_mut().item_spacing.y = 1.0;
    for side in Side::ALL {
        let plane = frustum.plane(side);
        numbers(ui, side.name(), &plane.normal.extend(plane.offset).to_array());
    }
}
