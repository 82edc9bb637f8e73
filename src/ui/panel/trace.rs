//! The Trace section. It follows one point through every space and into a reconstruction's photographs, and says why
//! the point's object is drawn or culled.

use egui::{Atom, AtomExt, Button, CursorIcon, RichText, ScrollArea, Sense, Ui, vec2};
use glam::DVec3;

use super::matrices;
use crate::app::camera::{LensSettings, Space};
use crate::app::command;
use crate::app::session::Session;
use crate::explain::{verdict, whereabouts};
use crate::render::{CullResult, Culler, Culling};
use crate::text::{counted, rough, to_f32_precision};
use crate::ui::theme::{PINK, QUIET, TROUBLE};
use crate::ui::widgets::{
    column_headings, form, length_speed, name_for_screen_readers, note, numbers, row, step, vector,
};
use crate::world::{Deformed, Framing, ObjectId, RayCaster, Reconstruction, Reprojection, rejecting_planes};

pub fn show(ui: &mut Ui, session: &mut Session, culler: Option<&Culler>) {
    form(ui, "trace", |ui| row(ui, "point", |ui| point_field(ui, session)));
    if let Some(object) = session.selection.object {
        heading(ui, session, object);
        object_verdict(ui, session, object, culler.map_or(CullResult::Submitted, |culler| culler.result(object)));
    }
    let Some(point) = session.selection.world_point(&session.world) else {
        return note(ui, "Click a surface, find a name under Nodes, or type a point.");
    };
    point_verdict(ui, session, point);
    z_fighting(ui, session, point);
    spaces(ui, session);
    photographs(ui, session, point);
}

fn point_field(ui: &mut Ui, session: &mut Session) {
    let mut point = session.selection.tidy_point(&session.world).unwrap_or_default();
    if vector(ui, "point", &mut point, length_speed(session)) {
        session.selection.move_point_to(&session.world, point);
    }
}

fn heading(ui: &mut Ui, session: &mut Session, object: ObjectId) {
    let (scene, own) = (session.world.scene(), session.world.object(object).node);
    let above =
        session.selection.node.filter(|picked| picked.id != own).map(|picked| scene.node_name(picked.id) + " › ");
    let title = RichText::new(above.unwrap_or_default() + &scene.node_name(own)).color(PINK);
    ui.horizontal(|ui| {
        if ui.button("go to").on_hover_text("Fly to where it is in view").clicked() {
            (command::FRAME_PICK.run)(session);
        }
        ui.add(egui::Label::new(title).truncate());
    });
}

fn object_verdict(ui: &mut Ui, session: &Session, object: ObjectId, result: CullResult) {
    let (world, frame) = (&session.world, session.frame());
    let camera = &frame.resolved.camera;
    let place =
        whereabouts(camera, world.object_bounds(object).centre(), rejecting_planes(world, object, &camera.frustum()));
    let trouble = match (result, place) {
        _ if world.object(object).is_hidden => format!("Hidden: {} shows all.", command::SHOW_ALL.shortcut()),
        _ if world.material(world.cluster_of(world.object(object))).is_invisible() => {
            "It is wholly transparent.".into()
        }
        _ if world.object(object).is_invisible => "It is scaled to nothing.".into(),
        (CullResult::Occluded, _) => format!("Occluded: its bounding box is behind {}.", occluders(session, object)),
        (CullResult::OutsideFrustum, place) => {
            format!("Culled: its box is {}.", place.as_deref().unwrap_or("outside the frustum"))
        }
        (CullResult::Submitted, Some(place)) if frame.settings.culling == Culling::Off => {
            format!("Submitted, though its box is {place}.")
        }
        (CullResult::Submitted, Some(place)) => format!("Drawn in case of rounding, though its box is {place}."),
        (CullResult::Submitted, None) => {
            ui.label("Drawn: its bounding box is in the frustum.");
            if !RayCaster::new(world).faces_away(object, camera) {
                return;
            }
            "Back-face culled: every triangle faces away.".into()
        }
    };
    ui.colored_label(TROUBLE, trouble);
}

