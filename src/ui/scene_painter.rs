//! Draws lines and labels at 3D points, by projecting and clipping them on the CPU and painting them with egui.
//!
//! Labels are collected and laid out last, so that each can keep clear of the others and of the cards.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Align2, Color32, FontId, LayerId, Order, Painter, Pos2, Rect, Stroke, Vec2, vec2};
use glam::{DMat4, DVec3, DVec4};

use super::theme::GLASS;
use crate::math::{Camera, ClipSpace};

/// An egui painter with a camera. "Shown" space is the space that this camera looks at. It is world space, unless the
/// space slider has morphed the scene.
#[derive(Clone)]
pub struct ScenePainter {
    pub painter: Painter,
    labels: Labels,
    clip_from_shown: DMat4,
    shown_from_points: DMat4,
    /// The size of the whole image, in egui's points.
    size: Vec2,
}

impl ScenePainter {
    pub fn new(painter: Painter, labels: &Labels, camera: &Camera) -> Self {
        let size = camera.viewport.size().as_vec2() / painter.pixels_per_point();
        let clip_from_shown = camera.projection.clip_from_view(ClipSpace::VULKAN) * camera.view_from_world();
        Self {
            painter,
            labels: labels.clone(),
            clip_from_shown,
            shown_from_points: DMat4::IDENTITY,
            size: Vec2::new(size.x, size.y),
        }
    }

    /// Returns a painter that takes its points in another space.
    pub fn transformed(&self, shown_from_points: DMat4) -> Self {
        Self { shown_from_points, ..self.clone() }
    }

    pub fn faded(&self, opacity: f64) -> Self {
        let mut scene = self.clone();
        scene.painter.multiply_opacity(opacity as f32);
        scene
    }

    /// Returns the screen position of `point`, or `None` if it is outside the image.
    pub fn project(&self, point: DVec3) -> Option<Pos2> {
        self.clip_segment(point, point).map(|[position, _]| position)
    }

    pub fn line(&self, from: DVec3, to: DVec3, stroke: Stroke) {
        if let Some(ends) = self.clip_segment(from, to) {
            self.painter.line_segment(ends, stroke);
        }
    }

    pub fn dashed(&self, from: DVec3, to: DVec3, stroke: Stroke) {
        if let Some(ends) = self.clip_segment(from, to) {
            self.painter.add(egui::Shape::dashed_line(&ends, stroke, 4.0, 4.0));
        }
    }

    /// Draws the outline of a quadrilateral.
    pub fn quad(&self, corners: [DVec3; 4], stroke: Stroke) {
        for index in 0..4 {
            self.line(corners[index], corners[(index + 1) % 4], stroke);
        }
    }

    /// Draws the twelve edges of a box or a frustum, given two opposite faces.
    pub fn wire_box(&self, [near, far]: [[DVec3; 4]; 2], stroke: Stroke) {
        self.quad(near, stroke);
        self.quad(far, stroke);
        for (from, to) in near.into_iter().zip(far) {
            self.line(from, to, stroke);
        }
    }

    /// Draws an arrow, with `label` beyond its head.
    pub fn arrow(&self, from: DVec3, to: DVec3, label: &str, color: Color32) {
        self.line(from, to, Stroke::new(4.0, GLASS.gamma_multiply(0.6)));
        self.line(from, to, Stroke::new(2.0, color));
        let (Some([tail, _]), Some(tip)) = (self.clip_segment(from, to), self.project(to)) else { return };
        let along = (tip - tail).normalized();
        let head =
            vec![tip + 5.0 * along, tip - 7.0 * along + 4.5 * along.rot90(), tip - 7.0 * along - 4.5 * along.rot90()];
        self.painter.add(egui::Shape::convex_polygon(head, color, Stroke::NONE));
        self.label_on_screen(tip, 22.0 * along, Align2::CENTER_CENTER, label, color);
    }

    /// Labels a 3D point. `side` is the part of the label that is nearest to it.
    pub fn label(&self, point: DVec3, side: Align2, text: &str, color: Color32) {
        if let Some(position) = self.project(point) {
            self.label_on_screen(position, -9.0 * side.to_sign(), side, text, color);
        }
    }

    /// Labels a position on the screen.
    pub fn label_on_screen(&self, point: Pos2, offset: Vec2, side: Align2, text: &str, color: Color32) {
        self.labels.add(Label { point, offset, side, text: text.to_owned(), color, opacity: self.painter.opacity() });
    }

