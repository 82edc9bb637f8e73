// The space morph, which shows a frozen camera's transforms from outside. `camera` is then the observer's, and the
// scene is taken part of the way down the frozen camera's chain of spaces before the observer sees it. World positions
// are measured from the observer's render origin.

// #import spaces

struct SpaceMorph {
    // This matrix is projective: beyond view space, it applies the frozen camera's perspective.
    shown_from_world: mat4x4f,
    // This maps to the frozen camera's clip space, always with depth 1 at near and 0 at far, where floats are finest.
    frozen_from_world: mat4x4f,
    // These are the frozen frustum's corners in the world: the near four, then the far four.
    corners: array<vec4f, 8>,
    // At 0 everything is kept, and at 1 only what the frozen camera does not clip.
    clipping: f32,
    // This is not zero once the scene is a flat picture, and has no depth of its own to be ordered by.
    flat_depth_scale: f32,
    ghost_opacity: f32,
    // This is what the frozen camera's own depth buffer holds at its near plane: 0, or 1 with reverse-Z.
    depth_at_near: f32,
}

@group(0) @binding(2) var<uniform> morph: SpaceMorph;

override OBSERVED: bool = false;

fn clip_position(world: vec4f) -> vec4f {
    if !OBSERVED {
        return project(world);
    }
    var position = project(morph.shown_from_world * world);
    let flat_depth = morph.flat_depth_scale * (morph.frozen_from_world * world).z;
    position.z = select(position.z, flat_depth, morph.flat_depth_scale != 0.0);
    return position;
}

// The perspective divide throws what is behind the frozen eye to the far side of infinity, so that must be clipped, as
// a GPU does.
fn is_clipped_by_frozen(world: vec3f) -> bool {
    let clip = morph.frozen_from_world * vec4f(world, 1.0);
    let is_beside = max(abs(clip.x), abs(clip.y)) * morph.clipping > clip.w;
    return (morph.clipping > 0.0) & (is_beside | (clip.z < 0.0) | (clip.z > clip.w));
}

fn frozen_depth(world: vec3f) -> f32 {
    let clip = morph.frozen_from_world * vec4f(world, 1.0);
    return mix(1.0 - morph.depth_at_near, morph.depth_at_near, saturate(clip.z / clip.w));
}
