//! Nodes that someone has hidden. They are not drawn, picked, framed or walked into, and cast no shadow.

use std::ops::Range;

use super::hidden::Hidden;
use super::objects::World;
use crate::scene::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Shown,
    Hidden,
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

    /// As in an earlier reading of the model, if it still has as many nodes.
    pub fn hide_as(&mut self, earlier: Hidden) {
        if earlier.nodes.len() == self.own.nodes {
            self.hide(earlier.nodes);
        }
    }

    fn hide(&mut self, nodes: Vec<bool>) {
        let count =
            nodes.iter().zip(&self.scene.nodes).filter(|&(&is_hidden, node)| is_hidden && node.mesh.is_some()).count();
        self.hidden = if count > 0 { Hidden { nodes, count } } else { Hidden::default() };
        self.objects.iter_mut().for_each(|object| object.is_hidden = self.hidden.has(object.node));
        self.moves.note(&[self.whole_extent()], &[]);
        self.forget_subject();
    }
}

fn with(mut nodes: Vec<bool>, count: usize, Range { start, end }: Range<u32>, presence: Presence) -> Vec<bool> {
    nodes.resize(count, false);
    nodes.get_mut(start as usize..end as usize).unwrap_or_default().fill(presence == Presence::Hidden);
    nodes
}
