//! Adding another scene's cameras to a scene, and taking them off again.

use super::animation::{Animation, Channel, Target};
use super::contents::Scene;
use super::node::{FileCamera, Node, NodeId};

/// How long a scene's lists were at some point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub nodes: usize,
    pub cameras: usize,
    pub animations: usize,
}

impl Scene {
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), cameras: self.cameras.len(), animations: self.animations.len() }
    }

    /// Appends the cameras of `other`, which has no meshes, with their nodes and their animations.
    pub fn attach(&mut self, other: &Self) {
        let first = self.nodes.len() as u32;
        let moved = |node: NodeId| NodeId(first + node.0);
        let channel = |channel: &Channel| match channel.target {
            Target::Node(node, path) => Some(Channel { target: Target::Node(moved(node), path), ..channel.clone() }),
            Target::Weights(_) => None,
        };
        let clip = |clip: &Animation| Animation {
            channels: clip.channels.iter().filter_map(channel).collect(),
            ..clip.clone()
        };
        self.nodes.reserve_exact(other.nodes.len());
        self.nodes.extend(other.nodes.iter().map(|node| Node { parent: node.parent.map(moved), ..node.clone() }));
        self.cameras.extend(other.cameras.iter().map(|it| FileCamera { node: moved(it.node), ..it.clone() }));
        self.animations.extend(other.animations.iter().map(clip));
        self.rest_poses.extend(other.rest_poses.iter().map(|(&node, &pose)| (moved(node), pose)));
    }

    /// Takes off all that has been attached since `mark`.
    pub fn detach(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.cameras.truncate(mark.cameras);
        self.animations.truncate(mark.animations);
        self.rest_poses.split_off(&NodeId(mark.nodes as u32));
    }
}
