// Shadow map previews for the inspector.

// #import fullscreen
// #import shadows

// Draws the maps side by side. They are bound for comparing only, so a depth is found by bisection.
@fragment
fn shadow_preview_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    const SIDE = 256.0;
    let cascade = shadows.cascades[u32(pixel.x / SIDE)];
    let span = min(1.25 * cascade.texel_depth * shadows.texels, 1.0);
    var depth = 0.0;
    for (var stride = 0.5; stride > 0.003; stride *= 0.5) {
        let trial = (depth + stride) * span;
        let is_nearer = textureSampleCompareLevel(shadow_maps, shadow_sampler, fract(pixel.xy / SIDE), cascade.layer, trial);
        depth += stride * f32(is_nearer < 0.5);
    }
    return vec4f(vec3f(depth), 1.0);
}
