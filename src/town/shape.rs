//! A small modelling kit: coloured faces that are transformed, joined, and finally added to the scene as a mesh.
//!
//! The functions after [`Shape`] make the basic solids. Each stands on the origin with +Y up, unless it says otherwise.

use std::f32::consts::{PI, TAU};

use glam::{Affine3A, Quat, Vec2, Vec3, vec3};

use super::palette::Rgb;
use crate::scene::{MaterialId, Mesh, MeshId, Primitive, Scene};

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// The colour, in linear RGB.
    pub color: Vec3,
}

/// An indexed triangle mesh under construction. Each method consumes it and returns the result, so that calls chain.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Shape {
    /// Makes a flat convex polygon. Its front is the side from which its corners run anticlockwise.
    pub fn face(corners: &[Vec3], color: Rgb) -> Self {
        let (first, color) = (corners[0], color.linear());
        let normal = corners.windows(2).map(|edge| (edge[0] - first).cross(edge[1] - first)).sum::<Vec3>().normalize();
        Self {
            vertices: corners.iter().map(|&position| Vertex { position, normal, uv: Vec2::ZERO, color }).collect(),
            indices: (2..corners.len() as u32).flat_map(|corner| [0, corner - 1, corner]).collect(),
        }
    }

    /// Makes a [`face`](Self::face) that is visible from both sides.
    pub fn double_sided_face(corners: &[Vec3], color: Rgb) -> Self {
        let reversed: Vec<_> = corners.iter().rev().copied().collect();
        Self::face(corners, color).and(Self::face(&reversed, color))
    }

    /// Joins two shapes into one.
    pub fn and(mut self, other: Self) -> Self {
        let offset = self.vertices.len() as u32;
        self.indices.extend(other.indices.iter().map(|index| index + offset));
        self.vertices.extend(other.vertices);
        self
    }

    pub fn with_vertices(mut self, mut change: impl FnMut(&mut Vertex)) -> Self {
        for vertex in &mut self.vertices {
            change(vertex);
        }
        self
    }

    pub fn moved(self, x: f32, y: f32, z: f32) -> Self {
        self.with_vertices(|vertex| vertex.position += Vec3::new(x, y, z))
    }

    pub fn rotated(self, rotation: Quat) -> Self {
        self.transformed(Affine3A::from_quat(rotation))
    }

    /// Rotates by `angle` radians about +Y.
    pub fn turned(self, angle: f32) -> Self {
        self.rotated(Quat::from_rotation_y(angle))
    }

    pub fn scaled(self, x: f32, y: f32, z: f32) -> Self {
        self.transformed(Affine3A::from_scale(Vec3::new(x, y, z)))
    }

    fn transformed(self, after_from_before: Affine3A) -> Self {
        let normal_matrix = after_from_before.matrix3.inverse().transpose();
        self.with_vertices(|vertex| {
            vertex.position = after_from_before.transform_point3(vertex.position);
            vertex.normal = (normal_matrix * vertex.normal).normalize();
        })
    }

    /// Returns `count` copies, rotated about +Y in equal steps.
    pub fn radial_copies(self, count: u32) -> Self {
        (0..count).map(|copy| self.clone().turned(TAU * copy as f32 / count as f32)).collect()
    }

    /// Bakes a simple ambient occlusion into the colours. The brightness is `foot` at height 0, and rises to 1 at the
    /// height `clear`.
    pub fn darkened_at_base(self, foot: f32, clear: f32) -> Self {
        self.shaded_upward([0.0, foot], [clear, 1.0])
    }

    /// Scales the colours along a ramp between two stops, each a height and a brightness.
    pub fn shaded_upward(self, [low, at_low]: [f32; 2], [high, at_high]: [f32; 2]) -> Self {
        self.with_vertices(|vertex| {
            let share = ((vertex.position.y - low) / (high - low)).clamp(0.0, 1.0);
            vertex.color *= at_low + (at_high - at_low) * share;
        })
    }

    /// Computes each vertex's texture coordinates from its position.
    pub fn with_uvs(self, uv: impl Fn(Vec3) -> Vec2) -> Self {
        self.with_vertices(|vertex| vertex.uv = uv(vertex.position))
    }

    /// Adds a mesh of one primitive, so that each node that uses it is one object.
    pub fn add_to(&self, scene: &mut Scene, name: impl Into<String>, material: MaterialId) -> MeshId {
        let Self { vertices, indices } = self;
        let is_textured = scene.material(material).maps.base_color.is_some();
        let uvs = if is_textured { vertices.iter().map(|vertex| vertex.uv).collect() } else { Vec::new() };
        let unorm = |color: Vec3| (color.extend(1.0) * f32::from(u16::MAX)).to_array().map(|channel| channel as u16);
        let primitive = Primitive {
            indices: indices.clone(),
            positions: vertices.iter().map(|vertex| snapped(vertex.position)).collect(),
            normals: vertices.iter().map(|vertex| vertex.normal).collect(),
            uvs: [uvs, Vec::new()],
            colors: vertices.iter().map(|vertex| unorm(vertex.color)).collect(),
            material,
            ..Primitive::default()
        };
        scene.add_mesh(Mesh { name: name.into(), primitives: vec![primitive], ..Mesh::default() })
    }
}

