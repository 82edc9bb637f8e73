//! One point in every space, and why its object is drawn or culled.

use egui::{RichText, Ui};
use glam::DVec3;

use super::finder::Finder;
use super::{length_speed, photographs};
use crate::render::{CullResult, Culler, Culling};
use crate::session::Session;
use crate::ui::theme::{PINK, TROUBLE};
use crate::ui::widgets::{form, note, numbers, row, vector};
use crate::util::text::rough;
use crate::util::verdict::{verdict, whereabouts};
use crate::world::{Deformed, ObjectId};

pub fn show(ui: &mut Ui, session: &mut Session, culler: Option<&Culler>, finder: &mut Finder) {
    finder.show(ui, session);
    form(ui, "trace", |ui| row(ui, "point", |ui| point_field(ui, session)));
    if let Some(object) = session.selection.object {
        heading(ui, session, object);
        object_verdict(ui, session, object, culler.map_or(CullResult::Submitted, |culler| culler.result(object)));
    }
    let Some(point) = session.selection.world_point(&session.world) else {
        return note(ui, "Click a surface, find an object by name, or type a point.");
    };
    point_verdict(ui, session, point);
    spaces(ui, session, point);
    photographs::show(ui, session, point);
}

fn point_field(ui: &mut Ui, session: &mut Session) {
    let mut point = session.selection.world_point(&session.world).unwrap_or_default();
    if vector(ui, "point", &mut point, length_speed(session)) {
        session.selection.move_point_to(&session.world, point);
    }
}

/// The object's name; and as a node can be many objects, which of them it is.
fn heading(ui: &mut Ui, session: &mut Session, object: ObjectId) {
    let node = session.world.object(object).node.0;
    let siblings = session.world.objects_in(node..node + 1);
    let part = (siblings.len() > 1).then(|| format!(", part {} of {}", object - siblings.start + 1, siblings.len()));
    let title = RichText::new(session.world.name(object) + &part.unwrap_or_default()).color(PINK);
    ui.horizontal(|ui| {
        if ui.button("go to").on_hover_text("Fly to where it is in view").clicked() {
            session.frame_object(object);
        }
        ui.add(egui::Label::new(title).truncate());
    });
}

fn object_verdict(ui: &mut Ui, session: &Session, object: ObjectId, result: CullResult) {
    let (world, frame) = (&session.world, session.frame());
    let camera = &frame.shot.camera;
    let place = whereabouts(camera, world.object_extent(object).centre(), world.rejections(object, &camera.frustum()));
    let trouble = match (result, place) {
        (CullResult::Occluded, _) => format!("Occluded: its bounding box is behind {}.", occluders(session, object)),
        (CullResult::OutsideFrustum, place) => {
            format!("Culled: its box is {}.", place.as_deref().unwrap_or("outside the frustum"))
        }
        (CullResult::Submitted, Some(place)) if frame.style.culling == Culling::Off => {
            format!("Submitted, though its box is {place}.")
        }
        (CullResult::Submitted, Some(place)) => format!("Drawn in case of rounding, though its box is {place}."),
        (CullResult::Submitted, None) => {
            ui.label("Drawn: its bounding box is in the frustum.");
            if !world.faces_away(object, camera) {
                return;
            }
            "Back-face culled: every triangle faces away.".into()
        }
    };
    ui.colored_label(TROUBLE, trouble);
}

/// The names of what stands before its box's middle and corners.
fn occluders(session: &Session, object: ObjectId) -> String {
    const MOST_NAMES: usize = 3;
    let (extent, mut names) = (session.world.object_extent(object), Vec::new());
    let points = std::iter::once(extent.centre()).chain(extent.corners());
    for cover in points.filter_map(|point| session.world.solid_cover(&session.frame().shot.camera, point)) {
        let name = session.world.name(cover);
        if names.len() < MOST_NAMES && !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() { "nearer surfaces".into() } else { names.join(", ") }
}

fn point_verdict(ui: &mut Ui, session: &Session, point: DVec3) {
    let camera = &session.frame().shot.camera;
    ui.label(verdict(camera, point));
    if let Some(cover) = session.world.cover(camera, point).filter(|&cover| Some(cover) != session.selection.object) {
        ui.colored_label(TROUBLE, format!("But it is behind {}.", session.world.name(cover)));
    }
}

fn spaces(ui: &mut Ui, session: &Session, point: DVec3) {
    let (trace, deformed) = (session.frame().shot.camera.trace(point), session.selection.deformed(&session.world));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let model = deformed.as_ref().map(|it| it.model).or(session.selection.model_point(&session.world));
        let (morphed, skinned) = deformed.as_ref().map_or((None, None), |it| (it.morphed, it.skinned));
        for (label, point) in [("model", model), ("morph", morphed), ("skin", skinned)] {
            point.map(|point| numbers(ui, label, &point.extend(1.0).to_array()));
        }
        numbers(ui, "world", &trace.world.to_array());
        numbers(ui, "view", &trace.view.to_array());
        numbers(ui, "clip", &trace.clip.to_array());
        trace.ndc.map(|ndc| numbers(ui, "NDC", &ndc.to_array()));
        trace.pixel.map(|pixel| numbers(ui, "pixel", &pixel.to_array()));
    });
    if let Some(Deformed { joints, .. }) = deformed.filter(|deformed| !deformed.joints.is_empty()) {
        let name =
            |&(joint, weight): &(_, f64)| format!("{} × {}", rough(weight), session.world.scene().node_name(joint));
        note(ui, format!("The skin blends its joints: {}.", joints.iter().map(name).collect::<Vec<_>>().join(" + ")));
    }
}
