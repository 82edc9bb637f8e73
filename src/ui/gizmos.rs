//! Draws lines and labels at points of the scene, in egui's flat coordinates.

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, Vec2};
use glam::{DMat4, DVec3, DVec4};

use super::labels::{Label, Labels};
use super::theme::GLASS;
use crate::math::{Camera, ClipSpace};

#[derive(Clone)]
pub struct Gizmos {
    pub painter: Painter,
    labels: Labels,
    clip_from_shown: DMat4,
    shown_from_points: DMat4,
    /// The whole picture, in egui's points.
    size: Vec2,
}

impl Gizmos {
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

    /// For points of another space.
    pub fn through(&self, shown_from_points: DMat4) -> Self {
        Self { shown_from_points, ..self.clone() }
    }

    pub fn faded(&self, opacity: f64) -> Self {
        let mut gizmos = self.clone();
        gizmos.painter.multiply_opacity(opacity as f32);
        gizmos
    }

    /// `None` when it is not in the picture.
    pub fn locate(&self, point: DVec3) -> Option<Pos2> {
        self.visible_part(point, point).map(|[position, _]| position)
    }

    pub fn line(&self, from: DVec3, to: DVec3, stroke: Stroke) {
        self.visible_part(from, to).map(|ends| self.painter.line_segment(ends, stroke));
    }

    pub fn dashed(&self, from: DVec3, to: DVec3, stroke: Stroke) {
        self.visible_part(from, to).map(|ends| self.painter.add(egui::Shape::dashed_line(&ends, stroke, 4.0, 4.0)));
    }

    /// The edges between neighbouring corners, and from the last to the first.
    pub fn ring(&self, corners: [DVec3; 4], stroke: Stroke) {
        (0..4).for_each(|index| self.line(corners[index], corners[(index + 1) % 4], stroke));
    }

    /// Two rings, and the four edges between them.
    pub fn cage(&self, [near, far]: [[DVec3; 4]; 2], stroke: Stroke) {
        self.ring(near, stroke);
        self.ring(far, stroke);
        (0..4).for_each(|index| self.line(near[index], far[index], stroke));
    }

    /// With `label` beyond its head.
    pub fn arrow(&self, from: DVec3, to: DVec3, label: &str, color: Color32) {
        self.line(from, to, Stroke::new(4.0, GLASS.gamma_multiply(0.6)));
        self.line(from, to, Stroke::new(2.0, color));
        let (Some([tail, _]), Some(tip)) = (self.visible_part(from, to), self.locate(to)) else { return };
        let along = (tip - tail).normalized();
        let head =
            vec![tip + 5.0 * along, tip - 7.0 * along + 4.5 * along.rot90(), tip - 7.0 * along - 4.5 * along.rot90()];
        self.painter.add(egui::Shape::convex_polygon(head, color, Stroke::NONE));
        self.tag(tip, 22.0 * along, Align2::CENTER_CENTER, label, color);
    }

    /// `side` is the part of the label that is nearest to `point`.
    pub fn label(&self, point: DVec3, side: Align2, text: &str, color: Color32) {
        self.locate(point).inspect(|&position| self.tag(position, -9.0 * side.to_sign(), side, text, color));
    }

    pub fn tag(&self, point: Pos2, offset: Vec2, side: Align2, text: &str, color: Color32) {
        self.labels.add(Label { point, offset, side, text: text.to_owned(), color, opacity: self.painter.opacity() });
    }

    /// Clips before the divide by `w`, as a GPU does: each bound is linear along the line, and must not be negative.
    fn visible_part(&self, from: DVec3, to: DVec3) -> Option<[Pos2; 2]> {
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

/// Where `camera` shows `point`, in a copy of its picture that fills `picture`.
pub fn place_in(picture: Rect, camera: &Camera, point: DVec3) -> Option<Pos2> {
    let share = (camera.project(point)?.truncate() / camera.viewport.size()).as_vec2();
    Some(picture.lerp_inside(Vec2::new(share.x, share.y)))
}
