// FXAA, Lottes's fast approximate anti-aliasing. A jagged edge is a staircase. A pixel finds the two ends of its step,
// and takes as much of the colour across the edge as a straight line between them would leave it.

// #import fullscreen
// #import view

// An edge needs at least this contrast in luma: x in the dark, and y as a share of the brighter side.
const LEAST_CONTRAST = vec2f(0.03, 0.1);
const MOST_STRIDES = 9;

fn earlier_color(pixel: vec2f) -> vec4f {
    return textureSampleLevel(earlier_picture, picture_sampler, pixel / vec2f(textureDimensions(earlier_picture)), 0.0);
}

fn luma(color: vec4f) -> f32 {
    return sqrt(dot(color.rgb, vec3f(0.3, 0.59, 0.11)));
}

fn luma_beside(pixel: vec2f, x: i32, y: i32) -> f32 {
    let last = vec2i(textureDimensions(earlier_picture)) - 1;
    return luma(textureLoad(earlier_picture, clamp(vec2i(pixel) + vec2i(x, y), vec2i(0), last), 0));
}

@fragment
fn fxaa_fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let pixel = position.xy;
    let own = luma_beside(pixel, 0, 0);
    let sides = vec4f(
        luma_beside(pixel, -1, 0), luma_beside(pixel, 1, 0), luma_beside(pixel, 0, -1), luma_beside(pixel, 0, 1),
    );
    let rises = sides - own;
    let is_level = abs(rises.z) + abs(rises.w) >= abs(rises.x) + abs(rises.y);
    let pair = select(rises.xy, rises.zw, is_level);
    let is_forward = abs(pair.y) >= abs(pair.x);
    let rise = select(pair.x, pair.y, is_forward);
    let across = select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), is_level) * select(-1.0, 1.0, is_forward);
    let is_edge = abs(rise) > max(LEAST_CONTRAST.x, LEAST_CONTRAST.y * max(own, own + rise));

    let on_step = share_across(pixel + 0.5 * across, across.yx, own + 0.5 * rise, rise, select(0, MOST_STRIDES, is_edge));
    // A speck has no step to follow.
    let speck = saturate(abs(dot(rises, vec4f(0.25))) / max(abs(rise), 1e-3));
    return earlier_color(pixel + across * select(0.0, max(on_step, 0.4 * speck * speck), is_edge));
}

// Walks both ways along the edge from `start`, whose luma is `level`, until that changes.
fn share_across(start: vec2f, along: vec2f, level: f32, rise: f32, strides: i32) -> f32 {
    var distances = vec2f(0.0);
    var changes = vec2f(0.0);
    for (var stride = 0; (stride < strides) & any(abs(changes) < vec2f(0.25)); stride++) {
        distances += select(vec2f(0.0), vec2f(max(f32(stride) - 2.0, 1.0)), abs(changes) < vec2f(0.25));
        let ends = vec2f(luma(earlier_color(start - distances.x * along)), luma(earlier_color(start + distances.y * along)));
        changes = (ends - level) / rise;
    }
    // Only at the end where the other side's colour takes over does the line cut into this pixel.
    let is_cut = select(changes.y, changes.x, distances.x < distances.y) > 0.0;
    return select(0.0, 0.5 - (min(distances.x, distances.y) - 0.5) / max(distances.x + distances.y - 1.0, 1.0), is_cut);
}
