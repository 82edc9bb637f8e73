// What shading needs to know of the view. Directions are in the world.

struct Environment {
    up: vec3f,
    far_depth: f32,
    // To the middle of the picture, on a sky one unit away.
    sky_middle: vec3f,
    // 1 where sight lines meet at the eye, and 0 where they are parallel.
    perspective: f32,
    gaze: vec3f,
    haze_start: f32,
    // From there to its right and top edges.
    sky_right: vec3f,
    haze_per_unit: f32,
    sky_up: vec3f,
    // The pixels between neighbouring points of a point cloud, where w is 1.
    point_spacing: f32,
    flat_color: vec3f,
    is_flat: f32,
    sky_color: vec3f,
    // A pixel's width, where w is 1.
    pixel_size: f32,
    haze_color: vec3f,
    viewport: vec2f,
}

@group(0) @binding(1) var<uniform> environment: Environment;

// The sine of a direction's angle above the horizon.
fn elevation(direction: vec3f) -> f32 {
    return dot(direction, environment.up);
}

// The target encodes sRGB, so this is what to write for it to store `encoded`.
fn linear_from_srgb(encoded: vec3f) -> vec3f {
    return select(pow((encoded + 0.055) / 1.055, vec3f(2.4)), encoded / 12.92, encoded <= vec3f(0.04045));
}
