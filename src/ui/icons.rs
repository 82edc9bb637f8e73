//! Small line drawings, as the fonts have few symbols.

use egui::{Color32, Painter, Pos2, Shape, Stroke, vec2};

/// Of the square that each is drawn in.
pub const SIDE: f32 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Open,
    Perspective,
    Orthographic,
    Freeze,
    Shading,
    Walk,
    Screenshot,
    Capture,
    Inspector,
    Help,
    Shown,
    Hidden,
    Folded,
    Unfolded,
}

/// From the middle, with y down.
type Line = &'static [[i8; 2]];
/// A centre and a radius.
type Ring = [f32; 3];

impl Icon {
    #[rustfmt::skip]
    fn strokes(self) -> (&'static [Line], &'static [Ring]) {
        match self {
            Self::Open => (&[&[[-7, 5], [-7, -5], [-2, -5], [0, -3], [7, -3], [7, 5], [-7, 5]]], &[]),
            Self::Perspective => (&[&[[-7, 5], [-3, -5], [3, -5], [7, 5], [-7, 5]], &[[0, -5], [0, 5]], &[[-5, -1], [5, -1]]], &[]),
            Self::Orthographic => (&[&[[-6, 5], [-6, -5], [6, -5], [6, 5], [-6, 5]], &[[0, -5], [0, 5]], &[[-6, 0], [6, 0]]], &[]),
            Self::Freeze => (&[&[[-7, 0], [6, -6], [6, 6], [-7, 0]], &[[-1, -3], [-1, 3]]], &[]),
            Self::Shading => (&[&[[4, -4], [-4, 4]], &[[6, -1], [-1, 6]]], &[[0.0, 0.0, 6.0]]),
            Self::Walk => (&[&[[-4, 7], [0, 2], [3, 4], [3, 7]], &[[0, 2], [0, -3]], &[[-4, 1], [-3, -2], [0, -3], [2, -1], [5, 0]]], &[[1.0, -6.0, 1.2]]),
            Self::Screenshot => (&[&[[-7, 5], [-7, -4], [-3, -4], [-2, -6], [2, -6], [3, -4], [7, -4], [7, 5], [-7, 5]]], &[[0.0, 0.3, 2.5]]),
            Self::Capture => (&[], &[[0.0, 0.0, 6.0], [0.0, 0.0, 2.0], [0.0, 0.0, 0.8]]),
            Self::Inspector => (&[&[[-7, 5], [-7, -5], [7, -5], [7, 5], [-7, 5]], &[[2, -5], [2, 5]]], &[]),
            Self::Help => (&[&[[-3, -3], [-2, -5], [0, -6], [2, -5], [3, -3], [2, -1], [0, 0], [0, 2]]], &[[0.0, 5.5, 0.4]]),
            Self::Shown => (&[&[[-6, 0], [-3, -3], [0, -4], [3, -3], [6, 0], [3, 3], [0, 4], [-3, 3], [-6, 0]]], &[[0.0, 0.0, 1.0]]),
            Self::Hidden => (&[&[[-6, 0], [-3, 2], [0, 3], [3, 2], [6, 0]]], &[]),
            Self::Folded => (&[&[[-2, -4], [2, 0], [-2, 4]]], &[]),
            Self::Unfolded => (&[&[[-4, -2], [0, 2], [4, -2]]], &[]),
        }
    }

    pub fn paint(self, painter: &Painter, centre: Pos2, color: Color32) {
        let ((lines, rings), stroke) = (self.strokes(), Stroke::new(1.2, color));
        for line in lines {
            let mut points: Vec<_> = line.iter().map(|&[x, y]| centre + vec2(x.into(), y.into())).collect();
            let is_closed = points.pop_if(|_| line.first() == line.last()).is_some();
            painter.add(if is_closed { Shape::closed_line(points, stroke) } else { Shape::line(points, stroke) });
        }
        rings.iter().for_each(|&[x, y, radius]| _ = painter.circle_stroke(centre + vec2(x, y), radius, stroke));
    }
}
