//! Meshes, cut into the pieces that are culled.

use std::ops::Range;

use glam::{DAffine3, DVec3, Vec3, Vec3A};
use rayon::prelude::*;

use super::clusters;
use super::envelope::Envelope;
use super::placement::Placement;
use super::split;
use crate::cull::Aabb;
use crate::scene::{Cutting, Material, Mesh, MeshId, Primitive, Scene, Topology, local_origin};

/// A whole primitive, or one cluster of a large one.
#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    pub mesh: MeshId,
    pub primitive: u32,
    /// A range of the primitive's indices. A primitive's parts follow each other, and so do their ranges.
    pub indices: Range<u32>,
    /// Around its positions.
    pub aabb: Aabb,
    /// Around each [`RUN`] of its indices, so that picking need not visit all of a part that could not be cut small.
    pub(super) runs: Vec<Aabb>,
    /// They take the place of both, if it is skinned or morphed.
    pub(super) envelopes: Option<Box<Envelopes>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Envelopes {
    pub whole: Envelope,
    pub runs: Vec<Envelope>,
}

/// A whole number of points, of lines and of triangles.
pub(super) const RUN: usize = 3 * 512;

#[derive(Debug)]
pub struct Clusters {
    /// In the order of their meshes.
    parts: Vec<Cluster>,
    /// Where each mesh's parts start, and last where they all end.
    starts: Vec<u32>,
    pub topologies: Vec<Topology>,
    pub point_spacing: f64,
}

impl Clusters {
    /// Reorders and splits the scene's primitives as their parts need.
    pub fn cut(scene: &mut Scene, placements: &[Placement]) -> Self {
        let mut instances = vec![0; scene.meshes.len()];
        scene.nodes.iter().filter_map(|node| node.mesh).for_each(|mesh| instances[mesh.0 as usize] += 1);

        let meshes = scene.meshes.par_iter_mut().zip(instances).enumerate();
        let cutting = |instances| if instances > 1 { Cutting::OnlyIfHuge } else { scene.cutting };
        let cut = |(id, (mesh, instances))| cut_mesh(MeshId(id as u32), mesh, cutting(instances), &scene.materials);
        let parts: Vec<Cluster> = meshes.flat_map_iter(cut).collect();

        let start = |mesh| parts.partition_point(|cluster| (cluster.mesh.0 as usize) < mesh) as u32;
        let starts = (0..=scene.meshes.len()).map(start).collect();
        let in_use = |topology: &Topology| {
            scene.meshes.iter().flat_map(|mesh| &mesh.primitives).any(|primitive| primitive.topology == *topology)
        };
        let topologies = [Topology::Points, Topology::Lines, Topology::Triangles].into_iter().filter(in_use).collect();
        let mut all = Self { parts, starts, topologies, point_spacing: 0.0 };
        if all.topologies.contains(&Topology::Points) {
            all.point_spacing = all.median_point_spacing(scene, placements);
        }
        all
    }

    pub fn all(&self) -> &[Cluster] {
        &self.parts
    }

    pub fn of_mesh(&self, mesh: MeshId) -> Range<u32> {
        self.starts[mesh.0 as usize]..self.starts[mesh.0 as usize + 1]
    }

    /// The [`local_origin`] of the placed parts' boxes.
    pub fn origin(&self, scene: &Scene, placements: &[Placement]) -> DVec3 {
        let count: usize = scene.nodes.iter().filter_map(|node| node.mesh).map(|mesh| self.of_mesh(mesh).len()).sum();
        let corners = self.placed(scene, placements).flat_map(|(cluster, world_from_positions)| {
            [cluster.aabb.min(), cluster.aabb.max()]
                .map(|corner| world_from_positions.transform_point3(corner.as_dvec3()))
        });
        local_origin(corners, 2 * count)
    }

