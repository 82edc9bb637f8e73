//! Cuts meshes into clusters, the spatially compact groups of triangles that are culled as one.
//!
//! A large primitive is reordered so that each cluster is a range of its indices. So a building that is stored as one
//! mesh is culled too. An element here is a point, a line or a triangle.

use std::ops::Range;

use fastrand::Rng;
use glam::{DAffine3, DVec3, Vec3, Vec3A};
use rayon::prelude::*;

use super::placement::Placement;
use super::skinned_bounds::SkinnedBounds;
use super::split::{gather, to_fit_any_device};
use crate::cull::Aabb;
use crate::cull::partition::{Located, into_groups};
use crate::scene::{AlphaMode, Cutting, Material, Mesh, MeshId, Primitive, Scene, Topology, local_origin};

/// The number of indices in a run. It makes a whole number of points, of lines and of triangles.
pub(super) const RUN: usize = 3 * 512;
/// The number of triangles or lines in a cluster. Smaller clusters cull more tightly, but take more draw calls.
const CLUSTER: usize = 128;
/// Clusters of points are larger, because a point is cheap to draw and is seldom occluded.
const POINT_CLUSTER: usize = 512;
const HUGE_CLUSTER: usize = 65_536;
/// A primitive with more clusters than this gets larger ones instead, which keeps the load time linear in its size.
const MAX_CLUSTERS: usize = 2048;
/// Triangles that are this many times the median length get clusters of their own, because they would stretch the boxes
/// of the others. They tend to be walls and floors, which make the best occluders.
const LONG: f32 = 8.0;
const LONG_CLUSTER: usize = 32;

/// A whole primitive, or one compact part of a large primitive.
#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    pub mesh: MeshId,
    pub primitive: u32,
    /// A range of the primitive's indices. A primitive's clusters are consecutive, and so are their ranges.
    pub indices: Range<u32>,
    /// The box around its vertex positions.
    pub aabb: Aabb,
    /// A box for each [`RUN`] of its indices, so that picking can skip most of a cluster that could not be cut small.
    pub(super) runs: Vec<Aabb>,
    /// If the cluster is skinned or morphed, these are used in place of `aabb` and `runs`.
    pub(super) skinned_bounds: Option<Box<ClusterSkinnedBounds>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ClusterSkinnedBounds {
    pub whole: SkinnedBounds,
    pub runs: Vec<SkinnedBounds>,
}

#[derive(Debug)]
pub struct Clusters {
    /// These are sorted by mesh.
    clusters: Vec<Cluster>,
    /// The index of each mesh's first cluster, followed by the total number of clusters.
    starts: Vec<u32>,
    pub topologies: Vec<Topology>,
    pub point_spacing: f64,
}

impl Clusters {
    /// Cuts every mesh into clusters, which reorders and splits the scene's primitives.
    pub fn cut(scene: &mut Scene, placements: &[Placement]) -> Self {
        let mut instances = vec![0; scene.meshes.len()];
        for mesh in scene.nodes.iter().filter_map(|node| node.mesh) {
            instances[mesh.0 as usize] += 1;
        }

        let meshes = scene.meshes.par_iter_mut().zip(instances).enumerate();
        let cutting = |instances| if instances > 1 { Cutting::OnlyIfHuge } else { scene.cutting };
        let cut = |(id, (mesh, instances))| cut_mesh(MeshId(id as u32), mesh, cutting(instances), &scene.materials);
        let clusters: Vec<Cluster> = meshes.flat_map_iter(cut).collect();

        let start = |mesh| clusters.partition_point(|cluster| (cluster.mesh.0 as usize) < mesh) as u32;
        let starts = (0..=scene.meshes.len()).map(start).collect();
        let in_use = |topology: &Topology| {
            scene.meshes.iter().flat_map(|mesh| &mesh.primitives).any(|primitive| primitive.topology == *topology)
        };
        let topologies = [Topology::Points, Topology::Lines, Topology::Triangles].into_iter().filter(in_use).collect();
        let mut all = Self { clusters, starts, topologies, point_spacing: 0.0 };
        if all.topologies.contains(&Topology::Points) {
            all.point_spacing = all.median_point_spacing(scene, placements);
        }
        all
    }

    pub fn all(&self) -> &[Cluster] {
        &self.clusters
    }

    pub fn of_mesh(&self, mesh: MeshId) -> Range<u32> {
        self.starts[mesh.0 as usize]..self.starts[mesh.0 as usize + 1]
    }

