//! Moving nodes, so that their children and their boxes follow.

use std::ops::Range;

use glam::{DAffine3, DVec3};

use super::objects::{ObjectId, World, placements};
use crate::math::{Frustum, Side};
use crate::scene::{Extent, NodeId};

impl World {
    pub fn set_transform(&mut self, node: NodeId, parent_from_node: DAffine3) {
        self.scene.nodes[node.0 as usize].parent_from_node = parent_from_node;
        self.refit(self.scene.subtree(node));
        self.subject.take();
    }

    /// Turns every spinning node by `seconds` of its motion.
    pub fn spin(&mut self, seconds: f64) {
        for spin in &self.scene.spins {
            let turn = DAffine3::from_axis_angle(spin.axis, spin.radians_per_second * seconds);
            self.scene.nodes[spin.node.0 as usize].parent_from_node *= turn;
        }
        for index in 0..self.scene.spins.len() {
            self.refit(self.scene.subtree(self.scene.spins[index].node));
        }
    }

    /// Whether `frustum` touches anything that spins, or its shadow from `to_sun`. If not, the picture is still.
    pub fn shows_motion(&self, frustum: &Frustum, to_sun: Option<DVec3>) -> bool {
        let mut spinning = self.scene.spins.iter().flat_map(|spin| self.objects_in(self.scene.subtree(spin.node)));
        spinning.any(|id| {
            let own = self.object_extent(id);
            let ends =
                [own.centre(), own.centre() + to_sun.map_or(DVec3::ZERO, |to_sun| self.reach_of_shadow(own, to_sun))];
            let rejects = |side| ends.iter().all(|&end| frustum.plane(side).box_distance(end, own.half_size()) < 0.0);
            !Side::ALL.into_iter().any(rejects)
        })
    }

    /// How far `caster` must move along the sunlight to leave the scene.
    fn reach_of_shadow(&self, caster: Extent, to_sun: DVec3) -> DVec3 {
        let scene = self.whole_extent();
        let room = DVec3::select(to_sun.cmpgt(DVec3::ZERO), caster.max - scene.min, scene.max - caster.min);
        -to_sun * (room.max(DVec3::splat(f64::MIN_POSITIVE)) / to_sun.abs()).min_element()
    }

    pub fn objects_in(&self, nodes: Range<u32>) -> Range<ObjectId> {
        let first_from = |node| self.objects.partition_point(|object| object.node.0 < node) as ObjectId;
        first_from(nodes.start)..first_from(nodes.end)
    }

    fn refit(&mut self, nodes: Range<u32>) {
        for (place, placement) in
            self.placements[nodes.start as usize..].iter_mut().zip(placements(&self.scene, nodes.clone()))
        {
            *place = placement;
        }
        let placed: Vec<_> = self.place_objects(nodes.clone()).collect();
        let mut swept = Extent::EMPTY;
        for (id, (object, aabb)) in self.objects_in(nodes.clone()).zip(placed) {
            swept = swept.union(self.object_extent(id)).union(self.extent_of(aabb));
            self.objects[id as usize] = object;
            self.hierarchy.set(id, aabb);
        }
        if !swept.is_empty() {
            self.moves.note(swept);
        }
    }
}
