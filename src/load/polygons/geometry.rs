//! Strips, fans, areas and turns.

use glam::{DVec2, DVec3};

/// The triangles of a strip. Every other one is turned over, so that all wind the same way.
pub fn strip_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    strip.array_windows().enumerate().map(|(number, &[a, b, c])| if number % 2 == 0 { [a, b, c] } else { [b, a, c] })
}

/// The triangles that share a polygon's first corner.
pub fn fan_triangles(fan: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    fan.array_windows().skip(1).map(|&[b, c]| [fan[0], b, c])
}

/// Points out of a polygon's front, and is twice its area long.
pub fn area_normal(corners: &[u32], positions: &[DVec3]) -> DVec3 {
    let triangles = fan_triangles(corners).map(|triangle| triangle.map(|corner| positions[corner as usize]));
    triangles.map(|[a, b, c]| (b - a).cross(c - a)).sum()
}

/// Positive where a path turns left.
pub fn turn([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - b)
}
