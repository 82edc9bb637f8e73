//! BVH traversal for frustum culling, with plane masking.
//!
//! A box that is outside a plane is dropped with all that is under it. A box that is wholly inside a plane need not
//! be tested against that plane again, and one that is inside all six is accepted as a range of ids.

use fearless_simd::Simd;

use super::boxes::Boxes;
use super::kernel::{Bits, CullPlane, LANES, append_kept, bits, inside, ones, outside};

const ALL_PLANES: Bits = 0b11_1111;

/// Eight levels of sixteen children hold as many boxes as a `u32` can count.
const MAX_LEVELS: usize = 8;

/// One traversal of a [`Hierarchy`](super::Hierarchy) by one frustum.
pub struct Walk<'a> {
    pub levels: &'a [Boxes],
    /// The id at each place of level 0.
    pub ids: &'a [u32],
    pub planes: [CullPlane; 6],
    /// The largest coordinate of any box.
    pub reach: f32,
}

/// A block that is still to be tested, and what is known of its parent box.
#[derive(Clone, Copy, Default)]
struct Visit {
    level: u32,
    block: u32,
    /// The planes that cut the parent box. The block is wholly inside the others.
    planes: Bits,
    /// The parent box's largest coordinate. Using this and not the whole scene's keeps one distant object from
    /// loosening the planes for all the others.
    reach: f32,
}

/// The result of testing a block: which boxes are not outside, and which of them each plane cuts.
struct Survivors {
    kept: Bits,
    cut_by: [Bits; 6],
}

impl Walk<'_> {
    #[inline(always)]
    pub fn run<S: Simd>(&self, simd: S, visible: &mut Vec<u32>) {
        let mut stack = [Visit::default(); MAX_LEVELS * LANES];
        stack[0] = Visit { level: self.levels.len() as u32 - 1, block: 0, planes: ALL_PLANES, reach: self.reach };
        let mut pending = 1;
        while pending > 0 {
            pending -= 1;
            let visit = stack[pending];
            if visit.planes == 0 {
                visible.extend_from_slice(self.ids_under(visit));
            } else if visit.level == 1 {
                self.test_objects(simd, visit, visible);
            } else {
                pending += self.push_children(simd, visit, &mut stack[pending..]);
            }
        }
    }

    #[inline(always)]
    fn survivors<S: Simd>(&self, simd: S, visit: Visit) -> Survivors {
        let (boxes, block) = (&self.levels[visit.level as usize], visit.block as usize);
        let mut survivors = Survivors { kept: boxes.filled_lanes(block), cut_by: [0; 6] };
        for plane in ones(visit.planes) {
            survivors.kept &= !bits(outside(simd, &boxes.blocks()[block], &self.planes[plane].loosened(visit.reach)));
            survivors.cut_by[plane] = !bits(inside(simd, &boxes.blocks()[block], &self.planes[plane]));
        }
        survivors
    }

    /// Puts the children that survive on `stack`, the first on top, and returns how many they are.
    #[inline(always)]
    fn push_children<S: Simd>(&self, simd: S, visit: Visit, stack: &mut [Visit]) -> usize {
        let Survivors { kept, cut_by } = self.survivors(simd, visit);
        let (children, count) =
            (&self.levels[visit.level as usize].blocks()[visit.block as usize], kept.count_ones() as usize);
        for (slot, lane) in stack[..count].iter_mut().rev().zip(ones(kept)) {
            let planes = cut_by.iter().rev().fold(0, |planes, cut| planes << 1 | (cut >> lane & 1));
            let reach = if planes == 0 { 0.0 } else { children.reach(lane) };
            *slot = Visit { level: visit.level - 1, block: visit.block * LANES as u32 + lane as u32, planes, reach };
        }
        count
    }

    /// Tests the last two levels at once. Most of the time goes in fetching the leaves' boxes from memory, so all the
    /// blocks that need testing are tested in one loop, where their fetches overlap, before any id is written.
    #[inline(always)]
    fn test_objects<S: Simd>(&self, simd: S, visit: Visit, visible: &mut Vec<u32>) {
        let Survivors { kept, cut_by } = self.survivors(simd, visit);
        let (objects, first_block) = (&self.levels[0], visit.block as usize * LANES);
        let mut dropped = [0; LANES];
        for plane in ones(visit.planes) {
            let loosened = self.planes[plane].loosened(visit.reach);
            for lane in ones(kept & cut_by[plane]) {
                dropped[lane] |= bits(outside(simd, &objects.blocks()[first_block + lane], &loosened));
            }
        }
        for lane in ones(kept) {
            let block = first_block + lane;
            append_kept(simd, &self.ids[block * LANES..], objects.filled_lanes(block) & !dropped[lane], visible);
        }
    }

    #[inline(always)]
    fn ids_under(&self, visit: Visit) -> &[u32] {
        let span = LANES << (LANES.ilog2() * visit.level);
        let rest = &self.ids[visit.block as usize * span..];
        &rest[..span.min(rest.len())]
    }
}
