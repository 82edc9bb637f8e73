//! What is picked, marked in the scene: its node's box, its point with its coordinates, and a ruler.

use egui::{Align2, Color32, Pos2, Rect, Stroke, Vec2, vec2};
use glam::DVec3;

use super::gizmos::{Gizmos, place_in};
use super::theme::{GLASS, PINK, TEXT};
use crate::app::FrameState;
use crate::app::camera::Space;
use crate::app::session::Selection;
use crate::math::Camera;
use crate::text::{short, without_dust};
use crate::world::{Reconstruction, World};

const RING: f32 = 7.5;

pub fn draw(gizmos: &Gizmos, world: &World, frame: &FrameState, selection: &Selection) {
    match (selection.track, selection.node) {
        (Some(track), _) if frame.shows_gizmos() => draw_sight_lines(gizmos, world, track),
        (None, Some(picked)) if !picked.objects().is_empty() => {
            let corners = picked.bounds(world).corners();
            gizmos.cage(
                [[0, 1, 3, 2], [4, 5, 7, 6]].map(|ring| ring.map(|index| corners[index])),
                Stroke::new(1.0, PINK),
            );
        }
        _ => {}
    }
    let Some(point) = selection.world_point(world) else { return };
    let space = frame.observer.map_or(Space::World, |observer| observer.morph.nearest_space().0);
    gizmos.locate(point).inspect(|&position| {
        draw_point(gizmos, position, &label(space, selection.coordinates(world, &frame.resolved.camera, space)))
    });
    selection.ruler_start.inspect(|&start| draw_ruler(gizmos, start, point));
}

pub fn draw_in_inset(gizmos: &Gizmos, inset: Rect, camera: &Camera, point: Option<DVec3>) {
    let Some(point) = point.filter(|&point| camera.frustum().contains(point)) else { return };
    if let Some(position) = place_in(inset, camera, point) {
        draw_point(gizmos, position, &label(Space::Picture, Space::Picture.coordinates(camera, point)));
    }
}

/// Each to four digits, or to the hundredth if that is finer.
pub fn in_brackets(values: &[f64]) -> String {
    let rounded = |value: f64| {
        let per_unit = 10_f64.powf((3.0 - value.abs().log10().floor()).clamp(2.0, 300.0));
        short((value * per_unit).round() / per_unit)
    };
    format!("({})", without_dust(values).map(rounded).collect::<Vec<_>>().join(", "))
}

/// A w of 1 is left out.
fn label(space: Space, mut values: Vec<f64>) -> String {
    values.truncate(if space == Space::Clip { 4 } else { 3 });
    format!("{} {}", space.name(), in_brackets(&values))
}

fn draw_point(gizmos: &Gizmos, position: Pos2, text: &str) {
    gizmos.painter.circle(position, RING - 1.0, Color32::TRANSPARENT, Stroke::new(4.0, GLASS));
    gizmos.painter.circle(position, RING, Color32::TRANSPARENT, Stroke::new(2.0, PINK));
    gizmos.painter.circle_filled(position, 2.0, PINK);
    gizmos.tag(position, vec2(RING + 2.0, -RING), Align2::LEFT_BOTTOM, text, PINK);
}

fn draw_ruler(gizmos: &Gizmos, start: DVec3, end: DVec3) {
    gizmos.line(start, end, Stroke::new(4.0, GLASS));
    gizmos.line(start, end, Stroke::new(1.6, TEXT));
    gizmos.locate(start).map(|position| gizmos.painter.circle(position, 3.5, TEXT, Stroke::new(1.5, GLASS)));
    let middle = gizmos.locate(start.midpoint(end)).or(gizmos.locate(end));
    middle.inspect(|&it| {
        gizmos.tag(it, Vec2::Y * 6.0, Align2::CENTER_TOP, &format!("distance {}", short(start.distance(end))), TEXT)
    });
}

/// From each camera that saw a reconstructed point.
fn draw_sight_lines(gizmos: &Gizmos, world: &World, track: usize) {
    for reprojection in Reconstruction::of(world).reprojections(track) {
        let eye = world.scene().eye_of(&world.scene().cameras[reprojection.camera]);
        gizmos.faded(0.6).line(eye, world.scene().tracks.points[track], Stroke::new(1.0, PINK));
    }
}
