//! Cameras that are not the model's own.

use super::objects::{World, placement};
use crate::scene::Views;

impl World {
    pub fn views(&self) -> &Views {
        &self.views
    }

    /// How many of the scene's cameras are the model's.
    pub fn own_cameras(&self) -> usize {
        self.own.cameras
    }

    /// Puts their cameras and clips after the model's, in place of any that were there. Only the model's clips play on.
    pub fn set_views(&mut self, views: Views) {
        self.end_flight();
        self.scene.detach(self.own);
        [&views.imported, &views.saved].into_iter().for_each(|cameras| self.scene.attach(cameras));
        let added = self.scene.placements(self.own.nodes as u32..self.scene.all_nodes().end);
        self.placements.truncate(self.own.nodes);
        self.placements.extend(added.map(|node| placement(&self.scene, &self.skeletons, node)));
        self.views = views;
        self.override_poses(self.pose_override);
    }
}
