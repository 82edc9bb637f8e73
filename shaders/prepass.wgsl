// Reading the depth prepass, and reconstructing view-space positions from it. It has reverse-Z, so it holds 0 where
// nothing was drawn.

struct Prepass {
    // This is the inverse of `pixel_from_ndc · clip_from_view`, scaled so that the picture is about one unit high at
    // its target.
    view_from_pixel: mat4x4f,
    // This maps a position to the SSAO map's pixels and depth. While the camera moves, that map may be an earlier
    // frame's.
    occlusion_from_world: mat4x4f,
    // A picture pixel's width, as a difference in depth, is x·depth + y.
    pixel_depth: vec2f,
    // These say how many prepass texels span a pixel of the picture, and a pixel of the SSAO map.
    per_pixel: i32,
    per_occlusion_pixel: i32,
    occlusion_strength: f32,
}

@group(0) @binding(6) var<uniform> prepass: Prepass;
@group(0) @binding(11) var prepass_depth: texture_2d<f32>;

fn prepass_size() -> vec2i {
    return vec2i(textureDimensions(prepass_depth));
}

fn depth_at(texel: vec2i) -> f32 {
    return textureLoad(prepass_depth, clamp(texel, vec2i(0), prepass_size() - 1), 0).r;
}

// Returns a homogeneous view-space position.
fn unprojected(texel: vec2i, depth: f32) -> vec4f {
    return prepass.view_from_pixel * vec4f(vec2f(texel) + 0.5, max(depth, 1e-12), 1.0);
}

fn view_position(texel: vec2i, depth: f32) -> vec3f {
    let position = unprojected(texel, depth);
    return position.xyz / position.w;
}

fn pixel_depth(depth: f32) -> f32 {
    return prepass.pixel_depth.x * depth + prepass.pixel_depth.y;
}
