//! The axis gizmo, which shows the world's axes as the camera sees them. A click on an axis looks from that side, and a
//! menu below it chooses the up axis.

use egui::{Align2, Area, Color32, FontId, Id, Margin, Popup, Pos2, Rect, RichText, Sense, Stroke, Ui, Vec2, vec2};
use glam::DVec3;

use super::theme::{AXES, GAP, GLASS, card};
use super::widgets::{command_checkbox, name_for_screen_readers};
use crate::app::command;
use crate::app::session::Session;
use crate::render::Grid;
use crate::text::short;

const ARM: f32 = 27.0;
const BALL: f32 = 8.5;
const ROOM_NEEDED: Vec2 = vec2(410.0, 280.0);

/// Each direction, with the index of its axis and its name.
const DIRECTIONS: [(DVec3, usize, &str); 6] = [
    (DVec3::X, 0, "+X"),
    (DVec3::NEG_X, 0, "−X"),
    (DVec3::Y, 1, "+Y"),
    (DVec3::NEG_Y, 1, "−Y"),
    (DVec3::Z, 2, "+Z"),
    (DVec3::NEG_Z, 2, "−Z"),
];

/// Shows the gizmo at the top right of `free`. It is hidden while the camera is frozen, when the scene has its own
/// axes.
pub fn show(context: &egui::Context, session: &mut Session, free: Rect) {
    if free.width() < ROOM_NEEDED.x || free.height() < ROOM_NEEDED.y || session.state.freeze.is_some() {
        return;
    }
    let area = Area::new(Id::unique("axes")).pivot(Align2::RIGHT_TOP).fixed_pos(free.right_top() + vec2(-GAP, GAP));
    area.fade_in(false).show(context, |ui| {
        ui.set_width(2.0 * (ARM + BALL + 3.0));
        ui.vertical_centered(|ui| {
            gizmo(ui, session);
            card().inner_margin(Margin::same(2)).show(ui, |ui| up_menu(ui, session));
        });
    });
}

fn gizmo(ui: &mut Ui, session: &mut Session) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(ui.available_width()), Sense::hover());
    let view = session.state.rig.view;
    let [front, side, top] = [command::FRONT, command::RIGHT, command::TOP].map(|command| command.shortcut());
    ui.painter().circle_filled(rect.center(), rect.width() / 2.0, GLASS.gamma_multiply(0.55));
    // Paint from back to front.
    let mut directions = DIRECTIONS;
    directions.sort_by(|one, other| other.0.dot(view.gaze()).total_cmp(&one.0.dot(view.gaze())));
    for (direction, axis, name) in directions {
        let at = rect.center() + ARM * vec2(direction.dot(view.right()) as f32, -direction.dot(view.up()) as f32);
        let response =
            ui.interact(Rect::from_center_size(at, Vec2::splat(2.0 * BALL)), Id::unique(name), Sense::click());
        let color = AXES[axis]
            .lerp_to_gamma(GLASS, if response.hovered() { 0.0 } else { 0.2 + 0.2 * direction.dot(view.gaze()) as f32 });
        ball(ui, [rect.center(), at], color, name.strip_prefix('+'));
        name_for_screen_readers(&response, &format!("look from {name}"));
        let tooltip = format!("Look from {name}. {front}, {side} and {top} are the front, the side and the top");
        if response.on_hover_text(tooltip).clicked() {
            // A second click looks from the opposite side.
            session.look_along(if view.gaze().abs_diff_eq(-direction, 1e-6) { direction } else { -direction });
        }
    }
}

/// Draws the ball at the end of an axis. A negative direction has no arm and no letter.
fn ball(ui: &Ui, arm @ [_, at]: [Pos2; 2], color: Color32, letter: Option<&str>) {
    let Some(letter) = letter else {
        ui.painter().circle(at, 0.7 * BALL, color.gamma_multiply(0.25), Stroke::new(1.2, color));
        return;
    };
    ui.painter().line_segment(arm, Stroke::new(2.0, color));
    ui.painter().circle_filled(at, BALL, color);
    ui.painter().text(at, Align2::CENTER_CENTER, letter, FontId::monospace(12.0), Color32::BLACK);
}

fn up_menu(ui: &mut Ui, session: &mut Session) {
    let name = DIRECTIONS.iter().find(|it| it.0 == session.state.rig.up).map_or("tilted", |it| it.2);
    let button = ui.add(
        egui::Button::new(RichText::new(format!("up {name} ▾")).small())
            .frame_when_inactive(false)
            .wrap_mode(egui::TextWrapMode::Extend),
    );
    name_for_screen_readers(&button, "up");
    let tooltip = format!("Which way is up in this model. {} tries the next", command::NEXT_UP.shortcut());
    Popup::menu(&button.on_hover_text(tooltip)).show(|ui| {
        ui.weak("Stand it upright, with up along");
        ui.horizontal(|ui| up_buttons(ui, session));
        if let Some(ground) = session.frame().ground {
            let label = format!("grid, in steps of {}", short(ground.step));
            let is_drawn = session.state.settings.grid == Grid::Drawn;
            command_checkbox(ui, &label, is_drawn, command::TOGGLE_GRID, session)
                .on_hover_text(command::TOGGLE_GRID.tooltip());
        }
    });
}

/// Shows a button for each of the six directions that can be up.
pub fn up_buttons(ui: &mut Ui, session: &mut Session) {
    for (up, _, name) in DIRECTIONS {
        if ui.selectable_label(session.state.rig.up == up, name).clicked() {
            session.set_up(up);
        }
    }
}
