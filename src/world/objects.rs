//! The core of the world: its objects, their bounds, and the BVH over them, which is refitted when nodes move.
//!
//! The BVH itself is [`Hierarchy`].

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3, Vec3};

use super::clusters::{Cluster, Clusters};
use super::duplicate_faces::make_duplicates_one_sided;
use super::move_log::MoveLog;
use super::outliers::FramingBounds;
use super::placement::{Placement, Skeletons, placement, pose_of};
use super::player::{Changes, Playback, SweptBounds};
use super::reconstruction::findings::{CameraStats, Diagnosis, PoseOverride};
use crate::cull::{Aabb, Faces, Hierarchy, Occluder};
use crate::math::mirrors;
use crate::scene::{
    Bounds, EnvironmentMap, Image, Mark, Material, NodeId, Pose, Primitive, Scene, Sides, SkinId, Topology, Views,
};

/// An index into [`World::objects`], and also the object's id in the BVH.
pub type ObjectId = u32;

/// An instance: one cluster of a mesh, placed by one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub node: NodeId,
    /// An index into [`World::clusters`].
    pub cluster: u32,
    pub winding: Winding,
    /// Set if its node is scaled to nothing, or its material is wholly transparent.
    pub is_invisible: bool,
    pub is_hidden: bool,
}

impl Object {
    /// Returns whether the object can cover a pixel.
    pub fn shows(self) -> bool {
        !(self.is_invisible || self.is_hidden)
    }
}

/// Which way an object's front faces wind in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Winding {
    Anticlockwise,
    /// The object's transform is a reflection.
    Clockwise,
}

/// The largest coordinate that can be drawn. Shaders square lengths, and the squares must fit in `f32`.
pub const LARGEST_SPAN: f64 = 1e18;

/// Which nodes the user has hidden.
#[derive(Clone, Debug, Default)]
pub struct Hidden {
    /// A flag for each of the model's nodes. The list is empty if nothing is hidden.
    pub(super) nodes: Vec<bool>,
    /// The number of hidden nodes that have a mesh.
    pub(super) count: usize,
}