    /// Scans are of surfaces, so each part's points are taken to cover the largest face of a box around them.
    fn median_point_spacing(&self, scene: &Scene, placements: &[Placement]) -> f64 {
        const MOST_PARTS: usize = 255;
        let primitive = |cluster: &Cluster| &scene.mesh(cluster.mesh).primitives[cluster.primitive as usize];
        let spacing = |(cluster, world_from_positions): (&Cluster, DAffine3)| {
            let indices = &primitive(cluster).indices[cluster.indices.start as usize..cluster.indices.end as usize];
            let size = size_without_strays(indices, &primitive(cluster).positions).min(2.0 * cluster.aabb.half_size);
            let DVec3 { x, y, z } = world_from_positions.matrix3.abs() * size.as_dvec3();
            ((x * y).max(y * z).max(z * x) / indices.len() as f64).sqrt()
        };
        let clouds =
            || self.placed(scene, placements).filter(|(cluster, _)| primitive(cluster).topology == Topology::Points);
        let mut spacings: Vec<f64> = clouds().step_by(clouds().count() / MOST_PARTS + 1).map(spacing).collect();
        spacings.sort_by(f64::total_cmp);
        spacings.get(spacings.len() / 2).copied().unwrap_or_default()
    }

    fn placed(&self, scene: &Scene, placements: &[Placement]) -> impl Iterator<Item = (&Cluster, DAffine3)> {
        let with_mesh =
            scene.nodes.iter().zip(placements).filter_map(|(node, placement)| Some((node.mesh?, placement)));
        with_mesh.flat_map(move |(mesh, placement)| {
            self.of_mesh(mesh).map(move |cluster| (&self.parts[cluster as usize], placement.measured_from(DVec3::ZERO)))
        })
    }
}

fn cut_mesh(id: MeshId, mesh: &mut Mesh, cutting: Cutting, materials: &[Material]) -> Vec<Cluster> {
    mesh.primitives = std::mem::take(&mut mesh.primitives).into_iter().flat_map(split::to_fit_any_device).collect();
    let cut_primitive = |(index, primitive): (usize, &mut Primitive)| {
        // Every cluster's box would have to be found anew in each pose.
        let cutting = if primitive.deformation.is_some() { Cutting::OnlyIfHuge } else { cutting };
        let lengths = clusters::arrange(primitive, materials[primitive.material.0 as usize].alpha, cutting);
        let mut end = 0;
        let cluster = |length: usize| {
            let (start, indices) = (end as u32, &primitive.indices[end..][..length]);
            end += length;
            let (aabb, runs) = boxes(primitive, indices);
            let envelopes = envelopes(primitive, mesh.origin, indices).map(Box::new);
            Cluster { mesh: id, primitive: index as u32, indices: start..end as u32, aabb, runs, envelopes }
        };
        lengths.into_iter().filter(|&length| length > 0).map(cluster).collect::<Vec<_>>()
    };
    mesh.primitives.par_iter_mut().enumerate().flat_map_iter(cut_primitive).collect()
}

/// Around all of `indices`, and around each run of them.
fn boxes(primitive: &Primitive, indices: &[u32]) -> (Aabb, Vec<Aabb>) {
    let around = |run: &[u32]| aabb_around(run.iter().map(|&index| primitive.positions[index as usize]));
    let runs: Vec<Aabb> = indices.chunks(RUN).map(around).collect();
    match runs[..] {
        [only] => (only, runs),
        _ => (aabb_around(runs.iter().flat_map(|run| [run.min(), run.max()])), runs),
    }
}

fn envelopes(primitive: &Primitive, origin: DVec3, indices: &[u32]) -> Option<Envelopes> {
    let deformation = primitive.deformation.as_deref()?;
    let runs: Vec<_> = indices.chunks(RUN).map(|run| Envelope::new(primitive, deformation, origin, run)).collect();
    Some(Envelopes { whole: Envelope::around(&runs), runs })
}

fn aabb_around(positions: impl Iterator<Item = Vec3>) -> Aabb {
    let positions = positions.map(Vec3A::from);
    let (min, max) = positions.fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), |(min, max), p| (p.min(min), p.max(max)));
    Aabb::from_min_max(min.into(), max.into())
}

/// Along each axis, the span of the middle nine tenths of the points, widened to stand for them all.
fn size_without_strays(indices: &[u32], positions: &[Vec3]) -> Vec3 {
    const SAMPLES: usize = 500;
    Vec3::from([0, 1, 2].map(|axis| {
        let sample = indices.iter().step_by((indices.len() / SAMPLES) | 1);
        let mut along: Vec<f32> = sample.map(|&index| positions[index as usize][axis]).collect();
        along.sort_unstable_by(f32::total_cmp);
        let tail = along.len() / 20;
        (along[along.len() - 1 - tail] - along[tail]) / 0.9
    }))
}
