//! Which nodes someone has hidden.

use crate::scene::NodeId;

/// For each of the model's nodes; or empty, if none is hidden.
#[derive(Clone, Debug, Default)]
pub struct Hidden {
    pub(super) nodes: Vec<bool>,
    /// Of those that have a mesh.
    pub(super) count: usize,
}

impl Hidden {
    pub fn has(&self, node: NodeId) -> bool {
        self.nodes.get(node.0 as usize) == Some(&true)
    }

    pub fn count(&self) -> usize {
        self.count
    }
}
