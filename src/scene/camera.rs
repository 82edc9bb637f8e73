//! The cameras that a file defines.

use std::sync::Arc;

use super::node::NodeId;
use super::reconstruction::Photograph;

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
