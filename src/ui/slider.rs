//! The slider that carries a frozen camera's scene from space to space.

use egui::{Rect, RichText, Ui};

use super::guides::{describe, inset};
use super::theme::GAP;
use crate::app::FrameState;
use crate::app::camera::Space;
use crate::app::command;
use crate::app::session::{Freeze, Session};
use crate::ui::widgets::{bar_in_any_room, name_for_screen_readers};

const WIDEST: f32 = 560.0;
const NARROWEST: f32 = 220.0;

/// The part of `free` beside the inset, if the slider has room there.
pub fn room(context: &egui::Context, frame: &FrameState, free: Rect) -> Option<Rect> {
    let beside = inset(context, frame).map_or(free, |inset| free.with_min_x(inset.right()));
    (beside.width() >= NARROWEST + 4.0 * GAP).then_some(beside)
}

/// On a card of its own, at the bottom of `room`. Returns what is left of that.
pub fn float(context: &egui::Context, session: &mut Session, room: Rect) -> Rect {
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
    (ui.spacing_mut().button_padding.x, ui.spacing_mut().item_spacing.y, ui.spacing_mut().slider_rail_height) =
        (0.0, 1.0, 4.0);
    ui.vertical_centered(|ui| ui.label(describe(nearest, &camera)));
    ui.horizontal(|ui| {
        // The handle's centre stops short of the rail's ends by its radius, and should stop over the names.
        let radius = ui.spacing().interact_size.y / 2.5;
        ui.add_space(stop_width / 2.0 - radius);
        ui.spacing_mut().slider_width = width - stop_width + 2.0 * radius;
        rail(ui, freeze);
    });
    ui.horizontal(|ui| {
        for space in Space::ALL {
            if ui
                .add_sized(
                    [stop_width, 18.0],
                    egui::Button::selectable(
                        space == nearest,
                        RichText::new(space.name()).size(13_f32.min(stop_width / 4.4)),
                    )
                    .truncate(),
                )
                .on_hover_text(format!("{}, {}", command::NEXT_SPACE.shortcut(), command::PREVIOUS_SPACE.shortcut()))
                .clicked()
            {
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
