//! The small pieces that the inspector's sections are made of.

use egui::{
    Align, Align2, Area, Button, Color32, DragValue, Id, Label, Layout, Margin, Rect, Response, RichText, Ui, Vec2,
    vec2,
};
use glam::{DMat4, DVec3};

use super::theme::{AMBER, FAINT, GAP, QUIET, TEXT, card};
use crate::app::command::Command;
use crate::app::session::Session;
use crate::explain::Language;
use crate::text::parse::parse_number;
use crate::text::{column, rough, short, without_dust};

/// Far beyond any scene, and far short of overflowing an `f32` matrix.
const LARGEST: f64 = 1e12;
const FIELD_WIDTH: f32 = 76.0;

/// A form of labelled rows.
pub fn form(ui: &mut Ui, id: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(64.0).spacing([6.0, 5.0]).show(ui, rows);
}

pub fn row<R>(ui: &mut Ui, label: &str, fields: impl FnOnce(&mut Ui) -> R) -> R {
    ui.weak(label);
    let result = ui.horizontal(fields).inner;
    ui.end_row();
    result
}

/// A number to drag or type, which changes by `speed` for each point dragged. `name` is what a screen reader says.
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

/// Dragging changes it by a share of itself, and it never reaches zero. Returns whether it changed.
pub fn positive(ui: &mut Ui, name: &str, value: &mut f64) -> bool {
    let mut edited = *value;
    let is_taken = number(ui, name, &mut edited, *value / 100.0).changed() && edited > 0.0;
    *value = if is_taken { edited } else { *value };
    is_taken
}

/// Returns whether it changed.
pub fn vector(ui: &mut Ui, name: &str, vector: &mut DVec3, speed: f64) -> bool {
    let field = |(axis, letter)| number(ui, &format!("{name} {letter}"), &mut vector[axis], speed).changed();
    ["x", "y", "z"].into_iter().enumerate().map(field).fold(false, |any, changed| any | changed)
}

/// Shown in degrees, and kept in radians. Returns whether it changed.
pub fn angle(ui: &mut Ui, name: &str, radians: &mut f64) -> bool {
    let mut degrees = radians.to_degrees();
    let changed = number(ui, name, &mut degrees, 0.3).changed();
    if changed {
        *radians = degrees.to_radians();
    }
    changed
}

/// One line of aligned numbers after a short label. Zeros are faint, so a matrix shows its shape.
/// Hovering shows every digit.
pub fn numbers(ui: &mut Ui, label: &str, values: &[f64]) -> Response {
    let font = egui::TextStyle::Monospace.resolve(ui.style());
    let mut line = egui::text::LayoutJob::default();
    let mut append =
        |text: String, color: Color32| line.append(&text, 0.0, egui::TextFormat::simple(font.clone(), color));
    append(format!("{label:8}"), QUIET);
    for value in without_dust(values) {
        append(format!("{:>10}", column(value, 9, 4)), if value == 0.0 { FAINT } else { TEXT });
    }
    ui.add(Label::new(line).extend()).on_hover_ui(|ui| _ = ui.monospace(format!("{values:?}")))
}

/// The line above [`numbers`].
pub fn heads(ui: &mut Ui, names: [&str; 4]) {
    let line = format!("{:8}{}", "", names.map(|name| format!("{name:>10}")).concat());
    ui.add(Label::new(RichText::new(line).monospace().color(QUIET)).extend());
}

/// On amber, if it is the step that the slider is at.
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

/// A matrix as it is written, under its name and the buttons that copy it.
pub fn matrix(ui: &mut Ui, name: &str, matrix: DMat4) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        ui.monospace(name);
        from_the_right(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            Language::ALL.into_iter().rev().for_each(|language| copy_button(ui, language, name, matrix));
            ui.label(RichText::new("copy ").small().color(FAINT));
        });
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        heads(ui, ["x", "y", "z", "w"]);
        (0..4).for_each(|row| _ = numbers(ui, "", &matrix.row(row).to_array()));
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

/// A card along the bottom of `room`, unless that is too small for one. Returns what is left of `room`.
pub fn bar(context: &egui::Context, name: &str, room: Rect, widest: f32, contents: impl FnOnce(&mut Ui)) -> Rect {
    const LEAST_ROOM: Vec2 = vec2(240.0, 260.0);
    if room.width() < LEAST_ROOM.x || context.content_rect().height() < LEAST_ROOM.y {
        return room;
    }
    bar_in_any_room(context, name, room, widest, contents)
}

pub fn bar_in_any_room(
    context: &egui::Context,
    name: &str,
    room: Rect,
    widest: f32,
    contents: impl FnOnce(&mut Ui),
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

/// Of a card's contents. Where `room` is too narrow for a word, the card sticks out of it.
pub fn card_width(room: Rect, widest: f32) -> f32 {
    const NARROWEST: f32 = 60.0;
    (room.width() - 4.0 * GAP).clamp(NARROWEST, widest)
}

pub fn from_the_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

/// Within [`from_the_right`], as much of `text` as the rest has left room for.
pub fn rest_of_row(ui: &mut Ui, text: RichText) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
}

/// It shows a `sign`, and a screen reader says its `name`. Returns whether it was clicked.
pub fn flat_button(ui: &mut Ui, sign: &str, name: &str, hint: &str) -> bool {
    let button = ui.add(Button::new(sign).frame_when_inactive(false)).on_hover_text(hint);
    name_for_screen_readers(&button, name);
    button.clicked()
}

/// A sentence that explains.
pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// For a control that shows no name of its own.
pub fn name_for_screen_readers(control: &Response, name: &str) {
    control.ctx.accesskit_node_builder(control.id, |node| node.set_label(name));
}

/// A button that runs `command`, and names its key in a tooltip.
pub fn command_button(ui: &mut Ui, label: &str, command: Command, session: &mut Session) {
    if ui.button(label).on_hover_text(command.tooltip()).clicked() {
        (command.run)(session);
    }
}
