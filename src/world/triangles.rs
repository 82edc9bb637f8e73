//! Iterates over an object's triangles in world space and in their current pose, and samples those of a whole world.

use glam::{DAffine3, DVec3};

use super::clusters::{Cluster, RUN};
use super::geometry::Triangle;
use super::objects::{ObjectId, World};
use super::outliers::Sample;
use crate::scene::{Bounds, Pose, Primitive};

/// About this many triangles are sampled from a scene.
const SAMPLES: usize = 4096;

/// One object's triangles. Lines and points appear as degenerate triangles.
#[derive(Clone, Copy)]
pub struct Triangles<'a> {
    cluster: &'a Cluster,
    primitive: &'a Primitive,
    origin: DVec3,
    pose: Pose<'a>,
    world_from_model: DAffine3,
}

impl<'a> Triangles<'a> {
    pub fn of(world: &'a World, id: ObjectId) -> Self {
        let (cluster, pose) = (world.cluster_of(world.object(id)), world.pose(world.object(id).node));
        let (primitive, origin) = (world.primitive(cluster), world.scene.mesh(cluster.mesh).origin);
        Self { cluster, primitive, origin, pose, world_from_model: world.world_from_model(id) }
    }

    pub fn all(self) -> impl Iterator<Item = Triangle> {
        self.in_runs(|_| true)
    }

    /// Returns the triangles of those runs whose box `is_wanted`.
    pub fn in_runs(self, is_wanted: impl Fn(Bounds) -> bool) -> impl Iterator<Item = Triangle> {
        self.corners_in_runs(is_wanted).map(move |corners| self.place(corners))
    }

    /// Like [`in_runs`](Self::in_runs), but returns the indices of the vertices.
    pub fn corners_in_runs(self, is_wanted: impl Fn(Bounds) -> bool) -> impl Iterator<Item = [u32; 3]> {
        let wanted = self.indices().chunks(RUN).enumerate().filter(move |&(run, _)| is_wanted(self.around(run)));
        wanted.flat_map(move |(_, run)| run.chunks_exact(self.primitive.topology.corners())).map(three)
    }

    /// Returns the first of every `step` triangles, with the number of triangles that it represents.
    pub fn sampled(self, step: usize) -> impl Iterator<Item = (Triangle, usize)> {
        let corners = self.primitive.topology.corners();
        self.indices().chunks(step * corners).map(move |run| (self.place(three(&run[..corners])), run.len() / corners))
    }

    pub fn place(&self, corners: [u32; 3]) -> Triangle {
        corners
            .map(|it| self.world_from_model.transform_point3(self.primitive.posed(it as usize, self.origin, self.pose)))
    }

    fn around(&self, run: usize) -> Bounds {
        let (centre, half_size) =
            (self.origin + self.cluster.runs[run].centre.as_dvec3(), self.cluster.runs[run].half_size);
        let at_rest = Bounds { min: centre - half_size.as_dvec3(), max: centre + half_size.as_dvec3() };
        self.cluster
            .skinned_bounds
            .as_ref()
            .map_or(at_rest, |it| it.runs[run].posed(self.pose))
            .transformed(self.world_from_model)
    }

    fn indices(&self) -> &'a [u32] {
        &self.primitive.indices[self.cluster.indices.start as usize..self.cluster.indices.end as usize]
    }
}

fn three(corners: &[u32]) -> [u32; 3] {
    [0, 1, 2].map(|corner| corners[corner.min(corners.len() - 1)])
}

/// Returns an even sample of a few thousand visible triangles, each with its object.
pub(super) fn samples(world: &World) -> Vec<(ObjectId, Sample)> {
    let object_step = world.objects.len().div_ceil(SAMPLES).max(1);
    let objects: Vec<_> = world.shown_objects().step_by(object_step).collect();
    let indices: usize = objects.iter().map(|&id| world.index_count(id)).sum();
    // An odd step avoids sampling the same face of every box-shaped mesh.
    let step = (indices / (2 * SAMPLES)) | 1;
    let mut samples = Vec::new();
    for id in objects {
        for (triangle, count) in Triangles::of(world, id).sampled(step) {
            samples.push((id, sample(world, id, triangle, count * object_step)));
        }
    }
    samples
}

pub(super) fn sample(world: &World, id: ObjectId, triangle: Triangle, count: usize) -> Sample {
    Sample { triangle, topology: world.topology(id), count: count as f64 }
}
