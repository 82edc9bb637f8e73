//! The small widgets that the panel's sections and the bars share.

use egui::{
    Align, Align2, Area, Button, Color32, DragValue, Id, Label, Layout, Margin, Rect, Response, RichText, Ui, Vec2,
    vec2,
};
use glam::{DMat4, DVec3};

use super::theme::{AMBER, FAINT, GAP, QUIET, TEXT, card};
use crate::app::command::Command;
use crate::app::session::Session;
use crate::explain::Language;
use crate::scene::Bounds;
use crate::text::parse::parse_number;
use crate::text::{column, rough, short, snap_to_zero, to_f32_precision};

/// The largest magnitude that a number field accepts. It exceeds any scene, but cannot overflow an `f32` matrix.
const LARGEST: f64 = 1e12;
const FIELD_WIDTH: f32 = 76.0;

/// Lays out a two-column form. Fill it with [`row`].
pub fn form(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(64.0).spacing([6.0, 5.0]).show(ui, rows);
}

pub fn row<R>(ui: &mut Ui, label: &str, fields: impl FnOnce(&mut Ui) -> R) -> R {
    ui.weak(label);
    let result = ui.horizontal(fields).inner;
    ui.end_row();
    result
}

/// Shows a number to drag or type. It changes by `speed` for each point dragged, and a screen reader calls it `name`.
pub fn number(ui: &mut Ui, name: &str, value: &mut f64, speed: f64) -> Response {
    let field = DragValue::new(value).speed(speed).range(-LARGEST..=LARGEST).clamp_existing_to_range(false);
    let field = field
        .custom_formatter(|value, _| if value.abs() < 0.1 { rough(value) } else { short(value) })
        .custom_parser(parse_number)
        .update_while_editing(false);
    let response = ui.add_sized([FIELD_WIDTH, ui.spacing().interact_size.y], field);
    name_for_screen_readers(&response, name);
    response
}

/// Shows a number that must stay above zero. Dragging changes it by 1% for each point. Returns whether it changed.
pub fn positive(ui: &mut Ui, name: &str, value: &mut f64) -> bool {
    let mut edited = *value;
    let is_accepted = number(ui, name, &mut edited, *value / 100.0).changed() && edited > 0.0;
    if is_accepted {
        *value = edited;
    }
    is_accepted
}

/// Shows a number field for each component. Returns whether any of them changed.
pub fn vector(ui: &mut Ui, name: &str, vector: &mut DVec3, speed: f64) -> bool {
    let mut changed = false;
    for (axis, letter) in ["x", "y", "z"].into_iter().enumerate() {
        changed |= number(ui, &format!("{name} {letter}"), &mut vector[axis], speed).changed();
    }
    changed
}

/// Returns the drag speed for a field that holds a length: about the distance that one point spans at the target.
pub fn length_speed(session: &Session) -> f64 {
    session.state.rig.lens.height_at(session.state.rig.distance, session.viewport().aspect()) / 400.0
}

/// Shows an angle in degrees, and stores it in radians. Returns whether it changed.
pub fn angle(ui: &mut Ui, name: &str, radians: &mut f64) -> bool {
    let mut degrees = radians.to_degrees();
    let changed = number(ui, name, &mut degrees, 0.3).changed();
    if changed {
        *radians = degrees.to_radians();
    }
    changed
}

/// Shows one line of aligned numbers after a short label. Zeros are faint, so that a matrix's structure stands out. The
/// tooltip has every digit.
pub fn numbers(ui: &mut Ui, label: &str, values: &[f64]) -> Response {
    let font = egui::TextStyle::Monospace.resolve(ui.style());
    let mut line = egui::text::LayoutJob::default();
    let mut append =
        |text: String, color: Color32| line.append(&text, 0.0, egui::TextFormat::simple(font.clone(), color));
    append(format!("{label:8}"), QUIET);
    for value in snap_to_zero(values) {
        append(format!("{:>10}", column(value, 9, 4)), if value == 0.0 { FAINT } else { TEXT });
    }
    ui.add(Label::new(line).extend()).on_hover_ui(|ui| {
        ui.monospace(format!("{values:?}"));
    })
}

/// Shows the column headings for lines of [`numbers`].
pub fn column_headings(ui: &mut Ui, names: [&str; 4]) {
    let line = format!("{:8}{}", "", names.map(|name| format!("{name:>10}")).concat());
    ui.add(Label::new(RichText::new(line).monospace().color(QUIET)).extend());
}

/// Shows one step of the transform chain, highlighted if the space slider is at that step.
pub fn step<R>(ui: &mut Ui, name: &str, is_current: bool, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let backing = ui.painter().add(egui::Shape::Noop);
    let shown = ui.scope(contents);
    if is_current {
        let rect = shown.response.rect.with_max_x(ui.max_rect().right()).expand2(vec2(2.0, 0.5));
        ui.painter()
            .set(backing, egui::Shape::rect_filled(rect, 3.0, ui.visuals().selection.bg_fill.gamma_multiply(0.45)));
        shown.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Group, true, format!("lit: {name}")));
    }
    shown.inner
}

