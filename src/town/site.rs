//! A scene under construction, with room for a fixed number of objects.

use glam::DAffine3;

use crate::scene::{MeshId, Node, NodeId, Scene};

pub struct Site<'a> {
    pub scene: &'a mut Scene,
    room: u32,
}

impl<'a> Site<'a> {
    pub fn new(scene: &'a mut Scene, room: u32) -> Self {
        Self { scene, room }
    }

    /// How many more objects fit.
    pub fn room(&self) -> u32 {
        self.room
    }

    /// Adds one object, or returns `None` once the site is full, so that `?` ends whatever is being built.
    pub fn place(&mut self, mesh: MeshId, parent: Option<NodeId>, parent_from_node: DAffine3) -> Option<NodeId> {
        self.room = self.room.checked_sub(1)?;
        Some(self.scene.add_node(Node { name: None, parent, parent_from_node, mesh: Some(mesh) }))
    }

    /// Like [`place`](Self::place), for a landmark: the node takes its mesh's name as its own.
    pub fn place_named(&mut self, mesh: MeshId, parent: Option<NodeId>, parent_from_node: DAffine3) -> Option<NodeId> {
        let id = self.place(mesh, parent, parent_from_node)?;
        self.scene.nodes[id.0 as usize].name = Some(self.scene.mesh(mesh).name.as_str().into());
        Some(id)
    }
}
