//! Looking up what deforms a node, and what moves it.

use std::collections::HashSet;

use glam::DAffine3;

use super::animation::Animation;
use super::contents::Scene;
use super::deformer::{Deformer, DeformerId, Joint, Pose, SkinId};
use super::node::NodeId;

impl Scene {
    pub fn deformer(&self, id: DeformerId) -> &Deformer {
        &self.deformers[id.0 as usize]
    }

    pub fn deformer_of(&self, node: NodeId) -> Option<DeformerId> {
        let index = self.deformers.partition_point(|deformer| deformer.nodes.end <= node.0);
        self.deformers.get(index).filter(|it| it.nodes.contains(&node.0)).map(|_| DeformerId(index as u32))
    }

    pub fn skin(&self, id: SkinId) -> &[Joint] {
        &self.skins[id.0 as usize]
    }

    /// For each skin, its [`Pose::joints`] as the nodes stand.
    pub fn posed_skins(&self) -> Vec<Vec<DAffine3>> {
        let last = self.skins.iter().flatten().map(|joint| joint.node.0 + 1).max().unwrap_or(0);
        let placed: Vec<DAffine3> = self.placements(0..last).map(|(_, world_from_node)| world_from_node).collect();
        let carry = |joint: &Joint| placed[joint.node.0 as usize] * joint.joint_from_mesh;
        self.skins.iter().map(|skin| skin.iter().map(carry).collect()).collect()
    }

    pub fn pose<'a>(&'a self, id: DeformerId, posed_skins: &'a [Vec<DAffine3>]) -> Pose<'a> {
        let Deformer { skin, weights, .. } = self.deformer(id);
        Pose { joints: skin.map_or(&[], |skin| &posed_skins[skin.0 as usize]), weights }
    }

    /// Whether any clip moves `node`, or one of its ancestors.
    pub fn is_animated(&self, node: NodeId) -> bool {
        self.lineage(node).any(|node| self.rest_poses.contains_key(&node))
    }

    /// For every node, the first clip that moves it or one of its ancestors.
    pub fn first_clips_moving(&self) -> Vec<Option<usize>> {
        let mut first = vec![None; self.nodes.len()];
        for (index, clip) in self.animations.iter().enumerate() {
            for node in clip.nodes() {
                first[node.0 as usize].get_or_insert(index);
            }
        }
        // A parent comes before its children.
        for (index, node) in self.nodes.iter().enumerate() {
            let inherited = node.parent.and_then(|parent| first[parent.0 as usize]);
            first[index] = first[index].into_iter().chain(inherited).min();
        }
        first
    }

    /// The clips that move `node`, or one of its ancestors.
    pub fn clips_moving(&self, node: NodeId) -> impl Iterator<Item = usize> {
        let is_animated = |node: &NodeId| self.rest_poses.contains_key(node);
        let lineage: HashSet<_> = self.lineage(node).filter(is_animated).collect();
        let moves = move |clip: &Animation| !lineage.is_empty() && clip.nodes().any(|node| lineage.contains(&node));
        (0..self.animations.len()).filter(move |&index| moves(&self.animations[index]))
    }
}
