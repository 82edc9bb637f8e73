// Alpha masking (alpha testing) that preserves coverage. Close up, the edge is where alpha crosses the cutoff. From
// afar a pixel holds many holes, and is covered as much as its mipmap says.

// #import common
// #import material
// #import mesh

override SAMPLES: u32 = 0u;

fn alpha_mask_coverage(alpha: f32, uvs: vec4f) -> f32 {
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

// Returns an ordered-dither threshold between 0 and 1. Each triangle starts elsewhere in the pattern, so that leaves do
// not all leave the same gaps.
fn dither(in: Fragment) -> f32 {
    return (f32((bayer(vec2u(in.position.xy)) + u32(in.scale_and_seed.y * 64.0)) & 15u) + 0.5) / 16.0;
}
