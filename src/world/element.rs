//! A point, a line or a triangle. A point or a line repeats its last corner.

use glam::DVec3;

pub type Element = [DVec3; 3];

/// Points out of a triangle's anticlockwise side, and is as long as its area.
pub fn area_normal([a, b, c]: Element) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// How much of `edge`, from 0 to 1, comes closest to `offset`.
pub fn fraction_nearest(offset: DVec3, edge: DVec3) -> f64 {
    let fraction = offset.dot(edge) / edge.length_squared();
    if fraction.is_finite() { fraction.clamp(0.0, 1.0) } else { 0.0 }
}

pub fn nearest_point(triangle @ [a, b, c]: Element, point: DVec3) -> DVec3 {
    let (normal, edges) = (area_normal(triangle), [(a, b), (b, c), (c, a)]);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return point - (point - a).project_onto(normal);
    }
    let on_edges = edges.map(|(from, to)| from.lerp(to, fraction_nearest(point - from, to - from)));
    on_edges
        .into_iter()
        .min_by(|one, other| one.distance_squared(point).total_cmp(&other.distance_squared(point)))
        .unwrap_or(a)
}
