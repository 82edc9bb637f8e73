//! The list of keys, by what one wants to do.

use egui::{Align2, Area, Id, Order, RichText, ScrollArea, Ui};

use super::theme::{AMBER, GAP, GLASS, card};

type Task = (&'static str, &'static [(&'static str, &'static str)]);

const ROOM_FOR_TWO_COLUMNS: f32 = 900.0;

const OPEN: Task = (
    "Open a model",
    &[
        ("Ctrl+O", "Choose a file. It reloads when it changes"),
        ("Drop a file", "The same, but not on Wayland"),
        ("Ctrl+←, Ctrl+→; F5", "Its neighbours in the folder; reload it"),
        ("U", "Another way up"),
        ("X", "The grid"),
    ],
);
const MOVE: Task = (
    "Get around",
    &[
        ("Drag; Shift + drag", "Orbit; pan, as the middle button does"),
        ("Wheel, pinch", "Zoom toward the cursor"),
        ("W A S D, Q E; Shift", "Fly; faster"),
        ("Right drag", "Look; the wheel then sets the speed"),
        ("G", "Walk, from a point that you click"),
        ("1, 3, 7; with Ctrl", "Front, side, top; their opposites"),
        ("Home; 0", "Frame all; back to the first view"),
    ],
);
const PARTS: Task = (
    "Look at its parts",
    &[
        ("Click; Esc", "Pick a node and a point; drop them"),
        ("Enter", "Frame the pick"),
        ("L", "Measure from it"),
        ("H; Shift+H; Alt+H", "Hide it; hide all else; show all"),
        ("M", "Next shading"),
    ],
);
const CAMERA: Task = (
    "See the camera at work",
    &[
        ("P", "Perspective or orthographic"),
        ("F", "Freeze the camera, and fly outside it"),
        ("Page Down, Page Up", "Then: the next space, the one before"),
        ("V", "Next clip space"),
        ("R", "Reverse-Z"),
        ("C", "Culling on or off"),
        ("O", "Occlusion culling on or off"),
        ("Tab", "Inspector"),
        ("Ctrl+V", "Become a pasted matrix, or pasted flags"),
    ],
);
const PLAY: Task = (
    "Play clips, and visit cameras",
    &[
        ("Space; N", "Play or pause; next clip"),
        ("Comma, full stop", "A frame back, a frame on"),
        ("[ and ]", "Look through the file's cameras"),
        ("K; T", "Their frustums; their photographs"),
    ],
);
const KEEP: Task = (
    "Keep what you see",
    &[
        ("F2; F12", "Screenshot; RenderDoc capture"),
        ("Ctrl+C", "Copy this view as flags"),
        ("B; Ctrl+S", "Save this view; export the views to a file"),
        ("Ctrl+Q", "Quit"),
    ],
);

pub fn show(context: &egui::Context) {
    let room = context.content_rect().size() - egui::Vec2::splat(4.0 * GAP);
    let columns: &[&[Task]] = match room.x >= ROOM_FOR_TWO_COLUMNS {
        true => &[&[OPEN, MOVE, PARTS], &[CAMERA, PLAY, KEEP]],
        false => &[&[OPEN, MOVE, PARTS, CAMERA, PLAY, KEEP]],
    };
    let column = |ui: &mut Ui, tasks: &[Task]| {
        _ = egui::Grid::new(tasks[0].0).spacing([18.0, 3.0]).show(ui, |ui| list(ui, tasks))
    };
    let area = Area::new(Id::unique("help")).order(Order::Foreground).anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
    area.default_size(room).show(context, |ui| {
        card().fill(GLASS.to_opaque()).inner_margin(18).show(ui, |ui| {
            ui.set_max_size(room.max(egui::Vec2::ZERO));
            ui.spacing_mut().item_spacing.x = 36.0;
            ScrollArea::both()
                .show(ui, |ui| ui.horizontal_top(|ui| columns.iter().for_each(|tasks| column(ui, tasks))));
        })
    });
}

fn list(ui: &mut Ui, tasks: &[Task]) {
    for (index, &(heading, keys)) in tasks.iter().enumerate() {
        ui.vertical(|ui| {
            ui.add_space(if index == 0 { 0.0 } else { 10.0 });
            ui.add(egui::Label::new(RichText::new(heading).heading().color(AMBER)).extend());
        });
        ui.end_row();
        for &(key, action) in keys {
            ui.label(key);
            ui.weak(action);
            ui.end_row();
        }
    }
}