    /// Returns the [`local_origin`] of the clusters' boxes in world space.
    pub fn origin(&self, scene: &Scene, placements: &[Placement]) -> DVec3 {
        let count: usize = scene.nodes.iter().filter_map(|node| node.mesh).map(|mesh| self.of_mesh(mesh).len()).sum();
        let corners = self.placed(scene, placements).flat_map(|(cluster, world_from_positions)| {
            [cluster.aabb.min(), cluster.aabb.max()]
                .map(|corner| world_from_positions.transform_point3(corner.as_dvec3()))
        });
        local_origin(corners, 2 * count)
    }

    /// Estimates the distance between neighbouring points. A scan samples surfaces, so the points of each cluster are
    /// assumed to cover the largest face of their bounding box.
    fn median_point_spacing(&self, scene: &Scene, placements: &[Placement]) -> f64 {
        const MAX_SAMPLED_CLUSTERS: usize = 255;
        let primitive = |cluster: &Cluster| &scene.mesh(cluster.mesh).primitives[cluster.primitive as usize];
        let spacing = |(cluster, world_from_positions): (&Cluster, DAffine3)| {
            let indices = &primitive(cluster).indices[cluster.indices.start as usize..cluster.indices.end as usize];
            let size = size_without_outliers(indices, &primitive(cluster).positions).min(2.0 * cluster.aabb.half_size);
            let DVec3 { x, y, z } = world_from_positions.matrix3.abs() * size.as_dvec3();
            ((x * y).max(y * z).max(z * x) / indices.len() as f64).sqrt()
        };
        let clouds =
            || self.placed(scene, placements).filter(|(cluster, _)| primitive(cluster).topology == Topology::Points);
        let mut spacings: Vec<f64> =
            clouds().step_by(clouds().count() / MAX_SAMPLED_CLUSTERS + 1).map(spacing).collect();
        spacings.sort_by(f64::total_cmp);
        spacings.get(spacings.len() / 2).copied().unwrap_or_default()
    }

    fn placed(&self, scene: &Scene, placements: &[Placement]) -> impl Iterator<Item = (&Cluster, DAffine3)> {
        let with_mesh =
            scene.nodes.iter().zip(placements).filter_map(|(node, placement)| Some((node.mesh?, placement)));
        with_mesh.flat_map(move |(mesh, placement)| {
            self.of_mesh(mesh)
                .map(move |cluster| (&self.clusters[cluster as usize], placement.measured_from(DVec3::ZERO)))
        })
    }
}

fn cut_mesh(id: MeshId, mesh: &mut Mesh, cutting: Cutting, materials: &[Material]) -> Vec<Cluster> {
    mesh.primitives = std::mem::take(&mut mesh.primitives).into_iter().flat_map(to_fit_any_device).collect();
    let cut_primitive = |(index, primitive): (usize, &mut Primitive)| {
        // A deformed mesh gets few clusters, because each cluster's box is recomputed for every pose.
        let cutting = if primitive.deformation.is_some() { Cutting::OnlyIfHuge } else { cutting };
        let lengths = arrange(primitive, materials[primitive.material.0 as usize].alpha, cutting);
        let mut end = 0;
        let cluster = |length: usize| {
            let (start, indices) = (end as u32, &primitive.indices[end..][..length]);
            end += length;
            let (aabb, runs) = boxes(primitive, indices);
            let skinned_bounds = skinned_bounds(primitive, mesh.origin, indices).map(Box::new);
            Cluster { mesh: id, primitive: index as u32, indices: start..end as u32, aabb, runs, skinned_bounds }
        };
        lengths.into_iter().filter(|&length| length > 0).map(cluster).collect::<Vec<_>>()
    };
    mesh.primitives.par_iter_mut().enumerate().flat_map_iter(cut_primitive).collect()
}

/// Returns the box around all of `indices`, and a box for each run of them.
fn boxes(primitive: &Primitive, indices: &[u32]) -> (Aabb, Vec<Aabb>) {
    let around = |run: &[u32]| aabb_around(run.iter().map(|&index| primitive.positions[index as usize]));
    let runs: Vec<Aabb> = indices.chunks(RUN).map(around).collect();
    match runs[..] {
        [only] => (only, runs),
        _ => (aabb_around(runs.iter().flat_map(|run| [run.min(), run.max()])), runs),
    }
}

fn skinned_bounds(primitive: &Primitive, origin: DVec3, indices: &[u32]) -> Option<ClusterSkinnedBounds> {
    let deformation = primitive.deformation.as_deref()?;
    let runs: Vec<_> = indices.chunks(RUN).map(|run| SkinnedBounds::new(primitive, deformation, origin, run)).collect();
    Some(ClusterSkinnedBounds { whole: SkinnedBounds::around(&runs), runs })
}

