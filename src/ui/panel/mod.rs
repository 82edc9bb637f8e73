//! The inspector: a few folding sections, each showing what the latest frame really used.

mod camera;
mod depth;
mod light;
mod matrices;
mod model;
mod nodes;
mod occlusion;
mod outline;
mod photographs;
mod shadows;
mod trace;
mod views;

use egui::{Align2, Area, CollapsingHeader, Id, Rect, RichText, ScrollArea, Ui, vec2};

use super::slider;
use super::theme::{GAP, card};
use crate::app::session::Session;
use crate::render::{CascadeDisplay, Culler};
use crate::world::ObjectId;

const WIDTH: f32 = 336.0;
const ROOM_FOR_TWO_SECTIONS: f32 = 860.0;

#[derive(Default)]
pub struct Panel {
    tree: nodes::Tree,
    editor: model::Editor,
    occlusion: occlusion::BufferView,
    light: light::Editor,
    shadows: shadows::CascadeView,
    /// Picking another object unfolds its trace.
    last_picked: Option<ObjectId>,
    left_edge: f32,
}

impl Panel {
    /// For the same model, read again.
    pub fn forget_edits(&mut self) {
        self.editor = model::Editor::default();
    }

    pub fn unfold_trace(&mut self) {
        self.last_picked = None;
    }

    /// Returns the part of the window that it leaves free.
    pub fn show(&mut self, context: &egui::Context, session: &mut Session, culler: Option<&Culler>) -> Rect {
        let window = context.content_rect();
        let room = (window.size() - vec2(2.0 * GAP, 2.0 * GAP) - card().total_margin().sum()).max(vec2(1.0, 1.0));
        let area = Area::new(Id::unique("inspector")).anchor(Align2::RIGHT_TOP, [-GAP, GAP]).default_size(room);
        let shown = area.show(context, |ui| {
            card().show(ui, |ui| {
                ui.set_max_size(vec2(room.x.min(WIDTH), room.y));
                ScrollArea::new([room.x < WIDTH, true])
                    .min_scrolled_height(room.y)
                    .show(ui, |ui| self.sections(ui, session, culler));
            })
        });
        self.left_edge = shown.response.rect.left();
        window.with_max_x(self.left_edge)
    }

    fn sections(&mut self, ui: &mut Ui, session: &mut Session, culler: Option<&Culler>) {
        ui.set_width(WIDTH);
        // With no room beside the panel, the slider comes into it.
        let free = ui.ctx().content_rect().with_max_x(self.left_edge);
        if slider::room(ui.ctx(), session.frame(), free).is_none() {
            ui.scope(|ui| slider::show(ui, session, WIDTH));
        }
        let picked = session.selection.object;
        let is_new_pick = picked != std::mem::replace(&mut self.last_picked, picked) && picked.is_some();
        let camera = session.frame().resolved.camera;

        // In a low window, the camera makes way for what was asked about.
        let is_crowded = is_new_pick && ui.ctx().content_rect().height() < ROOM_FOR_TWO_SECTIONS;
        section("Nodes").show_unindented(ui, |ui| self.tree.show(ui, session));
        section("Camera")
            .default_open(true)
            .open(is_crowded.then_some(false))
            .show_unindented(ui, |ui| camera::show(ui, session));
        section("Views").show_unindented(ui, |ui| views::show(ui, session));
        section("Trace").open(is_new_pick.then_some(true)).show_unindented(ui, |ui| trace::show(ui, session, culler));
        section("Model").show_unindented(ui, |ui| self.editor.show(ui, session));
        section("Matrices").show_unindented(ui, |ui| matrices::show_chain(ui, session));
        section("Planes").show_unindented(ui, |ui| matrices::show_planes(ui, &camera));
        section("Occlusion").show_unindented(ui, |ui| self.occlusion.show(ui, session, culler));
        section("Depth").show_unindented(ui, |ui| depth::show(ui, session));
        section("Light").show_unindented(ui, |ui| self.light.show(ui, session));
        session.cascade_display = CascadeDisplay::Nothing;
        section("Shadows").show_unindented(ui, |ui| self.shadows.show(ui, session));
    }
}

fn section(title: &str) -> CollapsingHeader<'_> {
    CollapsingHeader::new(RichText::new(title).heading())
}

/// How much a length changes for each point dragged: about what a point spans at the target.
fn length_speed(session: &Session) -> f64 {
    session.state.rig.lens.height_at(session.state.rig.distance, session.viewport().aspect()) / 400.0
}
