//! The occlusion buffer, with its two operations: drawing an occluder, and testing a box.

use fearless_simd::{Level, Simd, dispatch};
use glam::UVec2;

use super::clipping::Clipper;
use super::grid::{Grid, TILE};
use super::occluder::Occluder;
use super::raster::{Depths, Patches, Triangle};
use super::rects::{Rect, Rects};
use crate::cull::aabb::Aabb;
use crate::cull::kernel::Block;
use crate::math::Camera;

/// The costs, in steps, of examining a triangle, of setting one up, and of rasterizing it in one tile.
const TRIANGLE_STEPS: u64 = 20;
const SETUP_STEPS: u64 = 110;
const TILE_STEPS: u64 = 7;

/// A coarse depth buffer on the CPU for software occlusion culling. It says whether a box is hidden behind the
/// occluders that have been drawn in it.
///
/// It never hides a box that a GPU would draw a sample of, at any multisampling, given 24 bits of depth or more. A cell
/// counts only when occluders cover all of it, and then at the farthest depth that they have there. (A GPU may extrapolate
/// the depth of an edge-on sliver to outside its box. Such stray samples are not kept.)
///
/// ```
/// use clipspace::cull::{Aabb, Faces, Occluder, OcclusionBuffer};
/// use clipspace::glam::{DAffine3, DVec3, Vec3, vec3};
/// use clipspace::math::{Camera, ClipSpace, Fov, Projection, View, Viewport};
///
/// let view = View::look_at(DVec3::Z * 5.0, DVec3::ZERO, DVec3::Y)?;
/// let projection = Projection::perspective(Fov::Vertical(1.0), 1.5, 0.1, 100.0)?;
/// let camera = Camera::new(view, projection, ClipSpace::VULKAN, Viewport::new(900, 600)?);
/// let mut buffer = OcclusionBuffer::new(&camera, 320 * 180);
///
/// let wall = [vec3(-1.0, -1.0, 0.0), vec3(1.0, -1.0, 0.0), vec3(1.0, 1.0, 0.0), vec3(-1.0, 1.0, 0.0)];
/// buffer.draw(&Occluder::new(&wall, &[0, 1, 2, 0, 2, 3], DAffine3::IDENTITY, Faces::Anticlockwise));
/// assert!(buffer.hides(Aabb::new(vec3(0.0, 0.0, -3.0), Vec3::ONE)));
/// assert!(!buffer.hides(Aabb::new(vec3(1.0, 0.0, -3.0), Vec3::ONE)));
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[doc(alias("software_occlusion_culling", "software_rasterizer"))]
#[derive(Clone, Debug)]
pub struct OcclusionBuffer {
    pub(super) grid: Grid,
    pub(super) margin: f64,
    /// The work done since the buffer was cleared. A step is about a nanosecond.
    pub(super) steps: u64,
    /// The depths of each tile. It is empty until something is drawn.
    depths: Vec<Depths>,
    patches: Vec<Patches>,
}

impl OcclusionBuffer {
    /// An empty buffer for the picture of `camera`, of about `most_cells` or fewer. More cells hide more and cost more:
    /// 320 × 180 is a good start.
    pub fn new(camera: &Camera, most_cells: u32) -> Self {
        Self { grid: Grid::new(camera, most_cells), margin: 0.0, steps: 0, depths: Vec::new(), patches: Vec::new() }
    }

    /// Empties the buffer for another frame, and keeps its memory and its margin.
    pub fn clear(&mut self, camera: &Camera, most_cells: u32) {
        self.grid = Grid::new(camera, most_cells);
        self.steps = 0;
        self.depths.clear();
        self.patches.clear();
    }

    /// Widens every tested box by this many pixels. Points and lines need that, as they are drawn wider than their
    /// bounds.
    pub fn set_margin(&mut self, pixels: f64) {
        self.margin = pixels.max(0.0);
    }

    /// Adds an occluder. Order changes little, but the nearest first is quickest.
    ///
    /// # Panics
    /// When an index is out of range.
    pub fn draw(&mut self, occluder: &Occluder) {
        self.draw_until(Level::new(), occluder, u64::MAX);
    }

    /// Whether all of the box that is in the picture lies behind occluders.
    pub fn hides(&self, aabb: Aabb) -> bool {
        self.hides_at(Level::new(), aabb)
    }

    /// The number of cells across and down.
    pub fn size(&self) -> UVec2 {
        self.grid.cells
    }

    /// The distance along the gaze beyond which a cell hides everything, if it does. (0, 0) is at the top left.
    pub fn distance(&self, cell: UVec2) -> Option<f64> {
        let (tile, within) = (cell.cmplt(self.size()).all().then_some(cell / TILE)?, cell % TILE);
        let depth = self.depths.get(self.grid.tile_index(tile.x, tile.y))?.0[(within.y * TILE + within.x) as usize];
        (depth > 0.0).then(|| self.grid.distance_at(depth.into()))
    }

    pub(in crate::cull) fn hides_at(&self, level: Level, aabb: Aabb) -> bool {
        let mut block = Block::default();
        block.set(0, aabb);
        dispatch!(level, simd => {
            let rect = Rects::new(simd, &self.grid, &block).get(0, &self.grid, self.margin);
            rect.is_some_and(|rect| !self.depths.is_empty() && rect.is_behind(simd, &self.grid, &self.depths, &mut 0))
        })
    }

    #[inline(always)]
    pub(super) fn hides_rect<S: Simd>(&mut self, simd: S, rect: &Rect) -> bool {
        !self.depths.is_empty() && rect.is_behind(simd, &self.grid, &self.depths, &mut self.steps)
    }

    /// Draws an occluder's triangles until the buffer's count of work reaches `most_steps`.
    pub(in crate::cull) fn draw_until(&mut self, level: Level, occluder: &Occluder, most_steps: u64) {
        let tiles = self.grid.tiles.element_product() as usize;
        self.steps += 2 * TILE_STEPS * (tiles - self.depths.len()) as u64;
        self.depths.resize(tiles, Depths::default());
        self.patches.resize(tiles, Patches::NONE);
        dispatch!(level, simd => self.draw_triangles(simd, occluder, most_steps));
    }

    #[inline(always)]
    fn draw_triangles<S: Simd>(&mut self, simd: S, occluder: &Occluder, most_steps: u64) {
        let Self { grid, steps, depths, patches, .. } = self;
        let clipper = Clipper::new(grid, occluder);
        for corners in occluder.indices.as_chunks::<3>().0 {
            if *steps >= most_steps {
                return;
            }
            *steps += TRIANGLE_STEPS;
            clipper.clip(
                corners.map(|index| occluder.positions[index as usize]),
                #[inline(always)]
                |corners| {
                    let Some(triangle) = Triangle::new(grid, corners, occluder.faces) else { return };
                    let [first, last] = triangle.tiles;
                    *steps += SETUP_STEPS + TILE_STEPS * u64::from((last - first + 1).element_product());
                    for y in first.y..last.y + 1 {
                        for x in first.x..last.x + 1 {
                            let tile = grid.tile_index(x, y);
                            triangle.draw(simd, UVec2::new(x, y), &mut depths[tile], &mut patches[tile]);
                        }
                    }
                },
            );
        }
    }
}
