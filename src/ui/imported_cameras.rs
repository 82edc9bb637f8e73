//! The card for cameras that were pasted or found in a capture. It shows how the numbers were interpreted, what is
//! wrong with them, and which other readings fit.

use egui::{Align2, Area, AtomExt, Button, Id, Label, Rect, RichText, ScrollArea, Ui, vec2};

use super::theme::{AMBER, GAP, QUIET, TEXT, TROUBLE, card};
use super::widgets::{flat_button, name_for_screen_readers, note};
use crate::app::session::Session;
use crate::app::{ImportedCamera, ImportedCameras, command};
use crate::explain::{Handedness, Reading};

const WIDTH: f32 = 330.0;
/// If the free width is less than this, the card goes below the HUD.
const ROOM_BESIDE_HUD: f32 = 690.0;

enum CardAction {
    Choose { camera: usize, reading: usize },
    Close,
}

/// Shows the card at the top right of `free`. Returns the part of `free` that is left.
pub fn show(context: &egui::Context, session: &mut Session, free: Rect) -> Rect {
    let Some(imported) = &session.imported else { return free };
    let has_room = free.width() >= ROOM_BESIDE_HUD;
    let corner = free.right_top() + vec2(-GAP, if has_room { GAP } else { 156.0 });
    let room = (vec2(WIDTH.min(free.width() - 5.0 * GAP), free.bottom() - corner.y - 3.0 * GAP)).max(vec2(60.0, 40.0));
    let area = Area::new(Id::unique("imported cameras"))
        .pivot(Align2::RIGHT_TOP)
        .fixed_pos(corner)
        .default_size(room)
        .fade_in(false);
    let shown = area.show(context, |ui| {
        card().show(ui, |ui| {
            ui.set_max_size(room);
            ui.set_width(room.x);
            ScrollArea::vertical().min_scrolled_height(room.y).show(ui, |ui| contents(ui, imported)).inner
        })
    });
    match shown.inner.inner {
        Some(CardAction::Choose { camera, reading }) => session.choose_imported(camera, reading),
        Some(CardAction::Close) => session.imported = None,
        None => {}
    }
    if has_room { free.with_max_x(shown.response.rect.left()) } else { free }
}

fn contents(ui: &mut Ui, imported: &ImportedCameras) -> Option<CardAction> {
    let closed = heading(ui, &imported.title).then_some(CardAction::Close);
    for difference in &imported.differences {
        ui.colored_label(AMBER, difference);
    }
    let camera = cameras(ui, imported).map(|camera| CardAction::Choose { camera, reading: 0 });
    let ImportedCamera { place, explanation, .. } = imported.chosen();
    ui.label(explanation.kind_in_words(imported.chosen_reading()));
    if let Some(place) = place {
        note(ui, place);
    }
    if let Some(reading) = imported.chosen_reading() {
        rows(ui, reading);
    }
    findings(ui, imported);
    let reading = readings(ui, imported).map(|reading| CardAction::Choose { camera: imported.camera, reading });
    closed.or(camera).or(reading)
}

/// Shows the title and the close button. Returns whether that was clicked.
fn heading(ui: &mut Ui, title: &str) -> bool {
    let title = |ui: &mut Ui| ui.add(Label::new(RichText::new(title).heading().color(AMBER)).truncate());
    let cross =
        |ui: &mut Ui| flat_button(ui, "×", "close the camera's card", &command::BACK_OUT.tooltip_saying("Close"));
    egui::Sides::new().shrink_left().show(ui, title, cross).1
}

/// Shows a selectable row, with as much of `aside` as fits. Returns whether it was clicked.
fn option(ui: &mut Ui, is_chosen: bool, name: &str, aside: &str) -> bool {
    let atoms = (
        name,
        egui::Atom::grow(),
        RichText::new(aside).small().color(if is_chosen { TEXT } else { QUIET }).atom_shrink(true),
    );
    let button = Button::selectable(is_chosen, atoms).truncate().min_size(vec2(ui.available_width(), 0.0));
    let response = ui.add(button).on_hover_text(aside);
    name_for_screen_readers(&response, name);
    response.clicked()
}

/// Lists the cameras, if there are several. Returns the index of one that was clicked.
fn cameras(ui: &mut Ui, imported: &ImportedCameras) -> Option<usize> {
    if imported.cameras.len() < 2 {
        return None;
    }
    let mut clicked = None;
    for (index, camera) in imported.cameras.iter().enumerate() {
        let summary = camera.explanation.readings.first().map(Reading::summary).unwrap_or_default();
        if option(ui, index == imported.camera, &camera.name, &summary) {
            clicked = Some(index);
        }
    }
    clicked
}

/// Shows a reading's parameters as a table. A value's remark in brackets becomes its tooltip.
fn rows(ui: &mut Ui, reading: &Reading) {
    egui::Grid::new("reading").num_columns(2).min_row_height(0.0).spacing([10.0, 1.0]).show(ui, |ui| {
        for [label, value] in if reading.direction.is_some() { reading.rows() } else { reading.lens_rows() } {
            let (value, aside) = value.split_once(" (").map_or((&*value, None), |(value, aside)| (value, Some(aside)));
            ui.weak(label);
            let shown = ui.add(Label::new(value).truncate());
            if let Some(aside) = aside {
                shown.on_hover_text(aside.trim_end_matches(')'));
            }
            ui.end_row();
        }
    });
}

fn findings(ui: &mut Ui, imported: &ImportedCameras) {
    let (explanation, reading) = (&imported.chosen().explanation, imported.chosen_reading());
    let problems = reading.map_or(explanation.problems(), |reading| &reading.problems);
    ui.separator();
    for problem in problems {
        ui.colored_label(TROUBLE, problem.to_string());
    }
    if problems.is_empty() {
        ui.label(explanation.all_clear());
    }
    if let Some(cause) = &imported.refusal {
        ui.colored_label(TROUBLE, format!("The view has not changed, because {cause}."));
    }
    let Some(reading) = reading else { return };
    for remark in &reading.notes {
        note(ui, remark.to_string());
    }
    if reading.direction.is_some() && reading.pose.handedness() == Handedness::Left {
        note(ui, "The viewer is right-handed, so z is negated here.");
    }
    let kept = match (reading.direction, reading.lens) {
        (None, _) => "It is a lens alone, so the view has stayed where it was. ",
        (_, None) => "It has no lens, so the one that was in use is kept. ",
        _ => "",
    };
    note(ui, format!("{kept}{} shows its frustum in the scene.", command::TOGGLE_FREEZE.shortcut()));
}

/// Lists the chosen camera's readings, if there are several. Returns the index of one that was clicked.
fn readings(ui: &mut Ui, imported: &ImportedCameras) -> Option<usize> {
    let explanation = &imported.chosen().explanation;
    if explanation.readings.len() < 2 {
        return None;
    }
    ui.separator();
    ui.weak("The numbers fit each of these");
    let chosen = imported.chosen_reading()?.brief();
    let mut clicked = None;
    for (index, reading) in explanation.readings.iter().enumerate() {
        let name: Vec<_> = explanation.distinctions(reading).into_iter().map(|(_, value)| value).collect();
        let differences: Vec<_> = reading.brief().into_iter().filter(|part| !chosen.contains(part)).collect();
        if option(ui, index == imported.reading, &name.join(" · "), &differences.join("; ")) {
            clicked = Some(index);
        }
    }
    clicked
}
