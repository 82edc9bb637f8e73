//! The card of a camera that was pasted or captured: how it is read, what is wrong with it, and how else it could be.

use egui::{Align2, Area, AtomExt, Button, Id, Label, Rect, RichText, ScrollArea, Ui, vec2};

use super::theme::{AMBER, GAP, QUIET, TEXT, TROUBLE, card};
use super::widgets::{flat_button, name_for_screen_readers, note};
use crate::app::command;
use crate::app::session::Session;
use crate::app::{ImportedCamera, ImportedCameras};
use crate::explain::{Handedness, Reading};

const WIDTH: f32 = 330.0;
/// In less than this, the card goes below the overlay.
const ROOM_BESIDE_OVERLAY: f32 = 690.0;

enum Choice {
    Take { camera: usize, reading: usize },
    Close,
}

/// At the top right of `free`. Returns what it leaves of that.
pub fn show(context: &egui::Context, session: &mut Session, free: Rect) -> Rect {
    let Some(offer) = &session.imported else { return free };
    let has_room = free.width() >= ROOM_BESIDE_OVERLAY;
    let corner = free.right_top() + vec2(-GAP, if has_room { GAP } else { 156.0 });
    let room = (vec2(WIDTH.min(free.width() - 5.0 * GAP), free.bottom() - corner.y - 3.0 * GAP)).max(vec2(60.0, 40.0));
    let area =
        Area::new(Id::unique("offer")).pivot(Align2::RIGHT_TOP).fixed_pos(corner).default_size(room).fade_in(false);
    let shown = area.show(context, |ui| {
        card().show(ui, |ui| {
            ui.set_max_size(room);
            ui.set_width(room.x);
            ScrollArea::vertical().min_scrolled_height(room.y).show(ui, |ui| contents(ui, offer)).inner
        })
    });
    match shown.inner.inner {
        Some(Choice::Take { camera, reading }) => session.choose_imported(camera, reading),
        Some(Choice::Close) => session.imported = None,
        None => {}
    }
    if has_room { free.with_max_x(shown.response.rect.left()) } else { free }
}

fn contents(ui: &mut Ui, offer: &ImportedCameras) -> Option<Choice> {
    let closed = heading(ui, &offer.title).then_some(Choice::Close);
    offer.differences.iter().for_each(|difference| _ = ui.colored_label(AMBER, difference));
    let camera = cameras(ui, offer).map(|camera| Choice::Take { camera, reading: 0 });
    let ImportedCamera { place, explanation, .. } = offer.chosen();
    ui.label(explanation.kind_in_words(offer.chosen_reading()));
    place.iter().for_each(|place| note(ui, place));
    offer.chosen_reading().into_iter().for_each(|reading| rows(ui, reading));
    findings(ui, offer);
    let reading = readings(ui, offer).map(|reading| Choice::Take { camera: offer.camera, reading });
    closed.or(camera).or(reading)
}

/// Returns whether it was closed.
fn heading(ui: &mut Ui, title: &str) -> bool {
    let title = |ui: &mut Ui| _ = ui.add(Label::new(RichText::new(title).heading().color(AMBER)).truncate());
    let cross =
        |ui: &mut Ui| flat_button(ui, "×", "close the camera's card", &command::BACK_OUT.tooltip_saying("Close"));
    egui::Sides::new().shrink_left().show(ui, title, cross).1
}

/// A line that can be chosen, with as much of `aside` as fits. Returns whether it was.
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

fn cameras(ui: &mut Ui, offer: &ImportedCameras) -> Option<usize> {
    let offered = |&(index, ImportedCamera { name, explanation, .. }): &(usize, &ImportedCamera)| {
        option(ui, index == offer.camera, name, &explanation.readings.first().map(Reading::summary).unwrap_or_default())
    };
    let cameras = offer.cameras.iter().enumerate().filter(|_| offer.cameras.len() > 1);
    cameras.filter(offered).last().map(|(index, _)| index)
}

fn rows(ui: &mut Ui, reading: &Reading) {
    egui::Grid::new("reading").num_columns(2).min_row_height(0.0).spacing([10.0, 1.0]).show(ui, |ui| {
        for [label, value] in if reading.direction.is_some() { reading.rows() } else { reading.lens_rows() } {
            let (value, aside) = value.split_once(" (").map_or((&*value, None), |(value, aside)| (value, Some(aside)));
            ui.weak(label);
            let shown = ui.add(Label::new(value).truncate());
            aside.map(|aside| shown.on_hover_text(aside.trim_end_matches(')')));
            ui.end_row();
        }
    });
}

fn findings(ui: &mut Ui, offer: &ImportedCameras) {
    let (explanation, reading) = (&offer.chosen().explanation, offer.chosen_reading());
    let problems = reading.map_or(explanation.problems(), |reading| &reading.problems);
    ui.separator();
    problems.iter().for_each(|problem| _ = ui.colored_label(TROUBLE, problem.to_string()));
    if problems.is_empty() {
        ui.label(explanation.all_clear());
    }
    if let Some(cause) = &offer.refusal {
        ui.colored_label(TROUBLE, format!("The view has not changed, because {cause}."));
    }
    let Some(reading) = reading else { return };
    reading.notes.iter().for_each(|it| note(ui, it.to_string()));
    if reading.direction.is_some() && reading.pose.handedness() == Handedness::Left {
        note(ui, "The viewer is right-handed, so z is negated here.");
    }
    let kept = match (reading.direction, reading.lens) {
        (None, _) => "It is a lens alone, so the view has stayed where it was. ",
        (_, None) => "It has no lens, so the one that was in use is kept. ",
        _ => "",
    };
    note(ui, format!("{kept}F shows its frustum in the scene."));
}

fn readings(ui: &mut Ui, offer: &ImportedCameras) -> Option<usize> {
    let explanation = Some(&offer.chosen().explanation).filter(|it| it.readings.len() > 1)?;
    ui.separator();
    ui.weak("The numbers fit each of these");
    let chosen = offer.chosen_reading()?.brief();
    let offered = |&(index, reading): &(usize, &Reading)| {
        let name: Vec<_> = explanation.distinctions(reading).into_iter().map(|(_, value)| value).collect();
        let differences: Vec<_> = reading.brief().into_iter().filter(|part| !chosen.contains(part)).collect();
        option(ui, index == offer.reading, &name.join(" · "), &differences.join("; "))
    };
    explanation.readings.iter().enumerate().filter(offered).last().map(|(index, _)| index)
}
