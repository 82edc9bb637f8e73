//! The tree of spaces that places meshes and cameras in the world.

use glam::{DAffine3, DVec3};

use super::mesh::MeshId;

/// An index into [`Scene::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub name: Option<Box<str>>,
    pub parent: Option<NodeId>,
    pub parent_from_node: DAffine3,
    pub mesh: Option<MeshId>,
}

/// A node's steady turn about an axis of its own space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spin {
    pub node: NodeId,
    /// Of unit length.
    pub axis: DVec3,
    pub radians_per_second: f64,
}

/// A camera that came with the file. It looks down its node's −Z, with +Y up.
#[derive(Clone, Debug, PartialEq)]
pub struct FileCamera {
    /// Empty when the file gives none.
    pub name: String,
    pub node: NodeId,
    pub lens: FileLens,
    /// Width over height of what it frames, where the file says.
    pub aspect: Option<f64>,
    pub near: f64,
    /// Infinite when the file gives none.
    pub far: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileLens {
    /// In radians.
    Perspective {
        fov_y: f64,
    },
    Orthographic {
        height: f64,
    },
}

impl FileCamera {
    /// Its name, or that it has none.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { "unnamed" } else { &self.name }
    }
}
