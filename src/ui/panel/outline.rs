//! Which nodes of the tree have a row, with no drawing in it.

use std::collections::HashSet;

use crate::scene::{NodeId, Scene};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub node: NodeId,
    pub depth: u16,
}

/// Nodes with nothing to draw below them, such as joints and cameras, are left out.
#[derive(Default)]
pub struct Outline {
    /// For each node, how many of its children have something to draw.
    branches: Vec<u32>,
    unfolded: HashSet<NodeId>,
    pub rows: Vec<Row>,
}

impl Outline {
    /// Exporters often wrap a model in a chain of nodes, which starts unfolded.
    pub fn rebuild(&mut self, scene: &Scene) {
        self.branches = vec![0; scene.nodes.len()];
        for id in scene.all_nodes().rev().map(NodeId) {
            if let Some(parent) = scene.node(id).parent.filter(|_| self.is_listed(scene, id)) {
                self.branches[parent.0 as usize] += 1;
            }
        }
        self.lay_out(scene);
        if self.rows.len() == 1 {
            let chain = scene.all_nodes().map(NodeId).filter(|&id| self.is_listed(scene, id));
            let fork = chain.clone().position(|id| self.branches[id.0 as usize] != 1).unwrap_or(0);
            self.unfolded = chain.take(fork + 1).collect();
            self.lay_out(scene);
        }
    }

    pub fn is_listed(&self, scene: &Scene, node: NodeId) -> bool {
        self.has_branches(node) || scene.node(node).mesh.is_some()
    }

    pub fn has_branches(&self, node: NodeId) -> bool {
        self.branches.get(node.0 as usize).is_some_and(|&count| count > 0)
    }

    pub fn is_unfolded(&self, node: NodeId) -> bool {
        self.unfolded.contains(&node)
    }

    pub fn toggle(&mut self, scene: &Scene, node: NodeId) {
        if !self.unfolded.remove(&node) {
            self.unfolded.insert(node);
        }
        self.lay_out(scene);
    }

    /// Unfolds all above `node`, and returns the place of its row.
    pub fn reveal(&mut self, scene: &Scene, node: NodeId) -> Option<usize> {
        self.unfolded.extend(scene.lineage(node).skip(1));
        self.lay_out(scene);
        self.rows.binary_search_by_key(&node, |row| row.node).ok()
    }

    fn lay_out(&mut self, scene: &Scene) {
        let (mut rows, mut open, mut next) = (Vec::new(), Vec::new(), 0);
        while next < scene.nodes.len() as u32 {
            let node = NodeId(next);
            while open.pop_if(|last| Some(*last) != scene.node(node).parent).is_some() {}
            rows.extend(self.is_listed(scene, node).then_some(Row { node, depth: open.len() as u16 }));
            let descends = self.has_branches(node) && self.is_unfolded(node);
            open.extend(descends.then_some(node));
            next = if descends { next + 1 } else { scene.subtree(node).end };
        }
        self.rows = rows;
    }
}
