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

/// The joint weights and morph targets of a primitive's vertices. Entries that would not move a vertex are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deformation {
    /// In a skinned mesh, every vertex has at least one influence.
    pub influences: Ragged<Influence>,
    pub displacements: Ragged<Displacement>,
}

/// The weight of one joint on one vertex. The layout matches `deform.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Influence {
    pub joint: u32,
    /// Every weight is positive, and the weights of a vertex add up to one.
    pub weight: f32,
}

/// What one morph target adds to one vertex. The layout matches `deform.wgsl`.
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

/// The joint matrices and morph weights of a deformer at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pose<'a> {
    /// The skinning matrix of each joint. The list is empty if there is no skin.
    pub joints: &'a [DAffine3],
    pub weights: &'a [f64],
}

impl Pose<'_> {
    /// Returns a point that stays near a mesh around `origin`, wherever the skin moves it. Skinned positions in `f32`
    /// are measured from this point.
    pub fn pivot(self, origin: DVec3) -> DVec3 {
        self.joints.first().map_or(origin, |joint| joint.transform_point3(origin))
    }
}

impl Deformation {
    /// Returns the deformation of the chosen `vertices`, in that order.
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

    /// Applies linear blend skinning. The weights are normalised again, because even their rounding to `f32` would show
    /// far from the origin.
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
