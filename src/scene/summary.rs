//! How much a scene holds, and where.

use glam::{DAffine3, DVec3};

use super::contents::Scene;
use super::deformer::Pose;
use super::mesh::Primitive;
use super::topology::Topology;

/// An axis-aligned box in the file's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    /// Holds nothing, and leaves any other unchanged in a union.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn centre(self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    pub fn half_size(self) -> DVec3 {
        (self.max - self.min) / 2.0
    }

    /// The box around this one once it has been transformed.
    #[must_use]
    pub fn transformed(self, to_from: DAffine3) -> Self {
        let (centre, half_size) = (to_from.transform_point3(self.centre()), to_from.matrix3.abs() * self.half_size());
        Self { min: centre - half_size, max: centre + half_size }
    }

    #[must_use]
    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// That is `point` itself, if it is inside.
    pub fn nearest_to(self, point: DVec3) -> DVec3 {
        point.max(self.min).min(self.max)
    }

    pub fn distance_to(self, point: DVec3) -> f64 {
        point.distance(self.nearest_to(point))
    }

    /// Bits 0, 1 and 2 of a corner's index choose the larger x, y and z.
    pub fn corners(self) -> [DVec3; 8] {
        let choose = |corner: usize, axis: usize| if corner >> axis & 1 == 1 { self.max[axis] } else { self.min[axis] };
        std::array::from_fn(|corner| DVec3::new(choose(corner, 0), choose(corner, 1), choose(corner, 2)))
    }
}

/// Counts with every instance included, and the tight bounds of the vertices that are not scaled to nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub triangles: u64,
    pub lines: u64,
    pub points: u64,
    pub bounds: Bounds,
}

impl Scene {
    /// Visits every drawn vertex of every instance, so it is for `info` and not for a frame.
    pub fn summary(&self) -> Summary {
        let mut summary = Summary { triangles: 0, lines: 0, points: 0, bounds: Bounds::EMPTY };
        let mut collapsed = Bounds::EMPTY;
        let skins = self.posed_skins();
        for (id, world_from_node) in self.placements(self.all_nodes()) {
            let Some(mesh) = self.node(id).mesh.map(|mesh| self.mesh(mesh)) else { continue };
            let pose = self.deformer_of(id).map_or(Pose::default(), |deformer| self.pose(deformer, &skins));
            for primitive in &mesh.primitives {
                summary.count(primitive);
                let is_collapsed = pose.collapses(primitive.topology, world_from_node.matrix3);
                let bounds = if is_collapsed { &mut collapsed } else { &mut summary.bounds };
                let place = |vertex| world_from_node.transform_point3(primitive.posed(vertex, mesh.origin, pose));
                *bounds = bounds.union(Bounds::around((0..primitive.positions.len()).map(place)));
            }
        }
        let bounds = [summary.bounds, collapsed].into_iter().find(|bounds| !bounds.is_empty());
        Summary { bounds: bounds.unwrap_or(Bounds::around([DVec3::ZERO])), ..summary }
    }
}

impl Summary {
    fn count(&mut self, primitive: &Primitive) {
        *match primitive.topology {
            Topology::Triangles => &mut self.triangles,
            Topology::Lines => &mut self.lines,
            Topology::Points => &mut self.points,
        } += primitive.element_count() as u64;
    }
}