impl FromIterator<Shape> for Shape {
    fn from_iter<Parts: IntoIterator<Item = Shape>>(parts: Parts) -> Self {
        parts.into_iter().fold(Self::default(), Self::and)
    }
}

/// Rounds to about a millimetre, so that faces which were rotated into place share their corners exactly and leave no
/// crack.
fn snapped(position: Vec3) -> Vec3 {
    (position * 1024.0).round() / 1024.0
}

/// Returns the point at `angle` round +Y, measured from +Z.
pub fn polar(radius: f32, angle: f32, y: f32) -> Vec3 {
    vec3(radius * angle.sin(), y, radius * angle.cos())
}

/// Makes a horizontal rectangle that faces up, between two corners that are given as (x, z).
pub fn floor(min: Vec2, max: Vec2, y: f32, color: Rgb) -> Shape {
    let corners = [(min.x, min.y), (min.x, max.y), (max.x, max.y), (max.x, min.y)];
    Shape::face(&corners.map(|(x, z)| vec3(x, y, z)), color)
}

/// Makes flat ground that is divided into rectangular patches at the given x and z. `color` is called with the middle
/// of each patch, and `None` leaves a hole.
///
/// Patches lie side by side and never overlap, so they cannot z-fight.
pub fn patchwork(x_cuts: &[f32], z_cuts: &[f32], color: impl Fn(Vec2) -> Option<Rgb>) -> Shape {
    let patch = |x: &[f32], z: &[f32]| {
        let (min, max) = (Vec2::new(x[0], z[0]), Vec2::new(x[1], z[1]));
        color(min.midpoint(max)).map(|color| floor(min, max, 0.0, color))
    };
    x_cuts.windows(2).flat_map(|x| z_cuts.windows(2).filter_map(move |z| patch(x, z))).collect()
}

/// Makes an upright rectangle at z = 0 that faces +Z.
pub fn wall([left, right]: [f32; 2], [bottom, top]: [f32; 2], color: Rgb) -> Shape {
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    Shape::face(&corners.map(|(x, y)| vec3(x, y, 0.0)), color)
}

/// Makes the four walls of a rectangular building. `side` makes one wall of the given width, at z = 0 and facing +Z.
pub fn four_sides(width: f32, depth: f32, side: impl Fn(f32) -> Shape) -> Shape {
    side(width)
        .moved(0.0, 0.0, depth / 2.0)
        .and(side(depth).moved(0.0, 0.0, width / 2.0).turned(PI / 2.0))
        .radial_copies(2)
}

