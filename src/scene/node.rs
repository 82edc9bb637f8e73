//! The tree of spaces that places meshes and cameras in the world.

use std::sync::Arc;

use glam::DAffine3;

use super::mesh::MeshId;
use super::photograph::Photograph;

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
    pub handling: Handling,
    /// In a reconstruction, which has no near or far.
    pub photograph: Option<Arc<Photograph>>,
}

/// How a saved view was held, which a glTF camera has no words for.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Handling {
    /// From the eye to the target.
    pub distance: Option<f64>,
    /// In window widths and heights.
    pub shift: [f64; 2],
    /// A pixel's width over its height, where they are not square.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pixel_aspect: Option<f64>,
    /// The camera's own distance is then only what the fit last came to.
    pub fits_near: bool,
    pub fits_far: bool,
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
