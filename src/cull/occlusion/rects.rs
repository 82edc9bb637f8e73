//! A box is tested as the rectangle around its eight corners, at the depth of the nearest.

use fearless_simd::{f32x16, prelude::*};
use glam::{DVec2, UVec2, Vec3, Vec4};

use super::grid::{Grid, ROUNDING, SNAPPING, TILE};
use super::raster::{Depths, LANE_X, LANE_Y};
use crate::cull::kernel::{Block, LANES};

/// Beyond this, a product could overflow.
const LARGEST_COORDINATE: f32 = 1e25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The first and the last cell.
    pub cells: [UVec2; 2],
    /// The depth of the box's nearest corner. It is infinite for a box that reaches behind the eye, or is NaN.
    pub nearest: f32,
}

/// The rectangles of sixteen boxes.
pub struct Rects {
    min: [[f32; LANES]; 2],
    max: [[f32; LANES]; 2],
    nearest: [f32; LANES],
}

impl Rects {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, grid: &Grid, block: &Block) -> Self {
        let (middle, half_edges, is_bounded) = in_clip_space(simd, grid, block);
        let (mut min, mut max) = ([f32x16::splat(simd, f32::MAX); 2], [f32x16::splat(simd, f32::MIN); 3]);
        for corner in 0..8 {
            let mut clip = middle;
            for (axis, half_edge) in half_edges.iter().enumerate() {
                for (sum, &term) in clip.iter_mut().zip(half_edge) {
                    *sum = if corner >> axis & 1 == 0 { *sum + term } else { *sum - term };
                }
            }
            let over_w = clip[3].recip();
            let [x, y, depth] = [clip[0] * over_w, clip[1] * over_w, clip[2] * over_w];
            (min, max) = ([min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y), max[2].max(depth)]);
        }
        let (lowest, highest) = (f32x16::splat(simd, f32::NEG_INFINITY), f32x16::splat(simd, f32::INFINITY));
        Self {
            min: [is_bounded.select(min[0], lowest).to_array(), is_bounded.select(min[1], lowest).to_array()],
            max: [is_bounded.select(max[0], highest).to_array(), is_bounded.select(max[1], highest).to_array()],
            nearest: is_bounded.select(max[2], highest).to_array(),
        }
    }

    /// The rectangle of one box, with `margin` more pixels on every side. `None` if it is off the grid.
    #[inline(always)]
    pub fn get(&self, lane: usize, grid: &Grid, margin: f64) -> Option<Rect> {
        let corner = |[x, y]: &[[f32; LANES]; 2]| DVec2::new(x[lane].into(), y[lane].into());
        let margin = margin / grid.pixels_per_cell + SNAPPING;
        let cells = grid.cells_touched(corner(&self.min) - margin, corner(&self.max) + margin)?;
        Some(Rect { cells, nearest: self.nearest[lane] })
    }
}

type Clip<S> = [f32x16<S>; 4];

/// Each box's centre and three half-edges, grown by what rounding could lose, and whether it is all before the eye.
#[inline(always)]
fn in_clip_space<S: Simd>(simd: S, grid: &Grid, block: &Block) -> (Clip<S>, [Clip<S>; 3], fearless_simd::mask32x16<S>) {
    let (matrix, eye): (_, Vec3) = (grid.cell_from_eye.as_mat4(), grid.camera.view.eye().as_vec3());
    let mut reach = f32x16::splat(simd, eye.abs().element_sum());
    for axis in 0..3 {
        reach += f32x16::load_array(simd, block.centre[axis]).abs() + f32x16::load_array(simd, block.half_size[axis]);
    }
    let mut middle = times(f32x16::splat(simd, 1.0), matrix.w_axis);
    let (mut half_edges, mut spread_of_w) = ([middle; 3], f32x16::splat(simd, 0.0));
    for axis in 0..3 {
        let offset = times(f32x16::load_array(simd, block.centre[axis]) - eye[axis], matrix.col(axis));
        middle = [middle[0] + offset[0], middle[1] + offset[1], middle[2] + offset[2], middle[3] + offset[3]];
        let half_size = reach.mul_add(2.0 * ROUNDING as f32, f32x16::load_array(simd, block.half_size[axis]));
        half_edges[axis] = times(half_size, matrix.col(axis));
        spread_of_w += half_edges[axis][3].abs();
    }
    (middle, half_edges, (middle[3] * 0.999).simd_gt(spread_of_w) & reach.simd_lt(LARGEST_COORDINATE))
}

#[inline(always)]
fn times<S: Simd>(scale: f32x16<S>, column: Vec4) -> Clip<S> {
    [scale * column.x, scale * column.y, scale * column.z, scale * column.w]
}

impl Rect {
    #[inline(always)]
    pub fn area(&self) -> u32 {
        (self.cells[1] - self.cells[0] + 1).element_product()
    }

    /// Whether every cell under the rectangle holds a nearer occluder. Each tile that is tested adds one to `steps`.
    #[inline(always)]
    pub fn is_behind<S: Simd>(&self, simd: S, grid: &Grid, depths: &[Depths], steps: &mut u64) -> bool {
        let ([first, last], [min, max]) = (self.cells.map(|cell| cell / TILE), self.cells.map(|cell| cell.as_vec2()));
        for tile_y in first.y..last.y + 1 {
            let y = f32x16::load_array(simd, LANE_Y) + (tile_y * TILE) as f32;
            let in_rows = y.simd_ge(min.y) & y.simd_le(max.y);
            for tile_x in first.x..last.x + 1 {
                let x = f32x16::load_array(simd, LANE_X) + (tile_x * TILE) as f32;
                let shows = f32x16::load_array(simd, depths[grid.tile_index(tile_x, tile_y)].0).simd_le(self.nearest);
                *steps += 1;
                if (shows & in_rows & x.simd_ge(min.x) & x.simd_le(max.x)).any_true() {
                    return false;
                }
            }
        }
        true
    }
}
