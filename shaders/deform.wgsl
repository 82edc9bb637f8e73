// Morph targets and linear blend skinning, which move a vertex before `world_from_model` does:
//
//   model ─+ Σ weight · displacement→ morphed ─Σ weight · joint→ skinned ─world_from_model→ world
//
// A mesh is stored once. Each instance says where its own joints and weights begin.

// #import mesh

struct Deformed {
    @location(9) first_joint: u32,
    @location(10) first_weight: u32,
    // Each pair is the start and the end of this vertex's entries in an array below.
    @location(11) influences: vec2u,
    @location(12) displacements: vec2u,
}

struct Influence {
    joint: u32,
    weight: f32,
}

struct Displacement {
    position: vec3f,
    morph_target: u32,
    normal: vec3f,
    tangent: vec3f,
}

@group(2) @binding(0) var<storage> influences: array<Influence>;
@group(2) @binding(1) var<storage> displacements: array<Displacement>;
// Each holds the rows of `world_from_joint · joint_from_mesh`, measured from near the figure. `world_from_model` adds
// the rest.
@group(2) @binding(2) var<storage> joints: array<mat3x4f>;
@group(2) @binding(3) var<storage> morph_weights: array<f32>;

@vertex
fn deformed_mesh_vertex(in: Vertex, deformed: Deformed, @builtin(vertex_index) index: u32) -> Fragment {
    return transform_vertex(skinned(morphed(in, deformed), deformed), index);
}

fn morphed(in: Vertex, deformed: Deformed) -> Vertex {
    var out = in;
    for (var at = deformed.displacements.x; at < deformed.displacements.y; at++) {
        let weight = morph_weights[deformed.first_weight + displacements[at].morph_target];
        out.position += weight * displacements[at].position;
        out.normal += weight * displacements[at].normal;
        out.tangent += vec4f(weight * displacements[at].tangent, 0.0);
    }
    return out;
}

// The blended joint joins the model matrix, so that normals and tangents follow it as they do any other.
fn skinned(in: Vertex, deformed: Deformed) -> Vertex {
    let is_loose = f32(deformed.influences.x == deformed.influences.y);
    var rows = mat3x4f(vec4f(is_loose, 0.0, 0.0, 0.0), vec4f(0.0, is_loose, 0.0, 0.0), vec4f(0.0, 0.0, is_loose, 0.0));
    for (var at = deformed.influences.x; at < deformed.influences.y; at++) {
        rows += joints[deformed.first_joint + influences[at].joint] * influences[at].weight;
    }
    let transposed = mat4x4f(rows[0], rows[1], rows[2], vec4f(0.0, 0.0, 0.0, 1.0));
    var out = in;
    out.world_x = transposed * in.world_x;
    out.world_y = transposed * in.world_y;
    out.world_z = transposed * in.world_z;
    return out;
}
