//! Playing clips through beforehand, to find their [`Sweeps`].

use std::collections::BTreeMap;

use glam::DVec3;

use super::objects::{ObjectId, World};
use super::sweeps::Sweeps;
use crate::cull::Hierarchy;
use crate::scene::Bounds;

/// About how many nodes, and how many objects, are placed over all the moments.
const WORK: usize = 400_000;
/// For what lies between the moments, as a share of a sweep's size.
const ROOM: f64 = 0.03;
/// In the scene's sizes at the start. A thing that is parked farther off would leave the rest no depth precision.
const FARTHEST: f64 = 1e4;
/// How many of the moments the outline is of, and about how many points each gives.
const OUTLINED: usize = 24;
const POINTS: usize = 4096;

impl World {
    /// Ends in the present pose.
    pub(super) fn find_sweeps(&mut self) {
        self.pose_at(0.0);
        let farthest = FARTHEST * self.present_bounds().half_size().length();
        let count = (WORK / self.playback.player.size().max(1)).clamp(8, 256);
        let moments = moments(self.playback.player.key_times(), self.start_time(), self.duration(), count);
        let (mut swept, mut outline, mut work) = (BTreeMap::new(), Vec::new(), 0);
        let cameras = self.scene.cameras.iter().filter(|camera| self.is_moving(camera));
        let mut paths: BTreeMap<_, _> = cameras.map(|camera| (camera.node, Bounds::EMPTY)).collect();
        // The start comes last, when it has something to differ from.
        for (left, moment) in (0..=count).rev().zip(moments.into_iter().chain([0.0])) {
            let mut moved = if work < 4 * WORK || left == 0 { self.pose_at(moment) } else { continue };
            work += moved.len();
            moved.retain(|&id| !self.object(id).is_invisible);
            for &id in &moved {
                let sweep = swept.entry(id).or_insert(Bounds::EMPTY);
                *sweep = sweep.union(self.object_bounds(id));
            }
            if left < OUTLINED || left == count {
                self.add_outline(&moved, &mut outline);
                for (&node, path) in &mut paths {
                    *path = path.union(Bounds::around([self.scene.world_from_node(node).translation]));
                }
            }
        }
        self.pose_at(self.time());
        let moving = swept.len();
        swept.retain(|_, sweep| sweep.half_size().length() <= farthest || farthest == 0.0);
        let boxes: Vec<_> = swept.values().map(|it| self.aabb_of(it.grown(ROOM * it.half_size().length()))).collect();
        let moves_a_light = self.scene.lights.iter().any(|light| self.playback.player.moves(&self.scene, light.node));
        let is_unbounded = moves_a_light || swept.len() < moving;
        self.sweeps = Sweeps {
            objects: swept.into_keys().collect(),
            boxes: Hierarchy::new(&boxes),
            outline,
            paths,
            is_unbounded,
        };
    }

    /// Each of a crowd is small enough for its box to do, and of a great crowd, for one box to do for all.
    fn add_outline(&self, objects: &[ObjectId], outline: &mut Vec<DVec3>) {
        let boxes = objects.iter().map(|&id| self.object_bounds(id));
        let indices = |&id: &ObjectId| self.cluster_of(self.object(id)).indices.len();
        match POINTS / objects.len().max(1) {
            0..8 => outline.extend(boxes.fold(Bounds::EMPTY, Bounds::union).corners()),
            8..128 => outline.extend(boxes.flat_map(Bounds::corners)),
            each => {
                let sample = objects.iter().flat_map(|id| self.elements(*id).sampled((indices(id) / each) | 1));
                outline.extend(sample.flat_map(|(element, _)| element));
            }
        }
    }
}

/// Up to `count` moments of a clip: its keys if they are few, and others in steps of the golden ratio, which no
/// wheel can keep time with.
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
