//! The slider that morphs a frozen camera's scene through the coordinate spaces, from world space to pixels.

use egui::{Rect, RichText, Ui};

use super::annotations::describe;
use super::theme::GAP;
use super::viewfinder::inset;
use super::widgets::{bar_in_any_room, name_for_screen_readers};
use crate::app::camera::Space;
use crate::app::session::{Freeze, Session};
use crate::app::{FrameState, command};

const WIDEST: f32 = 560.0;
const NARROWEST: f32 = 220.0;

/// Returns the part of `free` beside the inset, or `None` if that is too narrow for the slider.
pub fn room(context: &egui::Context, frame: &FrameState, free: Rect) -> Option<Rect> {
    let beside = inset(context, frame).map_or(free, |inset| free.with_min_x(inset.right()));
    (beside.width() >= NARROWEST + 4.0 * GAP).then_some(beside)
}

/// Shows the slider at the bottom of `room` while the camera is frozen. Returns the part of `room` above it.
pub fn show_bar(context: &egui::Context, session: &mut Session, room: Rect) -> Rect {
    if session.state.freeze.is_none() {
        return room;
    }
    bar_in_any_room(context, "spaces", room, WIDEST, |ui| show(ui, session, ui.available_width()))
}

pub fn show(ui: &mut Ui, session: &mut Session, width: f32) {
    let camera = session.frame().resolved.camera;
    let Some(freeze) = &mut session.state.freeze else { return };
    let stop_width = width / Space::ALL.len() as f32;
    let nearest = freeze.space();
    ui.set_width(width);
    ui.spacing_mut().item_spacing.x = 0.0;
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding.x = 0.0;
    ui.spacing_mut().slider_rail_height = 4.0;
    ui.vertical_centered(|ui| ui.label(describe(nearest, &camera)));
    ui.horizontal(|ui| {
        // The handle stops one radius short of each end of the rail. Lengthen the rail so that it stops over the names.
        let radius = ui.spacing().interact_size.y / 2.5;
        ui.add_space(stop_width / 2.0 - radius);
        ui.spacing_mut().slider_width = width - stop_width + 2.0 * radius;
        rail(ui, freeze);
    });
    ui.horizontal(|ui| {
        let keys = format!("{}, {}", command::NEXT_SPACE.shortcut(), command::PREVIOUS_SPACE.shortcut());
        for space in Space::ALL {
            let name = RichText::new(space.name()).size(13_f32.min(stop_width / 4.4));
            let button = egui::Button::selectable(space == nearest, name).truncate();
            if ui.add_sized([stop_width, 18.0], button).on_hover_text(&keys).clicked() {
                freeze.slide_to(space);
            }
        }
    });
}

fn rail(ui: &mut Ui, freeze: &mut Freeze) {
    const SNAP: f64 = 0.04;
    let mut position = freeze.position();
    let slider = egui::Slider::new(&mut position, 0.0..=Space::Picture.position()).show_value(false).smart_aim(false);
    let response = ui.add(slider.trailing_fill(true));
    name_for_screen_readers(&response, "space");
    if response.changed() {
        freeze.jump_to(if (position - position.round()).abs() < SNAP { position.round() } else { position });
    }
}
