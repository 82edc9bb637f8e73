//! The counts and bounds of a whole scene.

use glam::DVec3;

use super::bounds::Bounds;
use super::contents::Scene;
use super::deformation::Pose;
use super::mesh::{Primitive, Topology};

/// The counts include every instance. The bounds are tight around the vertices that are not scaled to nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub triangles: u64,
    pub lines: u64,
    pub points: u64,
    pub bounds: Bounds,
}

impl Scene {
    /// This visits every vertex of every instance, so it suits the `info` command but is too slow for a frame.
    pub fn summary(&self) -> Summary {
        let mut summary = Summary { triangles: 0, lines: 0, points: 0, bounds: Bounds::EMPTY };
        let mut collapsed = Bounds::EMPTY;
        let skins = self.posed_skins();
        for (id, world_from_node) in self.placements(self.all_nodes()) {
            let Some(mesh) = self.node(id).mesh.map(|mesh| self.mesh(mesh)) else { continue };
            let pose = self.deformer_of(id).map_or(Pose::default(), |deformer| self.pose(deformer, &skins));
            for primitive in &mesh.primitives {
                summary.count(primitive);
                let is_collapsed = primitive.topology.collapses_in(pose, world_from_node.matrix3);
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
