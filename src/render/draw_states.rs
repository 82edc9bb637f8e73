//! Draw states: what must be bound to draw each cluster. They are numbered so that sorting by number sorts by pipeline,
//! and then by material.

use std::collections::HashMap;
use std::ops::Range;

use super::pipelines::surface_key::{GeometryKey, MaterialKey};
use super::resources::deformations::PoseStart;
use super::resources::meshes::BlockLocation;
use super::settings::Shading;
use crate::scene::{AlphaMode, MaterialId};
use crate::world::{Cluster, World};

/// Clusters that share a state can be drawn by one call.
#[derive(Clone, Copy, Debug)]
pub struct DrawState {
    pub material: MaterialId,
    pub block: u32,
    pub geometry: GeometryKey,
    pub is_blended: bool,
}

/// All that the draw list needs to know about a cluster.
#[derive(Clone, Debug)]
pub struct ClusterDraw {
    pub state: u32,
    /// This number is the same for the clusters of one primitive.
    pub primitive: u32,
    /// This is a range of the mesh block's index buffer.
    pub indices: Range<u32>,
}

pub struct DrawStates {
    pub states: Vec<DrawState>,
    pub clusters: Vec<ClusterDraw>,
    /// This has an entry for each deformer.
    pub poses: Vec<PoseStart>,
}

impl DrawStates {
    pub fn new(world: &World, poses: Vec<PoseStart>, location_of: impl Fn(&Cluster) -> BlockLocation) -> Self {
        // Ties keep the file's order, which decides between surfaces that coincide and are equally near.
        let (mut pipelines, mut materials) = (HashMap::new(), HashMap::new());
        let mut order_and_state = |cluster: &Cluster| {
            let (primitive, material, block) =
                (world.primitive(cluster), world.material(cluster), location_of(cluster).block);
            let geometry = GeometryKey::new(primitive, material);
            let pipeline = number_of(&mut pipelines, (geometry, MaterialKey::new(material, Shading::Lit)));
            // An alpha-masked surface writes depth late, so it is best drawn after the opaque ones.
            let order =
                (material.alpha != AlphaMode::Opaque, pipeline, number_of(&mut materials, primitive.material), block);
            (
                order,
                DrawState {
                    material: primitive.material,
                    block,
                    geometry,
                    is_blended: material.alpha == AlphaMode::Blend || material.is_glass(),
                },
            )
        };
        let of_primitives: Vec<_> =
            world.clusters().iter().filter(|cluster| cluster.indices.start == 0).map(&mut order_and_state).collect();
        let mut distinct = of_primitives.clone();
        distinct.sort_unstable_by_key(|&(order, _)| order);
        distinct.dedup_by_key(|&mut (order, _)| order);

        let primitives = world.clusters().chunk_by(|_, next| next.indices.start > 0).zip(of_primitives).zip(0..);
        let draws = primitives.flat_map(|((clusters, (order, _)), primitive)| {
            let (state, first) =
                (distinct.partition_point(|other| other.0 < order) as u32, location_of(&clusters[0]).first);
            clusters.iter().map(move |cluster| ClusterDraw {
                state,
                primitive,
                indices: first + cluster.indices.start..first + cluster.indices.end,
            })
        });
        Self { clusters: draws.collect(), states: distinct.into_iter().map(|(_, state)| state).collect(), poses }
    }
}

/// Numbers items in the order in which they are first met.
fn number_of<T: std::hash::Hash + Eq>(numbers: &mut HashMap<T, usize>, item: T) -> usize {
    let next = numbers.len();
    *numbers.entry(item).or_insert(next)
}
