//! The hot loop: sixteen boxes against one plane.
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

/// Boxes in a block.
pub const LANES: usize = 16;

/// A set of lanes, or of planes, as bits.
pub type Bits = u32;

/// Covers the roundings between a world position and its clip test: the matrices' own, and the GPU's sums or ours.
const ROUNDING: f64 = 16.0 * f32::EPSILON as f64;

/// Sixteen boxes, a coordinate to a cache line, so that one load fills a vector.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
pub struct Block {
    centre: [[f32; LANES]; 3],
    half_size: [[f32; LANES]; 3],
}

impl Block {
    #[inline]
    pub fn get(&self, lane: usize) -> Aabb {
        let gather = |rows: &[[f32; LANES]; 3]| Vec3::new(rows[0][lane], rows[1][lane], rows[2][lane]);
        Aabb::new(gather(&self.centre), gather(&self.half_size))
    }

    #[inline]
    pub fn set(&mut self, lane: usize, aabb: Aabb) {
        for axis in 0..3 {
            self.centre[axis][lane] = aabb.centre[axis];
            self.half_size[axis][lane] = aabb.half_size[axis];
        }
    }
}

/// A plane in `f32`, moved outward by as much as rounding could move a point across it.
#[derive(Clone, Copy, Debug)]
pub struct CullPlane {
    normal: Vec3,
    abs_normal: Vec3,
    offset: f32,
}

impl CullPlane {
    /// The planes of `frustum`, for boxes whose coordinates are at most `reach` in size.
    pub fn all(frustum: &Frustum, reach: Vec3) -> [Self; 6] {
        Side::ALL.map(|side| Self::new(frustum.plane(side), reach))
    }

    fn new(plane: Plane, reach: Vec3) -> Self {
        let slack = ROUNDING * plane.term_sizes.dot(reach.as_dvec3().extend(1.0));
        let normal = plane.normal.as_vec3();
        Self { normal, abs_normal: normal.abs(), offset: (plane.offset + slack) as f32 }
    }
}

/// Where a block's boxes lie against one plane. A NaN box is never outside, and never wholly inside.
pub struct Verdict {
    /// Wholly outside.
    pub outside: Bits,
    /// With any corner outside.
    pub reaching_out: Bits,
}

#[inline(always)]
pub fn test_block<S: Simd>(simd: S, block: &Block, plane: &CullPlane) -> Verdict {
    let distance = dot_plus(simd, &block.centre, plane.normal, plane.offset);
    let radius = dot_plus(simd, &block.half_size, plane.abs_normal, 0.0);
    Verdict {
        outside: (distance + radius).simd_lt(0.0).to_bitmask() as Bits,
        reaching_out: !distance.simd_ge(radius).to_bitmask() as Bits,
    }
}

/// The boxes that are wholly outside any of `planes`.
#[inline(always)]
pub fn outside_any<'a, S: Simd>(simd: S, block: &Block, planes: impl Iterator<Item = &'a CullPlane>) -> Bits {
    let mut outside = mask32x16::splat(simd, false);
    for plane in planes {
        let distance = dot_plus(simd, &block.centre, plane.normal, plane.offset);
        let radius = dot_plus(simd, &block.half_size, plane.abs_normal, 0.0);
        outside |= (distance + radius).simd_lt(0.0);
    }
    outside.to_bitmask() as Bits
}

/// `rows · by + offset`, in every lane.
#[inline(always)]
fn dot_plus<S: Simd>(simd: S, rows: &[[f32; LANES]; 3], by: Vec3, offset: f32) -> f32x16<S> {
    let x = f32x16::from_slice(simd, &rows[0]);
    let y = f32x16::from_slice(simd, &rows[1]);
    let z = f32x16::from_slice(simd, &rows[2]);
    x.mul_add(by.x, y.mul_add(by.y, z.mul_add(by.z, offset)))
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
