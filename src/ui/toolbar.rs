//! The row of buttons at the top of the window. It has one for each command that declares a button.

use egui::{Area, Atom, Button, Id, Margin, Popup, Rect, Response, RichText, Ui, vec2};

use super::icons::{self, SIDE};
use super::theme::{AMBER, GAP, card};
use super::widgets::name_for_screen_readers;
use crate::app::command::{self, Command, Icon, ToolbarButton};
use crate::app::session::Session;
use crate::render::Shading;

const ROOM_FOR_ICONS: egui::Vec2 = vec2(310.0, 160.0);
const ROOM_FOR_LABELS: f32 = 860.0;

/// Shows the toolbar at the top left of `free`, and returns the room that is left below it.
///
/// `open` holds the commands whose panels are open. Their buttons are highlighted.
pub fn show(context: &egui::Context, session: &mut Session, free: Rect, open: &[Command]) -> Rect {
    if free.width() < ROOM_FOR_ICONS.x || free.height() < ROOM_FOR_ICONS.y {
        return free;
    }
    let area = Area::new(Id::unique("toolbar")).fixed_pos(free.left_top() + vec2(GAP, GAP)).fade_in(false);
    let shown = area.show(context, |ui| {
        card().inner_margin(Margin::same(3)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            ui.spacing_mut().button_padding = vec2(6.0, 3.0);
            ui.horizontal(|ui| buttons(ui, session, open, free.width()));
        })
    });
    free.with_min_y(shown.response.rect.bottom() - GAP / 2.0)
}

fn buttons(ui: &mut Ui, session: &mut Session, open: &[Command], width: f32) {
    let mut buttons: Vec<_> = command::ALL.iter().filter_map(|command| Some((command, command.button?))).collect();
    buttons.sort_by_key(|(_, button)| button.place);

    let mut group = 0;
    for (command, ToolbarButton { place, label, mut icon }) in buttons {
        if place / 10 != group {
            group = place / 10;
            ui.add(egui::Separator::default().spacing(7.0).shrink(3.0));
        }
        let is_on = (command.is_on)(session) || open.contains(command);
        if icon == Icon::Perspective && is_on {
            icon = Icon::Orthographic;
        }
        // A question mark needs no label.
        let shown_label = (width >= ROOM_FOR_LABELS && icon != Icon::Help).then_some(label);
        let response = button(ui, icon, shown_label, is_on).on_hover_ui(|ui| tooltip(ui, command));
        name_for_screen_readers(&response, label);

        // The key steps through the shadings, but the button has room to offer them all.
        if *command == command::NEXT_SHADING {
            Popup::menu(&response).show(|ui| {
                for shading in Shading::ALL {
                    ui.selectable_value(&mut session.state.settings.shading, shading, shading.name());
                }
            });
        } else if response.clicked() {
            (command.run)(session);
        }
    }
}

fn button(ui: &mut Ui, icon: Icon, label: Option<&str>, is_on: bool) -> Response {
    let icon_id = egui::IdSalt::new(icon as u8);
    let room_for_icon = Atom::custom(icon_id, vec2(SIDE, SIDE));
    let button = match label {
        Some(label) => Button::selectable(is_on, (room_for_icon, label)),
        None => Button::selectable(is_on, room_for_icon),
    };
    let shown = button.atom_ui(ui);
    if let Some(rect) = shown.rect(icon_id) {
        let color = ui.style().interact_selectable(&shown.response, is_on).text_color();
        icons::paint(icon, ui.painter(), rect.center(), color);
    }
    shown.response
}

fn tooltip(ui: &mut Ui, command: &Command) {
    ui.horizontal(|ui| {
        ui.label(command.description);
        ui.label(RichText::new(command.shortcut().to_string()).color(AMBER));
    });
}
