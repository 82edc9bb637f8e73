// Per-view uniforms: what shading needs to know about the view and the sun. Directions are in world space.

struct Environment {
    up: vec3f,
    far_depth: f32,
    // This points to the middle of the picture, on a sky one unit away.
    sky_middle: vec3f,
    // This is 1 for a perspective camera, and 0 for an orthographic one.
    perspective: f32,
    gaze: vec3f,
    haze_start: f32,
    // `sky_right` and `sky_up` run from `sky_middle` to the picture's right and top edges.
    sky_right: vec3f,
    haze_per_unit: f32,
    sky_up: vec3f,
    // This is the number of pixels between neighbouring points of a point cloud, where w is 1.
    point_spacing: f32,
    flat_color: vec3f,
    is_flat: f32,
    sky_color: vec3f,
    // This is a pixel's width in the world, where w is 1.
    pixel_size: f32,
    haze_color: vec3f,
    viewport: vec2f,
}

struct Light {
    to_sun: vec3f,
    exposure: f32,
    // The built-in IBL faces this horizontal direction, which is toward the sun.
    stage_front: vec3f,
    // The environment map's middle and its right quarter lie on these horizontal axes.
    map_x: vec3f,
    map_z: vec3f,
}

@group(0) @binding(1) var<uniform> environment: Environment;
@group(0) @binding(3) var<uniform> light: Light;
// This is the input of FXAA and of downsampling. For glass, it is the transmission pass's picture, with mipmaps.
@group(0) @binding(13) var earlier_picture: texture_2d<f32>;
@group(0) @binding(14) var picture_sampler: sampler;

// Draft quality leaves out the finer lighting terms.
override IS_FULL_QUALITY: bool = false;

// Returns the sine of a direction's angle above the horizon.
fn elevation(direction: vec3f) -> f32 {
    return dot(direction, environment.up);
}
