// The spaces that a vertex passes through:
//
//   model ─world_from_model→ world ─view_from_world→ view ─clip_from_view→ clip ─wgpu_from_clip→ wgpu's clip
//
// "World" here is measured from the scene's local origin, which is zero unless the file is far from zero.
//
// A float is only good to 8 mm at 100 km, so no vertex is ever given its place in the world. It is measured from the
// anchor, a point on the gaze just before the eye. The two large translations cancel first, where nothing is lost.

struct Camera {
    view_from_world: mat4x4f,
    // The true projection of the chosen convention: in Vulkan's, Y is down and depth runs from 0 to 1.
    clip_from_view: mat4x4f,
    // wgpu wants Y up, depth from 0 to 1 and a positive w, on every backend. For Vulkan's convention this negates y.
    wgpu_from_clip: mat4x4f,
    anchor: vec3f,
    anchor_distance: f32,
    // What a float could not hold of `anchor`.
    anchor_remainder: vec3f,
}

@group(0) @binding(0) var<uniform> camera: Camera;
// One matrix for each node of the scene.
@group(0) @binding(1) var<storage, read> world_from_model: array<mat4x4f>;
// What a float could not hold of each one's translation.
@group(0) @binding(4) var<storage, read> translation_remainder: array<vec4f>;

fn measure_from_anchor(node: u32, position: vec3f) -> vec3f {
    let to_world = world_from_model[node];
    let offset = (to_world[3].xyz - camera.anchor) + (translation_remainder[node].xyz - camera.anchor_remainder);
    return (to_world * vec4f(position, 0.0)).xyz + offset;
}

// An offset is a direction, which `view_from_world` only turns. The anchor itself is straight ahead.
fn project(from_anchor: vec4f) -> vec4f {
    let anchor = vec4f(0.0, 0.0, -camera.anchor_distance, 1.0);
    let view = camera.view_from_world * vec4f(from_anchor.xyz, 0.0) + anchor * from_anchor.w;
    let clip = camera.clip_from_view * view;
    return camera.wgpu_from_clip * clip;
}

// Normals take the inverse transpose. The cofactors are that times the determinant, whose sign a mirror turns over.
fn carry_normal(to_from: mat4x4f, normal: vec3f) -> vec3f {
    let scale = 1.0 / largest(abs(to_from[0].xyz) + abs(to_from[1].xyz) + abs(to_from[2].xyz));
    let x = to_from[0].xyz * scale;
    let y = to_from[1].xyz * scale;
    let z = to_from[2].xyz * scale;
    let cofactors = mat3x3f(cross(y, z), cross(z, x), cross(x, y));
    return unit(cofactors * normal) * select(1.0, -1.0, dot(x, cofactors[0]) < 0.0);
}

// Like `normalize`, but zero stays zero.
fn unit(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}

fn largest(sizes: vec3f) -> f32 {
    return max(max(sizes.x, sizes.y), max(sizes.z, 1e-36));
}
