//! The nodes of the scene graph, and the skins and deformers that refer to them.

use std::ops::Range;

use glam::DAffine3;

use super::mesh::MeshId;

/// An index into [`Scene::nodes`](super::Scene::nodes).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// A node of the scene graph. Cameras, lights and joints refer to their nodes by id.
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

/// One use of a mesh that has a [`Deformation`](super::Deformation): the skin and morph weights that pose it.
#[derive(Clone, Debug, PartialEq)]
pub struct Deformer {
    /// The node that has the mesh, or the nodes of its instances. If there is a skin, they come after all of its
    /// joints.
    pub nodes: Range<u32>,
    pub skin: Option<SkinId>,
    /// There is one weight for each of the mesh's morph targets.
    pub weights: Vec<f64>,
}

/// The joints of a skin. There is at least one.
pub type Skin = Vec<Joint>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joint {
    pub node: NodeId,
    /// The inverse bind matrix.
    pub joint_from_mesh: DAffine3,
}
