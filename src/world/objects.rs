//! The world itself: its objects, their boxes, and where each stands.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

use super::doubled;
use super::findings::{Diagnosis, PoseOverride, Survey};
use super::hidden::Hidden;
use super::move_log::MoveLog;
use super::outliers::Subject;
use super::parts::{Cluster, Clusters};
use super::placement::Placement;
use super::player::Playback;
use super::skeletons::Skeletons;
use super::sweeps::Sweeps;
use crate::cull::{Aabb, Hierarchy};
use crate::math::mirrors;
use crate::scene::{Bounds, EnvironmentMap, Image, Mark, Material, NodeId, Pose, Primitive, Scene, Topology, Views};

/// An index into [`World::objects`], and into the hierarchy.
pub type ObjectId = u32;

/// One part of a mesh, placed by one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub node: NodeId,
    /// An index into [`World::parts`].
    pub cluster: u32,
    pub winding: Winding,
    /// Its node is scaled to nothing, or its material is wholly transparent.
    pub is_invisible: bool,
    pub is_hidden: bool,
}

impl Object {
    /// Whether it can cover a pixel.
    pub fn shows(self) -> bool {
        !(self.is_invisible || self.is_hidden)
    }
}

/// Which way an object's front faces wind in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winding {
    Anticlockwise,
    /// Its transform is a mirror.
    Clockwise,
}

/// A shader squares lengths, in `f32`.
pub const LARGEST_SPAN: f64 = 1e18;

/// Tells one world from any other, even of the same model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WorldId(u64);

static WORLDS: AtomicU64 = AtomicU64::new(0);

#[derive(Debug)]
pub struct World {
    id: WorldId,
    /// `None` for the built-in surroundings.
    pub environment: Option<Arc<EnvironmentMap>>,
    pub(super) moves: MoveLog,
    pub(super) scene: Scene,
    pub(super) origin: DVec3,
    pub(super) parts: Clusters,
    /// In the order of their nodes.
    pub(super) objects: Vec<Object>,
    pub(super) hierarchy: Hierarchy,
    /// Of each node's mesh, from its positions to the world.
    pub(super) placements: Vec<Placement>,
    pub(super) skeletons: Skeletons,
    pub(super) playback: Playback,
    pub(super) sweeps: Sweeps,
    /// Where the model's own nodes, cameras and clips end, and those of the views begin.
    pub(super) own: Mark,
    pub(super) views: Views,
    pub(super) hidden: Hidden,
    pub(super) pose_override: PoseOverride,
    /// These three are found when they are first asked for.
    pub(super) subject: OnceLock<Subject>,
    pub(super) survey: OnceLock<Option<Survey>>,
    pub(super) diagnosis: OnceLock<Option<Diagnosis>>,
}

impl World {
    pub fn new(mut scene: Scene) -> Self {
        doubled::make_one_sided(&mut scene);
        let skeletons = Skeletons::new(&scene);
        let placements: Vec<_> =
            scene.placements(scene.all_nodes()).map(|it| placement(&scene, &skeletons, it)).collect();
        let parts = Clusters::cut(&mut scene, &placements);
        let unplaced = Self {
            id: WorldId(WORLDS.fetch_add(1, Ordering::Relaxed)),
            environment: None,
            moves: MoveLog::new(scene.deformers.len()),
            origin: parts.origin(&scene, &placements),
            own: scene.mark(),
            views: Views::default(),
            scene,
            parts,
            objects: Vec::new(),
            hierarchy: Hierarchy::new(&[]),
            placements,
            skeletons,
            playback: Playback::default(),
            sweeps: Sweeps::default(),
            hidden: Hidden::default(),
            pose_override: PoseOverride::default(),
            subject: OnceLock::new(),
            survey: OnceLock::new(),
            diagnosis: OnceLock::new(),
        };
        let (objects, boxes): (_, Vec<_>) = unplaced.place_objects(unplaced.scene.all_nodes()).unzip();
        Self { objects, hierarchy: Hierarchy::new(&boxes), ..unplaced }
    }

