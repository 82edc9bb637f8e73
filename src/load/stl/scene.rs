//! What both forms of STL begin with.

use crate::load::paint::Paint;
use crate::scene::{Scene, UpAxis};

/// A scene with the one material that all facets use.
pub fn empty_scene(paint: Paint) -> Scene {
    Scene { materials: vec![paint.material()], up: UpAxis::Z, ..Scene::default() }
}
