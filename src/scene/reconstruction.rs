//! The cameras of a reconstruction, among a scene's.

use std::sync::Arc;

use super::contents::Scene;
use super::node::{FileCamera, FileLens, Handling, Node};
use super::photograph::{Calibration, Photograph};
use crate::math::ProjectionKind;

impl Scene {
    pub fn add_photograph(&mut self, name: String, photograph: Photograph) {
        let Photograph { lens: Calibration { kind, size, intrinsics, .. }, pose, convention, .. } = photograph;
        let node = self.add_node(Node { parent_from_node: convention.world_from_view(pose), ..Node::default() });
        let window = intrinsics.window_at(1.0, size);
        let lens = match kind {
            ProjectionKind::Perspective => FileLens::Perspective { fov_y: 2.0 * (window.size().y / 2.0).atan() },
            ProjectionKind::Orthographic => FileLens::Orthographic { height: window.size().y },
        };
        let (shift, pixel_aspect) = (window.shift().to_array(), Some(intrinsics.fy / intrinsics.fx));
        let handling = Handling { distance: None, shift, pixel_aspect, fits_near: true, fits_far: true };
        let (aspect, photograph) = (Some(window.size().x / window.size().y), Some(Arc::new(photograph)));
        self.cameras.push(FileCamera { name, node, lens, aspect, near: 0.0, far: f64::INFINITY, handling, photograph });
    }

    /// The cameras of a reconstruction, each with its number.
    pub fn photographs(&self) -> impl Iterator<Item = (usize, &Photograph)> + Clone {
        self.cameras.iter().enumerate().filter_map(|(index, camera)| Some((index, camera.photograph.as_deref()?)))
    }
}
