//! Lines and labels that stand in the scene: the frozen frustum and its cascades, each space's axes, and the traced point.

use egui::{Align2, Color32, LayerId, Rect, Stroke, StrokeKind, Vec2, pos2};
use glam::DVec3;

use super::gizmos::Gizmos;
use super::labels::{Label, Labels};
use super::marks;
use super::theme::{AMBER, AXES, CASCADES, GAP, GLASS, TEXT};
use crate::app::FrameState;
use crate::app::camera::{ResolvedCamera, Space, SpaceMorph};
use crate::app::session::Selection;
use crate::math::{Camera, Cascade, ProjectionKind};
use crate::render::{CascadeDisplay, Inset};
use crate::text::short;
use crate::world::World;

/// The frustum is marked off into this many slices of equal depth, to show where the squish sends them.
const SLICES: u8 = 8;

/// Returns their labels, which are yet to be painted.
pub fn draw(context: &egui::Context, world: &World, frame: &FrameState, selection: &Selection) -> Labels {
    let (painter, labels, camera) =
        (context.layer_painter(LayerId::background()), Labels::default(), &frame.resolved.camera);
    let Some(observer) = &frame.observer else {
        marks::draw(&Gizmos::new(painter, &labels, camera), world, frame, selection);
        return labels;
    };
    let inset = inset(context, frame);
    let cascades = if frame.cascade_display == CascadeDisplay::Nothing {
        Vec::new()
    } else {
        frame.for_renderer().cascades(world)
    };
    for region in around(painter.clip_rect(), inset) {
        let gizmos = Gizmos::new(painter.with_clip_rect(region), &labels, &observer.resolved.camera);
        let carried = gizmos.through(observer.morph.shown_from_world());
        draw_cascades(&carried.faded(1.0 - observer.morph.clipping()), camera, &cascades);
        draw_frustum(&carried, camera, &observer.morph);
        draw_space(&gizmos, camera, &observer.morph);
        draw_eye(&carried, camera, &observer.morph);
        marks::draw(&carried, world, frame, selection);
    }
    if let Some(rect) = inset {
        painter.rect_stroke(rect, 0.0, Stroke::new(1.5, AMBER), StrokeKind::Outside);
        marks::draw_in_inset(&Gizmos::new(painter, &labels, camera), rect, camera, selection.world_point(world));
    }
    labels
}

/// Names the space in a picture that has no slider.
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

/// The window has a shape of its own, and shows more than the camera does.
pub fn dim_around_frame(context: &egui::Context, ResolvedCamera { rig, camera }: &ResolvedCamera) {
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

/// Where the frozen camera's own picture is.
pub fn inset(context: &egui::Context, frame: &FrameState) -> Option<Rect> {
    let Inset { corner, size } = frame.observer?.inset?;
    Some(
        Rect::from_min_size(pos2(corner.x as f32, corner.y as f32), Vec2::new(size.x as f32, size.y as f32))
            / context.pixels_per_point(),
    )
}

/// Rectangles that cover `whole`, but for the corner that holds the inset.
fn around(whole: Rect, inset: Option<Rect>) -> Vec<Rect> {
    let Some(inset) = inset else { return vec![whole] };
    vec![whole.with_max_y(inset.top()), whole.with_min_y(inset.top()).with_min_x(inset.right())]
}

fn draw_frustum(gizmos: &Gizmos, frozen: &Camera, morph: &SpaceMorph) {
    let (near, far) = (morph.section(0.0), morph.section(1.0));
    for slice in 1..SLICES {
        gizmos
            .faded(0.2 + 0.3 * morph.clipping())
            .ring(morph.section(f64::from(slice) / f64::from(SLICES)), Stroke::new(1.0, AMBER));
    }
    gizmos.faded(0.5).cage([near, far], Stroke::new(4.0, GLASS));
    gizmos.cage([near, far], Stroke::new(1.8, AMBER));

    let unsquished = gizmos.faded(1.0 - morph.clipping());
    for (from, to) in frozen.corners_at(0.0).into_iter().zip(near) {
        unsquished.dashed(from, to, Stroke::new(1.0, AMBER));
    }
    if morph.nearest_space().0 != Space::Picture {
        let projection = &frozen.projection;
        gizmos.label(near[1], Align2::CENTER_TOP, &format!("near {}", short(projection.near())), AMBER);
        gizmos.label(far[2], Align2::LEFT_BOTTOM, &format!("far {}", short(projection.far())), AMBER);
    }
}

/// The squish sends it to infinity.
fn draw_eye(gizmos: &Gizmos, frozen: &Camera, morph: &SpaceMorph) {
    let (gizmos, eye) = (gizmos.faded((1.0 - 4.0 * morph.clipping()).max(0.0)), frozen.view.eye());
    let place = if morph.nearest_space().0 == Space::World { eye } else { DVec3::ZERO };
    gizmos.locate(eye).map(|position| gizmos.painter.circle(position, 5.0, AMBER, Stroke::new(2.0, GLASS)));
    let looks_left = gizmos
        .locate(eye)
        .zip(gizmos.locate(eye + morph.observer_stage().distance * frozen.view.gaze()))
        .is_some_and(|(eye, ahead)| ahead.x < eye.x);
    let side = if looks_left { Align2::LEFT_BOTTOM } else { Align2::RIGHT_BOTTOM };
    gizmos.label(eye, side, &format!("eye {}", marks::in_brackets(&place.to_array())), AMBER);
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
        let times_w = if space == Space::Clip { "w · " } else { "" };
        let coordinates = |corner: DVec3| format!("{times_w}{}", marks::in_brackets(&corner.to_array()[..dimensions]));
        gizmos.label(first, Align2::RIGHT_BOTTOM, &coordinates(first), TEXT);
        gizmos.label(second, Align2::LEFT_TOP, &coordinates(second), TEXT);
        origin = origin.max(first.min(second)).min(first.max(second));
    }
    for ((axis, name), color) in DVec3::AXES.into_iter().zip(["+X", "+Y", "+Z"]).zip(AXES) {
        let length = 0.2 * morph.observer_stage().size / shown_from_space.transform_vector3(axis).length();
        if length.is_finite() {
            gizmos.arrow(origin, origin + length * axis, name, color);
        }
    }
}
