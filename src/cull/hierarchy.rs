//! The BVH (bounding volume hierarchy): an implicit tree of boxes, with sixteen children to a node and no pointers.
//!
//! ```text
//! level 2   [ A                                     ]
//! level 1   [ a          | b          | …           ]   box i is around block i of the level below
//! level 0   [ 0 1 … 15   | 16 17 … 31 | …           ]   the objects, neighbours side by side
//! ```
//!
//! So what lies under a box is one range of level 0, and a box wholly inside the frustum is accepted with one copy.

use fearless_simd::{Level, dispatch};

use super::aabb::Aabb;
use super::boxes::Boxes;
use super::kernel::{CullPlane, LANES};
use super::partition::{Located, into_groups};
use super::walk::Walk;
use crate::math::Frustum;

/// A BVH (bounding volume hierarchy) over world-space boxes, for frustum culling and occlusion culling. A box's id is
/// its index in the list that the BVH was built from.
#[doc(alias("BVH", "bounding_volume_hierarchy", "aabb_tree"))]
#[derive(Clone, Debug)]
pub struct Hierarchy {
    /// The tree's levels, from the leaves up to a root level of one block. There are at least two.
    pub(super) levels: Vec<Boxes>,
    /// The id of each leaf, in the order of level 0.
    order: Vec<u32>,
    /// The index in level 0 of each id.
    places: Vec<u32>,
}

impl Hierarchy {
    /// Builds the tree by median splits, in O(n log n).
    pub fn new(boxes: &[Aabb]) -> Self {
        let order = spatial_order(boxes);
        let mut places = vec![0; boxes.len()];
        for (place, &id) in (0..).zip(&order) {
            places[id as usize] = place;
        }

        let mut levels: Vec<Boxes> = vec![order.iter().map(|&id| boxes[id as usize]).collect()];
        while let Some(below) = levels.last().filter(|top| levels.len() == 1 || top.blocks().len() > 1) {
            levels.push((0..below.blocks().len()).map(|block| below.around_block(block)).collect());
        }
        Self { levels, order, places }
    }

    /// Replaces `visible` with the ids of the boxes that `frustum` might touch, in the order of [`ids`](Self::ids).
    #[doc(alias = "frustum_culling")]
    pub fn cull(&self, frustum: &Frustum, visible: &mut Vec<u32>) {
        self.cull_at(Level::new(), frustum, visible);
    }

    pub(super) fn cull_at(&self, level: Level, frustum: &Frustum, visible: &mut Vec<u32>) {
        visible.clear();
        if let Some(bounds) = self.bounds() {
            let (planes, reach) = (CullPlane::all(frustum), (bounds.centre.abs() + bounds.half_size).max_element());
            let walk = Walk { levels: &self.levels, ids: &self.order, planes, reach };
            dispatch!(level, simd => walk.run(simd, visible));
        }
    }

    /// Moves box `id`, and refits the boxes above it. The tree keeps its shape, so rebuild it once many have moved far.
    ///
    /// # Panics
    /// When there is no such box.
    #[doc(alias = "refit")]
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

/// Orders the ids so that every aligned run of 16, of 256, of 4096 and so on is compact in space.
fn spatial_order(boxes: &[Aabb]) -> Vec<u32> {
    let mut items: Vec<_> = (0..).zip(boxes).map(|(id, aabb)| Located { position: aabb.centre, id }).collect();
    for level in (1..=boxes.len().max(1).ilog(LANES)).rev() {
        let group = LANES.pow(level);
        for parent in items.chunks_mut(group * LANES) {
            into_groups(parent, group);
        }
    }
    items.iter().map(|item| item.id).collect()
}
