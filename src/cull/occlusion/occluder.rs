//! Occluders: the triangles that can hide other things.

use glam::{DAffine3, Vec3};

/// Triangles that a GPU will draw solid: not blended, not cut out, and writing depth.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Occluder<'a> {
    /// The vertex positions, in model space.
    pub positions: &'a [Vec3],
    /// The indices into `positions`, three for each triangle.
    pub indices: &'a [u32],
    /// The model matrix.
    pub world_from_model: DAffine3,
    /// The triangles that survive back-face culling.
    pub faces: Faces,
}

/// The triangles that back-face culling leaves, by how they wind as the camera sees them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faces {
    /// The anticlockwise triangles, which are glTF's front faces.
    Anticlockwise,
    /// The clockwise triangles, which are the front faces under a mirroring transform.
    Clockwise,
    /// No face is culled.
    Both,
}

impl<'a> Occluder<'a> {
    /// Makes an occluder. Triangles join up where their corners have exactly the same position and matrix, within one
    /// occluder or across several, because only there does a GPU leave no crack.
    pub fn new(positions: &'a [Vec3], indices: &'a [u32], world_from_model: DAffine3, faces: Faces) -> Self {
        Self { positions, indices, world_from_model, faces }
    }
}
