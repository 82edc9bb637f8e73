// The SSAO map's format. `ssao.wgsl` writes the map, and `effects.wgsl` applies it.

// #import prepass

struct Occlusion {
    depth: f32,
    // This is the farthest depth among the 3×3 pixels around this one.
    farthest: f32,
    visibility: f32,
}

// What the SSAO map says about a fragment.
struct Ambient {
    visibility: f32,
    // A hidden fragment will fail the depth test, unless it shows through a slit.
    is_hidden: bool,
}

@group(0) @binding(12) var ambient_occlusion: texture_2d<u32>;

// Visibility takes the last byte of the farthest depth.
fn packed(it: Occlusion) -> vec2u {
    return vec2u(bitcast<u32>(it.depth), (bitcast<u32>(it.farthest) & ~255u) | u32(255.0 * saturate(it.visibility) + 0.5));
}

fn occlusion_at(pixel: vec2i) -> Occlusion {
    let last = vec2i(textureDimensions(ambient_occlusion)) - 1;
    let bits = textureLoad(ambient_occlusion, clamp(pixel, vec2i(0), last), 0).xy;
    return Occlusion(bitcast<f32>(bits.x), bitcast<f32>(bits.y & ~255u), f32(bits.y & 255u) / 255.0);
}

fn occlusion_pixel_depth(depth: f32) -> f32 {
    return pixel_depth(depth) * f32(prepass.per_occlusion_pixel) / f32(prepass.per_pixel);
}
