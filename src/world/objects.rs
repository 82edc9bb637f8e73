//! The world itself: its objects, their boxes, and where each stands.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

use super::bulk::Subject;
use super::doubled;
use super::move_log::MoveLog;
use super::parts::{Part, Parts};
use super::placement::Placement;
use crate::cull::{Aabb, Hierarchy};
use crate::math::mirrors;
use crate::scene::{EnvironmentMap, Extent, Image, Material, NodeId, Primitive, Scene, Topology};

/// An index into [`World::objects`], and into the hierarchy.
pub type ObjectId = u32;

/// One part of a mesh, placed by one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub node: NodeId,
    /// An index into [`World::parts`].
    pub part: u32,
    pub winding: Winding,
    /// Its node is scaled to nothing, or its material is wholly transparent.
    pub is_invisible: bool,
}

/// Which way an object's front faces wind in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winding {
    Anticlockwise,
    /// Its transform is a mirror.
    Clockwise,
}

#[derive(Debug)]
pub struct World {
    /// `None` for the built-in surroundings.
    pub environment: Option<Arc<EnvironmentMap>>,
    pub(super) moves: MoveLog,
    pub(super) scene: Scene,
    pub(super) origin: DVec3,
    pub(super) parts: Parts,
    /// In the order of their nodes.
    pub(super) objects: Vec<Object>,
    pub(super) hierarchy: Hierarchy,
    /// Of each node's mesh, from its positions to the world.
    pub(super) placements: Vec<Placement>,
    /// Found when it is first asked for.
    pub(super) subject: OnceLock<Subject>,
}

impl World {
    pub fn new(mut scene: Scene) -> Self {
        doubled::make_one_sided(&mut scene);
        let parts = Parts::cut(&mut scene);
        let origin = parts.origin(&scene);
        let (hierarchy, subject) = (Hierarchy::new(&[]), OnceLock::new());
        let placements = placements(&scene, scene.all_nodes()).collect();
        let (environment, moves) = (None, MoveLog::default());
        let unplaced =
            Self { environment, moves, scene, origin, parts, objects: Vec::new(), hierarchy, placements, subject };

        let (objects, boxes): (_, Vec<_>) = unplaced.place_objects(unplaced.scene.all_nodes()).unzip();
        Self { objects, hierarchy: Hierarchy::new(&boxes), ..unplaced }
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Hands over the images, which only the GPU needs.
    pub fn take_images(&mut self) -> Vec<Image> {
        std::mem::take(&mut self.scene.images)
    }

    pub fn moves(&self) -> &MoveLog {
        &self.moves
    }

    /// The point that the boxes are measured from: zero, unless the scene is far from zero for its size.
    pub fn origin(&self) -> DVec3 {
        self.origin
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub fn object(&self, id: ObjectId) -> Object {
        self.objects[id as usize]
    }

    pub fn parts(&self) -> &[Part] {
        self.parts.all()
    }

    pub fn part(&self, index: u32) -> &Part {
        &self.parts()[index as usize]
    }

    pub fn part_of(&self, object: Object) -> &Part {
        self.part(object.part)
    }

    pub fn primitive(&self, part: &Part) -> &Primitive {
        &self.scene.mesh(part.mesh).primitives[part.primitive as usize]
    }

    pub fn material(&self, part: &Part) -> &Material {
        self.scene.material(self.primitive(part).material)
    }

    pub fn has(&self, topology: Topology) -> bool {
        self.parts.topologies.contains(&topology)
    }

    /// The usual distance between neighbouring points of the scene's point clouds.
    pub fn point_spacing(&self) -> f64 {
        self.parts.point_spacing
    }

    pub fn hierarchy(&self) -> &Hierarchy {
        &self.hierarchy
    }

    /// A box around everything, strays and hidden things too.
    pub fn whole_extent(&self) -> Extent {
        self.extent_of(self.hierarchy.bounds().unwrap_or_default())
    }

    /// The objects that can cover a pixel.
    pub(super) fn shown_objects(&self) -> impl Iterator<Item = ObjectId> + Clone {
        (0..).zip(&self.objects).filter(|(_, object)| !object.is_invisible).map(|(id, _)| id)
    }

    /// The box that culling tests for an object.
    pub fn object_extent(&self, id: ObjectId) -> Extent {
        self.extent_of(self.hierarchy.get(id))
    }

    /// The name of an object's node.
    pub fn name(&self, id: ObjectId) -> String {
        self.scene.node_name(self.object(id).node)
    }

    /// From the coordinates that the file gives an object's vertices to the world.
    pub fn world_from_model(&self, id: ObjectId) -> DAffine3 {
        self.scene.world_from_node(self.object(id).node)
    }

    pub fn placement(&self, node: NodeId) -> &Placement {
        &self.placements[node.0 as usize]
    }

    pub(super) fn place_objects(&self, nodes: Range<u32>) -> impl Iterator<Item = (Object, Aabb)> {
        nodes.map(NodeId).flat_map(move |node| {
            let matrix = self.placement(node).measured_from(self.origin).as_affine3a();
            let linear = matrix.as_daffine3().matrix3;
            let winding = if mirrors(linear) { Winding::Clockwise } else { Winding::Anticlockwise };
            let parts = self.scene.node(node).mesh.map_or(0..0, |mesh| self.parts.of_mesh(mesh));
            parts.map(move |part| {
                let is_invisible = self.primitive(self.part(part)).topology.collapses_under(linear)
                    || self.material(self.part(part)).is_invisible();
                (Object { node, part, winding, is_invisible }, self.part(part).aabb.transformed(&matrix))
            })
        })
    }

    pub(super) fn extent_of(&self, aabb: Aabb) -> Extent {
        let (centre, half_size) = (self.origin + aabb.centre.as_dvec3(), aabb.half_size.as_dvec3());
        Extent { min: centre - half_size, max: centre + half_size }
    }
}

pub(super) fn placements(scene: &Scene, nodes: Range<u32>) -> impl Iterator<Item = Placement> {
    scene
        .placements(nodes)
        .map(|(id, world_from_node)| Placement::new(world_from_node * node_from_positions(scene, id)))
}

pub(super) fn node_from_positions(scene: &Scene, id: NodeId) -> DAffine3 {
    DAffine3::from_translation(scene.node(id).mesh.map_or(DVec3::ZERO, |mesh| scene.mesh(mesh).origin))
}
