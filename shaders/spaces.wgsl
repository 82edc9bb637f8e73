// The camera's transforms, with camera-relative rendering. A vertex passes through these spaces:
//
//   model ─world_from_model→ world ─view_from_world→ view ─clip_from_view→ clip ─wgpu_from_clip→ wgpu's clip
//
// A float is only good to 8 mm at 100 km, so no vertex is ever given its absolute position. `world_from_model` is
// measured from the render origin, a point on the gaze just before the eye, and the CPU subtracts that in 64 bits.

// #import common

struct Camera {
    view_from_world: mat4x4f,
    // This is the true projection of the chosen convention: in Vulkan's, Y is down and depth runs from 0 to 1.
    clip_from_view: mat4x4f,
    // wgpu wants Y up, depth from 0 to 1 and a positive w, on every backend. For Vulkan's convention this negates y.
    wgpu_from_clip: mat4x4f,
    anchor_distance: f32,
}

@group(0) @binding(0) var<uniform> camera: Camera;

// Takes a camera-relative position to clip space. An offset from the render origin is a direction, which
// `view_from_world` only rotates. The origin itself is `anchor_distance` straight ahead of the eye.
fn project(from_origin: vec4f) -> vec4f {
    let origin = vec4f(0.0, 0.0, -camera.anchor_distance, 1.0);
    let view = camera.view_from_world * vec4f(from_origin.xyz, 0.0) + origin * from_origin.w;
    let clip = camera.clip_from_view * view;
    return camera.wgpu_from_clip * clip;
}

// Normals take the inverse transpose. The cofactors are that times the determinant, whose sign a mirror turns over.
fn transform_normal(to_from: mat4x3f, normal: vec3f) -> vec3f {
    let scale = 1.0 / largest(abs(to_from[0]) + abs(to_from[1]) + abs(to_from[2]));
    let x = to_from[0] * scale;
    let y = to_from[1] * scale;
    let z = to_from[2] * scale;
    let cofactors = mat3x3f(cross(y, z), cross(z, x), cross(x, y));
    return unit(cofactors * normal) * select(1.0, -1.0, dot(x, cofactors[0]) < 0.0);
}

// A tangent lies in the surface, so it takes the matrix itself. A mirror turns over the handedness in its w.
fn transform_tangent(to_from: mat4x3f, tangent: vec4f) -> vec4f {
    let handedness = dot(unit(to_from[0]), cross(unit(to_from[1]), unit(to_from[2]))) * tangent.w;
    return vec4f(unit(to_from * vec4f(tangent.xyz, 0.0)), handedness);
}