    /// Clips a line segment to the image, and returns its ends on the screen.
    ///
    /// Like a GPU, this clips before the divide by `w`. Each bound is then linear along the line, and must not be
    /// negative.
    fn clip_segment(&self, from: DVec3, to: DVec3) -> Option<[Pos2; 2]> {
        let shown = [from, to].map(|point| self.shown_from_points * point.extend(1.0));
        let [a, b] = shown.map(|point| self.clip_from_shown * point);
        let bounds =
            |clip: DVec4, shown: DVec4| [clip.w + clip.x, clip.w - clip.x, clip.w + clip.y, clip.w - clip.y, shown.w];
        let (mut start, mut end) = (0.0_f64, 1.0_f64);
        for (at_a, at_b) in bounds(a, shown[0]).into_iter().zip(bounds(b, shown[1])) {
            match (at_a < 0.0, at_b < 0.0) {
                (true, true) => return None,
                (true, false) => start = start.max(at_a / (at_a - at_b)),
                (false, true) => end = end.min(at_a / (at_a - at_b)),
                (false, false) => {}
            }
        }
        let ends = [start, end]
            .map(|t| a.lerp(b, t))
            .map(|clip| Vec2::new((clip.x / clip.w) as f32, (clip.y / clip.w) as f32));
        let ends = ends.map(|ndc| ((ndc + Vec2::splat(1.0)) / 2.0 * self.size).to_pos2());
        (start <= end && ends.iter().all(|end| end.is_finite())).then_some(ends)
    }
}

/// Projects `point` with `camera`, into a copy of its image that fills `picture`.
pub fn project_into(picture: Rect, camera: &Camera, point: DVec3) -> Option<Pos2> {
    let share = (camera.project(point)?.truncate() / camera.viewport.size()).as_vec2();
    Some(picture.lerp_inside(Vec2::new(share.x, share.y)))
}

const PADDING: Vec2 = vec2(4.0, 1.5);

#[derive(Clone, PartialEq)]
pub struct Label {
    /// The screen position that the label refers to.
    pub point: Pos2,
    /// The preferred offset from `point` to the label's `side`.
    pub offset: Vec2,
    pub side: Align2,
    pub text: String,
    pub color: Color32,
    pub opacity: f32,
}

/// The labels of one frame. Clones share the same list.
#[derive(Clone, Default)]
pub struct Labels(Rc<RefCell<Vec<Label>>>);

impl Labels {
    /// Queues a label. Later labels are placed first, so they get the best positions.
    pub fn add(&self, label: Label) {
        if label.opacity > 0.05 && !self.0.borrow().contains(&label) {
            self.0.borrow_mut().push(label);
        }
    }

    /// Paints each label at the nearest free position. One that had to move gets a leader line back to its point.
    pub fn paint(self, context: &egui::Context, inset: Option<Rect>) {
        let (labels, mut painter) = (self.0.take(), context.layer_painter(LayerId::background()));
        let mut taken = cards(context);
        taken.extend(labels.iter().map(|label| Rect::from_center_size(label.point, Vec2::splat(4.0))));
        for Label { point, offset, side, text, color, opacity } in labels.into_iter().rev() {
            let text = painter.layout_no_wrap(text, FontId::proportional(13.0), color);
            let wanted = side.anchor_size(point + offset, text.size() + 2.0 * PADDING);
            let is_free = |rect: &Rect| {
                !taken.iter().chain(inset.iter().filter(|it| !it.contains(point))).any(|it| it.intersects(*rect))
            };
            let Some(rect) = places_near(wanted, context.content_rect().shrink(4.0)).find(is_free) else { continue };
            taken.push(rect.expand(1.0));
            painter.set_opacity(opacity);
            if rect.distance_to_pos(point) > offset.length() + 6.0 {
                painter.line_segment([point, rect.clamp(point)], Stroke::new(1.0, color.gamma_multiply(0.6)));
            }
            painter.rect_filled(rect, 4.0, GLASS.gamma_multiply(0.85));
            painter.galley(rect.min + PADDING, text, color);
        }
    }
}

/// Returns the rectangles of all the cards that float over the scene.
pub fn cards(context: &egui::Context) -> Vec<Rect> {
    context.memory(|memory| {
        let layers = memory.areas().visible_layer_ids().into_iter().filter(|layer| layer.order == Order::Middle);
        layers.filter_map(|layer| memory.area_rect(layer.id)).collect()
    })
}

/// Yields candidate positions in growing rings around `wanted`, each clamped to `picture`.
fn places_near(wanted: Rect, picture: Rect) -> impl Iterator<Item = Rect> {
    let ring = |radius: u8| {
        [0, 6, 1, 11, 5, 7, 2, 10, 4, 8, 3, 9]
            .map(|hour: u8| 10.0 * f32::from(radius) * Vec2::angled((f32::from(hour) * 30.0 - 90.0).to_radians()))
    };
    let moved = move |by: Vec2| {
        Rect::from_min_size((wanted.min + by).min(picture.max - wanted.size()).max(picture.min), wanted.size())
    };
    [Vec2::ZERO].into_iter().chain((1..24).flat_map(ring)).map(moved)
}
