// Surfaces with holes. Close up, the edge is where alpha crosses the cutoff. From afar a pixel holds many holes, and is
// covered as much as its mipmap says.

override SAMPLES: u32 = 0u;

struct CutOut {
    @location(0) color: vec4f,
    @builtin(sample_mask) samples: u32,
}

fn cut_out_coverage(alpha: f32, uvs: vec4f) -> f32 {
    if ALPHA != MASK {
        return 1.0;
    }
    let change = fwidth(alpha);
    let smooth_edge = saturate(0.5 + (alpha - material.alpha_cutoff) / max(change, 1e-6));
    let edge = select(f32(alpha >= material.alpha_cutoff), smooth_edge, (SAMPLES > 1u) & (change > 1e-3));
    let remoteness = saturate(log2(texels_per_pixel(uvs)) - 0.5) * material.holds_coverage;
    return mix(edge, alpha / max(material.base_color.a, 1e-6), remoteness);
}

fn texels_per_pixel(uvs: vec4f) -> f32 {
    let size = select(textureDimensions(base_color_map), textureDimensions(opacity_map), has_map(OPACITY));
    let texel = select(map_uv(BASE_COLOR, uvs), map_uv(OPACITY, uvs), has_map(OPACITY)) * vec2f(size);
    return max(max(length(dpdx(texel)), length(dpdy(texel))), 1.0);
}

// Bayer's ordering of each 4×4 block of pixels, from 0 to 15: neighbours are as unlike as they can be.
fn bayer(pixel: vec2u) -> u32 {
    let mixed = pixel.x ^ pixel.y;
    return ((mixed & 1u) << 3u) | ((pixel.y & 1u) << 2u) | (mixed & 2u) | ((pixel.y & 2u) >> 1u);
}

// Between 0 and 1. Each triangle starts elsewhere in the pattern, so that leaves do not all leave the same gaps.
fn dither(in: Fragment) -> f32 {
    return (f32((bayer(vec2u(in.position.xy)) + u32(in.scale_and_seed.y * 64.0)) & 15u) + 0.5) / 16.0;
}

fn all_or_nothing(in: Fragment, shaded: Shaded) -> vec4f {
    if shaded.coverage < select(0.5, dither(in), ALPHA == MASK) {
        discard;
    }
    return shaded.color;
}

// The device's own alpha-to-coverage would also write that alpha, and so punch holes in a transparent picture.
@fragment
fn cut_out_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> CutOut {
    let shaded = shade(in, side_seen(in, is_front), no_layers());
    let first_few = (1u << u32(4.0 * saturate(shaded.coverage) + dither(in))) - 1u;
    let turned = (first_few | (first_few << 4u)) >> u32(in.scale_and_seed.y * 4.0);
    return CutOut(shaded.color, turned & 15u);
}
