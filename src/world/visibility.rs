//! Hiding and showing nodes. A hidden node is not drawn, picked, framed or collided with, and casts no shadow.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use super::objects::{Hidden, World};
use crate::scene::NodeId;

/// Identifies a node across reloads, by the hash of its name and the number of earlier nodes with that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKey {
    name: u64,
    namesake: u32,
}

/// Hides and shows the nodes of a world.
pub struct NodeVisibility<'a> {
    world: &'a mut World,
}

impl<'a> NodeVisibility<'a> {
    pub fn new(world: &'a mut World) -> Self {
        Self { world }
    }

    /// Hides or shows `node` and all of its descendants.
    pub fn set_hidden(&mut self, node: NodeId, is_hidden: bool) {
        let mut nodes = self.world.hidden.nodes.clone();
        nodes.resize(self.world.own.nodes, false);
        self.replace_hidden(with_range(nodes, self.world.scene.subtree(node), is_hidden));
    }

    /// Hides everything but `node` and its descendants.
    pub fn isolate(&mut self, node: NodeId) {
        self.replace_hidden(with_range(vec![true; self.world.own.nodes], self.world.scene.subtree(node), false));
    }

    pub fn show_all(&mut self) {
        self.replace_hidden(Vec::new());
    }

    pub fn hide_by_keys(&mut self, hidden: &HashSet<NodeKey>) {
        if !hidden.is_empty() {
            self.replace_hidden(node_keys(self.world).map(|key| hidden.contains(&key)).collect());
        }
    }

    fn replace_hidden(&mut self, nodes: Vec<bool>) {
        let count = nodes
            .iter()
            .zip(&self.world.scene.nodes)
            .filter(|&(&is_hidden, node)| is_hidden && node.mesh.is_some())
            .count();
        self.world.hidden = if count > 0 { Hidden { nodes, count } } else { Hidden::default() };
        for object in &mut self.world.objects {
            object.is_hidden = self.world.hidden.has(object.node);
        }
        self.world.moves.note(&[self.world.whole_bounds()], &[]);
        self.world.invalidate_framing();
    }
}

/// Returns the hidden nodes in a form that stays valid when the model is reloaded.
pub fn hidden_node_keys(world: &World) -> HashSet<NodeKey> {
    node_keys(world).zip(&world.hidden.nodes).filter_map(|(key, &is_hidden)| is_hidden.then_some(key)).collect()
}

fn node_keys(world: &World) -> impl Iterator<Item = NodeKey> {
    let mut namesakes = HashMap::new();
    (0..world.own.nodes as u32).map(move |node| {
        let name = BuildHasherDefault::<DefaultHasher>::new().hash_one(world.scene.node_name(NodeId(node)));
        NodeKey { name, namesake: *namesakes.entry(name).and_modify(|count| *count += 1).or_default() }
    })
}

fn with_range(mut nodes: Vec<bool>, Range { start, end }: Range<u32>, is_hidden: bool) -> Vec<bool> {
    nodes.get_mut(start as usize..end as usize).unwrap_or_default().fill(is_hidden);
    nodes
}
