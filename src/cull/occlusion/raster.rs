//! The conservative rasterizer, and the hot loop: one triangle against the sixteen cells of a tile.
//!
//! A cell takes a depth only when it is covered from corner to corner, so no slit is too thin to be seen through. One
//! triangle seldom does that along its edges, but two that share the edge do, and each has it the other way round:
//!
//! ```text
//!   ┌───────╱─┐
//!   │  A  ↗╱  │     A adds hash(p → q) to the cell, and B adds hash(q → p), which is its negative.
//!   │     ╱↙  │     When the sum is zero, no outline crosses the cell. If its centre is covered, all of it is.
//!   │    ╱  B │
//!   └───╱─────┘
//! ```
//!
//! So surfaces join up with no list of neighbours and in any order, and a true outline or crack never closes.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use glam::{DVec2, UVec2};

use super::clipping::{Corner, mix};
use super::grid::{DEPTH_TIE, Grid, TILE};
use super::occluder::Faces;
use crate::cull::kernel::LANES;

/// The smallest area of a triangle that is drawn, in square cells. Below this, rounding could flip its winding.
const LEAST_AREA: f64 = 1e-6;

/// For each cell of a tile, the depth behind which everything is hidden.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Depths(pub [f32; LANES]);

/// For each cell of a tile, the surface that covers part of it so far.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Patches {
    nearest: [f32; LANES],
    farthest: [f32; LANES],
    /// The sum of the hashes of the edges that cross each cell, in two 32-bit halves.
    outline: [[u32; LANES]; 2],
    has_centre: u16,
}

impl Patches {
    pub const NONE: Self =
        Self { nearest: [f32::MIN; LANES], farthest: [0.0; LANES], outline: [[0; LANES]; 2], has_centre: 0 };
}

/// Where each lane's cell is in its tile.
pub const LANE_X: [f32; LANES] = [0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3., 0., 1., 2., 3.];
pub const LANE_Y: [f32; LANES] = [0., 0., 0., 0., 1., 1., 1., 1., 2., 2., 2., 2., 3., 3., 3., 3.];

/// `slope · cell + offset`, and the most that this differs anywhere in a cell from its value at the centre.
#[derive(Clone, Copy)]
struct Linear {
    slope: [f32; 2],
    offset: f32,
    spread: f32,
}

impl Linear {
    #[inline(always)]
    fn new(slope: DVec2, offset: f64, error: f64) -> Self {
        Self {
            slope: slope.as_vec2().into(),
            offset: offset as f32,
            spread: (slope.abs().element_sum() * (0.5 + error)) as f32,
        }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, [x, y]: [f32x16<S>; 2]) -> f32x16<S> {
        x.mul_add(self.slope[0], y.mul_add(self.slope[1], self.offset))
    }
}

/// A triangle's edge. Every number in it is the same for the twin edge that runs the other way, or is exactly the
/// negative.
#[derive(Clone, Copy)]
struct Edge {
    /// The edge function, which is positive on the triangle's side.
    line: Linear,
    /// With `reach`, the box that holds the centres of the cells that the edge may cross.
    middle: [f32; 2],
    reach: [f32; 2],
    hash: [u32; 2],
}

impl Edge {
    #[inline(always)]
    fn new(from: Corner, to: Corner) -> Self {
        let (along, error) = (to.cell - from.cell, from.error.max(to.error));
        let (forward, back) = (mix(from.key, to.key.swap_bytes()), mix(to.key, from.key.swap_bytes()));
        Self {
            line: Linear::new(along.perp(), from.cell.perp_dot(to.cell), error),
            middle: ((from.cell + to.cell) / 2.0).as_vec2().into(),
            reach: (along.abs() / 2.0 + 0.5 + error).as_vec2().into(),
            hash: [
                (forward as u32).wrapping_sub(back as u32),
                ((forward >> 32) as u32).wrapping_sub((back >> 32) as u32),
            ],
        }
    }

    /// The cells that the edge may cross. `side` is the value of `line` at the cells' centres.
    #[inline(always)]
    fn crosses<S: Simd>(&self, side: f32x16<S>, [x, y]: [f32x16<S>; 2]) -> mask32x16<S> {
        side.abs().simd_le(self.line.spread)
            & (x - self.middle[0]).abs().simd_le(self.reach[0])
            & (y - self.middle[1]).abs().simd_le(self.reach[1])
    }
}

pub struct Triangle {
    edges: [Edge; 3],
    depth: Linear,
    /// The first and the last tile that the triangle may touch.
    pub tiles: [UVec2; 2],
}

