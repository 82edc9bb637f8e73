//! The picture as a grid of cells, each a few pixels square, in tiles of four by four.
//!
//! Cell (0, 0) is at the top left, and a cell's centre is at whole numbers.

use glam::{DMat4, DVec2, DVec3, UVec2};

use crate::math::{Camera, ClipSpace, Convention, DepthOrder};

/// The number of cells along a tile's side.
pub const TILE: u32 = 4;

/// How far a GPU may move a point as it transforms it, as a share of the sizes of the terms.
pub const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;
/// A GPU snaps corners to a sixteenth of a pixel or finer. In cells, this covers that and our own rounding.
pub const SNAPPING: f64 = 1.0 / 16.0;
/// Depths closer than this might tie in a depth buffer of 24 bits, or of floats.
pub const DEPTH_TIE: f64 = 1.0 / (1 << 20) as f64;

const REVERSED: ClipSpace = ClipSpace::new(Convention::WebGpu, DepthOrder::Reversed);

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub camera: Camera,
    pub pixels_per_cell: f64,
    pub cells: UVec2,
    pub tiles: UVec2,
    /// The projection of camera-relative positions. After the divide, x and y are in cells and z is depth.
    pub cell_from_eye: DMat4,
    /// The most that each of those four coordinates changes over one unit of the world.
    pub per_unit: [f64; 4],
}

impl Grid {
    /// Cells are a whole number of pixels, and as small as `most_cells` allows.
    pub fn new(camera: &Camera, most_cells: u32) -> Self {
        let pixels = camera.viewport.size();
        let pixels_per_cell = (pixels.element_product() / f64::from(most_cells.max(1))).sqrt().ceil();
        let cells = (pixels / pixels_per_cell).ceil().as_uvec2();

        let half = pixels / pixels_per_cell / 2.0;
        let cell_from_ndc =
            DMat4::from_translation((half - 0.5).extend(0.0)) * DMat4::from_scale(DVec3::new(half.x, -half.y, 1.0));
        let view_from_eye = camera.view.relative_to(camera.view.eye()).view_from_world();
        let cell_from_eye = cell_from_ndc * camera.projection.clip_from_view(REVERSED) * view_from_eye;
        let per_unit = [0, 1, 2, 3].map(|row| cell_from_eye.row(row).truncate().length());
        Self {
            camera: *camera,
            pixels_per_cell,
            cells,
            tiles: cells.map(|cells| cells.div_ceil(TILE)),
            cell_from_eye,
            per_unit,
        }
    }

    /// The first and the last cell that a rectangle touches, or `None` if it is off the grid.
    #[inline(always)]
    pub fn cells_touched(&self, min: DVec2, max: DVec2) -> Option<[UVec2; 2]> {
        let (min, max, size) = (min + 0.5, max + 0.5, self.cells.as_dvec2());
        (max.cmpge(DVec2::ZERO) & min.cmplt(size)).all().then(|| [min.as_uvec2(), max.as_uvec2().min(self.cells - 1)])
    }

    #[inline(always)]
    pub fn tile_index(&self, x: u32, y: u32) -> usize {
        (y * self.tiles.x + x) as usize
    }

    /// Converts a depth to a distance along the gaze.
    pub fn distance_at(&self, depth: f64) -> f64 {
        let matrix = self.camera.projection.clip_from_view(REVERSED);
        (matrix.w_axis.z - depth * matrix.w_axis.w) / (matrix.z_axis.z - depth * matrix.z_axis.w)
    }
}
