//! The icons, which are small line drawings because the fonts have few symbols.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

use crate::app::command::Icon;

/// The side of the square that an icon is drawn in, in points.
pub const SIDE: f32 = 16.0;

/// The points of a polyline, measured from the icon's centre with y down.
type Line = &'static [[i8; 2]];
/// The x and y of a circle's centre, and its radius.
type Ring = [f32; 3];

#[rustfmt::skip]
fn strokes(icon: Icon) -> (&'static [Line], &'static [Ring]) {
    match icon {
        Icon::Open => (&[&[[-7, 5], [-7, -5], [-2, -5], [0, -3], [7, -3], [7, 5], [-7, 5]]], &[]),
        Icon::Perspective => (&[&[[-7, 5], [-3, -5], [3, -5], [7, 5], [-7, 5]], &[[0, -5], [0, 5]], &[[-5, -1], [5, -1]]], &[]),
        Icon::Orthographic => (&[&[[-6, 5], [-6, -5], [6, -5], [6, 5], [-6, 5]], &[[0, -5], [0, 5]], &[[-6, 0], [6, 0]]], &[]),
        Icon::Freeze => (&[&[[-7, 0], [6, -6], [6, 6], [-7, 0]], &[[-1, -3], [-1, 3]]], &[]),
        Icon::Shading => (&[&[[4, -4], [-4, 4]], &[[6, -1], [-1, 6]]], &[[0.0, 0.0, 6.0]]),
        Icon::Walk => (&[&[[-4, 7], [0, 2], [3, 4], [3, 7]], &[[0, 2], [0, -3]], &[[-4, 1], [-3, -2], [0, -3], [2, -1], [5, 0]]], &[[1.0, -6.0, 1.2]]),
        Icon::Screenshot => (&[&[[-7, 5], [-7, -4], [-3, -4], [-2, -6], [2, -6], [3, -4], [7, -4], [7, 5], [-7, 5]]], &[[0.0, 0.3, 2.5]]),
        Icon::Capture => (&[], &[[0.0, 0.0, 6.0], [0.0, 0.0, 2.0], [0.0, 0.0, 0.8]]),
        Icon::Inspector => (&[&[[-7, 5], [-7, -5], [7, -5], [7, 5], [-7, 5]], &[[2, -5], [2, 5]]], &[]),
        Icon::Help => (&[&[[-3, -3], [-2, -5], [0, -6], [2, -5], [3, -3], [2, -1], [0, 0], [0, 2]]], &[[0.0, 5.5, 0.4]]),
        Icon::Shown => (&[&[[-6, 0], [-3, -3], [0, -4], [3, -3], [6, 0], [3, 3], [0, 4], [-3, 3], [-6, 0]]], &[[0.0, 0.0, 1.0]]),
        Icon::Hidden => (&[&[[-6, 0], [-3, 2], [0, 3], [3, 2], [6, 0]]], &[]),
        Icon::Folded => (&[&[[-2, -4], [2, 0], [-2, 4]]], &[]),
        Icon::Unfolded => (&[&[[-4, -2], [0, 2], [4, -2]]], &[]),
    }
}

pub fn paint(icon: Icon, painter: &Painter, centre: Pos2, color: Color32) {
    let (lines, rings) = strokes(icon);
    let stroke = Stroke::new(1.2, color);
    for line in lines {
        let mut points: Vec<_> = line.iter().map(|&[x, y]| centre + vec2(x.into(), y.into())).collect();
        if line.first() == line.last() {
            points.pop();
            painter.add(Shape::closed_line(points, stroke));
        } else {
            painter.add(Shape::line(points, stroke));
        }
    }
    for &[x, y, radius] in rings {
        painter.circle_stroke(centre + vec2(x, y), radius, stroke);
    }
}
