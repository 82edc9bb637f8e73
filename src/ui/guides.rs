//! Lines and labels that stand in the scene: the frozen frustum and its cascades, each space's axes, and the traced point.

use egui::{Align2, Color32, LayerId, Painter, Rect, Stroke, StrokeKind, Vec2, pos2};
use glam::DVec3;

use super::gizmos::Gizmos;
use super::theme::{AMBER, AXES, CASCADES, GAP, GLASS, PINK, TEXT};
use crate::controls::{Shot, Space, SpaceMorph};
use crate::math::{Camera, Cascade, ProjectionKind};
use crate::render::{CascadeDisplay, Frame, Inset};
use crate::session::Selection;
use crate::util::text::{short, short_all};
use crate::world::World;

/// The frustum is marked off into this many slices of equal depth, to show where the squish sends them.
const SLICES: u8 = 8;

pub fn draw(context: &egui::Context, world: &World, frame: &Frame, selection: &Selection) {
    let painter = context.layer_painter(LayerId::background());
    let Some(observer) = &frame.observer else {
        return draw_selection(&Gizmos::new(painter, &frame.shot.camera), world, frame, selection);
    };
    let inset = observer.inset.map(|inset| inset_rect(inset, context.pixels_per_point()));
    let cascades = if frame.style.cascades == CascadeDisplay::Nothing { Vec::new() } else { frame.cascades(world) };
    for region in around(painter.clip_rect(), inset) {
        let gizmos = Gizmos::new(painter.with_clip_rect(region), &observer.shot.camera);
        let carried = gizmos.through(observer.morph.shown_from_world());
        draw_cascades(&carried.faded(1.0 - observer.morph.clipping()), &frame.shot.camera, &cascades);
        draw_frustum(&carried, &frame.shot.camera, &observer.morph);
        draw_space(&gizmos, &frame.shot.camera, &observer.morph);
        draw_selection(&carried, world, frame, selection);
    }
    inset.inspect(|&rect| draw_inset_border(&painter, rect));
}

/// Names the space in a picture that has no slider.
pub fn caption(context: &egui::Context, frame: &Frame) {
    let Some(observer) = &frame.observer else { return };
    let gizmos = Gizmos::new(context.layer_painter(LayerId::background()), &observer.shot.camera);
    let text = describe(observer.morph.nearest_space().0, &frame.shot.camera);
    gizmos.tag(pos2(1.6 * GAP, 1.4 * GAP), Align2::LEFT_TOP, &text, TEXT);
}

/// The window has a shape of its own, and shows more than the camera does.
pub fn dim_around_frame(context: &egui::Context, Shot { rig, camera }: &Shot) {
    let (window, share) = (context.content_rect(), rig.lens.framed_share(camera.viewport.aspect()).as_vec2());
    let frame = Rect::from_center_size(window.center(), window.size() * Vec2::new(share.x, share.y));
    if (window.size() - frame.size()).max_elem() > 2.0 {
        let painter = context.layer_painter(LayerId::background());
        for side in [
            window.with_max_x(frame.left()),
            window.with_min_x(frame.right()),
            window.with_max_y(frame.top()),
            window.with_min_y(frame.bottom()),
        ] {
            painter.rect_filled(side, 0.0, Color32::from_black_alpha(150));
        }
        painter.rect_stroke(frame, 0.0, Stroke::new(1.0, AMBER.gamma_multiply(0.6)), StrokeKind::Outside);
    }
}

/// What a space is, for this camera.
pub fn describe(space: Space, camera: &Camera) -> String {
    let ndc = camera.clip.ndc_box();
    let (top, near, far) = (ndc.right_top_far.y, ndc.left_bottom_near.z, ndc.right_top_far.z);
    let y = if top < 0.0 { "down" } else { "up" };
    match (space, camera.projection.kind()) {
        (Space::World, _) => {
            "World: the frustum, what it keeps, and ghosts of what is outside it (blue) or occluded (green)".into()
        }
        (Space::View, _) => "View: the eye is the origin, and looks down −Z".into(),
        (Space::Squished, ProjectionKind::Perspective) => "Squished: a box, with all crowded toward far".into(),
        (Space::Squished, ProjectionKind::Orthographic) => "Squished: orthographic is a box already".into(),
        (Space::Ndc, _) => format!("NDC in {}: Y is {y}, and depth runs from {near} to {far}", camera.clip.convention),
        (Space::Picture, _) => "Picture: pixels from the top left; depth only orders them".into(),
    }
}

pub fn inset_rect(Inset { corner, size }: Inset, pixels_per_point: f32) -> Rect {
    Rect::from_min_size(pos2(corner.x as f32, corner.y as f32), Vec2::new(size.x as f32, size.y as f32))
        / pixels_per_point
}

/// Rectangles that cover `whole`, but for the corner that holds the inset.
fn around(whole: Rect, inset: Option<Rect>) -> Vec<Rect> {
    let Some(inset) = inset else { return vec![whole] };
    vec![whole.with_max_y(inset.top()), whole.with_min_y(inset.top()).with_min_x(inset.right())]
}

