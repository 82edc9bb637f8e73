//! The inspector panel: a column of collapsible sections, each showing the values that the latest frame used.

mod camera;
mod depth;
mod light;
mod matrices;
mod model;
mod nodes;
mod occlusion;

mod shadows;
mod trace;
mod views;

use egui::{Align2, Area, CollapsingHeader, Id, Rect, RichText, ScrollArea, Ui, vec2};

use super::space_slider;
use super::theme::{GAP, card};
use crate::app::session::Session;
use crate::render::{CascadeDisplay, Culler};
use crate::world::ObjectId;

const WIDTH: f32 = 336.0;
const ROOM_FOR_TWO_SECTIONS: f32 = 860.0;

#[derive(Default)]
pub struct Panel {
    nodes: nodes::NodesSection,
    model: model::ModelSection,
    occlusion: occlusion::OcclusionSection,
    light: light::LightSection,
    shadows: shadows::ShadowsSection,
    /// The object that was picked in the last frame. When the pick changes, the Trace section opens.
    last_picked: Option<ObjectId>,
    left_edge: f32,
}

impl Panel {
    /// Drops the transform that is being edited. Call this when the same model is reloaded.
    pub fn forget_edits(&mut self) {
        self.model = model::ModelSection::default();
    }

    /// Opens the Trace section in the next frame, by making the current pick count as new.
    pub fn unfold_trace(&mut self) {
        self.last_picked = None;
    }

    /// Shows the panel at the right of the window. Returns the part of the window that is left.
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
        // The space slider moves into the panel when there is no room for it outside.
        let free = ui.ctx().content_rect().with_max_x(self.left_edge);
        if space_slider::room(ui.ctx(), session.frame(), free).is_none() {
            ui.scope(|ui| space_slider::show(ui, session, WIDTH));
        }
        let picked = session.selection.object;
        let is_new_pick = picked != std::mem::replace(&mut self.last_picked, picked) && picked.is_some();
        let camera = session.frame().resolved.camera;

        // In a short window, the Camera section closes to make room for the trace of a new pick.
        let is_crowded = is_new_pick && ui.ctx().content_rect().height() < ROOM_FOR_TWO_SECTIONS;
        section("Nodes").show_unindented(ui, |ui| self.nodes.show(ui, session));
        section("Camera")
            .default_open(true)
            .open(is_crowded.then_some(false))
            .show_unindented(ui, |ui| camera::show(ui, session));
        section("Views").show_unindented(ui, |ui| views::show(ui, session));
        section("Trace").open(is_new_pick.then_some(true)).show_unindented(ui, |ui| trace::show(ui, session, culler));
        section("Model").show_unindented(ui, |ui| self.model.show(ui, session));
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