    pub fn id(&self) -> WorldId {
        self.id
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

    pub fn clusters(&self) -> &[Cluster] {
        self.parts.all()
    }

    pub fn cluster(&self, index: u32) -> &Cluster {
        &self.clusters()[index as usize]
    }

    pub fn cluster_of(&self, object: Object) -> &Cluster {
        self.cluster(object.cluster)
    }

    pub fn primitive(&self, cluster: &Cluster) -> &Primitive {
        &self.scene.mesh(cluster.mesh).primitives[cluster.primitive as usize]
    }

    pub fn topology(&self, id: ObjectId) -> Topology {
        self.primitive(self.cluster_of(self.object(id))).topology
    }

    pub fn material(&self, cluster: &Cluster) -> &Material {
        self.scene.material(self.primitive(cluster).material)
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

    /// A box around everything, strays and hidden things too, wherever the clips that are playing take it.
    pub fn whole_bounds(&self) -> Bounds {
        self.present_bounds().union(self.swept_bounds())
    }

    pub(super) fn present_bounds(&self) -> Bounds {
        self.bounds_of(self.hierarchy.bounds().unwrap_or_default())
    }

    /// Empty if nothing moves.
    pub(super) fn swept_bounds(&self) -> Bounds {
        self.sweeps.boxes.bounds().map_or(Bounds::EMPTY, |aabb| self.bounds_of(aabb))
    }

    /// The objects that can cover a pixel.
    pub(super) fn shown_objects(&self) -> impl Iterator<Item = ObjectId> + Clone {
        (0..).zip(&self.objects).filter(|(_, object)| object.shows()).map(|(id, _)| id)
    }

    /// The box that culling tests for an object.
    pub fn object_bounds(&self, id: ObjectId) -> Bounds {
        self.bounds_of(self.hierarchy.get(id))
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

    /// Empty for a node that is neither skinned nor morphed.
    pub fn pose(&self, node: NodeId) -> Pose<'_> {
        pose_of(&self.scene, &self.skeletons, node)
    }

    pub(super) fn place_objects(&self, nodes: Range<u32>) -> impl Iterator<Item = (Object, Aabb)> {
        nodes.map(NodeId).filter_map(|node| Some((node, self.scene.node(node).mesh?))).flat_map(move |(node, mesh)| {
            let (matrix, pose) = (self.placement(node).measured_from(self.origin).as_affine3a(), self.pose(node));
            let linear = matrix.as_daffine3().matrix3;
            let is_mirrored = mirrors(linear);
            self.parts.of_mesh(mesh).map(move |index| {
                let cluster = self.cluster(index);
                let envelope = cluster.envelopes.as_ref().map(|envelopes| &envelopes.whole);
                let is_mirrored = is_mirrored != envelope.is_some_and(|it| it.is_mirrored(pose));
                let winding = if is_mirrored { Winding::Clockwise } else { Winding::Anticlockwise };
                let is_invisible =
                    pose.collapses(self.primitive(cluster).topology, linear) || self.material(cluster).is_invisible();
                let posed = envelope.map(|it| it.posed(pose).transformed(self.scene.world_from_node(node)));
                let aabb = posed.map_or_else(|| cluster.aabb.transformed(&matrix), |bounds| self.aabb_of(bounds));
                (Object { node, cluster: index, winding, is_invisible, is_hidden: self.hidden.has(node) }, aabb)
            })
        })
    }

    pub(super) fn aabb_of(&self, bounds: Bounds) -> Aabb {
        Aabb::from_min_max((bounds.min - self.origin).as_vec3(), (bounds.max - self.origin).as_vec3())
    }

    pub(super) fn bounds_of(&self, aabb: Aabb) -> Bounds {
        let (centre, half_size) = (self.origin + aabb.centre.as_dvec3(), aabb.half_size.as_dvec3());
        Bounds { min: centre - half_size, max: centre + half_size }
    }
}

fn pose_of<'a>(scene: &'a Scene, skeletons: &'a Skeletons, node: NodeId) -> Pose<'a> {
    scene.deformer_of(node).map_or(Pose::default(), |deformer| scene.pose(deformer, &skeletons.posed))
}

/// A mesh's positions are measured from its origin, or once they are skinned, from where the skin has taken that.
pub(super) fn placement(scene: &Scene, skeletons: &Skeletons, (id, world_from_node): (NodeId, DAffine3)) -> Placement {
    let pivot = scene.node(id).mesh.map(|mesh| pose_of(scene, skeletons, id).pivot(scene.mesh(mesh).origin));
    Placement::new(world_from_node * DAffine3::from_translation(pivot.unwrap_or_default()))
}
