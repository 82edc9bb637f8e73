//! Saving views, forgetting them, and taking in those of a file.

use super::requests::WindowRequest;
use super::state::Navigation;
use super::visit::Session;
use crate::math::CameraError;
use crate::scene::{SavedView, Views, free_view_name};
use crate::world::Animator;

#[derive(Debug, thiserror::Error)]
enum SaveViewError {
    #[error("the model is not open yet")]
    NoModel,
    #[error(transparent)]
    Camera(#[from] CameraError),
}

impl Session {
    /// Adds the camera's view to the saved ones, and tells the user what became of it.
    pub fn save_view(&mut self) {
        match self.current_view() {
            Ok(view) => {
                let (whose, name) =
                    (if self.state.freeze.is_some() { "the frozen camera as " } else { "" }, &view.camera.name);
                self.request(WindowRequest::Hint(format!("Saved {whose}{name}. It is under Views in the inspector")));
                let mut views = self.world.views().list();
                views.push(view.clone());
                self.change_views(&views);
                self.request(WindowRequest::StoreView(view));
            }
            Err(error) => self.request(WindowRequest::Fail(format!("This view cannot be saved: {error}"))),
        }
    }

    fn current_view(&self) -> Result<SavedView, SaveViewError> {
        let scene = self.world.scene();
        if scene.nodes.is_empty() {
            return Err(SaveViewError::NoModel);
        }
        let is_taken = |name: &str| scene.cameras.iter().any(|camera| camera.name == name);
        let name = free_view_name(self.world.views().list().len() + 1, is_taken);
        Ok(self.frame.resolved.rig.saved_as(name, &self.world, self.viewport())?)
    }

    /// Forgets the view at this place among the saved ones.
    pub fn forget_view(&mut self, index: usize) {
        let mut views = self.world.views().list();
        let view = views.remove(index);
        self.change_views(&views);
        self.request(WindowRequest::RemoveView(view));
    }

    /// A file's saved views are added to those that are here. Any other cameras replace those of an earlier such file.
    pub fn join_views(&mut self, file: Views) {
        let mut views = self.world.views().joined_by(file.list(), self.state.rig.up);
        if file.imported_from.is_some() {
            views.imported = file.imported;
            views.imported_from = file.imported_from;
            let first_imported = self.world.own_cameras();
            self.stop_following_from(first_imported);
            self.state.last_camera.take_if(|camera| *camera >= first_imported);
        } else if self.world.views().saved.cameras.is_empty() {
            // The file's own flight is kept.
            views.saved = file.saved;
        }
        let added = views.list().split_off(self.world.views().list().len());
        self.requests.extend(added.into_iter().map(WindowRequest::StoreView));
        self.set_views(views);
    }

    fn change_views(&mut self, views: &[SavedView]) {
        self.set_views(self.world.views().with_list(views, self.state.rig.up));
        self.state.has_unexported_views = !views.is_empty();
    }

    /// The flight through the views is made anew, so it can no longer be followed.
    fn set_views(&mut self, views: Views) {
        self.stop_following_from(self.world.scene().cameras.len() - self.world.views().saved.cameras.len());
        Animator::new(&mut self.world).set_views(views);
    }

    /// Stops following a camera whose number is `first` or later.
    fn stop_following_from(&mut self, first: usize) {
        if self.state.navigation.followed().is_some_and(|camera| camera >= first) {
            self.state.navigation = Navigation::Free;
        }
    }
}
