//! One point in every space, and why its object is drawn or culled.

use egui::{RichText, Ui};

use super::length_speed;
use crate::inspect::theme::{PINK, TEXT, TROUBLE};
use crate::inspect::widgets::{form, note, numbers, row, vector};
use crate::render::{Culling, culling_keeps};
use crate::session::{Selection, Session};
use crate::verdict::{planes_and_distances, verdict};
use crate::world::{ObjectId, World};

/// Finds an object by name, which is the only way to pick one that is nowhere to be seen.
#[derive(Default)]
pub struct Finder {
    query: String,
    found: Vec<ObjectId>,
}

pub fn show(ui: &mut Ui, session: &mut Session, finder: &mut Finder) {
    form(ui, "finder", |ui| row(ui, "find", |ui| finder.field(ui, &session.world)));
    finder.results(ui, session);
    form(ui, "trace", |ui| row(ui, "point", |ui| point_field(ui, session)));
    if session.selection == Selection::default() {
        return note(ui, "Click a surface, find an object by name, or type a point.");
    }
    spaces(ui, session);
    if let Some(object) = session.selection.object {
        object_verdict(ui, session, object);
    }
}

fn point_field(ui: &mut Ui, session: &mut Session) {
    let mut point = session.selection.world_point(&session.world).unwrap_or_default();
    if vector(ui, "point", &mut point, length_speed(session)) {
        session.selection.move_point_to(point);
    }
}

fn spaces(ui: &mut Ui, session: &Session) {
    let Some(point) = session.selection.world_point(&session.world) else { return };
    let camera = &session.frame().shot.camera;
    let trace = camera.trace(point);
    let lines = [
        ("model", session.selection.model_point(&session.world).map(|it| it.extend(1.0).to_array().to_vec())),
        ("world", Some(trace.world.to_array().to_vec())),
        ("view", Some(trace.view.to_array().to_vec())),
        ("clip", Some(trace.clip.to_array().to_vec())),
        ("NDC", trace.ndc.map(|ndc| ndc.to_array().to_vec())),
        ("pixel", trace.pixel.map(|pixel| pixel.to_array().to_vec())),
    ];
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (space, values) in lines {
            values.map(|values| numbers(ui, space, &values));
        }
    });
    ui.colored_label(if trace.outside.is_empty() { TEXT } else { TROUBLE }, verdict(camera, point));
    if let Some(cover) = session.world.cover(camera, point).filter(|&cover| Some(cover) != session.selection.object) {
        ui.colored_label(TROUBLE, format!("But it is behind {}.", name(&session.world, cover)));
    }
}

fn object_verdict(ui: &mut Ui, session: &Session, object: ObjectId) {
    let (world, frame) = (&session.world, session.frame());
    let planes = planes_and_distances(world.rejections(object, &frame.shot.camera.frustum()));
    ui.add(egui::Label::new(RichText::new(name(world, object)).color(PINK)).truncate());
    match (planes.is_empty(), frame.style.culling) {
        (true, _) => ui.label("Kept: no plane has the whole of its box outside."),
        (false, Culling::On) if culling_keeps(world, frame, object) => {
            ui.colored_label(TROUBLE, format!("Kept in case of rounding, though its box is outside {planes}."))
        }
        (false, Culling::On) => ui.colored_label(TROUBLE, format!("Culled: its box is outside {planes}.")),
        (false, Culling::Off) => ui.colored_label(TROUBLE, format!("Submitted, but its box is outside {planes}.")),
    };
    if world.faces_away(object, &frame.shot.camera) {
        ui.colored_label(TROUBLE, "It is drawn from the front only, and every triangle has its back to the eye.");
    }
}

fn name(world: &World, object: ObjectId) -> String {
    world.scene().node_name(world.object(object).node)
}

impl Finder {
    const MOST_FOUND: usize = 6;

    fn field(&mut self, ui: &mut Ui, world: &World) {
        let response =
            ui.add(egui::TextEdit::singleline(&mut self.query).hint_text("an object's name").desired_width(232.0));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("find"));
        if response.changed() {
            self.found = world.find(self.query.trim()).take(Self::MOST_FOUND).collect();
        }
    }

    fn results(&mut self, ui: &mut Ui, session: &mut Session) {
        let world = &session.world;
        let button = |ui: &mut Ui, object| ui.add(egui::Button::new(name(world, object)).truncate()).clicked();
        if self.found.is_empty() && !self.query.trim().is_empty() {
            note(ui, "Nothing has that name.");
        } else if let Some(&object) = self.found.iter().find(|&&object| button(ui, object)) {
            session.selection = Selection::middle_of(world, object);
            *self = Self::default();
        }
    }
}
