//! Skins and morph targets: what moves a mesh's vertices before its node does.
//!
//! ```text
//! morphed = position + Σ weightₜ · displacementₜ       over the morph targets t
//! skinned = Σ weightⱼ · world_from_jointⱼ · joint_from_meshⱼ · morphed       over the joints j
//! ```
//!
//! `deform.wgsl` does the same for the picture.

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DVec3, Vec3};

use super::ragged::Ragged;

/// What each of a primitive's vertices follows. Whatever would not move a vertex is not in its lists.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deformation {
    /// In a skinned mesh, every vertex has at least one.
    pub influences: Ragged<Influence>,
    pub displacements: Ragged<Displacement>,
}

/// Laid out as in `deform.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Influence {
    pub joint: u32,
    /// Above zero. A vertex's add up to one.
    pub weight: f32,
}

/// What one morph target adds to one vertex. Laid out as in `deform.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Displacement {
    pub position: Vec3,
    pub target: u32,
    pub normal: Vec3,
    pub padding: u32,
    pub tangent: Vec3,
    pub more_padding: u32,
}

/// A deformer at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pose<'a> {
    /// For each joint, where it carries a vertex that follows it alone. Empty with no skin.
    pub joints: &'a [DAffine3],
    pub weights: &'a [f64],
}

impl Pose<'_> {
    /// A point that stays near a mesh that is around `origin`, wherever the skin takes it. `f32` is measured from here.
    pub fn pivot(self, origin: DVec3) -> DVec3 {
        self.joints.first().map_or(origin, |joint| joint.transform_point3(origin))
    }
}

impl Deformation {
    /// That of these vertices, in this order.
    #[must_use]
    pub fn pick(&self, vertices: &[u32]) -> Self {
        Self { influences: self.influences.pick(vertices), displacements: self.displacements.pick(vertices) }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.influences.items()) + size_of_val(self.displacements.items())
    }

    pub fn bytes_of(&self, vertex: usize) -> usize {
        size_of_val(self.influences.of(vertex)) + size_of_val(self.displacements.of(vertex))
    }

    pub fn morphed(&self, vertex: usize, position: DVec3, pose: Pose) -> DVec3 {
        let weighted = |it: &Displacement| pose.weights[it.target as usize] * it.position.as_dvec3();
        position + self.displacements.of(vertex).iter().map(weighted).sum::<DVec3>()
    }

    /// The weights are divided by their sum again, since even `f32`'s rounding would show far from the origin.
    pub fn skinned(&self, vertex: usize, position: DVec3, pose: Pose) -> DVec3 {
        let (mut sum, mut total) = (DVec3::ZERO, 0.0);
        for &Influence { joint, weight } in self.influences.of(vertex) {
            sum += f64::from(weight) * pose.joints[joint as usize].transform_point3(position);
            total += f64::from(weight);
        }
        if total > 0.0 { sum / total } else { position }
    }

    pub fn posed(&self, vertex: usize, position: DVec3, pose: Pose) -> DVec3 {
        self.skinned(vertex, self.morphed(vertex, position, pose), pose)
    }
}
