//! STL, as text or binary. Its normals are not read: they are often wrong, and facets are shaded flat anyway.

mod binary;
mod shared_corners;
mod text;

pub use binary::has_binary_length;
pub(super) use {binary::read as read_binary, text::read as read_text};

use super::Paint;
use crate::scene::{Scene, UpAxis};

/// A scene with the one material that all facets use.
fn empty_scene(paint: Paint) -> Scene {
    Scene { materials: vec![paint.material()], up: UpAxis::Z, ..Scene::default() }
}
