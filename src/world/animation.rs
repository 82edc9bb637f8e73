//! Animation playback: [`Animator`] plays clips and moves nodes, and [`Timeline`] reads the state of playback.
//!
//! The scene lists the model's own clips first, and then those of the attached [`Views`]. A flight is a clip of the
//! views that moves a camera, and it plays alongside the model's clips.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};

use super::objects::{ObjectId, World};
use super::placement::placement;
use super::player::{Changes, Clips, Playback, Player, Playlist, SweptBounds, can_play_together, time_within};
use super::triangles::Triangles;
use crate::cull::Hierarchy;
use crate::math::{Frustum, Side};
use crate::scene::{Bounds, FileCamera, NodeId, Views};

/// The budget for finding the swept bounds: about this many nodes, and this many objects, are posed in total.
const POSING_BUDGET: usize = 400_000;
/// Each swept box grows by this fraction of its size, to cover the motion between the sampled times.
const MARGIN: f64 = 0.03;
/// A swept box is dropped if it is this many times larger than the scene at time 0. An object that is parked so far
/// away would leave the rest no depth precision.
const MAX_SWEPT_SIZE: f64 = 1e4;
/// The hull points are taken at this many of the sampled times.
const HULL_MOMENTS: usize = 24;
const HULL_POINTS_PER_MOMENT: usize = 4096;

/// Reads the state of playback: which clips play, how long they are, and what they move.
#[derive(Clone, Copy)]
pub struct Timeline<'a> {
    world: &'a World,
}

impl<'a> Timeline<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { world }
    }

    pub fn playlist(self) -> Playlist {
        self.world.playback.playlist
    }

    pub fn time(self) -> f64 {
        self.world.playback.time
    }

    /// Returns the length in seconds of the flight if there is one, and otherwise of the longest clip that is playing.
    pub fn duration(self) -> f64 {
        self.world.playback.duration
    }

    /// Returns the time of the first key. A clip that was cut from a longer timeline has nothing to show before it.
    pub fn start_time(self) -> f64 {
        self.world.playback.start
    }

    /// Returns the time within the chosen clips, which loop while a longer flight plays.
    pub fn time_in_clips(self) -> f64 {
        time_within(self.duration_of(self.playlist().clips.into()), self.time())
    }

    /// Returns how many of the scene's clips belong to the model. The rest came with the views.
    pub fn own_clips(self) -> usize {
        self.world.own.animations
    }

    /// Returns the first clip that is not empty.
    pub fn first_clip(self) -> Clips {
        self.world.scene.animations.iter().position(|clip| !clip.channels.is_empty()).map_or(Clips::None, Clips::One)
    }

    pub fn first_own_clip(self) -> Clips {
        self.only_own(self.first_clip())
    }

    /// Returns `clips` if they belong to the model, and otherwise no clips.
    fn only_own(self, clips: Clips) -> Clips {
        match clips {
            Clips::One(clip) if clip >= self.own_clips() => Clips::None,
            _ => clips,
        }
    }

    /// Returns the duration of the longest playing clip that moves `camera`.
    pub fn camera_duration(self, camera: &FileCamera) -> f64 {
        let is_playing = |clip: &usize| self.playlist().contains(*clip, self.own_clips());
        self.longest(self.world.scene.clips_moving(camera.node).filter(is_playing))
    }

    pub fn is_moving(self, camera: &FileCamera) -> bool {
        self.world.playback.player.moves(&self.world.scene, camera.node)
    }

    /// Returns a box around the path of the camera's eye, or `None` if the camera does not move.
    pub fn path_of(self, camera: &FileCamera) -> Option<Bounds> {
        self.world.swept.paths.get(&camera.node).copied().filter(|path| path.half_size().is_finite())
    }

    /// Returns a playlist that moves `camera`. It keeps the clips of `playlist` if those do, or if no clip does.
    ///
    /// Otherwise, a flight joins whatever is playing. The model's own clips all play together if they do not conflict,
    /// and if they do, the first one that moves the camera plays.
    pub fn playlist_moving(self, camera: &FileCamera, playlist: Playlist) -> Playlist {
        let movers: Vec<usize> = self.world.scene.clips_moving(camera.node).collect();
        match movers[..] {
            [] => playlist.clips.into(),
            [first, ..] if first >= self.own_clips() => {
                let clips = self.only_own(playlist.clips);
                let is_chosen = matches!(playlist.clips, Clips::One(clip) if movers.contains(&clip));
                if is_chosen {
                    playlist.clips.into()
                } else {
                    Playlist { clips, flight: Some([first, movers[movers.len() - 1]]) }
                }
            }
            _ if movers.iter().any(|&clip| playlist.contains(clip, self.own_clips())) => playlist.clips.into(),
            _ if can_play_together(&self.world.scene, self.own_clips()) => Clips::All.into(),
            [first, ..] => Clips::One(first).into(),
        }
    }

    /// Returns whether any moving object, or the shadow that it casts away from `to_sun`, ever touches `frustum`. If
    /// none does, the picture stays still while the clips play.
    pub fn shows_motion(self, frustum: &Frustum, to_sun: Option<DVec3>) -> bool {
        let touches = |aabb| {
            let own = self.world.bounds_of(aabb);
            let ends = [own.centre(), own.centre() + to_sun.map_or(DVec3::ZERO, |it| self.reach_of_shadow(own, it))];
            let rejects = |side| ends.iter().all(|&end| frustum.plane(side).box_distance(end, own.half_size()) < 0.0);
            (!Side::ALL.into_iter().any(rejects)).then_some(0.0)
        };
        self.world.swept.is_unbounded || self.world.swept.boxes.lowest(touches, |_, bound| Some(bound)).is_some()
    }

    /// Returns the offset by which `caster` must move along the sunlight to leave the scene.
    fn reach_of_shadow(self, caster: Bounds, to_sun: DVec3) -> DVec3 {
        let scene = self.world.whole_bounds();
        let room = DVec3::select(to_sun.cmpgt(DVec3::ZERO), caster.max - scene.min, scene.max - caster.min);
        -to_sun * (room.max(DVec3::splat(f64::MIN_POSITIVE)) / to_sun.abs()).min_element()
    }

    /// Returns the clips that decide when playback starts and ends: the flight if there is one, and otherwise all.
    fn timed_clips(self, playlist: Playlist) -> impl Iterator<Item = usize> + use<> {
        let timed = if playlist.flight.is_some() { Playlist { clips: Clips::None, ..playlist } } else { playlist };
        timed.indices(self.own_clips())
    }

    fn duration_of(self, playlist: Playlist) -> f64 {
        self.longest(self.timed_clips(playlist))
    }

    fn longest(self, clips: impl Iterator<Item = usize>) -> f64 {
        clips.map(|clip| self.world.scene.animations[clip].duration).fold(0.0, f64::max)
    }
}

