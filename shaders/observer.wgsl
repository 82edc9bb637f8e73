// The view from outside a frozen camera. `camera` is then the observer's, and the scene is carried part of the way
// down the frozen camera's chain before the observer sees it. "World" is measured from the observer's anchor.

struct SpaceMorph {
    // Projective: past view space, it squishes.
    shown_from_world: mat4x4f,
    // To the frozen camera's clip space, always with depth 1 at near and 0 at far, where floats are finest.
    frozen_from_world: mat4x4f,
    // Of the frozen frustum, in the world: near then far.
    corners: array<vec4f, 8>,
    // 0 keeps everything; 1 keeps only what the frozen camera does not clip.
    clipping: f32,
    // Not zero once the scene is a flat picture, and has no depth of its own to be ordered by.
    flat_depth_scale: f32,
    ghost_opacity: f32,
    // What the frozen camera's own depth buffer holds at its near plane: 0, or 1 with reverse-Z.
    depth_at_near: f32,
}

@group(0) @binding(2) var<uniform> morph: SpaceMorph;

override OBSERVED: bool = false;

fn place(world: vec4f) -> vec4f {
    if !OBSERVED {
        return project(world);
    }
    var position = project(morph.shown_from_world * world);
    let flat_depth = morph.flat_depth_scale * (morph.frozen_from_world * world).z;
    position.z = select(position.z, flat_depth, morph.flat_depth_scale != 0.0);
    return position;
}

// The squish throws what is behind the frozen eye to the far side of infinity, so it must be cut away, as a GPU does.
fn is_clipped_by_frozen(world: vec3f) -> bool {
    let clip = morph.frozen_from_world * vec4f(world, 1.0);
    let is_beside = max(abs(clip.x), abs(clip.y)) * morph.clipping > clip.w;
    return (morph.clipping > 0.0) & (is_beside | (clip.z < 0.0) | (clip.z > clip.w));
}

fn frozen_depth(world: vec3f) -> f32 {
    let clip = morph.frozen_from_world * vec4f(world, 1.0);
    return mix(1.0 - morph.depth_at_near, morph.depth_at_near, saturate(clip.z / clip.w));
}

// The frustum's six faces, as glass.
@vertex
fn frustum_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    var faces = array(
        vec4u(0, 1, 2, 3), vec4u(4, 5, 6, 7), vec4u(0, 1, 5, 4), vec4u(1, 2, 6, 5), vec4u(2, 3, 7, 6), vec4u(3, 0, 4, 7),
    );
    var two_triangles = array(0u, 1u, 2u, 0u, 2u, 3u);
    return place(morph.corners[faces[index / 6u][two_triangles[index % 6u]]]);
}

@fragment
fn frustum_fragment() -> @location(0) vec4f {
    return vec4f(1.0, 0.62, 0.16, select(0.025, 0.0, morph.flat_depth_scale != 0.0));
}
