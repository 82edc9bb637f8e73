//! Walking a scene's tree of nodes.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::contents::Scene;
use super::node::{FileCamera, NodeId};
use crate::math::{CameraError, View};

impl Scene {
    /// `id`, its parent, and so on up to a root.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&child| self.node(child).parent)
    }

    pub fn world_from_node(&self, id: NodeId) -> DAffine3 {
        self.lineage(id).fold(DAffine3::IDENTITY, |below, id| self.node(id).parent_from_node * below)
    }

    pub fn eye_of(&self, camera: &FileCamera) -> DVec3 {
        self.world_from_node(camera.node).translation
    }

    /// Whatever scale its node has is left out.
    pub fn view_through(&self, camera: &FileCamera) -> Result<View, CameraError> {
        let placed = self.world_from_node(camera.node);
        View::look_to(placed.translation, -placed.matrix3.z_axis, placed.matrix3.y_axis)
    }

    pub fn all_nodes(&self) -> Range<u32> {
        0..self.nodes.len() as u32
    }

    /// `id` and all of its descendants.
    pub fn subtree(&self, id: NodeId) -> Range<u32> {
        let later = &self.nodes[id.0 as usize + 1..];
        let descendants = later.iter().take_while(|node| node.parent.is_some_and(|parent| parent >= id)).count();
        id.0..id.0 + 1 + descendants as u32
    }

    /// Each node of `range` with its `world_from_node`, at one matrix product a node.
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

    /// The node's name, or failing that its mesh's, or its number.
    pub fn node_name(&self, id: NodeId) -> String {
        let node = self.node(id);
        let name = node.name.as_deref().or(node.mesh.map(|mesh| self.mesh(mesh).name.as_str()));
        name.filter(|name| !name.is_empty()).map_or_else(|| format!("node {}", id.0), str::to_owned)
    }
}
