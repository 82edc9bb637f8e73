//! Bounds for skinned or morphed vertices in any pose, computed without posing the vertices.
//!
//! Morphing moves a vertex by no more than the sum of each target's box of displacements, times its weight. Skinning
//! then takes a weighted mean of where each joint would move the vertex, and a mean lies within the box around those
//! places.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::scene::{Bounds, Deformation, Pose, Primitive};

/// A margin for the GPU's `f32` rounding, as a fraction of the distance from the pose's pivot. It is generous.
const ROUNDING: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq)]
pub struct SkinnedBounds {
    origin: DVec3,
    /// The box around all of the vertices before they are deformed.
    at_rest: Bounds,
    /// For each joint, the box around the vertices that it influences.
    joints: Vec<(u32, Bounds)>,
    /// For each morph target, the box around its displacements and zero.
    targets: Vec<(u32, Bounds)>,
}

impl SkinnedBounds {
    pub fn new(primitive: &Primitive, deformation: &Deformation, origin: DVec3, indices: &[u32]) -> Self {
        let mut vertices = indices.to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        let vertices = vertices.iter().map(|&vertex| vertex as usize);
        let position = |vertex: usize| origin + primitive.positions[vertex].as_dvec3();
        let joints = vertices.clone().flat_map(|vertex| {
            deformation.influences.of(vertex).iter().map(move |it| (it.joint, Bounds::around([position(vertex)])))
        });
        let displacements = vertices.clone().flat_map(|vertex| deformation.displacements.of(vertex));
        let targets = displacements.map(|it| (it.target, Bounds::around([it.position.as_dvec3(), DVec3::ZERO])));
        Self {
            origin,
            at_rest: Bounds::around(vertices.map(position)),
            joints: united(joints),
            targets: united(targets),
        }
    }

    /// Merges the bounds of `pieces`, which must belong to one primitive.
    pub fn around(pieces: &[Self]) -> Self {
        Self {
            origin: pieces.first().map_or(DVec3::ZERO, |piece| piece.origin),
            at_rest: pieces.iter().map(|piece| piece.at_rest).fold(Bounds::EMPTY, Bounds::union),
            joints: united(pieces.iter().flat_map(|piece| piece.joints.iter().copied())),
            targets: united(pieces.iter().flat_map(|piece| piece.targets.iter().copied())),
        }
    }

    /// Returns a box that holds the vertices in `pose`, in the node's space.
    pub fn posed(&self, pose: Pose) -> Bounds {
        let (mut least, mut most) = (DVec3::ZERO, DVec3::ZERO);
        for &(target, Bounds { min, max }) in &self.targets {
            let [one, other] = [min, max].map(|corner| pose.weights[target as usize] * corner);
            least += one.min(other);
            most += one.max(other);
        }
        let morphed = |bounds: Bounds| Bounds { min: bounds.min + least, max: bounds.max + most };
        let carried =
            self.joints.iter().map(|&(joint, bounds)| morphed(bounds).transformed(pose.joints[joint as usize]));
        let bounds = carried.reduce(Bounds::union).unwrap_or(morphed(self.at_rest));
        bounds.grown(ROUNDING * (bounds.centre().distance(pose.pivot(self.origin)) + bounds.half_size().length()))
    }

    /// Returns whether the joints that influence most of the vertices are reflections.
    pub fn is_mirrored(&self, pose: Pose) -> bool {
        let vote = |&(joint, bounds): &(u32, Bounds)| {
            bounds.half_size().length().copysign(pose.joints[joint as usize].matrix3.determinant())
        };
        self.joints.iter().map(vote).sum::<f64>() < 0.0
    }
}

fn united(boxes: impl Iterator<Item = (u32, Bounds)>) -> Vec<(u32, Bounds)> {
    let mut united = BTreeMap::new();
    for (key, bounds) in boxes {
        united.entry(key).and_modify(|all: &mut Bounds| *all = all.union(bounds)).or_insert(bounds);
    }
    united.into_iter().collect()
}
