//! Sorts the visible objects and merges them into instanced draws. The work is proportional to what is visible.
//!
//! Solid objects go by pipeline and material, and roughly from near to far, so that most hidden pixels fail the depth
//! test before they are shaded. Blended ones follow from far to near. An object's place in the order depends only on
//! itself and the camera, never on what was culled, and so neither does the picture.

use std::ops::Range;

use glam::Vec3A;

use super::draw_states::{ClusterDraw, DrawStates};
use crate::cull::Aabb;
use crate::math::{Camera, ProjectionKind};
use crate::scene::{NodeId, Topology};
use crate::world::{DepthRanges, ObjectId, Winding, World};

/// Distance is cut into zones, and each zone into bands. The sort key is the zone, then the state, the band and the
/// cluster.
const ZONES: u32 = 4;
const BANDS: u32 = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draw {
    /// This is the first of the clusters that the draw covers, which are all of one primitive.
    pub cluster: u32,
    pub state: u32,
    pub winding: Winding,
    /// This is a range of the mesh block's index buffer.
    pub indices: Range<u32>,
    /// This is a range of [`DrawList::instances`].
    pub instances: Range<u32>,
}

#[derive(Debug, Default)]
pub struct DrawList {
    draws: Vec<Draw>,
    /// This holds the node of each instance.
    instances: Vec<NodeId>,
    triangles: u64,
    points: u64,
    point_share: f64,
    /// These are the opaque objects, each with its sort key.
    solid: Vec<(u64, ObjectId)>,
    /// These are the transparent objects, each with its distance.
    blended: Vec<(f64, ObjectId)>,
}

impl DrawList {
    /// `visible` is in the BVH's order, which the stable sort leaves to break ties.
    pub fn build(
        &mut self,
        world: &World,
        states: &DrawStates,
        visible: &[ObjectId],
        camera: &Camera,
        most_points: Option<u64>,
    ) {
        self.sort(world, states, visible, camera);
        self.point_share = most_points.map_or(1.0, |most| (most as f64 / self.points as f64).min(1.0));
        self.draws.clear();
        self.instances.clear();
        let (solid, blended) = (std::mem::take(&mut self.solid), std::mem::take(&mut self.blended));
        for id in solid.iter().map(|it| it.1).chain(blended.iter().map(|it| it.1)) {
            self.push(world, states, id);
        }
        self.solid = solid;
        self.blended = blended;
    }

    pub fn draws(&self) -> &[Draw] {
        &self.draws
    }

    pub fn instances(&self) -> &[NodeId] {
        &self.instances
    }

    /// Returns the transparent objects from far to near, each with its distance.
    pub fn transparent(&self) -> &[(f64, ObjectId)] {
        &self.blended
    }

    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    /// Returns the number of points before any thinning.
    pub fn points(&self) -> u64 {
        self.points
    }

    /// Returns the share of each point cloud that is drawn.
    pub fn point_share(&self) -> f64 {
        self.point_share
    }

    fn sort(&mut self, world: &World, states: &DrawStates, visible: &[ObjectId], camera: &Camera) {
        let (bands, mut indices) = (Bands::new(world, camera), [0; 3]);
        let [cluster_bits, state_bits] =
            [states.clusters.len(), states.states.len()].map(|count| count.next_power_of_two().ilog2());
        self.solid.clear();
        self.blended.clear();
        for &id in visible {
            let object = world.object(id);
            let cluster = &states.clusters[object.cluster as usize];
            let state = &states.states[cluster.state as usize];
            indices[state.geometry.topology as usize] += cluster.indices.len() as u64;
            if state.is_blended {
                self.blended.push((camera.view.distance_to(world.object_bounds(id).centre()), id));
                continue;
            }
            let band = bands.of(world.bvh().get(id));
            let fields = [
                (band / BANDS, 0),
                (object.winding as u32, 1),
                (cluster.state, state_bits),
                (band % BANDS, BANDS.ilog2()),
                (object.cluster, cluster_bits),
            ];
            self.solid.push((fields.iter().fold(0, |key, &(field, bits)| key << bits | u64::from(field)), id));
        }
        self.points = indices[Topology::Points as usize];
        self.triangles = indices[Topology::Triangles as usize] / 3;
        radsort::sort_by_key(&mut self.solid, |&(key, _)| key);
        self.blended.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    }

    /// Adds an object. If it can, the last draw grows to cover another instance of its indices, or the next cluster of
    /// its one node.
    fn push(&mut self, world: &World, states: &DrawStates, id: ObjectId) {
        let (object, instance) = (world.object(id), self.instances.len() as u32);
        let ClusterDraw { state, primitive, mut indices } = states.clusters[object.cluster as usize].clone();
        if self.point_share < 1.0 && states.states[state as usize].geometry.topology == Topology::Points {
            indices.end = indices.start + (indices.len() as f64 * self.point_share).ceil() as u32;
        }
        let is_alike = |last: &&mut Draw| {
            last.winding == object.winding && states.clusters[last.cluster as usize].primitive == primitive
        };
        let has_same_node = self.instances.last() == Some(&object.node);
        match self.draws.last_mut().filter(is_alike) {
            Some(last) if last.indices == indices => last.instances.end = instance + 1,
            Some(last) if last.indices.end == indices.start && last.instances.len() == 1 && has_same_node => {
                last.indices.end = indices.end;
                return;
            }
            _ => {
                let instance = instance - u32::from(has_same_node);
                self.draws.push(Draw {
                    cluster: object.cluster,
                    state,
                    winding: object.winding,
                    indices,
                    instances: instance..instance + 1,
                });
                if has_same_node {
                    return;
                }
            }
        }
        self.instances.push(object.node);
    }
}

/// Cuts the distances from near to far into bands: evenly, or in perspective by ratio.
struct Bands {
    eye: Vec3A,
    gaze: Vec3A,
    kind: ProjectionKind,
    near: f32,
    per_unit: f32,
}

impl Bands {
    fn new(world: &World, Camera { view, projection, .. }: &Camera) -> Self {
        /// The bands start no nearer than this share of far, because there is seldom anything nearer.
        const LEAST_RATIO: f64 = 1.0 / 256.0;
        let far = projection.far().min(DepthRanges::of(world).of_scene(view).end.max(projection.near()));
        let near = match projection.kind() {
            ProjectionKind::Perspective => projection.near().max(LEAST_RATIO * far),
            ProjectionKind::Orthographic => projection.near(),
        };
        let (eye, gaze) = ((view.eye() - world.origin()).as_vec3a(), view.gaze().as_vec3a());
        let unscaled = Self { eye, gaze, kind: projection.kind(), near: near as f32, per_unit: 1.0 };
        Self { per_unit: (ZONES * BANDS) as f32 / unscaled.beyond_near(far as f32), ..unscaled }
    }

    /// Returns the band of the box's nearest corner.
    fn of(&self, aabb: Aabb) -> u32 {
        let distance = self.gaze.dot(Vec3A::from(aabb.centre) - self.eye) - self.gaze.abs().dot(aabb.half_size.into());
        (self.beyond_near(distance) as u32).min(ZONES * BANDS - 1)
    }

    fn beyond_near(&self, distance: f32) -> f32 {
        let distance = distance.max(self.near);
        self.per_unit
            * match self.kind {
                // A float's bits grow as its logarithm does.
                ProjectionKind::Perspective => distance.to_bits().wrapping_sub(self.near.to_bits()) as f32,
                ProjectionKind::Orthographic => distance - self.near,
            }
    }
}
