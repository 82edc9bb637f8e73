//! Nodes that someone has hidden. They are not drawn, picked, framed or walked into, and cast no shadow.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;

use super::hidden::Hidden;
use super::objects::World;
use crate::scene::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Shown,
    Hidden,
}

/// The hash of a node's name, and how many before it have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKey {
    name: u64,
    namesake: u32,
}

impl World {
    pub fn hidden(&self) -> &Hidden {
        &self.hidden
    }

    /// With all that is below it.
    pub fn set_presence(&mut self, node: NodeId, presence: Presence) {
        self.hide(with(self.hidden.nodes.clone(), self.own.nodes, self.scene.subtree(node), presence));
    }

    /// Hides all else.
    pub fn isolate(&mut self, node: NodeId) {
        self.hide(with(vec![true; self.own.nodes], self.own.nodes, self.scene.subtree(node), Presence::Shown));
    }

    pub fn show_all(&mut self) {
        self.hide(Vec::new());
    }

    /// The hidden nodes, in a form that holds when the model is read again.
    pub fn hidden_names(&self) -> HashSet<NodeKey> {
        self.node_keys().zip(&self.hidden.nodes).filter_map(|(key, &is_hidden)| is_hidden.then_some(key)).collect()
    }

    pub fn hide_named(&mut self, hidden: &HashSet<NodeKey>) {
        if !hidden.is_empty() {
            self.hide(self.node_keys().map(|key| hidden.contains(&key)).collect());
        }
    }

    fn node_keys(&self) -> impl Iterator<Item = NodeKey> {
        let mut namesakes = HashMap::new();
        (0..self.own.nodes as u32).map(move |node| {
            let name = BuildHasherDefault::<DefaultHasher>::new().hash_one(self.scene.node_name(NodeId(node)));
            NodeKey { name, namesake: *namesakes.entry(name).and_modify(|count| *count += 1).or_default() }
        })
    }

    fn hide(&mut self, nodes: Vec<bool>) {
        let count =
            nodes.iter().zip(&self.scene.nodes).filter(|&(&is_hidden, node)| is_hidden && node.mesh.is_some()).count();
        self.hidden = if count > 0 { Hidden { nodes, count } } else { Hidden::default() };
        self.objects.iter_mut().for_each(|object| object.is_hidden = self.hidden.has(object.node));
        self.moves.note(&[self.whole_bounds()], &[]);
        self.forget_subject();
    }
}

fn with(mut nodes: Vec<bool>, count: usize, Range { start, end }: Range<u32>, presence: Presence) -> Vec<bool> {
    nodes.resize(count, false);
    nodes.get_mut(start as usize..end as usize).unwrap_or_default().fill(presence == Presence::Hidden);
    nodes
}
