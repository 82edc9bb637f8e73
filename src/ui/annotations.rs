//! The lines and labels that annotate the scene: the frozen frustum, its shadow cascades, each space's axes, and the
//! selection with its ruler.

use egui::{Align2, Color32, LayerId, Pos2, Rect, Stroke, StrokeKind, Vec2, pos2, vec2};
use glam::DVec3;

use super::scene_painter::{Label, Labels, ScenePainter, project_into};
use super::theme::{AMBER, AXES, CASCADES, GAP, GLASS, PINK, TEXT};
use super::viewfinder::inset;
use crate::app::FrameState;
use crate::app::camera::{Space, SpaceMorph};
use crate::app::session::Selection;
use crate::math::{Camera, Cascade, ProjectionKind};
use crate::render::CascadeDisplay;
use crate::text::{short, snap_to_zero};
use crate::world::{Reconstruction, World};

/// The frustum is divided into this many slices of equal depth, to show how perspective distributes them.
const SLICES: u8 = 8;

/// Draws the annotations' lines. Returns their labels, which the caller paints once the cards have been laid out.
pub fn draw(context: &egui::Context, world: &World, frame: &FrameState, selection: &Selection) -> Labels {
    let painter = context.layer_painter(LayerId::background());
    let labels = Labels::default();
    let camera = &frame.resolved.camera;
    let Some(observer) = &frame.observer else {
        draw_selection(&ScenePainter::new(painter, &labels, camera), world, frame, selection);
        return labels;
    };
    let inset = inset(context, frame);
    let cascades = if frame.cascade_display == CascadeDisplay::Nothing {
        Vec::new()
    } else {
        frame.for_renderer().cascades(world)
    };
    for region in around(painter.clip_rect(), inset) {
        let scene = ScenePainter::new(painter.with_clip_rect(region), &labels, &observer.resolved.camera);
        let morphed = scene.transformed(observer.morph.shown_from_world());
        draw_cascades(&morphed.faded(1.0 - observer.morph.clipping()), camera, &cascades);
        draw_frustum(&morphed, camera, &observer.morph);
        draw_space(&scene, camera, &observer.morph);
        draw_eye(&morphed, camera, &observer.morph);
        draw_selection(&morphed, world, frame, selection);
    }
    if let Some(rect) = inset {
        painter.rect_stroke(rect, 0.0, Stroke::new(1.5, AMBER), StrokeKind::Outside);
        draw_point_in_inset(&ScenePainter::new(painter, &labels, camera), rect, camera, selection.world_point(world));
    }
    labels
}

/// Returns a label that describes the current space, for an image that has no slider.
pub fn caption(frame: &FrameState) -> Option<Label> {
    let text = describe(frame.observer?.morph.nearest_space().0, &frame.resolved.camera);
    Some(Label {
        point: pos2(0.0, 0.0),
        offset: Vec2::splat(1.2 * GAP),
        side: Align2::LEFT_TOP,
        text,
        color: TEXT,
        opacity: 1.0,
    })
}

/// Explains a space in one line, with this camera's conventions.
pub fn describe(space: Space, camera: &Camera) -> String {
    let ndc = camera.clip.ndc_box();
    let (top, near, far) = (ndc.right_top_far.y, ndc.left_bottom_near.z, ndc.right_top_far.z);
    let y = if top < 0.0 { "down" } else { "up" };
    match (space, camera.projection.kind()) {
        (Space::World, _) => "World: blue ghosts are outside the frustum, and green ones are occluded".into(),
        (Space::View, _) => "View: all is turned and moved, so that the eye is the origin and looks down −Z".into(),
        (Space::Squished, ProjectionKind::Perspective) => {
            "Squished: the frustum has become a box, and far things are crowded together".into()
        }
        (Space::Squished, ProjectionKind::Orthographic) => "Squished: orthographic is a box already".into(),
        (Space::Clip, _) => "Clip: the vertex shader's output, before the divide by w. The GPU clips here".into(),
        (Space::Ndc, _) => {
            format!("NDC: divided by w. In {}, Y is {y}, and depth runs from {near} to {far}", camera.clip.convention)
        }
        (Space::Picture, _) => "Pixel: counted from the top left. Depth only says what is in front".into(),
    }
}

