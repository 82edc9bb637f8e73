// Per-view uniforms: what shading needs to know about the view and the sun. Directions are in world space.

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

struct Light {
    to_sun: vec3f,
    exposure: f32,
    // The level direction that the built-in surroundings face, which is the sun's.
    stage_front: vec3f,
    // The level axes that the environment map's middle and its right quarter lie on.
    map_x: vec3f,
    map_z: vec3f,
}

@group(0) @binding(1) var<uniform> environment: Environment;
@group(0) @binding(3) var<uniform> light: Light;
// What an earlier pass has drawn. For glass, it is the picture without the glass that bends or blurs it, with mipmaps.
@group(0) @binding(13) var earlier_picture: texture_2d<f32>;
@group(0) @binding(14) var picture_sampler: sampler;

// A draft leaves out the finer terms.
override IS_FULL_QUALITY: bool = false;

// The sine of a direction's angle above the horizon.
fn elevation(direction: vec3f) -> f32 {
    return dot(direction, environment.up);
}
