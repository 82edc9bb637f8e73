//! An object's points, lines or triangles, in the world and in their present pose.

use glam::{DAffine3, DVec3};

use super::element::Element;
use super::objects::{ObjectId, World};
use super::parts::{Cluster, RUN};
use crate::scene::{Bounds, Pose, Primitive};

#[derive(Clone, Copy)]
pub struct Elements<'a> {
    cluster: &'a Cluster,
    primitive: &'a Primitive,
    origin: DVec3,
    pose: Pose<'a>,
    world_from_model: DAffine3,
}

impl World {
    pub(super) fn elements(&self, id: ObjectId) -> Elements<'_> {
        let (cluster, pose) = (self.cluster_of(self.object(id)), self.pose(self.object(id).node));
        let (primitive, origin) = (self.primitive(cluster), self.scene.mesh(cluster.mesh).origin);
        Elements { cluster, primitive, origin, pose, world_from_model: self.world_from_model(id) }
    }
}

impl<'a> Elements<'a> {
    pub fn all(self) -> impl Iterator<Item = Element> {
        self.in_runs(|_| true)
    }

    /// From those of the object's runs whose box `is_wanted`.
    pub fn in_runs(self, is_wanted: impl Fn(Bounds) -> bool) -> impl Iterator<Item = Element> {
        self.corners_in_runs(is_wanted).map(move |corners| self.place(corners))
    }

    /// The same, as the numbers of their vertices.
    pub fn corners_in_runs(self, is_wanted: impl Fn(Bounds) -> bool) -> impl Iterator<Item = [u32; 3]> {
        let wanted = self.indices().chunks(RUN).enumerate().filter(move |&(run, _)| is_wanted(self.around(run)));
        wanted.flat_map(move |(_, run)| run.chunks_exact(self.primitive.topology.corners())).map(three)
    }

    /// The first of every `step`, each with how many it stands for.
    pub fn sampled(self, step: usize) -> impl Iterator<Item = (Element, usize)> {
        let corners = self.primitive.topology.corners();
        self.indices().chunks(step * corners).map(move |run| (self.place(three(&run[..corners])), run.len() / corners))
    }

    pub fn place(&self, corners: [u32; 3]) -> Element {
        corners
            .map(|it| self.world_from_model.transform_point3(self.primitive.posed(it as usize, self.origin, self.pose)))
    }

    fn around(&self, run: usize) -> Bounds {
        let (centre, half_size) =
            (self.origin + self.cluster.runs[run].centre.as_dvec3(), self.cluster.runs[run].half_size);
        let at_rest = Bounds { min: centre - half_size.as_dvec3(), max: centre + half_size.as_dvec3() };
        self.cluster
            .envelopes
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
