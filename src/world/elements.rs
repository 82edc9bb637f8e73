//! An object's points, lines or triangles, in the world.

use glam::DAffine3;

use super::element::Element;
use super::objects::{ObjectId, World, node_from_positions};
use super::parts;
use super::parts::Part;
use crate::cull::Aabb;
use crate::scene::{Extent, Primitive};

#[derive(Clone, Copy)]
pub struct Elements<'a> {
    part: &'a Part,
    primitive: &'a Primitive,
    world_from_positions: DAffine3,
}

impl World {
    pub(super) fn elements(&self, id: ObjectId) -> Elements<'_> {
        let object = self.object(id);
        let world_from_positions = self.world_from_model(id) * node_from_positions(&self.scene, object.node);
        Elements { part: self.part_of(object), primitive: self.primitive(self.part_of(object)), world_from_positions }
    }
}

impl<'a> Elements<'a> {
    pub fn all(self) -> impl Iterator<Item = Element> {
        self.in_runs(|_| true)
    }

    /// From those of the object's runs whose box `is_wanted`.
    pub fn in_runs(self, is_wanted: impl Fn(Extent) -> bool) -> impl Iterator<Item = Element> {
        let runs = self.indices().chunks(parts::RUN).zip(&self.part.runs);
        let wanted = runs.filter(move |&(_, &aabb)| is_wanted(placed(aabb, self.world_from_positions)));
        wanted
            .flat_map(move |(run, _)| run.chunks_exact(self.primitive.topology.corners()))
            .map(move |it| self.place(it))
    }

    /// The first of every `step`, each with how many it stands for.
    pub fn sampled(self, step: usize) -> impl Iterator<Item = (Element, usize)> {
        let corners = self.primitive.topology.corners();
        self.indices().chunks(step * corners).map(move |run| (self.place(&run[..corners]), run.len() / corners))
    }

    fn place(&self, corners: &[u32]) -> Element {
        let position = |corner: usize| self.primitive.positions[corners[corner.min(corners.len() - 1)] as usize];
        [0, 1, 2].map(|corner| self.world_from_positions.transform_point3(position(corner).as_dvec3()))
    }

    fn indices(&self) -> &'a [u32] {
        &self.primitive.indices[self.part.indices.start as usize..self.part.indices.end as usize]
    }
}

/// [`Aabb::transformed`], in `f64`.
fn placed(aabb: Aabb, to_from: DAffine3) -> Extent {
    let centre = to_from.transform_point3(aabb.centre.as_dvec3());
    let half_size = to_from.matrix3.abs() * aabb.half_size.as_dvec3();
    Extent { min: centre - half_size, max: centre + half_size }
}
