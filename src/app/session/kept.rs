//! What a session keeps when its model is read again.

use std::collections::HashSet;
use std::path::Path;

use glam::DVec3;

use super::Session;
use super::freeze::Freeze;
use super::picking::Hiding;
use super::playback::Clock;
use super::views::ViewsFile;
use crate::app::camera::{Rig, Walker};
use crate::scene::{Scene, Views};
use crate::world::{NodeKey, Pieces, Playlist, PoseOverride};

#[derive(Clone, Debug)]
pub struct Kept {
    views: Views,
    pub views_file: ViewsFile,
    pose_override: PoseOverride,
    playlist: Playlist,
    time: f64,
    clock: Clock,
    speed: f64,
    ridden: Option<Named>,
    last_camera: Option<Named>,
    start: Rig,
    outside: Option<Rig>,
    freeze: Option<Freeze>,
    walker: Option<Walker>,
    eye_height: Option<f64>,
    hidden: HashSet<NodeKey>,
    pub pieces: Pieces,
    /// The picked point, and what is waiting to be done with its piece.
    pick: Option<DVec3>,
    awaiting_pieces: Option<Hiding>,
}

/// A camera, which may have another number in the file by now.
#[derive(Clone, Debug)]
struct Named {
    index: usize,
    name: String,
}

impl Named {
    fn find(self, Scene { cameras, .. }: &Scene) -> Option<usize> {
        let is_it = |index: &usize| cameras.get(*index).is_some_and(|camera| camera.name == self.name);
        [self.index].into_iter().chain(0..cameras.len()).find(is_it)
    }
}

impl Kept {
    pub fn views_path(&self) -> Option<&Path> {
        self.views.imported_from.as_deref()
    }

    /// The saved views, with their flight.
    pub fn saved_views(&self) -> &Scene {
        &self.views.saved
    }
}

impl Session {
    pub fn kept(&self) -> Kept {
        let named = |index: usize| Some(Named { index, name: self.world.scene().cameras.get(index)?.name.clone() });
        Kept {
            views: self.world.views().clone(),
            views_file: self.views_file,
            pose_override: self.world.pose_override(),
            playlist: self.world.playlist(),
            time: self.world.time(),
            clock: self.clock,
            speed: self.speed,
            ridden: self.ride.and_then(|ride| named(ride.camera)),
            last_camera: self.last_camera.and_then(named),
            start: self.start,
            outside: self.outside,
            freeze: self.freeze,
            walker: self.walker,
            eye_height: self.eye_height,
            hidden: self.world.hidden_names(),
            pieces: self.pieces,
            pick: self.selection.object.and(self.selection.world_point(&self.world)),
            awaiting_pieces: self.awaiting_pieces,
        }
    }

    /// As far as the model still has those clips and that camera. Another file's cameras have been read with it.
    pub fn resume(&mut self, kept: Kept) {
        self.world.set_views(Views { saved: kept.views.saved, ..self.world.views().clone() });
        self.world.override_poses(kept.pose_override);
        let scene = self.world.scene();
        let is_whole = kept.playlist.indices(self.world.own_clips()).all(|clip| clip < scene.animations.len());
        let [ridden, last_camera] = [kept.ridden, kept.last_camera].map(|camera| camera?.find(scene));
        ridden.into_iter().for_each(|camera| self.ride(camera));
        self.world.play(if is_whole { kept.playlist } else { self.world.first_clip().into() });
        self.world.seek(kept.time);
        (self.clock, self.speed, self.views_file) = (kept.clock, kept.speed, kept.views_file);
        (self.last_camera, self.start, self.outside) = (last_camera, kept.start, kept.outside);
        (self.freeze, self.walker, self.eye_height, self.pieces) =
            (kept.freeze, kept.walker, kept.eye_height, kept.pieces);
        self.world.hide_named(&kept.hidden);
        kept.pick.into_iter().for_each(|point| self.pick_again(point));
        kept.awaiting_pieces.into_iter().for_each(|hiding| self.hide_pick(hiding));
    }
}
