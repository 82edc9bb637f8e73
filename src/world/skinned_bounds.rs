//! A box around some skinned or morphed vertices in any pose, found without posing one of them.
//!
//! Morphing moves a vertex by no more than the sum of each target's own box of displacements, times its weight. Skinning
//! then takes a weighted mean of where each joint would carry the vertex, and a mean lies within the box around those.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::scene::{Bounds, Deformation, Pose, Primitive};

/// Far more than the GPU's `f32` can lose, as a share of the distance from the pose's pivot.
const ROUNDING: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq)]
pub struct SkinnedBounds {
    origin: DVec3,
    /// Around all of the vertices.
    at_rest: Bounds,
    /// Around those that each joint has any hold on.
    joints: Vec<(u32, Bounds)>,
    /// Around each target's displacements, and zero.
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

    /// Of all the vertices of `pieces`, which are of one primitive.
    pub fn around(pieces: &[Self]) -> Self {
        Self {
            origin: pieces.first().map_or(DVec3::ZERO, |piece| piece.origin),
            at_rest: pieces.iter().map(|piece| piece.at_rest).fold(Bounds::EMPTY, Bounds::union),
            joints: united(pieces.iter().flat_map(|piece| piece.joints.iter().copied())),
            targets: united(pieces.iter().flat_map(|piece| piece.targets.iter().copied())),
        }
    }

    /// In the node's space.
    pub fn posed(&self, pose: Pose) -> Bounds {
        let (mut least, mut most) = (DVec3::ZERO, DVec3::ZERO);
        for &(target, Bounds { min, max }) in &self.targets {
            let [one, other] = [min, max].map(|corner| pose.weights[target as usize] * corner);
            (least, most) = (least + one.min(other), most + one.max(other));
        }
        let morphed = |bounds: Bounds| Bounds { min: bounds.min + least, max: bounds.max + most };
        let carried =
            self.joints.iter().map(|&(joint, bounds)| morphed(bounds).transformed(pose.joints[joint as usize]));
        let bounds = carried.reduce(Bounds::union).unwrap_or(morphed(self.at_rest));
        bounds.grown(ROUNDING * (bounds.centre().distance(pose.pivot(self.origin)) + bounds.half_size().length()))
    }

    /// Whether the joints that hold most of it are mirrors.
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
