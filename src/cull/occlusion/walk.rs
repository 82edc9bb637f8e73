//! BVH traversal for occlusion culling. It goes from front to back, tests each box against the buffer, and draws the
//! visible objects into the buffer as occluders.
//!
//! Only what begins nearer than a box can hide it. So when boxes are taken in the order of their nearest corners, each
//! is tested once, and a hidden node is dropped with all its descendants.

use std::collections::BinaryHeap;
use std::time::Duration;

use fearless_simd::{Level, Simd, dispatch};

use super::buffer::OcclusionBuffer;
use super::occluder::Occluder;
use super::rects::{Rect, Rects};
use crate::cull::hierarchy::Hierarchy;
use crate::cull::kernel::{CullPlane, LANES, bits, ones, outside_any};

/// An occluder is worth drawing if its rectangle has this many cells for each of its triangles.
const CELLS_PER_TRIANGLE: u32 = 2;
/// The costs, in steps, of projecting a block of boxes, and of passing one box through the priority queue.
const BLOCK_STEPS: u64 = 150;
const QUEUE_STEPS: u64 = 60;

/// A box that is in the frustum, and has not been tested yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    /// The bits of the box's nearest depth. Positive floats sort in the same order as their bits.
    nearest_bits: u32,
    level: u32,
    place: u32,
    cells: [[u32; 2]; 2],
}

impl Pending {
    #[inline(always)]
    fn rect(&self) -> Rect {
        Rect { cells: self.cells.map(Into::into), nearest: f32::from_bits(self.nearest_bits) }
    }
}

impl Hierarchy {
    /// As [`cull`](Self::cull), but also leaves out boxes that are hidden behind others.
    ///
    /// `buffer` gives the camera, and is usually just [cleared](OcclusionBuffer::clear). `occluder` is asked for the solid
    /// triangles in each box that is seen, the nearest first. It is given the box's id, and how many triangles are worth
    /// drawing for its size in the picture.
    ///
    /// Work is counted, not timed, so the answer is the same every time. Once it comes to about `budget` on a recent
    /// processor, all that is left is culled by the frustum alone.
    #[doc(alias = "occlusion_culling")]
    pub fn cull_occluded<'a>(
        &self,
        buffer: &mut OcclusionBuffer,
        budget: Duration,
        occluder: impl FnMut(u32, usize) -> Option<Occluder<'a>>,
        visible: &mut Vec<u32>,
    ) {
        self.cull_occluded_at(Level::new(), buffer, budget, occluder, visible);
    }

    pub(in crate::cull) fn cull_occluded_at<'a>(
        &self,
        level: Level,
        buffer: &mut OcclusionBuffer,
        budget: Duration,
        occluder: impl FnMut(u32, usize) -> Option<Occluder<'a>>,
        visible: &mut Vec<u32>,
    ) {
        let frustum = buffer.grid.camera.widened_frustum(buffer.margin);
        let (planes, kept) = (CullPlane::all(&frustum), vec![0; self.levels[0].blocks().len()]);
        let most_steps = buffer.steps.saturating_add(budget.as_nanos().try_into().unwrap_or(u64::MAX));
        let mut walk = Walk { hierarchy: self, buffer, planes, most_steps, kept };
        if !self.ids().is_empty() {
            dispatch!(level, simd => walk.run(simd, occluder));
        }
        visible.clear();
        for (block, &kept) in walk.kept.iter().enumerate().filter(|(_, kept)| **kept != 0) {
            visible.extend(ones(kept.into()).map(|lane| self.ids()[block * LANES + lane]));
        }
    }
}

struct Walk<'a> {
    hierarchy: &'a Hierarchy,
    buffer: &'a mut OcclusionBuffer,
    planes: [CullPlane; 6],
    most_steps: u64,
    /// A bit for each place of level 0, so that the answer is in the hierarchy's order and not the walk's.
    kept: Vec<u16>,
}

impl Walk<'_> {
    #[inline(always)]
    fn run<'a, S: Simd>(&mut self, simd: S, mut occluder: impl FnMut(u32, usize) -> Option<Occluder<'a>>) {
        // A quarter of the work is saved for testing what is left.
        let drawing_ends = self.most_steps - (self.most_steps - self.buffer.steps) / 4;
        let mut queue = BinaryHeap::new();
        self.open(simd, self.hierarchy.levels.len() as u32 - 1, 0, |child| queue.push(child));
        while self.buffer.steps < drawing_ends
            && let Some(next) = queue.pop()
        {
            self.buffer.steps += QUEUE_STEPS;
            if self.test(simd, next, |child| queue.push(child)) && next.level == 0 {
                let worth_drawing = (next.rect().area() / CELLS_PER_TRIANGLE) as usize;
                if let Some(occluder) = occluder(self.hierarchy.ids()[next.place as usize], worth_drawing) {
                    self.buffer.draw_until(simd.level(), &occluder, drawing_ends);
                }
            }
        }
        // With no more to draw, order no longer matters.
        let mut stack = queue.into_vec();
        while let Some(next) = stack.pop() {
            if self.buffer.steps < self.most_steps {
                self.test(simd, next, |child| stack.push(child));
            } else {
                self.keep_all_in_frustum(simd, next);
            }
        }
    }

    /// Whether a box is seen. If so, an object is kept, and a node's children are given to `push`.
    #[inline(always)]
    fn test<S: Simd>(&mut self, simd: S, pending: Pending, push: impl FnMut(Pending)) -> bool {
        let is_seen = !self.buffer.hides_rect(simd, &pending.rect());
        match pending.level.checked_sub(1) {
            _ if !is_seen => {}
            Some(below) => self.open(simd, below, pending.place, push),
            None => self.kept[pending.place as usize / LANES] |= 1 << (pending.place as usize % LANES),
        }
        is_seen
    }

    #[inline(always)]
    fn open<S: Simd>(&mut self, simd: S, level: u32, block: u32, mut push: impl FnMut(Pending)) {
        let OcclusionBuffer { grid, margin, .. } = &*self.buffer;
        let rects = Rects::new(simd, grid, &self.hierarchy.levels[level as usize].blocks()[block as usize]);
        for lane in ones(self.in_frustum(simd, level, block)) {
            if let Some(Rect { cells, nearest }) = rects.get(lane, grid, *margin) {
                let (nearest_bits, place) =
                    (nearest.max(f32::MIN_POSITIVE).to_bits(), block * LANES as u32 + lane as u32);
                push(Pending { nearest_bits, level, place, cells: cells.map(Into::into) });
            }
        }
        self.buffer.steps += BLOCK_STEPS;
    }

    #[inline(always)]
    fn in_frustum<S: Simd>(&self, simd: S, level: u32, block: u32) -> u32 {
        let boxes = &self.hierarchy.levels[level as usize];
        let reach = boxes.blocks()[block as usize].largest_reach(simd);
        let planes = self.planes.map(|plane| plane.loosened(reach));
        boxes.filled_lanes(block as usize) & !bits(outside_any(simd, &boxes.blocks()[block as usize], &planes))
    }

    #[inline(always)]
    fn keep_all_in_frustum<S: Simd>(&mut self, simd: S, Pending { level, place, .. }: Pending) {
        let Some(above_blocks) = level.checked_sub(1) else {
            self.kept[place as usize / LANES] |= 1 << (place as usize % LANES);
            return;
        };
        let span = LANES.pow(above_blocks);
        for block in place as usize * span..self.kept.len().min((place as usize + 1) * span) {
            self.kept[block] = self.in_frustum(simd, 0, block as u32) as u16;
        }
    }
}