/// Returns rectangles that cover `whole`, except for the corner that holds the inset.
fn around(whole: Rect, inset: Option<Rect>) -> Vec<Rect> {
    let Some(inset) = inset else { return vec![whole] };
    vec![whole.with_max_y(inset.top()), whole.with_min_y(inset.top()).with_min_x(inset.right())]
}

fn draw_frustum(scene: &ScenePainter, frozen: &Camera, morph: &SpaceMorph) {
    let (near, far) = (morph.section(0.0), morph.section(1.0));
    for slice in 1..SLICES {
        scene
            .faded(0.2 + 0.3 * morph.clipping())
            .quad(morph.section(f64::from(slice) / f64::from(SLICES)), Stroke::new(1.0, AMBER));
    }
    scene.faded(0.5).wire_box([near, far], Stroke::new(4.0, GLASS));
    scene.wire_box([near, far], Stroke::new(1.8, AMBER));

    let unsquished = scene.faded(1.0 - morph.clipping());
    for (from, to) in frozen.corners_at(0.0).into_iter().zip(near) {
        unsquished.dashed(from, to, Stroke::new(1.0, AMBER));
    }
    if morph.nearest_space().0 != Space::Picture {
        let projection = &frozen.projection;
        scene.label(near[1], Align2::CENTER_TOP, &format!("near {}", short(projection.near())), AMBER);
        scene.label(far[2], Align2::LEFT_BOTTOM, &format!("far {}", short(projection.far())), AMBER);
    }
}

/// Marks the frozen camera's eye. The mark fades out as the perspective squish sends the eye to infinity.
fn draw_eye(scene: &ScenePainter, frozen: &Camera, morph: &SpaceMorph) {
    let (scene, eye) = (scene.faded((1.0 - 4.0 * morph.clipping()).max(0.0)), frozen.view.eye());
    let place = if morph.nearest_space().0 == Space::World { eye } else { DVec3::ZERO };
    if let Some(position) = scene.project(eye) {
        scene.painter.circle(position, 5.0, AMBER, Stroke::new(2.0, GLASS));
    }
    let looks_left = scene
        .project(eye)
        .zip(scene.project(eye + morph.observer_stage().distance * frozen.view.gaze()))
        .is_some_and(|(eye, ahead)| ahead.x < eye.x);
    let side = if looks_left { Align2::LEFT_BOTTOM } else { Align2::RIGHT_BOTTOM };
    scene.label(eye, side, &format!("eye {}", in_brackets(&place.to_array())), AMBER);
}

/// Draws each cascade's box, and the split at which its slice of the frustum ends. A box reaches past the whole scene
/// toward the sun, so that side is drawn only as far as the box is wide.
fn draw_cascades(scene: &ScenePainter, frozen: &Camera, cascades: &[Cascade]) {
    for (index, (Cascade { camera, end, .. }, color)) in cascades.iter().zip(CASCADES).enumerate() {
        let far = camera.projection.far();
        let [top, bottom] = [camera.projection.near().max(-far), far].map(|distance| camera.corners_at(distance));
        scene.faded(0.35).wire_box([top, bottom], Stroke::new(2.6, GLASS));
        scene.faded(0.85).wire_box([top, bottom], Stroke::new(1.0, color));
        scene.label(top[3], Align2::LEFT_BOTTOM, &format!("cascade {index}"), color);
        if *end < frozen.projection.far() {
            scene.quad(frozen.corners_at(*end), Stroke::new(1.6, color));
        }
    }
}

/// Draws the axes of the space that the slider is at, and labels two corners of its visible box.
fn draw_space(scene: &ScenePainter, frozen: &Camera, morph: &SpaceMorph) {
    let (space, nearness) = morph.nearest_space();
    let shown_from_space = morph.shown_from(space);
    let scene = scene.transformed(shown_from_space).faded(nearness.powi(4));
    let mut origin = DVec3::ZERO;
    if let Some(visible) = space.visible_box(frozen) {
        let [_, _, _, first, _, second, _, _] = visible.all();
        let dimensions = if space == Space::Picture { 2 } else { 3 };
        let times_w = if space == Space::Clip { "w · " } else { "" };
        let coordinates = |corner: DVec3| format!("{times_w}{}", in_brackets(&corner.to_array()[..dimensions]));
        scene.label(first, Align2::RIGHT_BOTTOM, &coordinates(first), TEXT);
        scene.label(second, Align2::LEFT_TOP, &coordinates(second), TEXT);
        origin = origin.max(first.min(second)).min(first.max(second));
    }
    for ((axis, name), color) in DVec3::AXES.into_iter().zip(["+X", "+Y", "+Z"]).zip(AXES) {
        let length = 0.2 * morph.observer_stage().size / shown_from_space.transform_vector3(axis).length();
        if length.is_finite() {
            scene.arrow(origin, origin + length * axis, name, color);
        }
    }
}

