//! The tree of spaces that places meshes and cameras in the world.

use std::ops::Range;

use glam::DAffine3;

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

/// An index into [`Scene::deformers`](super::Scene::deformers).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeformerId(pub u32);

/// An index into [`Scene::skins`](super::Scene::skins).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SkinId(pub u32);

/// One figure's use of a mesh that has a [`Deformation`].
#[derive(Clone, Debug, PartialEq)]
pub struct Deformer {
    /// The node that has the mesh, or its instances. With a skin, they come after every joint.
    pub nodes: Range<u32>,
    pub skin: Option<SkinId>,
    /// One for each of the mesh's morph targets.
    pub weights: Vec<f64>,
}

/// Not empty.
pub type Skin = Vec<Joint>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joint {
    pub node: NodeId,
    /// The inverse bind matrix.
    pub joint_from_mesh: DAffine3,
}
