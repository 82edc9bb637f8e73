//! The world's X, Y and Z axes as lettered arrows, red, green and blue, from the true origin.

use glam::{DAffine3, Quat, Vec2, Vec3};

use super::kit::Materials;
use super::palette::{AXIS_X, AXIS_Y, AXIS_Z, Rgb, WHITE};
use super::shape::Shape;
use super::site::Site;
use super::solids::{rod, round, sphere};

const LENGTH: f32 = 9.5;
const THICKNESS: f32 = 0.3;
const LETTER_HALF_SIZE: Vec2 = Vec2::new(0.85, 1.1);

/// From one point to another, in a letter's box of −1 to 1.
type Stroke = [[f32; 2]; 2];

struct Axis {
    name: &'static str,
    direction: Vec3,
    color: Rgb,
    /// From the arrow's tip to the middle of its letter.
    letter_offset: Vec3,
    letter: &'static [Stroke],
}

const AXES: [Axis; 3] = [
    Axis {
        name: "X axis",
        direction: Vec3::X,
        color: AXIS_X,
        letter_offset: Vec3::new(1.5, 1.0, 0.0),
        letter: &[[[-1.0, -1.0], [1.0, 1.0]], [[-1.0, 1.0], [1.0, -1.0]]],
    },
    Axis {
        name: "Y axis",
        direction: Vec3::Y,
        color: AXIS_Y,
        letter_offset: Vec3::new(0.0, 1.9, 0.0),
        letter: &[[[-1.0, 1.0], [0.0, 0.0]], [[1.0, 1.0], [0.0, 0.0]], [[0.0, 0.0], [0.0, -1.0]]],
    },
    Axis {
        name: "Z axis",
        direction: Vec3::Z,
        color: AXIS_Z,
        letter_offset: Vec3::new(2.3, 0.8, 0.0),
        letter: &[[[-1.0, 1.0], [1.0, 1.0]], [[1.0, 1.0], [-1.0, -1.0]], [[-1.0, -1.0], [1.0, -1.0]]],
    },
];

pub fn raise(site: &mut Site, materials: &Materials) {
    for axis in &AXES {
        let mesh = axis.lettered().add_to(site.scene, axis.name, materials.enamel);
        site.place_named(mesh, None, DAffine3::IDENTITY);
    }
}

/// Three small arrows with no letters, to show a space of its own.
pub fn triad(length: f32) -> Shape {
    AXES.iter().map(|axis| axis.arrow(length, 0.07, 6)).collect()
}

impl Axis {
    fn arrow(&self, length: f32, radius: f32, sides: u32) -> Shape {
        let neck = length - 7.0 * radius;
        round(&[(0.0, 0.0), (radius, radius), (radius, neck), (2.6 * radius, neck), (0.0, length)], sides, self.color)
            .rotated(Quat::from_rotation_arc(Vec3::Y, self.direction))
    }

    /// The letter reads from +Z. A flat white rim sets it off from whatever is behind it.
    fn lettered(&self) -> Shape {
        let centre = self.direction * LENGTH + self.letter_offset;
        let rim = self.strokes(0.36, WHITE).scaled(1.0, 1.0, 0.25);
        let letter = self.strokes(0.21, self.color).and(rim).moved(centre.x, centre.y, centre.z);
        letter.and(self.arrow(LENGTH, THICKNESS, 16))
    }

    fn strokes(&self, pen_radius: f32, color: Rgb) -> Shape {
        let stroke = |ends: &Stroke| {
            let [from, to] = ends.map(|end| (Vec2::from(end) * LETTER_HALF_SIZE).extend(0.0));
            let cap = |end: Vec3| sphere(pen_radius, 10, color).moved(end.x, end.y, 0.0);
            rod(from, to, pen_radius, color).and(cap(from)).and(cap(to))
        };
        self.letter.iter().map(stroke).collect()
    }
}
