//! Moving nodes, so that their children, their skins and their boxes follow. The work is in proportion to what moves.

use std::ops::Range;

use glam::{DAffine3, Vec3};

use super::objects::{LARGEST_SPAN, Object, ObjectId, World, placement};
use super::player::Changes;
use crate::scene::{NodeId, SkinId};

impl World {
    pub fn objects_in(&self, nodes: Range<u32>) -> Range<ObjectId> {
        let first_from = |node| self.objects.partition_point(|object| object.node.0 < node) as ObjectId;
        first_from(nodes.start)..first_from(nodes.end)
    }

    /// Returns the objects that have moved.
    pub(super) fn pose_at(&mut self, time: f64) -> Vec<ObjectId> {
        let changes = self.playback.player.pose(&mut self.scene, time);
        self.refit(changes)
    }

    /// Returns the objects that have moved.
    pub(super) fn refit(&mut self, Changes { subtrees, mut deformers }: Changes) -> Vec<ObjectId> {
        let mut bent = self.place_nodes(&subtrees);
        bent.sort_unstable();
        bent.dedup();
        deformers.extend(bent.iter().flat_map(|&skin| self.skeletons.wearers(skin)));
        deformers.sort_unstable();
        deformers.dedup();
        let deformed: Vec<_> = deformers.iter().map(|&id| self.scene.deformer(id).nodes.clone()).collect();
        self.place_nodes(&deformed);

        let (mut moved, mut swept) = (Vec::new(), Vec::new());
        for nodes in subtrees.into_iter().chain(deformed) {
            let placed: Vec<_> = self.place_objects(nodes.clone()).collect();
            let first = if placed.is_empty() { 0 } else { self.objects_in(nodes).start };
            for (id, (object, aabb)) in (first..).zip(placed) {
                // Keys can fling a thing beyond what a float holds. It cannot be seen there, and keeps its last box.
                let is_lost = !(aabb.centre.abs() + aabb.half_size).cmple(Vec3::splat(LARGEST_SPAN as f32)).all();
                let aabb = if is_lost { self.hierarchy.get(id) } else { aabb };
                swept.push(self.object_bounds(id).union(self.bounds_of(aabb)));
                self.objects[id as usize] = Object { is_invisible: object.is_invisible || is_lost, ..object };
                self.hierarchy.set(id, aabb);
                moved.push(id);
            }
        }
        self.moves.note(&swept, &deformers);
        moved
    }

    /// Returns the skins that have any of these nodes as joints.
    fn place_nodes(&mut self, ranges: &[Range<u32>]) -> Vec<SkinId> {
        let (mut bent, mut placed) = (Vec::new(), Vec::<(NodeId, DAffine3)>::new());
        for nodes in ranges {
            placed.clear();
            placed.extend(self.scene.placements(nodes.clone()));
            self.skeletons.follow(&self.scene, &placed, &mut bent);
            for &node in &placed {
                self.placements[node.0.0 as usize] = placement(&self.scene, &self.skeletons, node);
            }
        }
        bent
    }
}
