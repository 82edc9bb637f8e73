//! The state of animation playback that a world holds, and the [`Player`] that applies clips to a scene.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use glam::{DAffine3, DVec3};

use crate::cull::Hierarchy;
use crate::scene::{Bounds, Curve, DeformerId, NodeId, Property, Scene, Target, Trs};

/// A choice among a scene's animation clips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clips {
    /// No clip plays, and the scene is in its default pose.
    #[default]
    None,
    One(usize),
    /// All of the model's own clips play. Where two drive the same property, the first wins.
    All,
}

/// Everything that plays at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Playlist {
    pub clips: Clips,
    /// The first and last of the clips that move a camera of the views. They play alongside the model's clips.
    pub flight: Option<[usize; 2]>,
}

impl From<Clips> for Playlist {
    fn from(clips: Clips) -> Self {
        Self { clips, flight: None }
    }
}

impl Playlist {
    /// Returns the indices of the clips that play, given that the model has `own` clips.
    pub fn indices(self, own: usize) -> impl Iterator<Item = usize> + Clone {
        self.ranges(own).into_iter().flatten()
    }

    pub fn contains(self, clip: usize, own: usize) -> bool {
        self.ranges(own).iter().any(|range| range.contains(&clip))
    }

    fn ranges(self, own: usize) -> [Range<usize>; 2] {
        let chosen = match self.clips {
            Clips::None => 0..0,
            Clips::One(index) => index..index + 1,
            Clips::All => 0..own,
        };
        [chosen, self.flight.map_or(0..0, |[first, last]| first..last + 1)]
    }
}

/// Returns whether no two of the first `count` clips drive the same property, as when each vehicle has its own clip.
pub fn can_play_together(scene: &Scene, count: usize) -> bool {
    let mut driven = HashSet::new();
    scene.animations[..count].iter().flat_map(|clip| &clip.channels).all(|channel| driven.insert(channel.target))
}

/// What is playing, and how far it has got.
#[derive(Debug, Default)]
pub struct Playback {
    pub playlist: Playlist,
    pub player: Player,
    /// The time and the duration are in seconds. The duration is that of the flight, or else of the longest clip.
    pub time: f64,
    pub duration: f64,
    /// The time of the first key, where playback starts and to which it loops back.
    pub start: f64,
}

/// Samples the curves of some clips, and writes the results into the nodes and morph weights of a scene.
#[derive(Debug, Default)]
pub struct Player {
    /// Both lists are sorted by id, so a parent comes before its children.
    nodes: Vec<NodeTrack>,
    weights: Vec<WeightsTrack>,
}

#[derive(Debug)]
struct NodeTrack {
    subtree: Range<u32>,
    /// The transform that is restored when the clips stop.
    default: DAffine3,
    rest: Trs,
    /// These are indexed by [`Property`].
    curves: [Option<LoopingCurve>; 3],
}

#[derive(Debug)]
struct WeightsTrack {
    deformer: DeformerId,
    default: Vec<f64>,
    curve: LoopingCurve,
}

/// A curve with the duration of its clip, so that a short clip loops while a longer one plays on.
#[derive(Debug)]
struct LoopingCurve {
    curve: Curve,
    period: f64,
}

/// The nodes and deformers that have changed, and whose objects must be refitted.
#[derive(Debug, Default)]
pub struct Changes {
    /// The ranges are sorted, and none is inside another.
    pub subtrees: Vec<Range<u32>>,
    pub deformers: Vec<DeformerId>,
}

impl Player {
    pub fn new(scene: &Scene, clips: impl Iterator<Item = usize>) -> Self {
        let (mut nodes, mut weights) = (BTreeMap::new(), BTreeMap::new());
        for clip in clips.map(|index| &scene.animations[index]) {
            for channel in &clip.channels {
                let curve = LoopingCurve { curve: channel.curve.clone(), period: clip.duration };
                match channel.target {
                    Target::Node(node, property) => {
                        let track = nodes.entry(node).or_insert_with(|| NodeTrack::new(scene, node));
                        track.curves[property as usize].get_or_insert(curve);
                    }
                    Target::Weights(deformer) => {
                        let default = scene.deformer(deformer).weights.clone();
                        weights.entry(deformer).or_insert(WeightsTrack { deformer, default, curve });
                    }
                }
            }
        }
        Self { nodes: nodes.into_values().collect(), weights: weights.into_values().collect() }
    }

    pub fn pose(&self, scene: &mut Scene, time: f64) -> Changes {
        let weights = |track: &WeightsTrack| track.curve.curve.components(track.curve.own(time)).collect();
        self.set(scene, |track| track.at(time).matrix(), weights)
    }