/// Shows a matrix row by row, under its name and the buttons that copy it.
pub fn matrix(ui: &mut Ui, name: &str, matrix: DMat4) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        ui.monospace(name);
        right_to_left(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for language in Language::ALL.into_iter().rev() {
                copy_button(ui, language, name, matrix);
            }
            ui.label(RichText::new("copy ").small().color(FAINT));
        });
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        column_headings(ui, ["x", "y", "z", "w"]);
        for row in 0..4 {
            numbers(ui, "", &matrix.row(row).to_array());
        }
    });
}

fn copy_button(ui: &mut Ui, language: Language, name: &str, matrix: DMat4) {
    let action = format!("Copy {name} as {}", language.name());
    let (copied, button) = (Id::unique("last copied"), Id::unique(&action));
    let is_on_clipboard = ui.data(|data| data.get_temp(copied)) == Some(button);
    let text = RichText::new(language.name()).small().color(if is_on_clipboard { AMBER } else { QUIET });
    let response = ui.add(egui::Button::new(text).small().frame_when_inactive(false)).on_hover_text(&action);
    name_for_screen_readers(&response, &action);
    if response.clicked() {
        ui.data_mut(|data| data.insert_temp(copied, button));
        ui.ctx().copy_text(language.source(name, matrix));
    }
}

/// Shows a card along the bottom of `room`, unless there is too little space. Returns the part of `room` above it.
pub fn bar<R>(
    context: &egui::Context,
    name: &str,
    room: Rect,
    widest: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> Rect {
    const LEAST_ROOM: Vec2 = vec2(240.0, 260.0);
    if room.width() < LEAST_ROOM.x || context.content_rect().height() < LEAST_ROOM.y {
        return room;
    }
    bar_in_any_room(context, name, room, widest, contents)
}

/// Does the same as [`bar`], however small `room` is.
pub fn bar_in_any_room<R>(
    context: &egui::Context,
    name: &str,
    room: Rect,
    widest: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> Rect {
    let area = Area::new(Id::unique(name)).pivot(Align2::CENTER_BOTTOM).fade_in(false);
    let shown = area.fixed_pos(room.center_bottom() - vec2(0.0, GAP)).show(context, |ui| {
        card().inner_margin(Margin::symmetric(9, 4)).show(ui, |ui| {
            ui.set_width(card_width(room, widest));
            contents(ui);
        })
    });
    room.with_max_y(shown.response.rect.top() + GAP / 2.0)
}

/// Returns the width for a card's contents. If `room` is too narrow for a word, the card sticks out of it.
pub fn card_width(room: Rect, widest: f32) -> f32 {
    const NARROWEST: f32 = 60.0;
    (room.width() - 4.0 * GAP).clamp(NARROWEST, widest)
}

pub fn right_to_left<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

/// Fills what is left of a [`right_to_left`] row with `text`, truncated to fit.
pub fn rest_of_row(ui: &mut Ui, text: RichText) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
}

/// Shows a frameless button with `sign` on it, which a screen reader calls `name`. Returns whether it was clicked.
pub fn flat_button(ui: &mut Ui, sign: &str, name: &str, hint: &str) -> bool {
    let button = ui.add(Button::new(sign).frame_when_inactive(false)).on_hover_text(hint);
    name_for_screen_readers(&button, name);
    button.clicked()
}

/// Shows an explanation in small, weak text.
pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// Sets the accessible name of a control that has no visible label. Tests find controls by this name too.
pub fn name_for_screen_readers(control: &Response, name: &str) {
    control.ctx.accesskit_node_builder(control.id, |node| node.set_label(name));
}

/// Shows a button that runs `command`, and names its key in a tooltip.
pub fn command_button(ui: &mut Ui, label: &str, command: Command, session: &mut Session) {
    if ui.button(label).on_hover_text(command.tooltip()).clicked() {
        (command.run)(session);
    }
}

/// Shows a checkbox for the setting that `command` toggles. A click runs the command.
pub fn command_checkbox(
    ui: &mut Ui,
    label: &str,
    mut is_on: bool,
    command: Command,
    session: &mut Session,
) -> Response {
    let response = ui.checkbox(&mut is_on, label);
    if response.changed() {
        (command.run)(session);
    }
    response
}

/// Formats the size of a box along each axis, as in `2 × 2 × 0`.
pub fn size_in_words(bounds: Bounds) -> String {
    let size = (bounds.max - bounds.min).max(DVec3::ZERO);
    to_f32_precision(size, 100.0 * size.max_element()).to_array().map(short).join(" × ")
}
