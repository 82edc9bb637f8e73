//! A point, a line or a triangle. A point or a line repeats its last corner.

use glam::DVec3;

pub type Element = [DVec3; 3];

/// Points out of a triangle's anticlockwise side, and is as long as its area.
pub fn area_normal([a, b, c]: Element) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}
