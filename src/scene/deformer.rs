//! Skins and morph targets: what moves a mesh's vertices before its node does.
//!
//! ```text
//! morphed = position + Σ weightₜ · displacementₜ       over the morph targets t
//! skinned = Σ weightⱼ · world_from_jointⱼ · joint_from_meshⱼ · morphed       over the joints j
//! ```
//!
//! `deform.wgsl` does the same for the picture.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat3, DVec3, Vec3};

use super::node::NodeId;
use super::ragged::Ragged;
use super::topology::Topology;

/// An index into [`Scene::deformers`](super::Scene::deformers).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeformerId(pub u32);

/// An index into [`Scene::skins`](super::Scene::skins).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SkinId(pub u32);

/// One figure's use of a mesh that has a [`Deformation`].
#[derive(Clone, Debug, PartialEq)]
pub struct Deformer {
    /// The node that has the mesh, or its instances. With a skin, they come after every joint.
    pub nodes: Range<u32>,
    pub skin: Option<SkinId>,
    /// One for each of the mesh's morph targets.
    pub weights: Vec<f64>,
}

/// Not empty.
pub type Skin = Vec<Joint>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joint {
    pub node: NodeId,
    /// The inverse bind matrix.
    pub joint_from_mesh: DAffine3,
}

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
    /// Whether its node, or else every joint, scales elements of this `topology` to nothing.
    pub fn collapses(self, topology: Topology, world_from_node: DMat3) -> bool {
        let is_collapsed = |joint: &DAffine3| topology.collapses_under(joint.matrix3);
        topology.collapses_under(world_from_node) || !self.joints.is_empty() && self.joints.iter().all(is_collapsed)
    }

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
