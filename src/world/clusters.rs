//! Reordering a large primitive into compact clusters, so that a building stored as one mesh is culled too.

use fastrand::Rng;
use glam::Vec3;

use super::split;
use crate::cull::partition::{Located, into_groups};
use crate::scene::{AlphaMode, Cutting, Primitive, Topology};

/// Triangles or lines in a cluster. Smaller ones cull more closely, but break a mesh into more draws.
const CLUSTER: usize = 128;
/// A point costs less, and is seldom hidden.
const POINT_CLUSTER: usize = 512;
const HUGE_CLUSTER: usize = 65_536;
/// Past this, clusters grow instead, which keeps the time to load in proportion to the size.
const MAX_CLUSTERS: usize = 2048;
/// A triangle this many times as long as most are would stretch its cluster's box, so such ones keep to themselves.
/// They are the walls and floors, and make the best occluders.
const LONG: f32 = 8.0;
const LONG_CLUSTER: usize = 32;

/// Puts the elements of each cluster side by side, and returns how many indices each cluster has.
///
/// Points end up in vertex order, because they are drawn without their indices. A cloud's are shuffled, so that the
/// first few of a cluster stand for it all.
pub fn arrange(primitive: &mut Primitive, alpha: AlphaMode, cutting: Cutting) -> Vec<usize> {
    let (elements, is_points) = (primitive.element_count(), primitive.topology == Topology::Points);
    let usual = if is_points { POINT_CLUSTER } else { CLUSTER };
    let size = if cutting == Cutting::OnlyIfHuge { HUGE_CLUSTER } else { usual }.max(elements.div_ceil(MAX_CLUSTERS));
    // Blended triangles are drawn in the order that their author chose.
    let is_cut = elements > 4 * size && alpha != AlphaMode::Blend;
    let lengths = if is_cut { reorder(primitive, size) } else { vec![primitive.indices.len()] };
    if is_points {
        let mut random = Rng::with_seed(0);
        let clusters = primitive.indices.chunks_mut(lengths[0].max(1)).filter(|_| elements > POINT_CLUSTER / 2);
        clusters.for_each(|cluster| random.shuffle(cluster));
        *primitive = split::gather(primitive, &primitive.indices, (0..elements as u32).collect());
    }
    lengths
}

fn reorder(primitive: &mut Primitive, size: usize) -> Vec<usize> {
    let (corners, long_from) = (primitive.topology.corners(), LONG * LONG * usual_length_squared(primitive));
    let (mut long, mut short) = (Vec::new(), Vec::with_capacity(primitive.element_count()));
    for (element, id) in primitive.indices.chunks_exact(corners).zip(0..) {
        let position = element.iter().map(|&index| primitive.positions[index as usize]).sum::<Vec3>();
        if length_squared(element, &primitive.positions) > long_from { &mut long } else { &mut short }
            .push(Located { position, id });
    }
    let long_size = LONG_CLUSTER.max(4 * long.len() / MAX_CLUSTERS);

    let (mut indices, mut lengths, mut ids) = (Vec::with_capacity(primitive.indices.len()), Vec::new(), Vec::new());
    for (elements, size) in [(&mut long, long_size), (&mut short, size)] {
        into_groups(elements, size);
        for cluster in elements.chunks(size) {
            ids.clear();
            ids.extend(cluster.iter().map(|element| element.id));
            // The file's order is usually kind to the vertex cache.
            ids.sort_unstable();
            indices.extend(ids.iter().flat_map(|&id| &primitive.indices[id as usize * corners..][..corners]));
            lengths.push(cluster.len() * corners);
        }
    }
    primitive.indices = indices;
    lengths
}

/// Of the longest edge from an element's first corner.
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
