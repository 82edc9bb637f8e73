//! The hot loop of frustum culling: sixteen boxes against one plane.
//!
//! A box with centre `c` and half size `h` reaches `|n|·h` either side of `n·c + d`. It is outside the plane when even
//! its innermost corner is, and inside when even its outermost corner is.
//!
//! The code is generic over the instruction set. [`fearless_simd::dispatch`] compiles it for AVX-512, AVX2, SSE and
//! NEON, and picks at run time; `#[inline(always)]` is what lets each copy use its own instructions.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use glam::Vec3;

use super::aabb::Aabb;
use crate::math::{Frustum, Plane, Side};

/// The number of boxes in a block, which is one for each SIMD lane.
pub const LANES: usize = 16;

/// A set of lanes, or of planes, as bits.
pub type Bits = u32;

/// Covers the roundings between a world position and its clip test: the matrices' own, and the GPU's sums or ours.
const ROUNDING: f64 = 16.0 * f32::EPSILON as f64;

/// Sixteen boxes as a structure of arrays. Each coordinate takes one cache line, so that one load fills a vector.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct Block {
    pub centre: [[f32; LANES]; 3],
    pub half_size: [[f32; LANES]; 3],
}

impl Block {
    #[inline]
    pub fn get(&self, lane: usize) -> Aabb {
        let gather = |rows: &[[f32; LANES]; 3]| Vec3::new(rows[0][lane], rows[1][lane], rows[2][lane]);
        Aabb::new(gather(&self.centre), gather(&self.half_size))
    }

    /// The size of the largest coordinate in one box.
    #[inline(always)]
    pub fn reach(&self, lane: usize) -> f32 {
        let along = |axis: usize| self.centre[axis][lane].abs() + self.half_size[axis][lane];
        along(0).max(along(1)).max(along(2))
    }

    /// The size of the largest coordinate in any of the boxes, ignoring NaN.
    #[inline(always)]
    pub fn largest_reach<S: Simd>(&self, simd: S) -> f32 {
        let mut reach = f32x16::splat(simd, 0.0);
        for (centre, half_size) in self.centre.iter().zip(&self.half_size) {
            reach = reach.max_precise(f32x16::from_slice(simd, centre).abs() + f32x16::from_slice(simd, half_size));
        }
        reach.reduce_max()
    }

    #[inline]
    pub fn set(&mut self, lane: usize, aabb: Aabb) {
        for axis in 0..3 {
            self.centre[axis][lane] = aabb.centre[axis];
            self.half_size[axis][lane] = aabb.half_size[axis];
        }
    }
}

/// A plane in `f32`, and how far rounding could move a point across it for each unit that the point is from zero.
#[derive(Clone, Copy, Debug)]
pub struct CullPlane {
    normal: Vec3,
    abs_normal: Vec3,
    offset: f32,
    slack_per_unit: f32,
}

impl CullPlane {
    pub fn all(frustum: &Frustum) -> [Self; 6] {
        Side::ALL.map(|side| Self::new(frustum.plane(side)))
    }

    fn new(plane: Plane) -> Self {
        let (normal, slack) = (plane.normal.as_vec3(), ROUNDING * plane.term_sizes);
        let (offset, slack_per_unit) = ((plane.offset + slack.w) as f32, slack.truncate().element_sum() as f32);
        Self { normal, abs_normal: normal.abs(), offset, slack_per_unit }
    }

    /// This plane moved outward by enough to cover rounding, for boxes whose coordinates are at most `reach` in size.
    #[inline(always)]
    pub fn loosened(self, reach: f32) -> Self {
        Self { offset: self.offset + reach * self.slack_per_unit, ..self }
    }
}

/// The boxes whose innermost corner is outside `plane`. A NaN box is never outside.
#[inline(always)]
pub fn outside<S: Simd>(simd: S, block: &Block, plane: &CullPlane) -> mask32x16<S> {
    let distance = dot_plus(simd, &block.centre, plane.normal, f32x16::splat(simd, plane.offset));
    dot_plus(simd, &block.half_size, plane.abs_normal, distance).simd_lt(0.0)
}

/// The boxes whose outermost corner is inside `plane`. A NaN box is never inside.
#[inline(always)]
pub fn inside<S: Simd>(simd: S, block: &Block, plane: &CullPlane) -> mask32x16<S> {
    let distance = dot_plus(simd, &block.centre, plane.normal, f32x16::splat(simd, plane.offset));
    dot_plus(simd, &block.half_size, -plane.abs_normal, distance).simd_ge(0.0)
}

#[inline(always)]
pub fn outside_any<S: Simd>(simd: S, block: &Block, [first, others @ ..]: &[CullPlane; 6]) -> mask32x16<S> {
    let mut any = outside(simd, block, first);
    for plane in others {
        any |= outside(simd, block, plane);
    }
    any
}

/// `rows · by + sum`, in every lane.
#[inline(always)]
fn dot_plus<S: Simd>(simd: S, [x, y, z]: &[[f32; LANES]; 3], by: Vec3, sum: f32x16<S>) -> f32x16<S> {
    let (x, y, z) = (f32x16::from_slice(simd, x), f32x16::from_slice(simd, y), f32x16::from_slice(simd, z));
    x.mul_add(by.x, y.mul_add(by.y, z.mul_add(by.z, sum)))
}

#[inline(always)]
pub fn bits<S: Simd>(mask: mask32x16<S>) -> Bits {
    mask.to_bitmask() as Bits
}

/// Appends the `kept` lanes of `ids` with no branch on which they are: all sixteen are written, and the rest cut off.
#[inline(always)]
pub fn append_kept<S: Simd>(simd: S, ids: &[u32], kept: Bits, visible: &mut Vec<u32>) {
    let len = visible.len() + kept.count_ones() as usize;
    match ids.first_chunk::<LANES>() {
        Some(ids) if visible.capacity() - visible.len() >= LANES => {
            let packed = u32x16::from_slice(simd, ids).compress(mask32x16::from_bitmask(simd, kept.into()));
            visible.extend_from_slice(packed.as_slice());
            visible.truncate(len);
        }
        _ => visible.extend(ones(kept).map(|lane| ids[lane])),
    }
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub fn ones(mut bits: Bits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