/// Plays clips in a world, and moves its nodes.
pub struct Animator<'a> {
    world: &'a mut World,
}

impl<'a> Animator<'a> {
    pub fn new(world: &'a mut World) -> Self {
        Self { world }
    }

    fn timeline(&self) -> Timeline<'_> {
        Timeline::of(self.world)
    }

    /// Poses the scene at `time`, and returns the objects that moved.
    pub(super) fn pose_at(&mut self, time: f64) -> Vec<ObjectId> {
        let changes = self.world.playback.player.pose(&mut self.world.scene, time);
        self.world.refit(changes)
    }

    /// Starts `playlist` from its first key.
    pub fn play(&mut self, playlist: Playlist) {
        let restored = self.world.playback.player.restore(&mut self.world.scene);
        self.world.refit(restored);
        let player = Player::new(&self.world.scene, playlist.indices(self.timeline().own_clips()));
        let clips = self.timeline().timed_clips(playlist).map(|clip| &self.world.scene.animations[clip]);
        let start =
            clips.filter(|clip| !clip.channels.is_empty()).map(|clip| clip.start).reduce(f64::min).unwrap_or(0.0);
        self.world.playback =
            Playback { playlist, player, time: start, duration: self.timeline().duration_of(playlist), start };
        self.compute_swept_bounds();
        self.world.invalidate_framing();
    }

    /// Poses the scene at `time`, which is clamped to the duration.
    pub fn seek(&mut self, time: f64) {
        self.world.playback.time = time.clamp(0.0, self.timeline().duration());
        self.pose_at(self.timeline().time());
    }

    /// Like [`seek`](Self::seek), but a time after the end loops back to the first key.
    pub fn seek_looping(&mut self, time: f64) {
        let (start, end) = (self.timeline().start_time(), self.timeline().duration());
        self.seek(if time > end { start + time_within(end - start, time - start) } else { time });
    }

    /// Stops any clips that came with the views. The model's own clips play on.
    pub fn end_flight(&mut self) {
        let timeline = self.timeline();
        let kept = timeline.only_own(timeline.playlist().clips);
        if timeline.playlist() != kept.into() {
            let time = timeline.time_in_clips();
            self.play(kept.into());
            self.seek(time);
        }
    }

    /// Moves a node by hand. The edit survives playback in the parts of the transform that no clip drives.
    pub fn set_transform(&mut self, node: NodeId, parent_from_node: DAffine3) {
        self.world.scene.nodes[node.0 as usize].parent_from_node = parent_from_node;
        self.world.playback.player.keep_edit(node, parent_from_node);
        let moved = self.world.refit(Changes { subtrees: vec![self.world.scene.subtree(node)], deformers: Vec::new() });
        if moved.iter().any(|id| self.world.swept.objects.binary_search(id).is_ok()) {
            self.compute_swept_bounds();
            // Computing the swept bounds posed the node again, so the edit must be applied again.
            self.world.scene.nodes[node.0 as usize].parent_from_node = parent_from_node;
            self.world.refit(Changes { subtrees: vec![self.world.scene.subtree(node)], deformers: Vec::new() });
        }
        self.world.invalidate_framing();
    }

    /// Attaches the cameras and clips of `views` after the model's, replacing any earlier ones. This ends any flight.
    pub fn set_views(&mut self, views: Views) {
        self.end_flight();
        self.world.scene.detach(self.world.own);
        self.world.scene.attach(&views.imported);
        self.world.scene.attach(&views.saved);
        let added = self.world.scene.placements(self.world.own.nodes as u32..self.world.scene.all_nodes().end);
        self.world.placements.truncate(self.world.own.nodes);
        self.world.placements.extend(added.map(|node| placement(&self.world.scene, &self.world.skeletons, node)));
        self.world.views = views;
        self.world.override_poses(self.world.pose_override);
    }

    /// Finds the [`SweptBounds`] by posing the scene at a sample of times, and then restores the current pose.
    fn compute_swept_bounds(&mut self) {
        self.pose_at(0.0);
        let farthest = MAX_SWEPT_SIZE * self.world.current_bounds().half_size().length();
        let count = (POSING_BUDGET / self.world.playback.player.size().max(1)).clamp(8, 256);
        let moments = moments(
            self.world.playback.player.key_times(),
            self.timeline().start_time(),
            self.timeline().duration(),
            count,
        );
        let (mut swept, mut hull_points, mut work) = (BTreeMap::new(), Vec::new(), 0);
        let cameras = self.world.scene.cameras.iter().filter(|camera| self.timeline().is_moving(camera));
        let mut paths: BTreeMap<_, _> = cameras.map(|camera| (camera.node, Bounds::EMPTY)).collect();
        // Posing reports only the objects that changed. So time 0 comes last, when it differs from the pose before.
        for (left, moment) in (0..=count).rev().zip(moments.into_iter().chain([0.0])) {
            let mut moved = if work < 4 * POSING_BUDGET || left == 0 { self.pose_at(moment) } else { continue };
            work += moved.len();
            moved.retain(|&id| !self.world.object(id).is_invisible);
            for &id in &moved {
                let sweep = swept.entry(id).or_insert(Bounds::EMPTY);
                *sweep = sweep.union(self.world.object_bounds(id));
            }
            if left < HULL_MOMENTS || left == count {
                self.add_hull_points(&moved, &mut hull_points);
                for (&node, path) in &mut paths {
                    *path = path.union(Bounds::around([self.world.scene.world_from_node(node).translation]));
                }
            }
        }
        self.pose_at(self.timeline().time());
        let moving = swept.len();
        swept.retain(|_, sweep| sweep.half_size().length() <= farthest || farthest == 0.0);
        let boxes: Vec<_> =
            swept.values().map(|it| self.world.aabb_of(it.grown(MARGIN * it.half_size().length()))).collect();
        let moves_a_light =
            self.world.scene.lights.iter().any(|light| self.world.playback.player.moves(&self.world.scene, light.node));
        let is_unbounded = moves_a_light || swept.len() < moving;
        self.world.swept = SweptBounds {
            objects: swept.into_keys().collect(),
            boxes: Hierarchy::new(&boxes),
            hull_points,
            paths,
            is_unbounded,
        };
    }

    /// Adds points whose convex hull holds `objects`. For a few objects these are sampled vertices. For many, they are
    /// the corners of each box, and for very many, the corners of one box around them all.
    fn add_hull_points(&self, objects: &[ObjectId], hull_points: &mut Vec<DVec3>) {
        let boxes = objects.iter().map(|&id| self.world.object_bounds(id));

        match HULL_POINTS_PER_MOMENT / objects.len().max(1) {
            0..8 => hull_points.extend(boxes.fold(Bounds::EMPTY, Bounds::union).corners()),
            8..128 => hull_points.extend(boxes.flat_map(Bounds::corners)),
            each => {
                let sample = objects
                    .iter()
                    .flat_map(|id| Triangles::of(self.world, *id).sampled((self.world.index_count(*id) / each) | 1));
                hull_points.extend(sample.flat_map(|(triangle, _)| triangle));
            }
        }
    }
}

/// Chooses `count` times at which to sample a clip. Up to half are the times of its keys. The rest advance by the
/// golden ratio, so that they cannot alias with a periodic motion such as a wheel's.
fn moments(keys: impl Iterator<Item = f32>, start: f64, end: f64, count: usize) -> Vec<f64> {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let mut moments = vec![end];
    for key in keys.take(64 * count).map(|key| f64::from(key).clamp(0.0, end)) {
        if moments.len() < count / 2 && !moments.contains(&key) {
            moments.push(key);
        }
    }
    moments
        .extend((1..=count - moments.len()).map(|step| start + (step as f64 * GOLDEN_RATIO).fract() * (end - start)));
    moments
}
