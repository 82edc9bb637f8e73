//! The list of keys. It shows every command under its topic, after the mouse gestures of that topic.

use egui::{Align2, Area, Id, Order, RichText, ScrollArea, Ui};

use super::theme::{AMBER, GAP, GLASS, card};
use crate::app::command::{self, Topic};

/// The width that one column takes, in points.
const COLUMN_WIDTH: f32 = 400.0;

/// What the mouse and the held keys do. These are not commands, because they last as long as the user keeps them up.
const GESTURES: [(Topic, &str, &str); 7] = [
    (Topic::Open, "Drop a file", "Open it (not on Wayland)"),
    (Topic::Move, "Drag", "Orbit"),
    (Topic::Move, "Shift + drag", "Pan, as the middle button does"),
    (Topic::Move, "Wheel, pinch", "Zoom toward the cursor"),
    (Topic::Move, "W A S D, Q E", "Fly. Shift flies faster"),
    (Topic::Move, "Right drag", "Look. The wheel then sets the speed"),
    (Topic::Parts, "Click", "Pick a node and a point"),
];

pub fn show(context: &egui::Context) {
    let room = context.content_rect().size() - egui::Vec2::splat(4.0 * GAP);
    let column_count = ((room.x / COLUMN_WIDTH) as usize).clamp(1, 3);
    let area = Area::new(Id::unique("help")).order(Order::Foreground).anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
    area.default_size(room).show(context, |ui| {
        card().fill(GLASS.to_opaque()).inner_margin(18).show(ui, |ui| {
            ui.set_max_size(room.max(egui::Vec2::ZERO));
            ui.spacing_mut().item_spacing.x = 28.0;
            ScrollArea::both().show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    for topics in Topic::ALL.chunks(Topic::ALL.len() / column_count) {
                        column(ui, topics);
                    }
                });
            });
        })
    });
}

fn column(ui: &mut Ui, topics: &[Topic]) {
    ui.vertical(|ui| {
        // Both lists of a column give their keys the same width, so that the descriptions line up.
        for &topic in topics {
            ui.add(egui::Label::new(RichText::new(topic.heading()).heading().color(AMBER)).extend());
            egui::Grid::new(topic.heading()).min_col_width(84.0).spacing([12.0, 3.0]).show(ui, |ui| rows(ui, topic));
            if Some(&topic) != topics.last() {
                ui.add_space(10.0);
            }
        }
    });
}

fn rows(ui: &mut Ui, topic: Topic) {
    let mut row = |keys: &str, description: &str| {
        ui.label(keys);
        ui.weak(description);
        ui.end_row();
    };
    for (its_topic, gesture, description) in GESTURES {
        if its_topic == topic {
            row(gesture, description);
        }
    }
    for command in command::ALL {
        if command.topic == topic {
            row(&command.shortcut().to_string(), command.description);
        }
    }
}