fn draw_inset_border(painter: &Painter, rect: Rect) {
    painter.rect_stroke(rect, 0.0, Stroke::new(1.5, AMBER), StrokeKind::Outside);
}

fn draw_frustum(gizmos: &Gizmos, frozen: &Camera, morph: &SpaceMorph) {
    let (near, far) = (morph.section(0.0), morph.section(1.0));
    for slice in 1..SLICES {
        gizmos
            .faded(0.2 + 0.3 * morph.clipping())
            .ring(morph.section(f64::from(slice) / f64::from(SLICES)), Stroke::new(1.0, AMBER));
    }
    gizmos.cage([near, far], Stroke::new(1.6, AMBER));

    let unsquished = gizmos.faded(1.0 - morph.clipping());
    for (from, to) in frozen.corners_at(0.0).into_iter().zip(near) {
        unsquished.dashed(from, to, Stroke::new(1.0, AMBER));
    }
    if !morph.is_flat() {
        let projection = &frozen.projection;
        gizmos.label(near[1], Align2::CENTER_TOP, &format!("near {}", short(projection.near())), AMBER);
        gizmos.label(far[2], Align2::LEFT_BOTTOM, &format!("far {}", short(projection.far())), AMBER);
    }
}

/// Each one's box, and the part of the frustum that it is for. The side toward the sun reaches past the whole scene, and
/// is drawn only as far as the box is wide.
fn draw_cascades(gizmos: &Gizmos, frozen: &Camera, cascades: &[Cascade]) {
    for (index, (Cascade { camera, end, .. }, color)) in cascades.iter().zip(CASCADES).enumerate() {
        let far = camera.projection.far();
        let [top, bottom] = [camera.projection.near().max(-far), far].map(|distance| camera.corners_at(distance));
        gizmos.faded(0.35).cage([top, bottom], Stroke::new(2.6, GLASS));
        gizmos.faded(0.85).cage([top, bottom], Stroke::new(1.0, color));
        gizmos.label(top[3], Align2::LEFT_BOTTOM, &format!("cascade {index}"), color);
        if *end < frozen.projection.far() {
            gizmos.ring(frozen.corners_at(*end), Stroke::new(1.6, color));
        }
    }
}

/// The axes of the space that the slider is at, and the coordinates of two corners of its box.
fn draw_space(gizmos: &Gizmos, frozen: &Camera, morph: &SpaceMorph) {
    let (space, nearness) = morph.nearest_space();
    let shown_from_space = morph.shown_from(space);
    let gizmos = gizmos.through(shown_from_space).faded(nearness.powi(4));
    let mut origin = DVec3::ZERO;
    if let Some(visible) = space.visible_box(frozen) {
        let [_, _, _, first, _, second, _, _] = visible.all();
        let dimensions = if space == Space::Picture { 2 } else { 3 };
        let coordinates = |corner: DVec3| format!("({})", short_all(&corner.to_array()[..dimensions]));
        gizmos.label(first, Align2::RIGHT_BOTTOM, &coordinates(first), TEXT);
        gizmos.label(second, Align2::LEFT_TOP, &coordinates(second), TEXT);
        origin = origin.max(first.min(second)).min(first.max(second));
    }
    for ((axis, name), color) in DVec3::AXES.into_iter().zip(["+X", "+Y", "+Z"]).zip(AXES) {
        let length = 0.2 * morph.pedestal().size / shown_from_space.transform_vector3(axis).length();
        if length.is_finite() {
            gizmos.arrow(origin, origin + length * axis, name, color);
        }
    }
}

/// From each camera that saw a reconstructed point.
fn draw_sight_lines(gizmos: &Gizmos, world: &World, track: usize) {
    for sighting in world.sightings(track) {
        let eye = world.scene().world_from_node(world.scene().cameras[sighting.camera].node).translation;
        gizmos.faded(0.6).line(eye, world.scene().tracks.points[track], Stroke::new(1.0, PINK));
    }
}

fn draw_selection(gizmos: &Gizmos, world: &World, frame: &Frame, selection: &Selection) {
    selection.track.filter(|_| frame.shows_glyphs()).inspect(|&track| draw_sight_lines(gizmos, world, track));
    if let Some(object) = selection.object.filter(|_| selection.track.is_none()) {
        let corners = world.object_extent(object).corners();
        gizmos.cage([[0, 1, 3, 2], [4, 5, 7, 6]].map(|ring| ring.map(|index| corners[index])), Stroke::new(1.2, PINK));
    }
    if let Some(position) = selection.world_point(world).and_then(|point| gizmos.locate(point)) {
        gizmos.painter.circle(position, 6.5, Color32::TRANSPARENT, Stroke::new(4.0, GLASS));
        gizmos.painter.circle(position, 7.5, Color32::TRANSPARENT, Stroke::new(2.0, PINK));
        gizmos.painter.circle_filled(position, 2.0, PINK);
    }
}
