//! The Matrices and Planes sections: each matrix of the transform chain, and the frustum's planes.

use egui::Ui;

use crate::app::camera::Space;
use crate::app::session::Session;
use crate::math::{Camera, Side};
use crate::render::wgpu_from_clip;
use crate::ui::widgets::{column_headings, matrix, note, numbers, step};

pub fn show_chain(ui: &mut Ui, session: &Session) {
    let (camera, current) = (&session.frame().resolved.camera, session.state.freeze.map(|freeze| freeze.space()));
    for space in Space::ALL {
        show_step(ui, session, space, current == Some(space));
        if space == Space::Clip {
            note(ui, "Those two, orthographic × squish, are one matrix:");
            matrix(ui, "clip_from_view", camera.clip_from_view());
        }
    }
    ui.separator();
    matrix(ui, "clip_from_world", camera.clip_from_world());
    matrix(ui, "wgpu_from_clip", wgpu_from_clip(camera));
    note(ui, "The vertex shader's last step, to the clip space that wgpu wants.");
}

/// Shows the matrix, or the divide, that takes a point into `space` from the space before it.
pub fn show_step(ui: &mut Ui, session: &Session, space: Space, is_current: bool) {
    let camera = &session.frame().resolved.camera;
    let factors = camera.projection.factors(camera.clip);
    let transform = match space {
        Space::World => {
            session.selection.object.map(|it| ("world_from_model", session.world.world_from_model(it).into()))
        }
        Space::View => Some(("view_from_world", camera.view_from_world())),
        Space::Squished => Some(("box_from_view", factors.box_from_view)),
        Space::Clip => Some(("clip_from_box", factors.clip_from_box)),
        Space::Ndc => {
            return step(ui, "divide", is_current, |ui| {
                ui.monospace("ndc = clip.xyz / clip.w");
            });
        }
        Space::Picture => Some(("pixel_from_ndc", camera.pixel_from_ndc())),
    };
    if let Some((name, transform)) = transform {
        step(ui, name, is_current, |ui| matrix(ui, name, transform));
    }
}

pub fn show_planes(ui: &mut Ui, camera: &Camera) {
    let frustum = camera.frustum();
    note(ui, "A world point is inside when a·x + b·y + c·z + d ≥ 0 for all six.");
    ui.spacing_mut().item_spacing.y = 1.0;
    column_headings(ui, ["a", "b", "c", "d"]);
    for side in Side::ALL {
        let plane = frustum.plane(side);
        numbers(ui, side.name(), &plane.normal.extend(plane.offset).to_array());
    }
}