/// Makes a box with no bottom.
pub fn block(width: f32, height: f32, depth: f32, color: Rgb) -> Shape {
    let half = Vec2::new(width, depth) / 2.0;
    four_sides(width, depth, |width| wall([-width / 2.0, width / 2.0], [0.0, height], color))
        .and(floor(-half, half, height, color))
}

/// Makes a surface of revolution, by sweeping a profile of (radius, height) round +Y. A profile that climbs faces
/// outward, and one that runs inward faces up.
///
/// The middle of a side faces +Z, and radii are measured to the middles of the sides: four sides of radius 1 are 2
/// wide.
pub fn lathe(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    let half_width = (PI / sides as f32).tan();
    let band = |pair: &[(f32, f32)]| {
        let corner = |(radius, y): (f32, f32), side: f32| vec3(side * radius * half_width, y, radius);
        let mut corners =
            vec![corner(pair[0], -1.0), corner(pair[0], 1.0), corner(pair[1], 1.0), corner(pair[1], -1.0)];
        corners.dedup();
        Shape::face(&corners, color)
    };
    profile.windows(2).map(band).collect::<Shape>().radial_copies(sides)
}

/// Makes a [`lathe`] whose normals are smooth round the axis. The profile keeps its creases.
pub fn smooth_lathe(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    lathe(profile, sides, color).with_vertices(|vertex| {
        if let Some(outward) = vertex.position.with_y(0.0).try_normalize() {
            let level = vertex.normal.with_y(0.0);
            vertex.normal = (outward * level.length().copysign(level.dot(outward))).with_y(vertex.normal.y);
        }
    })
}

/// Makes a [`lathe`] with every other ring rotated by half a side, which cuts the surface into triangular facets.
pub fn faceted_lathe(profile: &[(f32, f32)], sides: u32, color: Rgb) -> Shape {
    let corner = |ring: usize, half_sides: usize| {
        polar(profile[ring].0, PI * (ring + half_sides) as f32 / sides as f32, profile[ring].1)
    };
    let band = |low: usize| {
        let high = low + 1;
        let pointing_up = [corner(low, 0), corner(low, 2), corner(high, 0)];
        let pointing_down = [corner(high, 2), corner(high, 0), corner(low, 2)];
        [pointing_up, pointing_down].into_iter().filter(|[a, b, _]| a != b).map(|facet| Shape::face(&facet, color))
    };
    (0..profile.len() - 1).flat_map(band).collect::<Shape>().radial_copies(sides)
}

/// Makes a horizontal ring of wire, centred on the origin.
pub fn torus(radius: f32, wire: f32, sides: u32, color: Rgb) -> Shape {
    let profile = [(radius, -wire), (radius + wire, 0.0), (radius, wire), (radius - wire, 0.0), (radius, -wire)];
    smooth_lathe(&profile, sides, color)
}

/// Makes a smooth sphere, centred on the origin.
pub fn sphere(radius: f32, sides: u32, color: Rgb) -> Shape {
    let bands = sides / 2;
    let parallel = |band: u32| {
        let angle = PI * band as f32 / bands as f32;
        (if band.is_multiple_of(bands) { 0.0 } else { radius * angle.sin() }, -radius * angle.cos())
    };
    let profile: Vec<_> = (0..=bands).map(parallel).collect();
    lathe(&profile, sides, color).with_vertices(|vertex| vertex.normal = vertex.position.normalize())
}

/// Makes a closed cylinder between two points.
pub fn rod(from: Vec3, to: Vec3, radius: f32, color: Rgb) -> Shape {
    const SIDES: u32 = 10;
    let length = from.distance(to);
    smooth_lathe(&[(0.0, 0.0), (radius, 0.0), (radius, length), (0.0, length)], SIDES, color)
        .rotated(Quat::from_rotation_arc(Vec3::Y, (to - from) / length))
        .moved(from.x, from.y, from.z)
}

/// Returns `step / steps` of a full turn, in radians.
pub fn share_of_turn(step: u32, steps: u32) -> f32 {
    TAU * step as f32 / steps as f32
}
