//! Brute-force frustum culling: boxes in a structure-of-arrays layout, all of which are tested every time.

use fearless_simd::{Level, Simd, dispatch};
use glam::Vec3A;

use super::aabb::Aabb;
use super::kernel::{Bits, Block, CullPlane, LANES, append_kept, bits, ones, outside_any};
use crate::math::Frustum;

/// A list of world-space boxes, laid out for SIMD frustum culling. A box's id is its index in the list.
///
/// There is no tree to build, so when most things move, [`clear`](Self::clear) and refill it every frame. Its allowance
/// for rounding grows with its largest coordinate, so one very distant box makes it keep more of the others.
#[derive(Clone, Debug, Default)]
pub struct Boxes {
    blocks: Vec<Block>,
    len: usize,
    /// The largest coordinate along each axis since the list was last cleared.
    reach: Vec3A,
}

impl Boxes {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces `visible` with the ids of the boxes that `frustum` might touch, in ascending order.
    #[doc(alias = "frustum_culling")]
    pub fn cull(&self, frustum: &Frustum, visible: &mut Vec<u32>) {
        self.cull_at(Level::new(), frustum, visible);
    }

    pub(super) fn cull_at(&self, level: Level, frustum: &Frustum, visible: &mut Vec<u32>) {
        visible.clear();
        let planes = CullPlane::all(frustum).map(|plane| plane.loosened(self.reach.max_element()));
        dispatch!(level, simd => self.sweep(simd, &planes, visible));
    }

    #[inline(always)]
    fn sweep<S: Simd>(&self, simd: S, planes: &[CullPlane; 6], visible: &mut Vec<u32>) {
        for (index, block) in self.blocks.iter().enumerate() {
            let kept = self.filled_lanes(index) & !bits(outside_any(simd, block, planes));
            let ids: [u32; LANES] = std::array::from_fn(|lane| (index * LANES + lane) as u32);
            append_kept(simd, &ids, kept, visible);
        }
    }

    /// Adds a box, and returns its id.
    #[inline]
    pub fn push(&mut self, aabb: Aabb) -> u32 {
        if self.len.is_multiple_of(LANES) {
            self.blocks.push(Block::default());
        }
        let id = self.len as u32;
        self.len += 1;
        self.set(id, aabb);
        id
    }

    /// Replaces box `id`.
    ///
    /// # Panics
    /// When there is no such box.
    #[inline]
    pub fn set(&mut self, id: u32, aabb: Aabb) {
        let (block, lane) = self.locate(id);
        self.blocks[block].set(lane, aabb);
        // In this order, a NaN box leaves the reach as it was.
        self.reach = (Vec3A::from(aabb.centre).abs() + Vec3A::from(aabb.half_size)).max(self.reach);
    }

    /// Box `id`.
    ///
    /// # Panics
    /// When there is no such box.
    #[inline]
    pub fn get(&self, id: u32) -> Aabb {
        let (block, lane) = self.locate(id);
        self.blocks[block].get(lane)
    }

    /// Removes every box, and keeps the memory.
    pub fn clear(&mut self) {
        self.blocks.clear();
        self.len = 0;
        self.reach = Vec3A::ZERO;
    }

    /// How many boxes there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// A bit for each lane of `block` that holds a box. Only the last block can have empty lanes.
    #[inline(always)]
    pub(super) fn filled_lanes(&self, block: usize) -> Bits {
        (1 << (self.len - block * LANES).min(LANES)) - 1
    }

    /// The box around a whole block. If any box in it is not finite, the result is all of space.
    pub(super) fn around_block(&self, block: usize) -> Aabb {
        let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for aabb in ones(self.filled_lanes(block)).map(|lane| self.blocks[block].get(lane)) {
            if !(aabb.min().is_finite() && aabb.max().is_finite()) {
                return Aabb::new(Vec3A::ZERO.into(), Vec3A::MAX.into());
            }
            (min, max) = (min.min(aabb.min().into()), max.max(aabb.max().into()));
        }
        Aabb::from_min_max(min.into(), max.into())
    }

    #[inline]
    fn locate(&self, id: u32) -> (usize, usize) {
        let id = id as usize;
        assert!(id < self.len, "there is no box {id} among {}", self.len);
        (id / LANES, id % LANES)
    }
}

impl Extend<Aabb> for Boxes {
    fn extend<I: IntoIterator<Item = Aabb>>(&mut self, boxes: I) {
        let boxes = boxes.into_iter();
        self.blocks.reserve(boxes.size_hint().0.div_ceil(LANES));
        for aabb in boxes {
            self.push(aabb);
        }
    }
}

impl FromIterator<Aabb> for Boxes {
    fn from_iter<I: IntoIterator<Item = Aabb>>(boxes: I) -> Self {
        let mut all = Self::new();
        all.extend(boxes);
        all
    }
}
