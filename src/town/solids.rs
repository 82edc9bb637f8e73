//! The simple solids that everything is made of. Each stands on the origin, with +Y up.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec2, Vec3, vec3};

use super::palette::Rgb;
use super::shape::Shape;

/// The point at `angle` round +Y, starting from +Z.
pub fn polar(radius: f32, angle: f32, y: f32) -> Vec3 {
    vec3(radius * angle.sin(), y, radius * angle.cos())
}

/// A level rectangle that faces up, between two corners given as (x, z).
pub fn floor(min: Vec2, max: Vec2, y: f32, color: Rgb) -> Shape {
    let corners = [(min.x, min.y), (min.x, max.y), (max.x, max.y), (max.x, min.y)];
    Shape::face(&corners.map(|(x, z)| vec3(x, y, z)), color)
}

/// Level ground cut along the given x and z. `color` is asked about the middle of each patch, and `None` is a hole.
///
/// Patches lie side by side, never one on another, so they cannot z-fight.
pub fn patchwork(x_cuts: &[f32], z_cuts: &[f32], color: impl Fn(Vec2) -> Option<Rgb>) -> Shape {
    let patch = |x: &[f32], z: &[f32]| {
        let (min, max) = (Vec2::new(x[0], z[0]), Vec2::new(x[1], z[1]));
        color(min.midpoint(max)).map(|color| floor(min, max, 0.0, color))
    };
    x_cuts.windows(2).flat_map(|x| z_cuts.windows(2).filter_map(move |z| patch(x, z))).collect()
}

/// An upright rectangle at z = 0 that faces +Z.
pub fn wall([left, right]: [f32; 2], [bottom, top]: [f32; 2], color: Rgb) -> Shape {
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    Shape::face(&corners.map(|(x, y)| vec3(x, y, 0.0)), color)
}

/// Four sides of a rectangular plan. `side` makes one of the width that it is given, at z = 0 and facing +Z.
pub fn four_sides(width: f32, depth: f32, side: impl Fn(f32) -> Shape) -> Shape {
    side(width).moved(0.0, 0.0, depth / 2.0).and(side(depth).moved(0.0, 0.0, width / 2.0).turned(PI / 2.0)).around(2)
}

/// A box with no bottom.
pub fn block(width: f32, height: f32, depth: f32, color: Rgb) -> Shape {
    let half = Vec2::new(width, depth) / 2.0;
    four_sides(width, depth, |width| wall([-width / 2.0, width / 2.0], [0.0, height], color))
        .and(floor(-half, half, height, color))
}

/// Sweeps a profile of (radius, height) round +Y. A profile that climbs faces outward; one that runs inward faces up.
///
/// A side, not an edge, faces +Z, and radii are measured to the middle of a side: four sides of radius 1 are 2 wide.
pub fn lathe(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    let half_width = (PI / sides as f32).tan();
    let band = |pair: &[(f32, f32)]| {
        let corner = |(radius, y): (f32, f32), side: f32| vec3(side * radius * half_width, y, radius);
        let mut corners =
            vec![corner(pair[0], -1.0), corner(pair[0], 1.0), corner(pair[1], 1.0), corner(pair[1], -1.0)];
        corners.dedup();
        Shape::face(&corners, color)
    };
    profile.windows(2).map(band).collect::<Shape>().around(sides)
}

/// A [`lathe`] that is shaded as if it were truly round, though the profile keeps its creases.
pub fn round(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    lathe(profile, sides, color).with_vertices(|vertex| {
        if let Some(outward) = vertex.position.with_y(0.0).try_normalize() {
            let level = vertex.normal.with_y(0.0);
            vertex.normal = (outward * level.length().copysign(level.dot(outward))).with_y(vertex.normal.y);
        }
    })
}

/// Like a [`lathe`], but every other ring is turned by half a side, which cuts the surface into triangular facets.
pub fn gem(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    let corner = |ring: usize, half_sides: usize| {
        polar(profile[ring].0, PI * (ring + half_sides) as f32 / sides as f32, profile[ring].1)
    };
    let band = |low: usize| {
        let high = low + 1;
        let pointing_up = [corner(low, 0), corner(low, 2), corner(high, 0)];
        let pointing_down = [corner(high, 2), corner(high, 0), corner(low, 2)];
        [pointing_up, pointing_down].into_iter().filter(|[a, b, _]| a != b).map(|facet| Shape::face(&facet, color))
    };
    (0..profile.len() - 1).flat_map(band).collect::<Shape>().around(sides)
}

/// A level ring of wire, centred on the origin.
pub fn hoop(radius: f32, wire: f32, sides: u32, color: Rgb) -> Shape {
    let profile = [(radius, -wire), (radius + wire, 0.0), (radius, wire), (radius - wire, 0.0), (radius, -wire)];
    round(&profile, sides, color)
}

/// Smooth, and centred on the origin.
pub fn sphere(radius: f32, sides: u32, color: Rgb) -> Shape {
    let bands = sides / 2;
    let parallel = |band: u32| {
        let angle = PI * band as f32 / bands as f32;
        (if band.is_multiple_of(bands) { 0.0 } else { radius * angle.sin() }, -radius * angle.cos())
    };
    let profile: Vec<_> = (0..=bands).map(parallel).collect();
    lathe(&profile, sides, color).with_vertices(|vertex| vertex.normal = vertex.position.normalize())
}

/// A closed rod between two points.
pub fn rod(from: Vec3, to: Vec3, radius: f32, color: Rgb) -> Shape {
    const SIDES: u32 = 10;
    let length = from.distance(to);
    round(&[(0.0, 0.0), (radius, 0.0), (radius, length), (0.0, length)], SIDES, color)
        .rotated(Quat::from_rotation_arc(Vec3::Y, (to - from) / length))
        .moved(from.x, from.y, from.z)
}

/// The angle of the `step`th of `steps` equal parts of a turn.
pub fn share_of_turn(step: u32, steps: u32) -> f32 {
    TAU * step as f32 / steps as f32
}
