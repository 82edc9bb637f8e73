//! Which objects can hide others.

use super::objects::{ObjectId, Winding, World};
use crate::cull::{Faces, Occluder};
use crate::scene::Topology;

impl World {
    /// An object's triangles, measured as its box is, if they are solid, rigid and no more than `most`.
    pub fn occluder(&self, id: ObjectId, most: usize) -> Option<Occluder<'_>> {
        let cluster = self.cluster_of(self.object(id));
        if cluster.indices.len() > 3 * most || cluster.envelopes.is_some() || self.object(id).is_hidden {
            return None;
        }
        let primitive = self.primitive(cluster);
        if primitive.topology != Topology::Triangles || !self.material(cluster).is_opaque() {
            return None;
        }
        let faces = match self.only_winding_drawn(id) {
            Some(Winding::Anticlockwise) => Faces::Anticlockwise,
            Some(Winding::Clockwise) => Faces::Clockwise,
            None => Faces::Both,
        };
        let local_from_positions = self.placement(self.object(id).node).measured_from(self.origin);
        let indices = &primitive.indices[cluster.indices.start as usize..cluster.indices.end as usize];
        Some(Occluder::new(&primitive.positions, indices, local_from_positions, faces))
    }
}
