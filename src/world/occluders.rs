//! Which objects can hide others.

use super::objects::{ObjectId, Winding, World};
use crate::cull::{Faces, Occluder};
use crate::scene::Topology;

impl World {
    /// An object's triangles, measured as its box is, if they are solid, rigid and no more than `most`.
    pub fn occluder(&self, id: ObjectId, most: usize) -> Option<Occluder<'_>> {
        let part = self.part_of(self.object(id));
        if part.indices.len() > 3 * most || part.envelopes.is_some() || self.object(id).is_hidden {
            return None;
        }
        let primitive = self.primitive(part);
        if primitive.topology != Topology::Triangles || !self.material(part).is_opaque() {
            return None;
        }
        let faces = match self.only_winding_drawn(id) {
            Some(Winding::Anticlockwise) => Faces::Anticlockwise,
            Some(Winding::Clockwise) => Faces::Clockwise,
            None => Faces::Both,
        };
        let local_from_positions = self.placement(self.object(id).node).measured_from(self.origin);
        let indices = &primitive.indices[part.indices.start as usize..part.indices.end as usize];
        Some(Occluder::new(&primitive.positions, indices, local_from_positions, faces))
    }
}
