//! The world's X, Y and Z axes as lettered arrows, red, green and blue, from the true origin.

use glam::{DAffine3, Quat, Vec2, Vec3};

use super::kit::Materials;
use super::palette::{AXIS_X, AXIS_Y, AXIS_Z, Rgb};
use super::shape::Shape;
use super::site::Site;
use super::solids::{rod, round, sphere};

const LENGTH: f32 = 10.0;
const THICKNESS: f32 = 0.26;
const LETTER_HALF_SIZE: Vec2 = Vec2::new(0.85, 1.1);

/// From one point to another, in a letter's box of −1 to 1.
type Stroke = [[f32; 2]; 2];

struct Axis {
    name: &'static str,
    direction: Vec3,
    color: Rgb,
    letter: &'static [Stroke],
}

const AXES: [Axis; 3] = [
    Axis {
        name: "X axis",
        direction: Vec3::X,
        color: AXIS_X,
        letter: &[[[-1.0, -1.0], [1.0, 1.0]], [[-1.0, 1.0], [1.0, -1.0]]],
    },
    Axis {
        name: "Y axis",
        direction: Vec3::Y,
        color: AXIS_Y,
        letter: &[[[-1.0, 1.0], [0.0, 0.0]], [[1.0, 1.0], [0.0, 0.0]], [[0.0, 0.0], [0.0, -1.0]]],
    },
    Axis {
        name: "Z axis",
        direction: Vec3::Z,
        color: AXIS_Z,
        letter: &[[[-1.0, 1.0], [1.0, 1.0]], [[1.0, 1.0], [-1.0, -1.0]], [[-1.0, -1.0], [1.0, -1.0]]],
    },
];

pub fn raise(site: &mut Site, materials: &Materials) {
    for axis in &AXES {
        let mesh = axis.lettered().add_to(site.scene, axis.name, materials.enamel);
        site.place_named(mesh, None, DAffine3::IDENTITY);
    }
}

/// All three, for their shadow.
pub fn shape() -> Shape {
    AXES.iter().map(Axis::lettered).collect()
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

    /// The letter stands over the arrow's tip, and reads from +Z.
    fn lettered(&self) -> Shape {
        const PEN: f32 = 0.2;
        let centre = self.direction * LENGTH + Vec3::Y * (LETTER_HALF_SIZE.y + 0.9);
        let stroke = |ends: &Stroke| {
            let [from, to] = ends.map(|end| centre + (Vec2::from(end) * LETTER_HALF_SIZE).extend(0.0));
            let cap = |end: Vec3| sphere(PEN, 8, self.color).moved(end.x, end.y, end.z);
            rod(from, to, PEN, self.color).and(cap(from)).and(cap(to))
        };
        self.letter.iter().map(stroke).collect::<Shape>().and(self.arrow(LENGTH, THICKNESS, 16))
    }
}
