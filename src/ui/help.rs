//! The list of keys.

use egui::{Align2, Area, Id, Order, RichText, ScrollArea, Ui};

use super::theme::{AMBER, GAP, GLASS, card};

const MOVE: &[(&str, &str)] = &[
    ("W A S D, arrows", "Fly"),
    ("Q, E; Shift", "Down, up; faster"),
    ("Right drag", "Look; the wheel then sets the speed"),
    ("Left drag, middle drag", "Orbit, pan"),
    ("Shift + left drag", "Pan"),
    ("Wheel, pinch", "Zoom toward the cursor"),
    ("One finger; two", "Orbit, or tap to pick; pan and zoom"),
    ("1, 3, 7", "Front, side, top"),
    ("Home; 0", "Frame all; back to the first view"),
];
const CAMERA: &[(&str, &str)] = &[
    ("P or 5", "Perspective or orthographic"),
    ("V, R", "Next clip convention; reverse-Z"),
    ("C, O", "All culling on or off; occlusion culling"),
    ("M", "Next shading"),
    ("F", "Freeze the camera, and fly outside it"),
    ("Page Down, Page Up", "While frozen: the next space, the one before"),
    ("Tab", "Inspector"),
    ("Click", "Trace a point, and pick its object"),
];
const MOTION: &[(&str, &str)] = &[
    ("Space; N", "Play or pause; next clip"),
    ("Comma; full stop", "A frame back; a frame on"),
    ("[ and ]; K; T", "Through the next camera; frustums; photograph"),
    ("B; Ctrl+S", "Save this view; write the views to a file"),
];
const PROGRAM: &[(&str, &str)] = &[
    ("F2, F12", "Screenshot; RenderDoc capture"),
    ("Ctrl+C; Ctrl+V", "Copy this view as flags; paste flags or a matrix"),
    ("Drop a file, zip or folder", "Open it. On Wayland, run `clipspace FILE` instead"),
    ("Drop an .hdr or .exr; an .rdc", "Light the scene with it; take its cameras"),
    ("F5", "Open it again"),
    ("Esc; Ctrl+Q", "Close this, or drop the pick; quit"),
];

pub fn show(context: &egui::Context) {
    let room = context.content_rect().size() - egui::Vec2::splat(4.0 * GAP);
    let area = Area::new(Id::unique("help")).order(Order::Foreground).anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
    area.default_size(room).show(context, |ui| {
        card().fill(GLASS.to_opaque()).inner_margin(16).show(ui, |ui| {
            ui.set_max_size(room.max(egui::Vec2::ZERO));
            ScrollArea::both().show(ui, |ui| egui::Grid::new("keys").spacing([24.0, 3.0]).show(ui, list));
        })
    });
}

fn list(ui: &mut Ui) {
    for (heading, keys) in [("Move", MOVE), ("Camera", CAMERA), ("Motion", MOTION), ("Program", PROGRAM)] {
        ui.vertical(|ui| {
            ui.add_space(if keys == MOVE { 0.0 } else { 8.0 });
            ui.label(RichText::new(heading).heading().color(AMBER));
        });
        ui.end_row();
        for &(key, action) in keys {
            ui.label(key);
            ui.weak(action);
            ui.end_row();
        }
    }
}