impl Hidden {
    pub fn has(&self, node: NodeId) -> bool {
        self.nodes.get(node.0 as usize) == Some(&true)
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

/// An id that differs between any two worlds, even two of the same model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WorldId(u64);

static WORLDS: AtomicU64 = AtomicU64::new(0);

/// A scene, cut into objects, with a bounding volume hierarchy (BVH) over them.
///
/// It also stores the state of the types that borrow it, such as the playback time and the cached framing bounds.
#[derive(Debug)]
pub struct World {
    id: WorldId,
    /// The environment map for image-based lighting, or `None` for the built-in one.
    pub environment: Option<Arc<EnvironmentMap>>,
    pub(super) moves: MoveLog,
    pub(super) scene: Scene,
    pub(super) origin: DVec3,
    pub(super) clusters: Clusters,
    /// These are sorted by node.
    pub(super) objects: Vec<Object>,
    pub(super) bvh: Hierarchy,
    /// For each node, the transform from its mesh's positions to the world.
    pub(super) placements: Vec<Placement>,
    pub(super) skeletons: Skeletons,
    pub(super) playback: Playback,
    pub(super) swept: SweptBounds,
    /// Marks where the model's own nodes, cameras and clips end, and those of the views begin.
    pub(super) own: Mark,
    pub(super) views: Views,
    pub(super) hidden: Hidden,
    pub(super) pose_override: PoseOverride,
    /// This cache and the next two are filled on first use.
    pub(super) framing: OnceLock<FramingBounds>,
    pub(super) camera_stats: OnceLock<Option<CameraStats>>,
    pub(super) diagnosis: OnceLock<Option<Diagnosis>>,
}

impl World {
    pub fn new(mut scene: Scene) -> Self {
        make_duplicates_one_sided(&mut scene);
        let skeletons = Skeletons::new(&scene);
        let placements: Vec<_> =
            scene.placements(scene.all_nodes()).map(|it| placement(&scene, &skeletons, it)).collect();
        let clusters = Clusters::cut(&mut scene, &placements);
        let unplaced = Self {
            id: WorldId(WORLDS.fetch_add(1, Ordering::Relaxed)),
            environment: None,
            moves: MoveLog::new(scene.deformers.len()),
            origin: clusters.origin(&scene, &placements),
            own: scene.mark(),
            views: Views::default(),
            scene,
            clusters,
            objects: Vec::new(),
            bvh: Hierarchy::new(&[]),
            placements,
            skeletons,
            playback: Playback::default(),
            swept: SweptBounds::default(),
            hidden: Hidden::default(),
            pose_override: PoseOverride::default(),
            framing: OnceLock::new(),
            camera_stats: OnceLock::new(),
            diagnosis: OnceLock::new(),
        };
        let (objects, boxes): (_, Vec<_>) = unplaced.place_objects(unplaced.scene.all_nodes()).unzip();
        Self { objects, bvh: Hierarchy::new(&boxes), ..unplaced }
    }

    pub fn id(&self) -> WorldId {
        self.id
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Takes the images out of the scene, since only the GPU needs them.
    pub fn take_images(&mut self) -> Vec<Image> {
        std::mem::take(&mut self.scene.images)
    }

    pub fn moves(&self) -> &MoveLog {
        &self.moves
    }

    /// Returns the point that the BVH's boxes are measured from: zero, unless the scene is far from zero for its size.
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
        self.clusters.all()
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
        self.clusters.topologies.contains(&topology)
    }

    /// Returns the typical distance between neighbouring points of the scene's point clouds.
    pub fn point_spacing(&self) -> f64 {
        self.clusters.point_spacing
    }

    /// Returns the BVH over the boxes of all objects. Culling and raycasts both walk it.
    pub fn bvh(&self) -> &Hierarchy {
        &self.bvh
    }

    /// Returns a box around everything, including outliers and hidden objects, wherever the playing clips take it.
    pub fn whole_bounds(&self) -> Bounds {
        self.current_bounds().union(self.swept_bounds())
    }

    pub(super) fn current_bounds(&self) -> Bounds {
        self.bounds_of(self.bvh.bounds().unwrap_or_default())
    }

    /// Returns a box around everywhere that the moving objects go. It is empty if nothing moves.
    fn swept_bounds(&self) -> Bounds {
        self.swept.boxes.bounds().map_or(Bounds::EMPTY, |aabb| self.bounds_of(aabb))
    }

    /// Returns the objects that can cover a pixel.
    pub(super) fn shown_objects(&self) -> impl Iterator<Item = ObjectId> + Clone {
        (0..).zip(&self.objects).filter(|(_, object)| object.shows()).map(|(id, _)| id)
    }

    /// Returns the box that culling tests for an object.
    pub fn object_bounds(&self, id: ObjectId) -> Bounds {
        self.bounds_of(self.bvh.get(id))
    }

    /// Returns the name of an object's node.
    pub fn name(&self, id: ObjectId) -> String {
        self.scene.node_name(self.object(id).node)
    }

    /// Returns the transform from an object's vertices, as the file gives them, to the world.
    pub fn world_from_model(&self, id: ObjectId) -> DAffine3 {
        self.scene.world_from_node(self.object(id).node)
    }

    pub fn placement(&self, node: NodeId) -> &Placement {
        &self.placements[node.0 as usize]
    }

    /// Returns a node's joint matrices and morph weights. Both are empty if it is neither skinned nor morphed.
    pub fn pose(&self, node: NodeId) -> Pose<'_> {
        pose_of(&self.scene, &self.skeletons, node)
    }

    /// Builds the objects of a range of nodes in their current pose, each with its box for the BVH.
    fn place_objects(&self, nodes: Range<u32>) -> impl Iterator<Item = (Object, Aabb)> {
        nodes.map(NodeId).filter_map(|node| Some((node, self.scene.node(node).mesh?))).flat_map(move |(node, mesh)| {
            let (matrix, pose) = (self.placement(node).measured_from(self.origin).as_affine3a(), self.pose(node));
            let linear = matrix.as_daffine3().matrix3;
            let is_mirrored = mirrors(linear);
            self.clusters.of_mesh(mesh).map(move |index| {
                let cluster = self.cluster(index);
                let skinned = cluster.skinned_bounds.as_ref().map(|skinned_bounds| &skinned_bounds.whole);
                let is_mirrored = is_mirrored != skinned.is_some_and(|it| it.is_mirrored(pose));
                let winding = if is_mirrored { Winding::Clockwise } else { Winding::Anticlockwise };
                let is_invisible = self.primitive(cluster).topology.collapses_in(pose, linear)
                    || self.material(cluster).is_invisible();
                let posed = skinned.map(|it| it.posed(pose).transformed(self.scene.world_from_node(node)));
                let aabb = posed.map_or_else(|| cluster.aabb.transformed(&matrix), |bounds| self.aabb_of(bounds));
                (Object { node, cluster: index, winding, is_invisible, is_hidden: self.hidden.has(node) }, aabb)
            })
        })
    }

    /// Converts a box in world coordinates to one in the BVH. `bounds_of` converts it back.
    pub(super) fn aabb_of(&self, bounds: Bounds) -> Aabb {
        Aabb::from_min_max((bounds.min - self.origin).as_vec3(), (bounds.max - self.origin).as_vec3())
    }

    pub(super) fn bounds_of(&self, aabb: Aabb) -> Bounds {
        let (centre, half_size) = (self.origin + aabb.centre.as_dvec3(), aabb.half_size.as_dvec3());
        Bounds { min: centre - half_size, max: centre + half_size }
    }

    /// Returns the objects of a range of nodes.
    pub fn objects_in(&self, nodes: Range<u32>) -> Range<ObjectId> {
        let first_from = |node| self.objects.partition_point(|object| object.node.0 < node) as ObjectId;
        first_from(nodes.start)..first_from(nodes.end)
    }

    /// Updates the placements, the skins and the BVH after `Changes` to the scene, and returns the objects that moved.
    /// The work is proportional to what moved.
    pub(super) fn refit(&mut self, Changes { subtrees, mut deformers }: Changes) -> Vec<ObjectId> {
        let mut moved_skins = self.place_nodes(&subtrees);
        moved_skins.sort_unstable();
        moved_skins.dedup();
        deformers.extend(moved_skins.iter().flat_map(|&skin| self.skeletons.deformers_using(skin)));
        deformers.sort_unstable();
        deformers.dedup();
        let deformed: Vec<_> = deformers.iter().map(|&id| self.scene.deformer(id).nodes.clone()).collect();
        self.place_nodes(&deformed);

        let (mut moved, mut swept) = (Vec::new(), Vec::new());
        for nodes in subtrees.into_iter().chain(deformed) {
            let placed: Vec<_> = self.place_objects(nodes.clone()).collect();
            let first = if placed.is_empty() { 0 } else { self.objects_in(nodes).start };
            for (id, (object, aabb)) in (first..).zip(placed) {
                // An object that is animated beyond the range of `f32` is invisible, and keeps its last box.
                let is_lost = !(aabb.centre.abs() + aabb.half_size).cmple(Vec3::splat(LARGEST_SPAN as f32)).all();
                let aabb = if is_lost { self.bvh.get(id) } else { aabb };
                swept.push(self.object_bounds(id).union(self.bounds_of(aabb)));
                self.objects[id as usize] = Object { is_invisible: object.is_invisible || is_lost, ..object };
                self.bvh.set(id, aabb);
                moved.push(id);
            }
        }
        self.moves.note(&swept, &deformers);
        moved
    }

    /// Recomputes the placements of these nodes, and returns the skins that have any of them as joints.
    fn place_nodes(&mut self, ranges: &[Range<u32>]) -> Vec<SkinId> {
        let (mut moved_skins, mut placed) = (Vec::new(), Vec::<(NodeId, DAffine3)>::new());
        for nodes in ranges {
            placed.clear();
            placed.extend(self.scene.placements(nodes.clone()));
            self.skeletons.follow(&self.scene, &placed, &mut moved_skins);
            for &node in &placed {
                self.placements[node.0.0 as usize] = placement(&self.scene, &self.skeletons, node);
            }
        }
        moved_skins
    }

    /// Returns an object's triangles for occlusion culling, relative to [`origin`](Self::origin). Returns `None` unless
    /// they are opaque, rigid, not hidden and no more than `most`.
    pub fn occluder(&self, id: ObjectId, most: usize) -> Option<Occluder<'_>> {
        let cluster = self.cluster_of(self.object(id));
        if cluster.indices.len() > 3 * most || cluster.skinned_bounds.is_some() || self.object(id).is_hidden {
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

    pub fn views(&self) -> &Views {
        &self.views
    }

    /// Returns how many of the scene's cameras belong to the model. The rest came with the views.
    pub fn own_cameras(&self) -> usize {
        self.own.cameras
    }

    pub fn hidden(&self) -> &Hidden {
        &self.hidden
    }

    /// Discards the cached framing bounds, which are otherwise kept while clips play.
    pub fn invalidate_framing(&mut self) {
        self.framing.take();
    }

    /// Returns the winding that survives back-face culling, or `None` for double-sided triangles, lines and points.
    pub(super) fn only_winding_drawn(&self, id: ObjectId) -> Option<Winding> {
        let (object, cluster) = (self.object(id), self.cluster_of(self.object(id)));
        let has_back =
            self.primitive(cluster).topology == Topology::Triangles && self.material(cluster).sides == Sides::Front;
        has_back.then_some(object.winding)
    }

    pub fn pose_override(&self) -> PoseOverride {
        self.pose_override
    }

    /// Reads the poses of a reconstruction in another convention, and moves its cameras to match.
    pub fn override_poses(&mut self, pose_override: PoseOverride) {
        self.pose_override = pose_override;
        for camera in &self.scene.cameras {
            let Some(photograph) = &camera.photograph else { continue };
            self.scene.nodes[camera.node.0 as usize].parent_from_node =
                pose_override.of(photograph).world_from_view(photograph.pose);
        }
        if self.camera_stats.take().flatten().is_some() || self.scene.photographs().next().is_some() {
            self.diagnosis.take();
            self.invalidate_framing();
        }
    }

    pub(super) fn index_count(&self, id: ObjectId) -> usize {
        self.cluster_of(self.object(id)).indices.len()
    }
}
