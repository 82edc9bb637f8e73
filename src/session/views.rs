//! Saving views, and forgetting them.

use super::Session;
use crate::math::CameraError;
use crate::scene::SavedView;

/// How the saved views stand against their file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewsFile {
    UpToDate,
    Outdated,
    /// Until the window has written it.
    Requested,
}

impl Session {
    /// Adds the camera's view to the saved ones, and returns its name.
    pub fn save_view(&mut self) -> Result<String, CameraError> {
        let mut views = self.world.views().list();
        let mut names = (views.len() + 1..).map(|number| format!("view {number}"));
        let cameras = &self.world.scene().cameras;
        let name = names.find(|name| cameras.iter().all(|it| it.name != *name)).unwrap_or_default();
        views.push(self.frame.shot.rig.saved_as(name.clone(), &self.world, self.viewport())?);
        self.keep_views(&views);
        Ok(name)
    }

    /// By its place among the saved ones.
    pub fn forget_view(&mut self, index: usize) {
        let mut views = self.world.views().list();
        views.remove(index);
        self.keep_views(&views);
    }

    /// The flight is made anew, so a ride on it ends.
    fn keep_views(&mut self, views: &[SavedView]) {
        let first_saved = self.world.scene().cameras.len() - self.world.views().saved.cameras.len();
        self.ride.take_if(|ride| ride.camera >= first_saved);
        self.world.set_views(self.world.views().with_list(views, self.rig.up));
        self.views_file = if views.is_empty() { ViewsFile::UpToDate } else { ViewsFile::Outdated };
    }
}
