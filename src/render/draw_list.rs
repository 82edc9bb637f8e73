//! From visible objects to draws. Its work follows what is visible, and it allocates nothing once it has grown.
//!
//! Opaque objects are grouped by part, so that each part is one instanced draw, and blended ones follow from back to
//! front. Neither order depends on what was culled, so neither does the picture.

use std::ops::Range;

use crate::math::View;
use crate::scene::{AlphaMode, Topology};
use crate::world::{Object, ObjectId, Winding, World};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draw {
    /// The first of the parts that it covers, all of one primitive.
    pub part: u32,
    pub winding: Winding,
    pub indices: Range<u32>,
    /// A range of [`DrawList::instances`].
    pub instances: Range<u32>,
}

#[derive(Debug)]
pub struct DrawList {
    draws: Vec<Draw>,
    /// The node of each instance.
    instances: Vec<u32>,
    triangles: u64,
    is_blended: Vec<bool>,
    /// For each group: how many objects it has, then where its next instance goes. All zero between frames.
    cursors: Vec<u32>,
    groups_in_use: Vec<u32>,
    /// Each with its distance.
    blended: Vec<(f64, ObjectId)>,
}

/// Objects can share a draw when they have the same part and the same winding.
fn group_of(object: Object) -> usize {
    object.part as usize * 2 + object.winding as usize
}

impl DrawList {
    pub fn new(world: &World) -> Self {
        Self {
            draws: Vec::new(),
            instances: Vec::new(),
            triangles: 0,
            is_blended: world.parts().iter().map(|part| world.material(part).alpha == AlphaMode::Blend).collect(),
            cursors: vec![0; world.parts().len() * 2],
            groups_in_use: Vec::new(),
            blended: Vec::new(),
        }
    }

    /// A counting sort: count each group, give each a range, and then fill the ranges.
    pub fn build(&mut self, world: &World, visible: &[ObjectId], view: &View) {
        self.count(world, visible, view);
        self.place_opaque(world, visible);
        self.draws.clear();
        self.triangles = 0;
        self.draw_opaque(world);
        self.draw_blended(world);
    }

    pub fn draws(&self) -> &[Draw] {
        &self.draws
    }

    /// Points are themselves drawn as instances, so each of their nodes takes a call.
    pub fn draw_calls(&self, world: &World) -> usize {
        let is_points = |draw: &Draw| world.primitive(world.part(draw.part)).topology == Topology::Points;
        self.draws.iter().map(|draw| if is_points(draw) { draw.instances.len() } else { 1 }).sum()
    }

    /// One for each object.
    pub fn instances(&self) -> &[u32] {
        &self.instances
    }

    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    fn count(&mut self, world: &World, visible: &[ObjectId], view: &View) {
        self.groups_in_use.clear();
        self.blended.clear();
        for &id in visible {
            let object = world.object(id);
            if self.is_blended[object.part as usize] {
                self.blended.push((view.distance_to(world.object_extent(id).centre()), id));
                continue;
            }
            let count = &mut self.cursors[group_of(object)];
            if *count == 0 {
                self.groups_in_use.push(group_of(object) as u32);
            }
            *count += 1;
        }
        self.groups_in_use.sort_unstable();
        self.blended.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    }

    fn place_opaque(&mut self, world: &World, visible: &[ObjectId]) {
        let mut start = 0;
        for &group in &self.groups_in_use {
            start += std::mem::replace(&mut self.cursors[group as usize], start);
        }
        self.instances.resize(start as usize, 0);
        for object in visible.iter().map(|&id| world.object(id)).filter(|it| !self.is_blended[it.part as usize]) {
            let cursor = &mut self.cursors[group_of(object)];
            self.instances[*cursor as usize] = object.node.0;
            *cursor += 1;
        }
    }

    fn draw_opaque(&mut self, world: &World) {
        let mut start = 0;
        for index in 0..self.groups_in_use.len() {
            let group = self.groups_in_use[index];
            let end = std::mem::take(&mut self.cursors[group as usize]);
            let winding = [Winding::Anticlockwise, Winding::Clockwise][group as usize % 2];
            self.push(world, group / 2, winding, start..end);
            start = end;
        }
    }

    fn draw_blended(&mut self, world: &World) {
        for index in 0..self.blended.len() {
            let object = world.object(self.blended[index].1);
            let instance = self.instances.len() as u32;
            self.instances.push(object.node.0);
            self.push(world, object.part, object.winding, instance..instance + 1);
        }
    }

    fn push(&mut self, world: &World, part_index: u32, winding: Winding, instances: Range<u32>) {
        let part = world.part(part_index);
        if world.primitive(part).topology == Topology::Triangles {
            self.triangles += (part.indices.len() / 3 * instances.len()) as u64;
        }
        let draw = Draw { part: part_index, winding, indices: part.indices.clone(), instances };
        if !self.draws.last_mut().is_some_and(|last| last.absorb(&draw, world, &self.instances)) {
            self.draws.push(draw);
        }
    }
}

impl Draw {
    /// Grows to cover `next`, if that is more instances of the same indices, or the next cluster of the same one node.
    fn absorb(&mut self, next: &Self, world: &World, instances: &[u32]) -> bool {
        let primitive = |draw: &Self| world.primitive(world.part(draw.part));
        if self.winding != next.winding || !std::ptr::eq(primitive(self), primitive(next)) {
            return false;
        }
        let only_node = |draw: &Self| (draw.instances.len() == 1).then(|| instances[draw.instances.start as usize]);
        if self.indices == next.indices {
            self.instances.end = next.instances.end;
        } else if self.indices.end == next.indices.start
            && only_node(self).is_some()
            && only_node(self) == only_node(next)
        {
            self.indices.end = next.indices.end;
        } else {
            return false;
        }
        true
    }
}
