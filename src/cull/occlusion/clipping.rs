//! Transforms and clips an occluder's triangle to a polygon in cells. Each corner has a bound on how far from it a
//! GPU's rounding might put the same corner.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3, Vec4Swizzles};

use super::grid::{DEPTH_TIE, Grid, ROUNDING, SNAPPING};
use super::occluder::{Faces, Occluder};

/// Each of the five clip planes can add one corner to a triangle, and rounding can add more.
const MOST_CORNERS: usize = 12;

/// No MSAA sample is closer than this to its pixel's edge, in pixels.
const SAMPLE_INSET: f64 = 1.0 / 16.0;

/// Where the four side planes clip a triangle.
#[derive(Clone, Copy)]
enum Sides {
    /// At a guard band well outside the picture, which only keeps the numbers small.
    Distant,
    /// At the picture's edges, which then count as part of the triangle's outline.
    Tight,
}

/// A corner before the perspective divide.
#[derive(Clone, Copy, Default)]
struct Vertex {
    clip: DVec4,
    /// A bound on a GPU's rounding error, in world units.
    error: f64,
    key: u64,
}

/// A corner after the perspective divide.
#[derive(Clone, Copy, Default)]
pub struct Corner {
    pub cell: DVec2,
    /// The farthest depth that a GPU might give the corner.
    pub depth: f64,
    /// A bound on the distance from `cell` to where a GPU puts the corner, in cells.
    pub error: f64,
    /// A hash that is the same for two corners only if a GPU is sure to put them in the same place.
    pub key: u64,
}

pub struct Clipper<'a> {
    grid: &'a Grid,
    faces: Faces,
    cell_from_model: DMat4,
    error_per_unit: DVec3,
    error_at_zero: f64,
    key: u64,
}

impl<'a> Clipper<'a> {
    #[inline(always)]
    pub fn new(grid: &'a Grid, occluder: &Occluder) -> Self {
        let (matrix, eye) = (occluder.world_from_model, grid.camera.view.eye());
        let size = |vector: DVec3| ROUNDING * vector.abs().element_sum();
        Self {
            grid,
            faces: occluder.faces,
            cell_from_model: grid.cell_from_eye * (DMat4::from_translation(-eye) * matrix),
            error_per_unit: DVec3::from([0, 1, 2].map(|axis| size(matrix.matrix3.col(axis)))),
            error_at_zero: size(matrix.translation) + size(eye),
            key: matrix.to_cols_array().iter().fold(0, |key, entry| mix(key, entry.to_bits())),
        }
    }

    /// Calls `draw` with a fan over what is left of a triangle near the picture and beyond the near plane.
    #[inline(always)]
    pub fn clip(&self, positions: [Vec3; 3], mut draw: impl FnMut([Corner; 3])) {
        let [a, b, c] = [self.project(positions[0]), self.project(positions[1]), self.project(positions[2])];
        // This has the sign of the area in cells, even before clipping. With y down, positive is clockwise.
        let is_clockwise = a.xyw().cross(b.xyw()).dot(c.xyw()) > 0.0;
        if self.faces == if is_clockwise { Faces::Anticlockwise } else { Faces::Clockwise } {
            return;
        }
        let triangle = [self.vertex(positions[0], a), self.vertex(positions[1], b), self.vertex(positions[2], c)];
        let error = triangle[0].error.max(triangle[1].error).max(triangle[2].error);
        let [a, b, c] =
            [self.outside(triangle[0], error), self.outside(triangle[1], error), self.outside(triangle[2], error)];
        if a | b | c == 0 {
            draw([self.corner(triangle[0]), self.corner(triangle[1]), self.corner(triangle[2])]);
        } else if a & b & c == 0 {
            let (polygon, count) = self.cut_as_a_gpu_might(triangle, error);
            for last in 2..count {
                draw([polygon[0], polygon[last - 1], polygon[last]]);
            }
        }
    }

    #[inline(always)]
    fn project(&self, position: Vec3) -> DVec4 {
        self.cell_from_model * position.as_dvec3().extend(1.0)
    }

    #[inline(always)]
    fn vertex(&self, position: Vec3, clip: DVec4) -> Vertex {
        // Adding zero turns −0 into 0.
        let [x, y, z] = (position + 0.0).to_array().map(|coordinate| u64::from(coordinate.to_bits()));
        Vertex {
            clip,
            error: self.error_at_zero + self.error_per_unit.dot(position.abs().as_dvec3()),
            key: mix(mix(self.key, x << 32 | y), z),
        }
    }