    pub fn restore(&self, scene: &mut Scene) -> Changes {
        self.set(scene, |track| track.default, |track| track.default.clone())
    }

    /// Keeps a manual edit of `node`, in whichever of its translation, rotation and scale no clip drives.
    pub fn keep_edit(&mut self, node: NodeId, parent_from_node: DAffine3) {
        if let Some(index) = self.track_of(node) {
            self.nodes[index].rest = Trs::of(parent_from_node);
        }
    }

    /// Returns whether the clips move `node` or one of its ancestors.
    pub fn moves(&self, scene: &Scene, node: NodeId) -> bool {
        scene.lineage(node).any(|node| self.track_of(node).is_some())
    }

    fn track_of(&self, node: NodeId) -> Option<usize> {
        self.nodes.binary_search_by_key(&node.0, |track| track.subtree.start).ok()
    }

    /// Returns the number of tracks, which is a measure of the work in each frame.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.weights.len()
    }

    /// Returns the times of all keys, including duplicates.
    pub fn key_times(&self) -> impl Iterator<Item = f32> {
        let of_nodes = self.nodes.iter().flat_map(|track| track.curves.iter().flatten());
        of_nodes.chain(self.weights.iter().map(|track| &track.curve)).flat_map(|it| it.curve.times.iter().copied())
    }

    fn set(
        &self,
        scene: &mut Scene,
        matrix: impl Fn(&NodeTrack) -> DAffine3,
        weights: impl Fn(&WeightsTrack) -> Vec<f64>,
    ) -> Changes {
        let mut changes = Changes::default();
        for track in &self.nodes {
            let has_moved = replace(&mut scene.nodes[track.subtree.start as usize].parent_from_node, matrix(track));
            if has_moved && changes.subtrees.last().is_none_or(|last| last.end <= track.subtree.start) {
                changes.subtrees.push(track.subtree.clone());
            }
        }
        for track in &self.weights {
            if replace(&mut scene.deformers[track.deformer.0 as usize].weights, weights(track)) {
                changes.deformers.push(track.deformer);
            }
        }
        changes
    }
}

/// Stores `value`, and returns whether it differs from the old one.
fn replace<T: PartialEq>(place: &mut T, value: T) -> bool {
    std::mem::replace(place, value) != *place
}

impl NodeTrack {
    fn new(scene: &Scene, node: NodeId) -> Self {
        let (default, rest) = (scene.node(node).parent_from_node, scene.rest_poses[&node]);
        Self { subtree: scene.subtree(node), default, rest, curves: [None, None, None] }
    }

    fn at(&self, time: f64) -> Trs {
        let curve = |property: Property| self.curves[property as usize].as_ref();
        let vector = |it: &LoopingCurve| it.curve.vector(it.own(time));
        Trs {
            translation: curve(Property::Translation).map_or(self.rest.translation, vector),
            rotation: curve(Property::Rotation).map_or(self.rest.rotation, |it| it.curve.rotation(it.own(time))),
            scale: curve(Property::Scale).map_or(self.rest.scale, vector),
        }
    }
}

impl LoopingCurve {
    fn own(&self, time: f64) -> f64 {
        time_within(self.period, time)
    }
}

/// Returns the position in a clip of this `duration` after it has looped for `time`.
pub fn time_within(duration: f64, time: f64) -> f64 {
    if time > duration && duration > 0.0 { time - duration * ((time / duration).ceil() - 1.0) } else { time }
}

/// A box around everywhere that each moving object goes while the clips play.
///
/// The near and far planes and the shadow cascades are fitted to these as well as to the scene, so that they hold still
/// while it moves. The boxes come from a sample of times, so they only ever widen a fit, and culling does not use them.
#[derive(Debug)]
pub struct SweptBounds {
    /// The ids of the moving objects, sorted.
    pub objects: Vec<u32>,
    /// A BVH with one swept box for each of `objects`.
    pub boxes: Hierarchy,
    /// Points that the objects pass through. Framing uses these, since the corners of boxes would leave too much room.
    pub hull_points: Vec<DVec3>,
    /// A box around the path of each moving camera's eye, keyed by its node.
    pub paths: BTreeMap<NodeId, Bounds>,
    /// Set if a light moves, or if an object goes too far to have a box here.
    pub is_unbounded: bool,
}

impl Default for SweptBounds {
    fn default() -> Self {
        Self {
            objects: Vec::new(),
            boxes: Hierarchy::new(&[]),
            hull_points: Vec::new(),
            paths: BTreeMap::new(),
            is_unbounded: false,
        }
    }
}
