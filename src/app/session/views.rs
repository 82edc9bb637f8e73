//! Saving views, forgetting them, and taking in those of a file.

use super::Session;
use crate::math::CameraError;
use crate::scene::{SavedView, Views, free_view_name};

/// How the saved views stand against the file that they were last exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViewsFile {
    UpToDate,
    Outdated,
    /// The user has asked for an export, which the window has yet to write.
    Requested,
}

/// Something that the window has yet to do to the views in the user's data folder.
#[derive(Clone, Debug, PartialEq)]
pub enum ViewChange {
    Saved(SavedView),
    Forgotten(SavedView),
}

#[derive(Debug, thiserror::Error)]
pub enum SaveViewError {
    #[error("the model is not open yet")]
    NoModel,
    #[error(transparent)]
    Camera(#[from] CameraError),
}

impl Session {
    /// Adds the camera's view to the saved ones, and returns its name.
    pub fn save_view(&mut self) -> Result<String, SaveViewError> {
        if self.world.scene().nodes.is_empty() {
            return Err(SaveViewError::NoModel);
        }
        let (mut views, cameras) = (self.world.views().list(), &self.world.scene().cameras);
        let name = free_view_name(views.len() + 1, |name| cameras.iter().any(|camera| camera.name == name));
        let view = self.frame.resolved.rig.saved_as(name.clone(), &self.world, self.viewport())?;
        views.push(view.clone());
        self.change_views(&views, ViewChange::Saved(view));
        Ok(name)
    }

    /// Forgets the view at this place among the saved ones.
    pub fn forget_view(&mut self, index: usize) {
        let mut views = self.world.views().list();
        let view = views.remove(index);
        self.change_views(&views, ViewChange::Forgotten(view));
    }

    /// A file's saved views are added to those that are here. Any other cameras replace those of an earlier such file.
    pub fn join_views(&mut self, file: Views) {
        let mut views = self.world.views().joined_by(file.list(), self.rig.up);
        if file.imported_from.is_some() {
            (views.imported, views.imported_from) = (file.imported, file.imported_from);
            self.ride.take_if(|ride| ride.camera >= self.world.own_cameras());
            self.last_camera.take_if(|camera| *camera >= self.world.own_cameras());
        } else if self.world.views().saved.cameras.is_empty() {
            // The file's own flight is kept.
            views.saved = file.saved;
        }
        let added = views.list().split_off(self.world.views().list().len());
        self.view_changes.extend(added.into_iter().map(ViewChange::Saved));
        self.set_views(views);
    }

    fn change_views(&mut self, views: &[SavedView], change: ViewChange) {
        self.set_views(self.world.views().with_list(views, self.rig.up));
        self.views_file = if views.is_empty() { ViewsFile::UpToDate } else { ViewsFile::Outdated };
        self.view_changes.push(change);
    }

    /// The flight is made anew, so a ride on it ends.
    fn set_views(&mut self, views: Views) {
        let first_saved = self.world.scene().cameras.len() - self.world.views().saved.cameras.len();
        self.ride.take_if(|ride| ride.camera >= first_saved);
        self.world.set_views(views);
    }
}