fn aabb_around(positions: impl Iterator<Item = Vec3>) -> Aabb {
    let positions = positions.map(Vec3A::from);
    let (min, max) = positions.fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), |(min, max), p| (p.min(min), p.max(max)));
    Aabb::from_min_max(min.into(), max.into())
}

/// Estimates the size of a set of points from the span of the middle 90% along each axis.
fn size_without_outliers(indices: &[u32], positions: &[Vec3]) -> Vec3 {
    const SAMPLES: usize = 500;
    Vec3::from([0, 1, 2].map(|axis| {
        let sample = indices.iter().step_by((indices.len() / SAMPLES) | 1);
        let mut along: Vec<f32> = sample.map(|&index| positions[index as usize][axis]).collect();
        along.sort_unstable_by(f32::total_cmp);
        let tail = along.len() / 20;
        (along[along.len() - 1 - tail] - along[tail]) / 0.9
    }))
}

/// Reorders `primitive` so that each cluster is contiguous, and returns how many indices each cluster has.
///
/// Points end up in vertex order, because they are drawn without their indices. The points of a cloud are shuffled, so
/// that the first few of a cluster are a fair sample of it.
fn arrange(primitive: &mut Primitive, alpha: AlphaMode, cutting: Cutting) -> Vec<usize> {
    let (elements, is_points) = (primitive.element_count(), primitive.topology == Topology::Points);
    let usual = if is_points { POINT_CLUSTER } else { CLUSTER };
    let size = if cutting == Cutting::OnlyIfHuge { HUGE_CLUSTER } else { usual }.max(elements.div_ceil(MAX_CLUSTERS));
    // Blended triangles must be drawn in the order that their author chose.
    let is_cut = elements > 4 * size && alpha != AlphaMode::Blend;
    let lengths = if is_cut { reorder(primitive, size) } else { vec![primitive.indices.len()] };
    if is_points {
        if elements > POINT_CLUSTER / 2 {
            let mut random = Rng::with_seed(0);
            for cluster in primitive.indices.chunks_mut(lengths[0].max(1)) {
                random.shuffle(cluster);
            }
        }
        *primitive = gather(primitive, &primitive.indices, (0..elements as u32).collect());
    }
    lengths
}

fn reorder(primitive: &mut Primitive, size: usize) -> Vec<usize> {
    let (corners, long_from) = (primitive.topology.corners(), LONG * LONG * usual_length_squared(primitive));
    let (mut long, mut short) = (Vec::new(), Vec::with_capacity(primitive.element_count()));
    for (element, id) in primitive.indices.chunks_exact(corners).zip(0..) {
        let position = element.iter().map(|&index| primitive.positions[index as usize]).sum::<Vec3>();
        let group = if length_squared(element, &primitive.positions) > long_from { &mut long } else { &mut short };
        group.push(Located { position, id });
    }
    let long_size = LONG_CLUSTER.max(4 * long.len() / MAX_CLUSTERS);

    let (mut indices, mut lengths, mut ids) = (Vec::with_capacity(primitive.indices.len()), Vec::new(), Vec::new());
    for (elements, size) in [(&mut long, long_size), (&mut short, size)] {
        into_groups(elements, size);
        for cluster in elements.chunks(size) {
            ids.clear();
            ids.extend(cluster.iter().map(|element| element.id));
            // Keep the file's order within a cluster, since it usually suits the vertex cache.
            ids.sort_unstable();
            indices.extend(ids.iter().flat_map(|&id| &primitive.indices[id as usize * corners..][..corners]));
            lengths.push(cluster.len() * corners);
        }
    }
    primitive.indices = indices;
    lengths
}

/// Returns the squared length of the longest edge from an element's first corner.
fn length_squared(element: &[u32], positions: &[Vec3]) -> f32 {
    let first = positions[element[0] as usize];
    element[1..].iter().map(|&index| positions[index as usize].distance_squared(first)).fold(0.0, f32::max)
}

fn usual_length_squared(primitive: &Primitive) -> f32 {
    const SAMPLES: usize = 255;
    let sample =
        primitive.indices.chunks_exact(primitive.topology.corners()).step_by((primitive.element_count() / SAMPLES) | 1);
    let mut lengths: Vec<f32> = sample.map(|element| length_squared(element, &primitive.positions)).collect();
    lengths.sort_unstable_by(f32::total_cmp);
    lengths[lengths.len() / 2]
}