/// The radius of the ring around the picked point, in points.
const POINT_RADIUS: f32 = 7.5;

/// Draws the picked node's bounding box, the picked point with its coordinates, and the ruler.
fn draw_selection(scene: &ScenePainter, world: &World, frame: &FrameState, selection: &Selection) {
    match (selection.track, selection.node) {
        (Some(track), _) if frame.shows_gizmos() => draw_sight_lines(scene, world, track),
        (None, Some(picked)) if !picked.objects().is_empty() => {
            let corners = picked.bounds(world).corners();
            let faces = [[0, 1, 3, 2], [4, 5, 7, 6]].map(|face| face.map(|index| corners[index]));
            scene.wire_box(faces, Stroke::new(1.0, PINK));
        }
        _ => {}
    }
    let Some(point) = selection.world_point(world) else { return };
    let space = frame.observer.map_or(Space::World, |observer| observer.morph.nearest_space().0);
    if let Some(position) = scene.project(point) {
        let coordinates = selection.coordinates(world, &frame.resolved.camera, space);
        draw_point(scene, position, &point_label(space, coordinates));
    }
    if let Some(start) = selection.ruler_start {
        draw_ruler(scene, start, point);
    }
}

fn draw_point_in_inset(scene: &ScenePainter, inset: Rect, camera: &Camera, point: Option<DVec3>) {
    let Some(point) = point.filter(|&point| camera.frustum().contains(point)) else { return };
    if let Some(position) = project_into(inset, camera, point) {
        draw_point(scene, position, &point_label(Space::Picture, Space::Picture.coordinates(camera, point)));
    }
}

/// Formats coordinates as a tuple. Each has four significant digits, or two decimals if that is more precise.
fn in_brackets(values: &[f64]) -> String {
    let rounded = |value: f64| {
        let per_unit = 10_f64.powf((3.0 - value.abs().log10().floor()).clamp(2.0, 300.0));
        short((value * per_unit).round() / per_unit)
    };
    format!("({})", snap_to_zero(values).map(rounded).collect::<Vec<_>>().join(", "))
}

/// Formats a point's coordinates after the name of their space. Only clip space shows `w`, which is 1 elsewhere.
fn point_label(space: Space, mut values: Vec<f64>) -> String {
    values.truncate(if space == Space::Clip { 4 } else { 3 });
    format!("{} {}", space.name(), in_brackets(&values))
}

fn draw_point(scene: &ScenePainter, position: Pos2, text: &str) {
    scene.painter.circle(position, POINT_RADIUS - 1.0, Color32::TRANSPARENT, Stroke::new(4.0, GLASS));
    scene.painter.circle(position, POINT_RADIUS, Color32::TRANSPARENT, Stroke::new(2.0, PINK));
    scene.painter.circle_filled(position, 2.0, PINK);
    scene.label_on_screen(position, vec2(POINT_RADIUS + 2.0, -POINT_RADIUS), Align2::LEFT_BOTTOM, text, PINK);
}

fn draw_ruler(scene: &ScenePainter, start: DVec3, end: DVec3) {
    scene.line(start, end, Stroke::new(4.0, GLASS));
    scene.line(start, end, Stroke::new(1.6, TEXT));
    if let Some(position) = scene.project(start) {
        scene.painter.circle(position, 3.5, TEXT, Stroke::new(1.5, GLASS));
    }
    if let Some(middle) = scene.project(start.midpoint(end)).or(scene.project(end)) {
        let text = format!("distance {}", short(start.distance(end)));
        scene.label_on_screen(middle, Vec2::Y * 6.0, Align2::CENTER_TOP, &text, TEXT);
    }
}

/// Draws a line to a reconstructed point from each camera that observed it.
fn draw_sight_lines(scene: &ScenePainter, world: &World, track: usize) {
    for reprojection in Reconstruction::of(world).reprojections(track) {
        let eye = world.scene().eye_of(&world.scene().cameras[reprojection.camera]);
        scene.faded(0.6).line(eye, world.scene().tracks.points[track], Stroke::new(1.0, PINK));
    }
}