/// Names the objects that hide the centre and the corners of the object's bounding box.
fn occluders(session: &Session, object: ObjectId) -> String {
    const MOST_NAMES: usize = 3;
    let (bounds, mut names) = (session.world.object_bounds(object), Vec::new());
    let points = std::iter::once(bounds.centre()).chain(bounds.corners());
    for cover in points
        .filter_map(|point| RayCaster::new(&session.world).opaque_occluder_of(&session.frame().resolved.camera, point))
    {
        let name = session.world.name(cover);
        if names.len() < MOST_NAMES && !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() { "nearer surfaces".into() } else { names.join(", ") }
}

fn point_verdict(ui: &mut Ui, session: &Session, point: DVec3) {
    let camera = &session.frame().resolved.camera;
    let is_picked = |cover| {
        session.selection.object.is_some_and(|it| session.world.object(it).node == session.world.object(cover).node)
    };
    ui.label(verdict(camera, point));
    if let Some(cover) = RayCaster::new(&session.world).occluder_of(camera, point).filter(|&cover| !is_picked(cover)) {
        ui.colored_label(TROUBLE, format!("But it is behind {}.", session.world.name(cover)));
    }
}

/// Reports z-fighting at the point, with a button for each change that would end it.
fn z_fighting(ui: &mut Ui, session: &mut Session, point: DVec3) {
    let Some(fight) = session.frame().resolved.fight_at(&session.world, point) else { return };
    let [front, back] = fight.objects.map(|id| session.world.name(id));
    ui.colored_label(TROUBLE, format!("Here {front} z-fights with {back}: the depth buffer cannot tell them apart."));
    ui.horizontal(|ui| {
        ui.weak("The cure:");
        if let Some(near) = fight.fitted_near
            && ui.button(format!("move near out to {}", rough(near))).clicked()
        {
            session.set_lens(LensSettings { near: None, far: None, ..session.state.rig.lens });
        }
        if fight.is_cured_by_reverse_z && ui.button("use reverse-Z").clicked() {
            (command::TOGGLE_REVERSE_Z.run)(session);
        }
    });
}

/// Shows the point's coordinates in each space. A click on a row moves the space slider there.
fn spaces(ui: &mut Ui, session: &mut Session) {
    let (camera, current) = (session.frame().resolved.camera, session.state.freeze.map(|freeze| freeze.space()));
    let deformed = session.selection.deformed(&session.world);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        column_headings(ui, ["x", "y", "z", "w"]);
        model_space_rows(ui, session, deformed.as_ref());
        for space in Space::ALL {
            let values = session.selection.coordinates(&session.world, &camera, space);
            let row = step(ui, space.name(), current == Some(space), |ui| numbers(ui, space.name(), &values));
            if row.interact(Sense::click()).on_hover_cursor(CursorIcon::PointingHand).clicked() {
                session.slide_to(space);
            }
        }
    });
    if let Some(Deformed { joints, .. }) = deformed.filter(|deformed| !deformed.joints.is_empty()) {
        let name =
            |&(joint, weight): &(_, f64)| format!("{} × {}", rough(weight), session.world.scene().node_name(joint));
        note(ui, format!("The skin blends its joints: {}.", joints.iter().map(name).collect::<Vec<_>>().join(" + ")));
    }
    if let Some(space) = current {
        matrices::show_step(ui, session, space, true);
    }
}

/// Shows the point in model space, and after morphing and skinning if the mesh has them.
fn model_space_rows(ui: &mut Ui, session: &Session, deformed: Option<&Deformed>) {
    let model = deformed.map(|it| it.model).or(session.selection.model_point(&session.world));
    let (morphed, skinned) = deformed.map_or((None, None), |it| (it.morphed, it.skinned));
    for (label, point) in [("model", model), ("morph", morphed), ("skin", skinned)] {
        let Some(point) = point else { continue };
        let noise = point.length().min(1e3 * Framing::of(&session.world).bounds().half_size().length());
        numbers(ui, label, &to_f32_precision(point, noise).extend(1.0).to_array());
    }
}

/// A reprojection error above this many pixels is highlighted. COLMAP itself drops such observations.
const LARGE_ERROR: f64 = 4.0;

/// Shows the point's pixel in the current photograph, and lists the photographs that observed it.
fn photographs(ui: &mut Ui, session: &mut Session, point: DVec3) {
    photograph_pixel(ui, session, point);
    let Some(track) = session.selection.track else { return };
    let id = session.world.scene().tracks.ids[track];
    let reprojections: Vec<_> = Reconstruction::of(&session.world).reprojections(track).collect();
    let count = counted(reprojections.len() as u64, "photograph");
    note(ui, format!("Point {id} was seen in {count}. Their reprojection errors:"));
    let mut clicked = None;
    ScrollArea::vertical().id_salt("reprojections").max_height(150.0).min_scrolled_height(150.0).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for reprojection in &reprojections {
            if reprojection_row(ui, session, reprojection) {
                clicked = Some(reprojection.camera);
            }
        }
    });
    if let Some(camera) = clicked {
        session.take_file_camera(camera);
    }
}

fn photograph_pixel(ui: &mut Ui, session: &Session, point: DVec3) {
    let frame = session.frame();
    let Some(photograph) = frame.photograph(&session.world) else { return };
    let lens = photograph.lens;
    let Some(on_plane) = lens.on_plane(&frame.resolved.camera.view, point) else { return };
    note(ui, format!("In the photograph's {}×{} pixels:", lens.size.width(), lens.size.height()));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        numbers(ui, "pixel    ", &lens.pinhole_pixel(on_plane).to_array());
        if let Some(pixel) = lens.distorted_pixel(on_plane) {
            numbers(ui, "distorted", &pixel.to_array());
        }
    });
}

/// Shows a photograph's name and its reprojection error. Returns whether the row was clicked.
fn reprojection_row(ui: &mut Ui, session: &Session, reprojection: &Reprojection) -> bool {
    let name = session.world.scene().cameras[reprojection.camera].label();
    let color = if reprojection.error.is_some_and(|error| error > LARGE_ERROR) { TROUBLE } else { QUIET };
    let atoms = (name.atom_shrink(true), Atom::grow(), RichText::new(reprojection.error_in_words()).color(color));
    let button = Button::selectable(session.frame().through == Some(reprojection.camera), atoms).truncate();
    let response = ui.add(button.min_size(vec2(ui.available_width(), 0.0)));
    name_for_screen_readers(&response, &format!("{name}: {}", reprojection.error_in_words()));
    response
        .on_hover_text(format!(
            "Seen at {:.2}, {:.2}. Click to look through it",
            reprojection.pixel.x, reprojection.pixel.y
        ))
        .clicked()
}
