//! Finding things by name or by place, and measuring them.

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use super::element::nearest_point;
use super::objects::{ObjectId, World};
use crate::scene::{Bounds, Node, NodeId};

impl World {
    /// The nodes that have `text` in their name or their mesh's, in any letter case.
    pub fn find(&self, text: &str) -> Vec<NodeId> {
        let text = text.to_lowercase();
        let matches = |name: &str| !text.is_empty() && name.to_lowercase().contains(&text);
        let meshes: Vec<bool> = self.scene.meshes.par_iter().map(|mesh| matches(&mesh.name)).collect();
        let is_found = |node: &Node| {
            node.mesh.is_some_and(|mesh| meshes[mesh.0 as usize]) || node.name.as_deref().is_some_and(matches)
        };
        self.scene.nodes.par_iter().positions(is_found).map(|index| NodeId(index as u32)).collect()
    }

    /// The one with a surface nearest to `point`, if that is within `reach`.
    pub fn object_at(&self, point: DVec3, reach: f64) -> Option<ObjectId> {
        let gap = |bounds: Bounds| Some(bounds.distance_to(point)).filter(|&gap| gap <= reach);
        let to_surface = |id, _| {
            let near = self.elements(id).in_runs(|run| self.object(id).shows() && gap(run).is_some());
            near.map(|element| nearest_point(element, point).distance(point)).filter(|&it| it <= reach).reduce(f64::min)
        };
        self.hierarchy.lowest(|aabb| gap(self.bounds_of(aabb)), to_surface).map(|best| best.id)
    }

    /// Around their vertices; or where those are too many to visit in a frame, around their boxes.
    pub fn bounds_of_objects(&self, objects: Range<ObjectId>) -> Bounds {
        const MOST_INDICES: usize = 60_000;
        let counts = objects.clone().take(MOST_INDICES + 1).map(|id| self.cluster_of(self.object(id)).indices.len());
        let is_small = counts.sum::<usize>() <= MOST_INDICES;
        let of_object =
            |id| if is_small { Bounds::around(self.elements(id).all().flatten()) } else { self.object_bounds(id) };
        objects.map(of_object).fold(Bounds::EMPTY, Bounds::union)
    }

    /// About `count` points that are spread over them.
    pub fn points_on(&self, objects: Range<ObjectId>, count: usize) -> Vec<DVec3> {
        let (step, each) = (objects.len().div_ceil(count).max(1), count.div_ceil(objects.len().max(1)));
        let of_object =
            |id| self.elements(id).sampled(self.cluster_of(self.object(id)).indices.len().div_ceil(3 * each));
        objects.step_by(step).flat_map(of_object).map(|(corners, _)| corners.into_iter().sum::<DVec3>() / 3.0).collect()
    }
}
