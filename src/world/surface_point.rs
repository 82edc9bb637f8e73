//! A point that stays attached to a skinned or morphed surface, and the steps that take it from the mesh to its pose.

use std::collections::BTreeMap;

use glam::DVec3;

use super::geometry::{Triangle, fraction_nearest};
use super::objects::{ObjectId, World};
use super::triangles::Triangles;
use crate::scene::{Deformation, Influence, NodeId};

/// A point on a triangle, as the indices of its vertices and barycentric coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfacePoint {
    corners: [u32; 3],
    barycentric: DVec3,
}

/// A surface point after each step of deformation. All of the steps come before `world_from_model`.
#[derive(Clone, Debug, PartialEq)]
pub struct Deformed {
    pub model: DVec3,
    /// This is `None` if the mesh has no morph targets.
    pub morphed: Option<DVec3>,
    /// This is `None` if the mesh has no skin.
    pub skinned: Option<DVec3>,
    /// The joints that move the point, with their weights. The heaviest comes first.
    pub joints: Vec<(NodeId, f64)>,
}

impl Deformed {
    pub fn posed(&self) -> DVec3 {
        self.skinned.or(self.morphed).unwrap_or(self.model)
    }
}

impl SurfacePoint {
    /// Returns the point on an object that is nearest to `point`, or `None` if the object is rigid.
    pub fn nearest(world: &World, id: ObjectId, point: DVec3) -> Option<Self> {
        world.cluster_of(world.object(id)).skinned_bounds.as_ref()?;
        let triangles = Triangles::of(world, id);
        let nearest_within = |reach: f64| {
            let runs = triangles.corners_in_runs(|run| run.distance_to(point) <= reach);
            let candidates = runs.map(|corners| {
                let (barycentric, distance) = nearest(triangles.place(corners), point);
                (Self { corners, barycentric }, distance)
            });
            candidates.min_by(|a, b| a.1.total_cmp(&b.1))
        };
        // A first search, of only the runs whose boxes hold the point, limits how far the second must look.
        nearest_within(nearest_within(0.0).map_or(f64::INFINITY, |found| found.1)).map(|found| found.0)
    }

    pub fn deformed(self, world: &World, id: ObjectId) -> Deformed {
        let Self { corners, barycentric } = self;
        let (node, cluster, rigid) =
            (world.object(id).node, world.cluster_of(world.object(id)), Deformation::default());
        let (primitive, pose, origin) =
            (world.primitive(cluster), world.pose(node), world.scene.mesh(cluster.mesh).origin);
        let deformation = primitive.deformation.as_deref().unwrap_or(&rigid);
        let shares = || corners.map(|vertex| vertex as usize).into_iter().zip(barycentric.to_array());
        let mean = |of: &dyn Fn(usize, DVec3) -> DVec3| {
            shares().map(|(vertex, share)| share * of(vertex, origin + primitive.positions[vertex].as_dvec3())).sum()
        };
        let influences =
            shares().flat_map(|(it, share)| deformation.influences.of(it).iter().map(move |it| (it, share)));
        Deformed {
            model: mean(&|_, position| position),
            morphed: (!pose.weights.is_empty()).then(|| mean(&|vertex, it| deformation.morphed(vertex, it, pose))),
            skinned: (!pose.joints.is_empty()).then(|| mean(&|vertex, it| deformation.posed(vertex, it, pose))),
            joints: joint_weights(world, node, influences),
        }
    }
}

fn joint_weights<'a>(
    world: &World,
    node: NodeId,
    shares: impl Iterator<Item = (&'a Influence, f64)>,
) -> Vec<(NodeId, f64)> {
    let Some(skin) = world.scene.deformer_of(node).and_then(|id| world.scene.deformer(id).skin) else {
        return Vec::new();
    };
    let mut weights = BTreeMap::new();
    for (influence, share) in shares.filter(|&(_, share)| share > 0.0) {
        let joint = world.scene.skin(skin)[influence.joint as usize].node;
        *weights.entry(joint).or_insert(0.0) += share * f64::from(influence.weight);
    }
    let mut weights: Vec<_> = weights.into_iter().collect();
    weights.sort_by(|a, b| f64::total_cmp(&b.1, &a.1));
    weights
}

/// Returns the barycentric coordinates of the triangle's nearest point to `point`, and the distance to it.
fn nearest(corners @ [a, b, c]: Triangle, point: DVec3) -> (DVec3, f64) {
    let normal = (b - a).cross(c - a);
    let areas = DVec3::from([(b, c), (c, a), (a, b)].map(|(from, to)| (from - point).cross(to - point).dot(normal)));
    let within = (areas.min_element() >= 0.0 && areas.element_sum() > 0.0).then(|| areas / areas.element_sum());
    let on_edges = [(0, 1), (1, 2), (2, 0)].map(|(from, to)| {
        DVec3::AXES[from].lerp(DVec3::AXES[to], fraction_nearest(point - corners[from], corners[to] - corners[from]))
    });
    let measured = |shares: DVec3| (shares, point.distance(shares.x * a + shares.y * b + shares.z * c));
    within.into_iter().chain(on_edges).map(measured).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(measured(DVec3::X))
}