impl Triangle {
    /// Sets a triangle up for rasterizing. `None` for one that is back-face culled, is off the grid, or has no area.
    #[inline(always)]
    pub fn new(grid: &Grid, [a, b, c]: [Corner; 3], faces: Faces) -> Option<Self> {
        // With y down, a positive area is clockwise.
        let area = (b.cell - a.cell).perp_dot(c.cell - a.cell);
        let (b, c) = match faces {
            Faces::Clockwise | Faces::Both if area > LEAST_AREA => (b, c),
            Faces::Anticlockwise | Faces::Both if area < -LEAST_AREA => (c, b),
            _ => return None,
        };
        let error = a.error.max(b.error).max(c.error);
        let [first, last] =
            grid.cells_touched(a.cell.min(b.cell).min(c.cell) - error, a.cell.max(b.cell).max(c.cell) + error)?;
        let slope = ((b.cell - a.cell).perp() * (c.depth - a.depth) - (c.cell - a.cell).perp() * (b.depth - a.depth))
            / area.abs();
        Some(Self {
            edges: [Edge::new(a, b), Edge::new(b, c), Edge::new(c, a)],
            depth: Linear::new(slope, a.depth - slope.dot(a.cell) - DEPTH_TIE, error),
            tiles: [first / TILE, last / TILE],
        })
    }

    #[inline(always)]
    pub fn draw<S: Simd>(&self, simd: S, tile: UVec2, depths: &mut Depths, patches: &mut Patches) {
        let corner = (tile * TILE).as_vec2();
        let centres = [f32x16::load_array(simd, LANE_X) + corner.x, f32x16::load_array(simd, LANE_Y) + corner.y];
        let [a, b, c] = &self.edges;
        let sides = [a.line.at(centres), b.line.at(centres), c.line.at(centres)];
        let (depth, known) = (self.depth.at(centres), f32x16::load_array(simd, depths.0));
        // Without the tie, rounding could part the two halves of a wall that squarely faces the eye.
        let (nearest, farthest) = (depth + (self.depth.spread + DEPTH_TIE as f32), depth - self.depth.spread);
        let is_close =
            sides[0].simd_ge(-a.line.spread) & sides[1].simd_ge(-b.line.spread) & sides[2].simd_ge(-c.line.spread);
        let can_hide = is_close & nearest.simd_gt(known);
        if can_hide.all_false() {
            return;
        }
        let crossings = [a.crosses(sides[0], centres), b.crosses(sides[1], centres), c.crosses(sides[2], centres)];
        let is_crossed = can_hide & (crossings[0] | crossings[1] | crossings[2]);
        let has_centre = can_hide & sides[0].min(sides[1]).min(sides[2]).simd_ge(0.0);
        let mut known = (has_centre & !is_crossed).select(known.max(farthest), known);
        if is_crossed.any_true() {
            let piece = Piece { is_crossed, has_centre, nearest, farthest, outline: self.outline(simd, crossings) };
            let (is_closed, farthest) = patches.add(simd, piece);
            known = is_closed.select(known.max(farthest), known);
        }
        depths.0 = known.to_array();
    }

    #[inline(always)]
    fn outline<S: Simd>(&self, simd: S, crossings: [mask32x16<S>; 3]) -> [u32x16<S>; 2] {
        let mut sums = [u32x16::splat(simd, 0); 2];
        for (edge, crosses) in self.edges.iter().zip(crossings) {
            for (sum, hash) in sums.iter_mut().zip(edge.hash) {
                *sum = crosses.select(*sum + hash, *sum);
            }
        }
        sums
    }
}

/// What one triangle gives the cells that it covers only in part.
struct Piece<S: Simd> {
    is_crossed: mask32x16<S>,
    has_centre: mask32x16<S>,
    nearest: f32x16<S>,
    farthest: f32x16<S>,
    outline: [u32x16<S>; 2],
}

impl Patches {
    /// Returns the cells that are now covered, and their depth. Triangles that share an edge overlap in depth there,
    /// so a piece that does not is of another surface, and takes the place of the patch.
    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, piece: Piece<S>) -> (mask32x16<S>, f32x16<S>) {
        let (old_nearest, old_farthest) =
            (f32x16::load_array(simd, self.nearest), f32x16::load_array(simd, self.farthest));
        let joins = piece.nearest.simd_ge(old_farthest) & piece.farthest.simd_le(old_nearest);
        let old_centre = mask32x16::from_bitmask(simd, self.has_centre.into());
        let has_centre = piece.has_centre | joins & old_centre;
        let nearest = joins.select(piece.nearest.max(old_nearest), piece.nearest);
        let farthest = joins.select(piece.farthest.min(old_farthest), piece.farthest);

        let mut is_closed = piece.is_crossed & has_centre;
        for (half, added) in self.outline.iter_mut().zip(piece.outline) {
            let old = u32x16::load_array(simd, *half);
            let sum = joins.select(old + added, added);
            is_closed &= sum.simd_eq(0);
            *half = piece.is_crossed.select(sum, old).to_array();
        }
        let nearest = is_closed.select(f32x16::splat(simd, f32::MIN), nearest);
        self.nearest = piece.is_crossed.select(nearest, old_nearest).to_array();
        self.farthest = piece.is_crossed.select(farthest, old_farthest).to_array();
        self.has_centre = (piece.is_crossed & has_centre | !piece.is_crossed & old_centre).to_bitmask() as u16;
        (is_closed, farthest)
    }
}
