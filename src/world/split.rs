//! Splits a primitive that is too large for one GPU buffer, and extracts parts of primitives.

use crate::scene::{Primitive, Topology};

/// Every device supports a buffer of this size.
const BUFFER_BYTES: usize = 256 << 20;

pub fn to_fit_any_device(primitive: Primitive) -> Vec<Primitive> {
    split_to_fit(primitive, BUFFER_BYTES)
}

pub fn split_to_fit(primitive: Primitive, buffer_bytes: usize) -> Vec<Primitive> {
    let vertex_bytes = primitive.vertex_bytes() / primitive.positions.len().max(1);
    let max_vertices = (buffer_bytes / vertex_bytes.max(1)).min(most_deformed(&primitive, buffer_bytes / 2));
    // Each index of a point becomes a vertex of its own, and a wireframe needs twice a triangle's indices.
    let is_points = primitive.topology == Topology::Points;
    let max_indices = if is_points { max_vertices } else { buffer_bytes / (2 * size_of::<u32>()) };
    if primitive.positions.len() <= max_vertices && primitive.indices.len() <= max_indices {
        return vec![primitive];
    }
    let whole_elements = max_vertices - max_vertices % primitive.topology.corners();
    primitive.indices.chunks(whole_elements).map(|indices| subset(&primitive, indices)).collect()
}

/// Returns how many vertices' joint weights and morph targets fit in `storage_bytes`. The limit for a storage buffer is
/// half of that for other buffers.
fn most_deformed(primitive: &Primitive, storage_bytes: usize) -> usize {
    let too_large = primitive.deformation.as_ref().filter(|deformation| deformation.bytes() > storage_bytes);
    let largest = too_large.and_then(|it| (0..primitive.positions.len()).map(|vertex| it.bytes_of(vertex)).max());
    largest.map_or(usize::MAX, |bytes| (storage_bytes / bytes).max(3))
}

/// Returns a primitive of the elements that `indices` make, with only the vertices that they use.
pub fn subset(primitive: &Primitive, indices: &[u32]) -> Primitive {
    const UNUSED: u32 = u32::MAX;
    let mut renumbered = vec![UNUSED; primitive.positions.len()];
    let mut vertices = Vec::new();
    let renumber = |&old: &u32| {
        let new = &mut renumbered[old as usize];
        if *new == UNUSED {
            *new = vertices.len() as u32;
            vertices.push(old);
        }
        *new
    };
    let indices = indices.iter().map(renumber).collect();
    gather(primitive, &vertices, indices)
}

/// Returns a primitive of the chosen `vertices`, with new `indices` into them.
pub fn gather(primitive: &Primitive, vertices: &[u32], indices: Vec<u32>) -> Primitive {
    fn pick<T: Copy>(attribute: &[T], vertices: &[u32]) -> Vec<T> {
        if attribute.is_empty() { Vec::new() } else { vertices.iter().map(|&i| attribute[i as usize]).collect() }
    }
    Primitive {
        indices,
        positions: pick(&primitive.positions, vertices),
        normals: pick(&primitive.normals, vertices),
        tangents: pick(&primitive.tangents, vertices),
        uvs: primitive.uvs.each_ref().map(|uvs| pick(uvs, vertices)),
        colors: pick(&primitive.colors, vertices),
        deformation: primitive.deformation.as_ref().map(|deformation| Box::new(deformation.pick(vertices))),
        ..*primitive
    }
}