    /// How far inside each plane a vertex is. Near is moved out by `error`, as a GPU might cut there.
    #[inline(always)]
    fn inside_by(&self, Vertex { clip, .. }: Vertex, error: f64, sides: Sides) -> [f64; 5] {
        let [_, _, z_per_unit, w_per_unit] = self.grid.per_unit;
        let [least, most] = match sides {
            Sides::Distant => [DVec2::splat(-self.band()), DVec2::splat(2.0 * self.band())],
            Sides::Tight => [DVec2::splat(-0.5), self.grid.camera.viewport.size() / self.grid.pixels_per_cell - 0.5],
        };
        let (past_least, short_of_most) = (clip.xy() - least * clip.w, most * clip.w - clip.xy());
        let near = (1.0 - DEPTH_TIE) * clip.w - clip.z - error * (z_per_unit + w_per_unit);
        [near, past_least.x, past_least.y, short_of_most.x, short_of_most.y]
    }

    /// The width of the guard band, in cells.
    #[inline(always)]
    fn band(&self) -> f64 {
        self.grid.cells.max_element().into()
    }

    /// The vertex's outcode: a bit for each plane that it is outside of. NaN is outside them all.
    #[inline(always)]
    fn outside(&self, vertex: Vertex, error: f64) -> u8 {
        self.inside_by(vertex, error, Sides::Distant)
            .iter()
            .fold(0, |planes, &inside_by| planes << 1 | u8::from(inside_by < 0.0 || inside_by.is_nan()))
    }

    /// Clips to the guard band, or to the picture's edges where rounding could show. A GPU clips at those edges in
    /// `f32`, and from corners that are very far out its polygon can fall short of them.
    #[inline(never)]
    fn cut_as_a_gpu_might(&self, triangle: [Vertex; 3], error: f64) -> ([Corner; MOST_CORNERS], usize) {
        let size = |Vertex { clip, .. }: Vertex| clip.xy().abs().max_element() + self.band() * clip.w.abs();
        let shortfall = 2.0 * f64::from(f32::EPSILON) * triangle.map(size).into_iter().fold(0.0, f64::max);
        let shows = |vertex: &Vertex| shortfall * self.grid.pixels_per_cell > SAMPLE_INSET * vertex.clip.w;
        let (polygon, count) = match self.cut(triangle, error, Sides::Distant) {
            (polygon, count) if polygon[..count].iter().any(shows) => self.cut(triangle, error, Sides::Tight),
            distant => distant,
        };
        (std::array::from_fn(|at| if at < count { self.corner(polygon[at]) } else { Corner::default() }), count)
    }

    /// Clips a triangle to the five planes, by the Sutherland–Hodgman algorithm.
    fn cut(&self, triangle: [Vertex; 3], error: f64, sides: Sides) -> ([Vertex; MOST_CORNERS], usize) {
        let (mut polygon, mut count) = ([Vertex::default(); MOST_CORNERS], 3);
        polygon[..3].copy_from_slice(&triangle);
        for plane in 0..5 {
            let (before, edges) = (polygon, std::mem::take(&mut count));
            for edge in 0..edges {
                let [from, to] =
                    [edge, (edge + 1) % edges].map(|at| (before[at], self.inside_by(before[at], error, sides)[plane]));
                let crossing =
                    ((from.1 >= 0.0) != (to.1 >= 0.0)).then(|| crossing(from, to, plane + 5 * sides as usize));
                for vertex in (from.1 >= 0.0).then_some(from.0).into_iter().chain(crossing) {
                    polygon[count.min(MOST_CORNERS - 1)] = vertex;
                    count = (count + 1).min(MOST_CORNERS);
                }
            }
        }
        (polygon, count)
    }

    #[inline(always)]
    fn corner(&self, Vertex { clip, error, key }: Vertex) -> Corner {
        let ([x_per_unit, y_per_unit, z_per_unit, w_per_unit], over_w) = (self.grid.per_unit, clip.w.recip());
        let (cell, depth, error) = (clip.xy() * over_w, clip.z * over_w, error * over_w);
        Corner {
            cell,
            depth: depth - error * (z_per_unit + depth.abs() * w_per_unit),
            error: SNAPPING + error * (x_per_unit.max(y_per_unit) + cell.abs().max_element() * w_per_unit),
            key,
        }
    }
}

/// The vertex where an edge crosses a plane. It is always interpolated from the inside out, so that both triangles
/// along the edge get the same vertex.
fn crossing(one: (Vertex, f64), other: (Vertex, f64), plane: usize) -> Vertex {
    let ((inner, inside_by), (outer, outside_by)) = if one.1 >= 0.0 { (one, other) } else { (other, one) };
    Vertex {
        clip: inner.clip.lerp(outer.clip, inside_by / (inside_by - outside_by)),
        error: inner.error.max(outer.error),
        key: mix(mix(inner.key, plane as u64), outer.key),
    }
}

/// Combines two hashes.
#[inline(always)]
pub fn mix(key: u64, more: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let product = u128::from(key.wrapping_add(GOLDEN_RATIO) ^ more) * u128::from(GOLDEN_RATIO);
    product as u64 ^ (product >> 64) as u64
}
