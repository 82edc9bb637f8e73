//! What can hide things.

use glam::{DAffine3, Vec3};

/// Triangles that a GPU will draw solid: not blended, not cut out, and writing depth.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Occluder<'a> {
    /// In the model's own space.
    pub positions: &'a [Vec3],
    /// Three for each triangle.
    pub indices: &'a [u32],
    /// Where it stands.
    pub world_from_model: DAffine3,
    /// Which of them are drawn.
    pub faces: Faces,
}

/// The triangles that back-face culling leaves, by how they wind as the camera sees them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faces {
    /// glTF's front faces.
    Anticlockwise,
    /// The same under a mirror.
    Clockwise,
    /// No face is culled.
    Both,
}

impl<'a> Occluder<'a> {
    /// Triangles join up where their corners have the very same position and matrix, within one occluder or across
    /// several. That is where a GPU leaves no crack.
    pub fn new(positions: &'a [Vec3], indices: &'a [u32], world_from_model: DAffine3, faces: Faces) -> Self {
        Self { positions, indices, world_from_model, faces }
    }
}
