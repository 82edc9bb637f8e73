//! Playing clips in a world, and moving its nodes by hand.

use glam::{DAffine3, DVec3};

use super::objects::World;
use super::player::{Changes, Playback, Player, time_within};
use super::playlist::{Clips, Playlist, can_play_together};
use crate::math::{Frustum, Side};
use crate::scene::{Bounds, FileCamera, NodeId};

impl World {
    pub fn playlist(&self) -> Playlist {
        self.playback.playlist
    }

    pub fn time(&self) -> f64 {
        self.playback.time
    }

    /// Of the flight if there is one, and otherwise of the longest clip that is playing.
    pub fn duration(&self) -> f64 {
        self.playback.duration
    }

    /// The time of the first key. A clip that was cut from a longer timeline has nothing to show before it.
    pub fn start_time(&self) -> f64 {
        self.playback.start
    }

    /// The time as it would be with no flight beside the chosen clips.
    pub fn time_in_clips(&self) -> f64 {
        time_within(self.duration_of(self.playlist().clips.into()), self.time())
    }

    /// How many of the scene's clips are the model's. The rest came with the views.
    pub fn own_clips(&self) -> usize {
        self.own.animations
    }

    /// The first that has anything to play.
    pub fn first_clip(&self) -> Clips {
        self.scene.animations.iter().position(|clip| !clip.channels.is_empty()).map_or(Clips::None, Clips::One)
    }

    pub fn first_own_clip(&self) -> Clips {
        Some(self.first_clip()).filter(|&it| self.are_own(it)).unwrap_or_default()
    }

    pub(super) fn are_own(&self, clips: Clips) -> bool {
        !matches!(clips, Clips::One(clip) if clip >= self.own_clips())
    }

    /// Of the longest clip that is moving `camera`.
    pub fn ride_duration(&self, camera: &FileCamera) -> f64 {
        let is_playing = |clip: &usize| self.playlist().contains(*clip, self.own_clips());
        self.longest(self.scene.clips_moving(camera.node).filter(is_playing))
    }

    /// Goes on with the model's own clips alone.
    pub fn end_flight(&mut self) {
        let kept = Some(self.playlist().clips).filter(|&clips| self.are_own(clips)).unwrap_or_default();
        if self.playlist() != kept.into() {
            let time = self.time_in_clips();
            self.play(kept.into());
            self.seek(time);
        }
    }

    /// Starts `playlist` from its first key.
    pub fn play(&mut self, playlist: Playlist) {
        let restored = self.playback.player.restore(&mut self.scene);
        self.refit(restored);
        let player = Player::new(&self.scene, playlist.indices(self.own_clips()));
        let clips = self.timed_clips(playlist).map(|clip| &self.scene.animations[clip]);
        let start =
            clips.filter(|clip| !clip.channels.is_empty()).map(|clip| clip.start).reduce(f64::min).unwrap_or(0.0);
        self.playback = Playback { playlist, player, time: start, duration: self.duration_of(playlist), start };
        self.find_sweeps();
        self.forget_subject();
    }

    /// Before the start and after the end, the pose holds.
    pub fn seek(&mut self, time: f64) {
        self.playback.time = time.clamp(0.0, self.duration());
        self.pose_at(self.time());
    }

    /// After the end, it starts again from the first key.
    pub fn seek_repeating(&mut self, time: f64) {
        let (start, end) = (self.start_time(), self.duration());
        self.seek(if time > end { start + time_within(end - start, time - start) } else { time });
    }

    pub fn is_moving(&self, camera: &FileCamera) -> bool {
        self.playback.player.moves(&self.scene, camera.node)
    }

    /// Around where its eye goes, if it moves.
    pub fn path_of(&self, camera: &FileCamera) -> Option<Bounds> {
        self.sweeps.paths.get(&camera.node).copied().filter(|path| path.half_size().is_finite())
    }

    /// `playlist`, or if that leaves `camera` still and another would not, that other. Clips that are parts of one
    /// scene play together, and a flight joins whatever is playing.
    pub fn playlist_moving(&self, camera: &FileCamera, playlist: Playlist) -> Playlist {
        let movers: Vec<usize> = self.scene.clips_moving(camera.node).collect();
        match movers[..] {
            [] => playlist.clips.into(),
            [first, ..] if first >= self.own_clips() => {
                let clips = Some(playlist.clips).filter(|&it| self.are_own(it)).unwrap_or_default();
                let is_chosen = matches!(playlist.clips, Clips::One(clip) if movers.contains(&clip));
                if is_chosen {
                    playlist.clips.into()
                } else {
                    Playlist { clips, flight: Some([first, movers[movers.len() - 1]]) }
                }
            }
            _ if movers.iter().any(|&clip| playlist.contains(clip, self.own_clips())) => playlist.clips.into(),
            _ if can_play_together(&self.scene, self.own_clips()) => Clips::All.into(),
            [first, ..] => Clips::One(first).into(),
        }
    }

    pub fn set_transform(&mut self, node: NodeId, parent_from_node: DAffine3) {
        self.scene.nodes[node.0 as usize].parent_from_node = parent_from_node;
        self.playback.player.keep_edit(node, parent_from_node);
        let moved = self.refit(Changes { subtrees: vec![self.scene.subtree(node)], deformers: Vec::new() });
        if moved.iter().any(|id| self.sweeps.objects.binary_search(id).is_ok()) {
            self.find_sweeps();
            // Finding them has posed it again.
            self.scene.nodes[node.0 as usize].parent_from_node = parent_from_node;
            self.refit(Changes { subtrees: vec![self.scene.subtree(node)], deformers: Vec::new() });
        }
        self.forget_subject();
    }

    /// Whether anything that moves ever touches `frustum`, or its shadow from `to_sun` does. If not, the picture is still.
    pub fn shows_motion(&self, frustum: &Frustum, to_sun: Option<DVec3>) -> bool {
        let touches = |aabb| {
            let own = self.bounds_of(aabb);
            let ends = [own.centre(), own.centre() + to_sun.map_or(DVec3::ZERO, |it| self.reach_of_shadow(own, it))];
            let rejects = |side| ends.iter().all(|&end| frustum.plane(side).box_distance(end, own.half_size()) < 0.0);
            (!Side::ALL.into_iter().any(rejects)).then_some(0.0)
        };
        self.sweeps.is_unbounded || self.sweeps.boxes.lowest(touches, |_, bound| Some(bound)).is_some()
    }

    /// How far `caster` must move along the sunlight to leave the scene.
    fn reach_of_shadow(&self, caster: Bounds, to_sun: DVec3) -> DVec3 {
        let scene = self.whole_bounds();
        let room = DVec3::select(to_sun.cmpgt(DVec3::ZERO), caster.max - scene.min, scene.max - caster.min);
        -to_sun * (room.max(DVec3::splat(f64::MIN_POSITIVE)) / to_sun.abs()).min_element()
    }

    /// The clips that decide when playing starts and ends: the flight if there is one, and otherwise all.
    fn timed_clips(&self, playlist: Playlist) -> impl Iterator<Item = usize> + use<> {
        let timed = if playlist.flight.is_some() { Playlist { clips: Clips::None, ..playlist } } else { playlist };
        timed.indices(self.own_clips())
    }

    fn duration_of(&self, playlist: Playlist) -> f64 {
        self.longest(self.timed_clips(playlist))
    }

    fn longest(&self, clips: impl Iterator<Item = usize>) -> f64 {
        clips.map(|clip| self.scene.animations[clip].duration).fold(0.0, f64::max)
    }
}
