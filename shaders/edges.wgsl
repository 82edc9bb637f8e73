// Screen-space edge detection: finds outlines and creases in the depth prepass. The prepass then has twice the
// picture's resolution, which anti-aliases them.

// #import common
// #import fullscreen
// #import prepass

// These are the cosines of the least angle between two faces that makes a crease, and of the angle at which it is drawn
// in full.
const CREASE_COSINES = vec2f(0.88, 0.8);
// A step in depth of more than this many pixel widths is an outline.
const LEAST_STEP = 5.0;
const EDGE_COLOR = vec4f(0.004, 0.005, 0.008, 0.92);

@fragment
fn edges_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let corner = vec2i(pixel.xy) * prepass.per_pixel;
    var coverage = 0.0;
    for (var quarter = 0; quarter < 4; quarter++) {
        coverage += edge_at(corner + vec2i(quarter & 1, quarter >> 1u) * (prepass.per_pixel - 1)) / 4.0;
    }
    return vec4f(EDGE_COLOR.rgb, EDGE_COLOR.a * saturate(1.1 * coverage));
}

// A texel and four that are two away make four triangles. On a smooth surface opposite ones face the same way.
fn edge_at(anywhere: vec2i) -> f32 {
    let texel = max(min(anywhere, prepass_size() - 3), vec2i(2));
    let depth = depth_at(texel);
    let depths = vec4f(
        depth_at(texel + vec2i(2, 0)), depth_at(texel + vec2i(0, 2)),
        depth_at(texel - vec2i(2, 0)), depth_at(texel - vec2i(0, 2)),
    );
    let middle = view_position(texel, depth);
    let right = unit(view_position(texel + vec2i(2, 0), depths.x) - middle);
    let down = unit(view_position(texel + vec2i(0, 2), depths.y) - middle);
    let left = unit(view_position(texel - vec2i(2, 0), depths.z) - middle);
    let up = unit(view_position(texel - vec2i(0, 2), depths.w) - middle);
    let cosine = min(
        dot(unit(cross(right, down)), unit(cross(left, up))), dot(unit(cross(down, left)), unit(cross(up, right))),
    );
    let crease = saturate((CREASE_COSINES.x - cosine) / (CREASE_COSINES.x - CREASE_COSINES.y));
    // Where one surface passes before another, both can be edge on, and so alike.
    let rises = abs(depths - depth);
    let steps = abs(rises.xy - rises.zw) - 2.0 * min(rises.xy, rises.zw);
    let is_outline = any(steps > vec2f(LEAST_STEP * pixel_depth(depth)))
        | any((depths > vec4f(0.0)) != vec4<bool>(depth > 0.0));
    return select(select(0.0, crease, depth > 0.0), 1.0, is_outline);
}
