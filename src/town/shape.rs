//! A small modelling kit: coloured faces that are moved, joined, and at last made into a mesh.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec2, Vec3};

use super::palette::Rgb;
use crate::scene::{MaterialId, Mesh, MeshId, Primitive, Scene};

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// Linear.
    pub color: Vec3,
}

#[derive(Clone, Debug, Default)]
pub struct Shape {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Shape {
    /// A flat convex polygon, seen from the side where its corners run anticlockwise.
    pub fn face(corners: &[Vec3], color: Rgb) -> Self {
        let (first, color) = (corners[0], color.linear());
        let normal = corners.windows(2).map(|edge| (edge[0] - first).cross(edge[1] - first)).sum::<Vec3>().normalize();
        Self {
            vertices: corners.iter().map(|&position| Vertex { position, normal, uv: Vec2::ZERO, color }).collect(),
            indices: (2..corners.len() as u32).flat_map(|corner| [0, corner - 1, corner]).collect(),
        }
    }

    /// A [`face`](Self::face) that is seen from both sides.
    pub fn sheet(corners: &[Vec3], color: Rgb) -> Self {
        let reversed: Vec<_> = corners.iter().rev().copied().collect();
        Self::face(corners, color).and(Self::face(&reversed, color))
    }

    pub fn and(mut self, other: Self) -> Self {
        let offset = self.vertices.len() as u32;
        self.indices.extend(other.indices.iter().map(|index| index + offset));
        self.vertices.extend(other.vertices);
        self
    }

    pub fn with_vertices(mut self, change: impl FnMut(&mut Vertex)) -> Self {
        self.vertices.iter_mut().for_each(change);
        self
    }

    pub fn moved(self, x: f32, y: f32, z: f32) -> Self {
        self.with_vertices(|vertex| vertex.position += Vec3::new(x, y, z))
    }

    pub fn rotated(self, rotation: Quat) -> Self {
        self.transformed(Affine3A::from_quat(rotation))
    }

    /// About +Y.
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

    /// `count` copies, evenly turned about +Y.
    pub fn around(self, count: u32) -> Self {
        (0..count).map(|copy| self.clone().turned(TAU * copy as f32 / count as f32)).collect()
    }

    /// Darkens toward the foot, as if `foot` were the share of the sky seen at height 0, and all of it at `clear`.
    pub fn grounded(self, foot: f32, clear: f32) -> Self {
        self.shaded_upward([0.0, foot], [clear, 1.0])
    }

    /// Scales the colours along a ramp between two stops, each a height and a brightness.
    pub fn shaded_upward(self, [low, at_low]: [f32; 2], [high, at_high]: [f32; 2]) -> Self {
        self.with_vertices(|vertex| {
            let share = ((vertex.position.y - low) / (high - low)).clamp(0.0, 1.0);
            vertex.color *= at_low + (at_high - at_low) * share;
        })
    }

    /// Takes each vertex's UV from its position.
    pub fn mapped(self, uv: impl Fn(Vec3) -> Vec2) -> Self {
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

/// To the millimetre, so that faces which were turned into place share their very corners, and leave no crack.
fn snapped(position: Vec3) -> Vec3 {
    (position * 1024.0).round() / 1024.0
}
