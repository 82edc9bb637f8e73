//! Reordering a large primitive into compact clusters, so that a building stored as one mesh is culled too.

use glam::Vec3;

use super::split;
use crate::cull::partition::{Located, into_groups};
use crate::scene::{AlphaMode, Primitive, Topology};

/// Triangles, lines or points in a cluster. Smaller ones cull more closely, but break a mesh into more draws.
const CLUSTER: usize = 512;

/// A mesh that many nodes share is one instanced draw for each cluster, so it is cut only when it is huge.
const SHARED_CLUSTER: usize = 65_536;

/// Past this, clusters grow instead, which keeps the time to load in proportion to the size.
const MAX_CLUSTERS: usize = 1024;

/// Puts the elements of each cluster side by side, and returns how many indices a cluster has.
///
/// Points end up in vertex order, because they are drawn without their indices.
pub fn arrange(primitive: &mut Primitive, alpha: AlphaMode, instances: usize) -> usize {
    let elements = primitive.element_count();
    let size = if instances > 1 { SHARED_CLUSTER } else { CLUSTER }.max(elements.div_ceil(MAX_CLUSTERS));
    // Blended triangles are drawn in the order that their author chose.
    let is_cut = elements > 4 * size && alpha != AlphaMode::Blend;
    if is_cut {
        primitive.indices = clustered_indices(primitive, size);
    }
    if primitive.topology == Topology::Points {
        *primitive = split::gather(primitive, &primitive.indices, (0..elements as u32).collect());
    }
    if is_cut { size * primitive.topology.corners() } else { primitive.indices.len() }
}

fn clustered_indices(primitive: &Primitive, size: usize) -> Vec<u32> {
    let corners = primitive.topology.corners();
    let sum_of_corners = |element: &[u32]| element.iter().map(|&i| primitive.positions[i as usize]).sum::<Vec3>();
    let located = primitive.indices.chunks_exact(corners).zip(0..);
    let mut elements: Vec<_> = located.map(|(element, id)| Located { position: sum_of_corners(element), id }).collect();
    into_groups(&mut elements, size);

    let mut indices = Vec::with_capacity(primitive.indices.len());
    let mut ids = Vec::with_capacity(size);
    for cluster in elements.chunks(size) {
        ids.clear();
        ids.extend(cluster.iter().map(|element| element.id));
        // The file's order is usually kind to the vertex cache.
        ids.sort_unstable();
        indices.extend(ids.iter().flat_map(|&id| &primitive.indices[id as usize * corners..][..corners]));
    }
    indices
}
