//! The Camera section, which edits the view and the projection.

use egui::Ui;
use glam::DVec3;

use super::views;
use crate::app::camera::LensSettings;
use crate::app::command;
use crate::app::session::Session;
use crate::math::{Convention, DepthOrder, Fov, ProjectionKind, View};
use crate::render::{Culling, Shading};
use crate::text::snap_to_zero;
use crate::ui::axis_gizmo;
use crate::ui::theme::TROUBLE;
use crate::ui::widgets::{
    angle, command_checkbox, form, length_speed, name_for_screen_readers, number, positive, row, vector,
};

pub fn show(ui: &mut Ui, session: &mut Session) {
    form(ui, "camera", |ui| {
        row(ui, "projection", |ui| projection(ui, session));
        placement(ui, session);
        row(ui, "up", |ui| axis_gizmo::up_buttons(ui, session));
        let mut lens = session.state.rig.lens;
        lens_size(ui, &mut lens);
        clip_distances(ui, session, &mut lens);
        row(ui, "shift", |ui| shift(ui, &mut lens));
        row(ui, "clip space", |ui| convention(ui, &mut lens));
        if lens != session.state.rig.lens {
            session.set_lens(lens);
        }
        row(ui, "", |ui| switches(ui, session));
        row(ui, "shading", |ui| shading(ui, &mut session.state.settings.shading));
        if !session.world.scene().cameras.is_empty() {
            row(ui, "from file", |ui| views::menu(ui, session));
        }
    });
    if let Some(fault) = session.lens_error() {
        ui.colored_label(TROUBLE, format!("That was not taken, because {fault}."));
    }
}

fn projection(ui: &mut Ui, session: &mut Session) {
    for kind in [ProjectionKind::Perspective, ProjectionKind::Orthographic] {
        let is_current = session.state.rig.lens.kind == kind;
        if ui.selectable_label(is_current, kind.to_string()).clicked() && !is_current {
            (command::TOGGLE_PROJECTION.run)(session);
        }
    }
}

/// Shows the eye and the target. Editing one leaves the other where it is.
fn placement(ui: &mut Ui, session: &mut Session) {
    let (speed, rig) = (length_speed(session), &mut session.state.rig);
    let mut eye = rig.view.eye();
    let mut target = DVec3::from_slice(&snap_to_zero(&rig.target().to_array()).collect::<Vec<_>>());
    let eye_moved = row(ui, "eye", |ui| vector(ui, "eye", &mut eye, speed));
    let target_moved = row(ui, "target", |ui| vector(ui, "target", &mut target, speed));
    if (eye_moved || target_moved)
        && let Ok(view) = View::look_at(eye, target, rig.up)
    {
        rig.view = view;
        rig.distance = eye.distance(target);
        session.state.navigation.stop_walking();
    }
}

fn lens_size(ui: &mut Ui, lens: &mut LensSettings) {
    const NARROWEST: f64 = 0.001_f64.to_radians();
    let (label, fov) = match (lens.kind, &mut lens.fov) {
        (ProjectionKind::Orthographic, _) => {
            row(ui, "height", |ui| positive(ui, "height", &mut lens.height));
            return;
        }
        (_, Fov::Vertical(fov)) => ("degrees high", fov),
        (_, Fov::Horizontal(fov)) => ("degrees wide", fov),
    };
    row(ui, "fov", |ui| {
        if angle(ui, "field of view", fov) {
            *fov = fov.clamp(NARROWEST, std::f64::consts::PI - NARROWEST);
        }
        ui.weak(label);
    });
}

fn clip_distances(ui: &mut Ui, session: &Session, lens: &mut LensSettings) {
    let resolved = session.frame().resolved;
    let [near, far] =
        [resolved.camera.projection.near(), resolved.camera.projection.far()].map(|it| it - resolved.rig.pullback());
    let speed = length_speed(session);
    let linear_speed = (lens.kind == ProjectionKind::Orthographic).then_some(speed);
    row(ui, "near", |ui| clip_distance(ui, "near", &mut lens.near, near, linear_speed));
    row(ui, "far", |ui| {
        clip_distance(ui, "far", &mut lens.far, far, linear_speed);
        let mut is_infinite = far.is_infinite();
        if ui.add_enabled(linear_speed.is_none(), egui::Checkbox::new(&mut is_infinite, "infinite")).changed() {
            lens.far = is_infinite.then_some(f64::INFINITY);
        }
    });
}

/// Shows the near or far distance in use. Editing it, or unticking "fit", stops it from being fitted to the scene.
fn clip_distance(ui: &mut Ui, name: &str, given: &mut Option<f64>, in_use: f64, linear_speed: Option<f64>) {
    let mut value = in_use;
    ui.add_enabled_ui(in_use.is_finite(), |ui| {
        let field = number(ui, name, &mut value, linear_speed.unwrap_or(in_use / 100.0));
        // In perspective, a drag stops short of zero. A typed value is passed on, so that its error is reported.
        if linear_speed.is_none() && field.dragged() && value <= 0.0 {
            value = in_use;
        }
    });
    if value != in_use {
        *given = Some(value);
    }
    let mut is_fitted = given.is_none();
    let fit = ui.checkbox(&mut is_fitted, "fit").on_hover_text("Fit it to the scene in every frame");
    name_for_screen_readers(&fit, &format!("fit {name}"));
    if fit.changed() {
        *given = (!is_fitted).then_some(in_use);
    }
}

fn shift(ui: &mut Ui, lens: &mut LensSettings) {
    number(ui, "shift x", &mut lens.shift.x, 0.003);
    number(ui, "shift y", &mut lens.shift.y, 0.003);
}

fn convention(ui: &mut Ui, lens: &mut LensSettings) {
    ui.spacing_mut().item_spacing.x = 2.0;
    for &convention in Convention::ALL {
        ui.selectable_value(&mut lens.clip.convention, convention, convention.name());
    }
}

fn switches(ui: &mut Ui, session: &mut Session) {
    let is_reversed = session.state.rig.lens.clip.depth_order == DepthOrder::Reversed;
    command_checkbox(ui, "reverse-Z", is_reversed, command::TOGGLE_REVERSE_Z, session);
    command_checkbox(ui, "cull", session.state.settings.culling == Culling::On, command::TOGGLE_CULLING, session);
    command_checkbox(ui, "freeze", session.state.freeze.is_some(), command::TOGGLE_FREEZE, session);
}

fn shading(ui: &mut Ui, current: &mut Shading) {
    ui.spacing_mut().item_spacing.x = 1.0;
    for shading in Shading::ALL {
        ui.selectable_value(current, shading, shading.name());
    }
}
