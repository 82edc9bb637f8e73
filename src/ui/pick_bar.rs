//! The bars for the picked node, the hidden nodes, walking, and the prompt of the current tool.

use egui::{Rect, RichText, Ui};

use super::theme::{AMBER, PINK, QUIET};
use super::widgets::{bar, command_button, flat_button, positive, rest_of_row, right_to_left, size_in_words};
use crate::app::command;
use crate::app::session::{PickedNode, Selection, Session, Tool};
use crate::text::counted;

const WIDEST: f32 = 560.0;
const ROOM_FOR_ONE_ROW: f32 = 500.0;

/// Stacks the bars that apply at the bottom of `room`. Returns whether the Trace button was clicked.
pub fn show_bars(context: &egui::Context, session: &mut Session, mut room: Rect) -> bool {
    let mut wants_trace = false;
    if session.is_walking() {
        room = bar(context, "walk", room, WIDEST, |ui| ui.horizontal(|ui| walking(ui, session)));
    }
    if session.world.hidden().count() > 0 {
        room = bar(context, "hidden", room, 220.0, |ui| ui.horizontal(|ui| hidden(ui, session)));
    }
    if let Some(picked) = session.selection.node {
        room = bar(context, "pick", room, WIDEST, |ui| wants_trace = pick(ui, session, picked));
    }
    let prompt = match (session.tool, session.selection.world_point(&session.world)) {
        (Tool::Pick, _) => return wants_trace,
        (Tool::Land, _) => "Click the floor where you want to stand",
        (Tool::Measure, None) => "Click the point to measure from",
        (Tool::Measure, Some(_)) => "Click the point to measure to",
    };
    context.set_cursor_icon(egui::CursorIcon::Crosshair);
    bar(context, "prompt", room, 280.0, |ui| ui.vertical_centered(|ui| ui.colored_label(AMBER, prompt)));
    wants_trace
}

fn walking(ui: &mut Ui, session: &mut Session) {
    right_to_left(ui, |ui| {
        if flat_button(ui, "×", "stop walking", &command::TOGGLE_WALKING.tooltip_saying("Fly again")) {
            (command::TOGGLE_WALKING.run)(session);
        }
        if let Some(mut height) = session.state.navigation.walker().map(|walker| walker.eye_height) {
            if positive(ui, "eye height", &mut height) {
                session.set_eye_height(height);
            }
            ui.label(RichText::new("eye height (Q, E)").color(QUIET));
        }
        rest_of_row(ui, "W A S D walk, a drag looks, and Shift runs".into());
    });
}

fn hidden(ui: &mut Ui, session: &mut Session) {
    right_to_left(ui, |ui| {
        command_button(ui, "Show all", command::SHOW_ALL, session);
        rest_of_row(ui, RichText::new(counted(session.world.hidden().count() as u64, "node") + " hidden").color(QUIET));
    });
}

/// Shows the picked node's name, size and buttons, in two rows if one is too narrow. Returns whether Trace was clicked.
fn pick(ui: &mut Ui, session: &mut Session, picked: PickedNode) -> bool {
    let is_one_row = ui.available_width() > ROOM_FOR_ONE_ROW;
    let title = |ui: &mut Ui| {
        if flat_button(ui, "×", "drop the pick", &command::BACK_OUT.tooltip_saying("Drop the pick")) {
            session.selection = Selection::default();
        }
        let wants_trace = is_one_row && buttons(ui, session);
        ui.label(RichText::new(size_in_words(picked.bounds(&session.world))).color(QUIET).small())
            .on_hover_text("Its size along x, y and z");
        rest_of_row(ui, RichText::new(session.world.scene().node_name(picked.id)).color(PINK));
        wants_trace
    };
    ui.horizontal(|ui| right_to_left(ui, title)).inner
        || (!is_one_row && ui.horizontal(|ui| right_to_left(ui, |ui| buttons(ui, session))).inner)
}

/// Adds the pick's buttons from right to left. Returns whether Trace was clicked.
fn buttons(ui: &mut Ui, session: &mut Session) -> bool {
    ui.spacing_mut().item_spacing.x = 3.0;
    let wants_trace = ui.button("Trace").on_hover_text("Follow this point to its pixel, in the inspector").clicked();
    command_button(ui, "Measure", command::MEASURE, session);
    command_button(ui, "Isolate", command::ISOLATE_PICK, session);
    command_button(ui, "Hide", command::HIDE_PICK, session);
    command_button(ui, "Frame", command::FRAME_PICK, session);
    ui.add_space(4.0);
    wants_trace
}
