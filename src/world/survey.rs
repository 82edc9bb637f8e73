//! Questions that look through the whole world, and so are asked once and not in every frame.

use glam::DVec3;

use super::{ObjectId, World};
use crate::scene::NodeId;

/// About as many points as can be visited without a pause being felt.
const MOST_POINTS: usize = 400_000;

impl World {
    /// The first object of each node that has `text` in its name or its mesh's, in any letter case.
    pub fn find(&self, text: &str) -> impl Iterator<Item = ObjectId> {
        let text = text.to_lowercase();
        let matches = move |name: &str| !text.is_empty() && name.to_lowercase().contains(&text);
        let meshes: Vec<bool> = self.scene.meshes.iter().map(|mesh| matches(&mesh.name)).collect();
        let nodes = (0..).zip(&self.scene.nodes).filter(move |(_, node)| {
            node.name.as_deref().is_some_and(&matches) || node.mesh.is_some_and(|mesh| meshes[mesh.0 as usize])
        });
        nodes.filter_map(|(node, _)| self.objects_in(self.scene.subtree(NodeId(node))).next())
    }

    /// Points whose hull holds everything: the vertices, or if they are too many, the corners of boxes.
    pub fn outline(&self) -> Box<dyn Iterator<Item = DVec3> + '_> {
        let ids = 0..self.objects.len() as ObjectId;
        if ids.is_empty() || 8 * ids.len() > MOST_POINTS {
            Box::new(self.extent().corners().into_iter())
        } else if self.objects.iter().map(|&object| self.part_of(object).indices.len()).sum::<usize>() > MOST_POINTS {
            Box::new(ids.flat_map(|id| self.object_extent(id).corners()))
        } else {
            Box::new(ids.flat_map(|id| self.elements(id, |_| true).flatten()))
        }
    }
}
