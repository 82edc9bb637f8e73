//! The cameras that a file defines.

use std::sync::Arc;

use super::node::NodeId;
use super::reconstruction::Photograph;

/// A camera that came with the file. It looks down its node's −Z, with +Y up.
#[derive(Clone, Debug, PartialEq)]
pub struct FileCamera {
    /// The name is empty if the file gives none.
    pub name: String,
    pub node: NodeId,
    pub lens: FileLens,
    /// The picture's width divided by its height, if the file states it.
    pub aspect: Option<f64>,
    pub near: f64,
    /// This is infinite if the file gives no far plane.
    pub far: f64,
    pub handling: Handling,
    /// This is set for a camera of a reconstruction, which has no near or far plane of its own.
    pub photograph: Option<Arc<Photograph>>,
}

/// The settings of a saved view that a glTF camera cannot express.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Handling {
    /// The distance from the eye to the target.
    pub distance: Option<f64>,
    /// The lens shift, as fractions of the window's width and height.
    pub shift: [f64; 2],
    /// A pixel's width divided by its height, if pixels are not square.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pixel_aspect: Option<f64>,
    /// Set if the near plane is fitted to the scene. The camera's `near` is then only the result of the last fit.
    /// `fits_far` is the same for the far plane.
    pub fits_near: bool,
    pub fits_far: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileLens {
    /// The vertical field of view is in radians.
    Perspective {
        fov_y: f64,
    },
    Orthographic {
        height: f64,
    },
}

impl FileCamera {
    /// Returns the name, or "unnamed".
    pub fn label(&self) -> &str {
        if self.name.is_empty() { "unnamed" } else { &self.name }
    }
}
