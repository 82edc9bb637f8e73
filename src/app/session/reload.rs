//! Carrying a session over to its model when that has been read again.

use std::collections::HashSet;

use glam::DVec3;

use super::state::{Navigation, ViewState};
use super::visit::Session;
use crate::scene::{Scene, Views};
use crate::world::{Animator, NodeKey, NodeVisibility, Playlist, PoseOverride, Timeline, hidden_node_keys};

/// The view state, and what the user has done to the world itself. Nodes and cameras go by their names, because their
/// numbers may change with the file.
#[derive(Clone, Debug)]
pub struct ReloadState {
    pub state: ViewState,
    pub views: Views,
    pose_override: PoseOverride,
    playlist: Playlist,
    time: f64,
    followed_camera: Option<NamedCamera>,
    last_camera: Option<NamedCamera>,
    hidden: HashSet<NodeKey>,
    picked_point: Option<DVec3>,
}

#[derive(Clone, Debug)]
struct NamedCamera {
    index: usize,
    name: String,
}

impl NamedCamera {
    fn of(scene: &Scene, index: Option<usize>) -> Option<Self> {
        Some(Self { index: index?, name: scene.cameras.get(index?)?.name.clone() })
    }

    /// The camera that has its name, by preference at its old number.
    fn find(self, Scene { cameras, .. }: &Scene) -> Option<usize> {
        let is_it = |index: &usize| cameras.get(*index).is_some_and(|camera| camera.name == self.name);
        [self.index].into_iter().chain(0..cameras.len()).find(is_it)
    }
}

impl Session {
    pub fn reload_state(&self) -> ReloadState {
        let world = &self.world;
        ReloadState {
            state: self.state.clone(),
            views: world.views().clone(),
            pose_override: world.pose_override(),
            playlist: Timeline::of(world).playlist(),
            time: Timeline::of(world).time(),
            followed_camera: NamedCamera::of(world.scene(), self.state.navigation.followed()),
            last_camera: NamedCamera::of(world.scene(), self.state.last_camera),
            hidden: hidden_node_keys(world),
            picked_point: self.selection.object.and(self.selection.world_point(world)),
        }
    }

    /// Goes on from `earlier`, as far as the model still has its clips and its cameras. This session keeps its own rig
    /// and settings, and the cameras of any other file must have been read again with the model.
    pub fn resume(&mut self, earlier: ReloadState) {
        let views = Views { saved: earlier.views.saved, ..self.world.views().clone() };
        Animator::new(&mut self.world).set_views(views);
        self.world.override_poses(earlier.pose_override);
        self.state = ViewState { rig: self.state.rig, settings: self.state.settings, ..earlier.state };

        if self.state.navigation.followed().is_some() {
            self.state.navigation = Navigation::Free;
        }
        if let Some(camera) = earlier.followed_camera.and_then(|camera| camera.find(self.world.scene())) {
            self.follow(camera);
        }
        self.state.last_camera = earlier.last_camera.and_then(|camera| camera.find(self.world.scene()));

        let clip_count = self.world.scene().animations.len();
        let has_all_clips =
            earlier.playlist.indices(Timeline::of(&self.world).own_clips()).all(|clip| clip < clip_count);
        let playlist = if has_all_clips { earlier.playlist } else { Timeline::of(&self.world).first_clip().into() };
        Animator::new(&mut self.world).play(playlist);
        Animator::new(&mut self.world).seek(earlier.time);

        NodeVisibility::new(&mut self.world).hide_by_keys(&earlier.hidden);
        if let Some(point) = earlier.picked_point {
            self.pick_again(point);
        }
        if let Some(hiding) = self.state.pending_hiding.take() {
            self.hide_pick(hiding);
        }
    }
}
