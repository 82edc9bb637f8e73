//! Finding objects by name.

use super::objects::{ObjectId, World};
use crate::scene::NodeId;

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
}
