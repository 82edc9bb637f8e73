//! Queries on the scene graph: names, ancestors and transforms, and what deforms or animates a node.

use std::collections::HashSet;
use std::ops::Range;

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::animation::Animation;
use super::camera::FileCamera;
use super::contents::Scene;
use super::deformation::Pose;
use super::node::{Deformer, DeformerId, Joint, Node, NodeId, SkinId};
use crate::math::{CameraError, View};

impl Scene {
    /// Returns the nodes that have `text` in their name or their mesh's name, ignoring case.
    pub fn find_nodes(&self, text: &str) -> Vec<NodeId> {
        let text = text.to_lowercase();
        let matches = |name: &str| !text.is_empty() && name.to_lowercase().contains(&text);
        let meshes: Vec<bool> = self.meshes.par_iter().map(|mesh| matches(&mesh.name)).collect();
        let is_found = |node: &Node| {
            node.mesh.is_some_and(|mesh| meshes[mesh.0 as usize]) || node.name.as_deref().is_some_and(matches)
        };
        self.nodes.par_iter().positions(is_found).map(|index| NodeId(index as u32)).collect()
    }

    /// Returns `id`, its parent, and so on up to a root.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&child| self.node(child).parent)
    }

    pub fn world_from_node(&self, id: NodeId) -> DAffine3 {
        self.lineage(id).fold(DAffine3::IDENTITY, |below, id| self.node(id).parent_from_node * below)
    }

    pub fn eye_of(&self, camera: &FileCamera) -> DVec3 {
        self.world_from_node(camera.node).translation
    }

    /// Returns the view of `camera`, ignoring any scale that its node has.
    pub fn view_through(&self, camera: &FileCamera) -> Result<View, CameraError> {
        let placed = self.world_from_node(camera.node);
        View::look_to(placed.translation, -placed.matrix3.z_axis, placed.matrix3.y_axis)
    }

    pub fn all_nodes(&self) -> Range<u32> {
        0..self.nodes.len() as u32
    }

    /// Returns the range of `id` and all of its descendants.
    pub fn subtree(&self, id: NodeId) -> Range<u32> {
        let later = &self.nodes[id.0 as usize + 1..];
        let descendants = later.iter().take_while(|node| node.parent.is_some_and(|parent| parent >= id)).count();
        id.0..id.0 + 1 + descendants as u32
    }

    /// Returns each node of `range` with its `world_from_node`. This takes one matrix product for each node.
    pub fn placements(&self, range: Range<u32>) -> impl Iterator<Item = (NodeId, DAffine3)> {
        let mut ancestors: Vec<(NodeId, DAffine3)> = Vec::new();
        range.map(NodeId).map(move |id| {
            let node = self.node(id);
            while ancestors.pop_if(|(ancestor, _)| Some(*ancestor) != node.parent).is_some() {}
            if let (true, Some(parent)) = (ancestors.is_empty(), node.parent) {
                ancestors.push((parent, self.world_from_node(parent)));
            }
            let world_from_parent = ancestors.last().map_or(DAffine3::IDENTITY, |&(_, matrix)| matrix);
            let placement = (id, world_from_parent * node.parent_from_node);
            ancestors.push(placement);
            placement
        })
    }

    /// Returns the node's name, or else its mesh's name, or else its number.
    pub fn node_name(&self, id: NodeId) -> String {
        let node = self.node(id);
        let name = node.name.as_deref().or(node.mesh.map(|mesh| self.mesh(mesh).name.as_str()));
        name.filter(|name| !name.is_empty()).map_or_else(|| format!("node {}", id.0), str::to_owned)
    }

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

    /// Computes the [`Pose::joints`] of each skin from the current transforms of the nodes.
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

    /// Returns whether any clip moves `node` or one of its ancestors.
    pub fn is_animated(&self, node: NodeId) -> bool {
        self.lineage(node).any(|node| self.rest_poses.contains_key(&node))
    }

    /// Returns, for every node, the first clip that moves it or one of its ancestors.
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

    /// Returns the clips that move `node` or one of its ancestors.
    pub fn clips_moving(&self, node: NodeId) -> impl Iterator<Item = usize> {
        let is_animated = |node: &NodeId| self.rest_poses.contains_key(node);
        let lineage: HashSet<_> = self.lineage(node).filter(is_animated).collect();
        let moves = move |clip: &Animation| !lineage.is_empty() && clip.nodes().any(|node| lineage.contains(&node));
        (0..self.animations.len()).filter(move |&index| moves(&self.animations[index]))
    }
}
