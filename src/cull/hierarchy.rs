//! A tree of boxes, sixteen children to a node, with no pointers.
//!
//! ```text
//! level 2   [ A                                     ]
//! level 1   [ a          | b          | …           ]   box i is around block i of the level below
//! level 0   [ 0 1 … 15   | 16 17 … 31 | …           ]   the objects, neighbours side by side
//! ```
//!
//! So what lies under a box is one range of level 0, and a box wholly inside the frustum is accepted with one copy.

use fearless_simd::{Level, Simd, dispatch};

use super::aabb::Aabb;
use super::boxes::Boxes;
use super::kernel::{Bits, CullPlane, LANES, ones, outside_any, test_block};
use super::partition::{Located, into_groups};
use crate::math::Frustum;

const ALL_PLANES: Bits = 0b11_1111;

/// Sixteen to the eighth is every `u32`.
const MAX_LEVELS: usize = 8;

/// A bounding-volume hierarchy over world-space boxes. A box's id is its place in the list that it was built from.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    /// From the objects up to a level of one block.
    pub(super) levels: Vec<Boxes>,
    /// The id at each place of level 0.
    order: Vec<u32>,
    /// The place in level 0 of each id.
    places: Vec<u32>,
}

/// A block that is still to be looked at, and the planes that cut the box around it. It has passed the others.
#[derive(Clone, Copy, Default)]
struct Visit {
    level: u32,
    block: u32,
    planes: Bits,
}

impl Hierarchy {
    /// Builds the tree, in O(n log n).
    pub fn new(boxes: &[Aabb]) -> Self {
        let order = spatial_order(boxes);
        let mut places = vec![0; boxes.len()];
        for (place, &id) in (0..).zip(&order) {
            places[id as usize] = place;
        }

        let objects: Boxes = order.iter().map(|&id| boxes[id as usize]).collect();
        let level_above = |below: &Boxes| {
            let blocks = below.blocks().len();
            (blocks > 1).then(|| (0..blocks).map(|block| below.around_block(block)).collect())
        };
        Self { levels: std::iter::successors(Some(objects), level_above).collect(), order, places }
    }

    /// Replaces `visible` with the ids of the boxes that `frustum` might touch, in the order of [`ids`](Self::ids).
    pub fn cull(&self, frustum: &Frustum, visible: &mut Vec<u32>) {
        self.cull_at(Level::new(), frustum, visible);
    }

    pub(super) fn cull_at(&self, level: Level, frustum: &Frustum, visible: &mut Vec<u32>) {
        visible.clear();
        if !self.order.is_empty() {
            let planes = self.levels[0].planes(frustum);
            dispatch!(level, simd => self.walk(simd, &planes, visible));
        }
    }

    #[inline(always)]
    fn walk<S: Simd>(&self, simd: S, planes: &[CullPlane; 6], visible: &mut Vec<u32>) {
        let mut stack = [Visit::default(); MAX_LEVELS * LANES];
        stack[0] = Visit { level: self.levels.len() as u32 - 1, block: 0, planes: ALL_PLANES };
        let mut pending = 1;
        while pending > 0 {
            pending -= 1;
            let visit = stack[pending];
            if visit.planes == 0 {
                visible.extend_from_slice(self.ids_under(visit));
            } else if visit.level == 0 {
                self.test_objects(simd, visit, planes, visible);
            } else {
                pending += self.test_children(simd, visit, planes, &mut stack[pending..]);
            }
        }
    }

    #[inline(always)]
    fn test_objects<S: Simd>(&self, simd: S, visit: Visit, planes: &[CullPlane; 6], visible: &mut Vec<u32>) {
        let (objects, block) = (&self.levels[0], visit.block as usize);
        let outside = outside_any(simd, &objects.blocks()[block], ones(visit.planes).map(|plane| &planes[plane]));
        let ids = self.ids_under(visit);
        for lane in ones(objects.filled_lanes(block) & !outside) {
            visible.push(ids[lane]);
        }
    }

    /// Puts the children that survive on `stack`, the first on top, and returns how many they are.
    #[inline(always)]
    fn test_children<S: Simd>(&self, simd: S, visit: Visit, planes: &[CullPlane; 6], stack: &mut [Visit]) -> usize {
        let (boxes, block) = (&self.levels[visit.level as usize], visit.block as usize);
        let mut kept = boxes.filled_lanes(block);
        let mut cut_by = [0; LANES];
        for plane in ones(visit.planes) {
            let verdict = test_block(simd, &boxes.blocks()[block], &planes[plane]);
            kept &= !verdict.outside;
            for (lane, planes) in cut_by.iter_mut().enumerate() {
                *planes |= (verdict.reaching_out >> lane & 1) << plane;
            }
        }

        let count = kept.count_ones() as usize;
        for (slot, lane) in stack[..count].iter_mut().rev().zip(ones(kept)) {
            *slot = Visit { level: visit.level - 1, block: (block * LANES + lane) as u32, planes: cut_by[lane] };
        }
        count
    }

    #[inline(always)]
    fn ids_under(&self, visit: Visit) -> &[u32] {
        let span = LANES << (LANES.ilog2() * visit.level);
        let rest = &self.order[visit.block as usize * span..];
        &rest[..span.min(rest.len())]
    }

    /// Moves box `id`, and refits the boxes above it. The tree keeps its shape, so build anew after a great reshuffle.
    ///
    /// # Panics
    /// When there is no such box.
    pub fn set(&mut self, id: u32, aabb: Aabb) {
        let mut place = self.places[id as usize];
        self.levels[0].set(place, aabb);
        for level in 1..self.levels.len() {
            place /= LANES as u32;
            let around = self.levels[level - 1].around_block(place as usize);
            self.levels[level].set(place, around);
        }
    }

    /// Box `id`.
    ///
    /// # Panics
    /// When there is no such box.
    pub fn get(&self, id: u32) -> Aabb {
        self.levels[0].get(self.places[id as usize])
    }

    /// A box around all the boxes; `None` when there are none.
    pub fn bounds(&self) -> Option<Aabb> {
        self.levels.last().filter(|top| !top.is_empty()).map(|top| top.around_block(0))
    }

    /// Every id, in an order that never changes. Drawing in it gives the same picture whatever was culled.
    pub fn ids(&self) -> &[u32] {
        &self.order
    }
}

/// Ids ordered so that every aligned run of 16, of 256, of 4096… is compact.
fn spatial_order(boxes: &[Aabb]) -> Vec<u32> {
    let mut items: Vec<_> = (0..).zip(boxes).map(|(id, aabb)| Located { position: aabb.centre, id }).collect();
    for level in (1..=boxes.len().max(1).ilog(LANES)).rev() {
        let group = LANES.pow(level);
        items.chunks_mut(group * LANES).for_each(|parent| into_groups(parent, group));
    }
    items.iter().map(|item| item.id).collect()
}
