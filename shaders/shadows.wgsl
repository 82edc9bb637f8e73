// Cascaded shadow maps (CSM), with PCF shadow filtering. Each cascade is an orthographic camera with reverse-Z that
// looks along the sunlight, and its map is that camera's depth buffer.

// #import mesh
// #import ssao_map
// #import view

struct Cascade {
    // This maps a position to the shadow map's texels and depth.
    map_from_world: mat4x4f,
    // Toward the end of its slice, a cascade fades into the next by `fade_rate` for each unit of distance.
    end: f32,
    fade_rate: f32,
    // These give a texel's width in the world, and as a difference in depth.
    texel_size: f32,
    texel_depth: f32,
    layer: u32,
}

struct Shadows {
    cascades: array<Cascade, 4>,
    // Slices are measured from this plane, which passes through the camera's eye.
    eye_plane: vec4f,
    // `right` and `down` are the maps' axes in the world.
    right: vec3f,
    count: u32,
    down: vec3f,
    texels: f32,
}

struct Sunlight {
    share: f32,
    // The tint is white, or the cascade's debug colour.
    tint: vec3f,
}

@group(0) @binding(5) var<uniform> shadows: Shadows;
@group(0) @binding(9) var shadow_maps: texture_depth_2d_array;
@group(0) @binding(10) var shadow_sampler: sampler_comparison;

// The PCF filter has this many bilinear comparisons along each side: 3, 2, or 0 for no shadows.
override SHADOW_TAPS: u32 = 0u;
override TINTS_CASCADES: bool = false;

// These are the colours that the inspector gives the cascades.
fn cascade_tints() -> mat4x3f {
    return mat4x3f(1.0, 0.3, 0.25, 0.3, 0.9, 0.3, 0.25, 0.5, 1.0, 0.85, 0.35, 0.95);
}

// These shadow biases are in texels: the most that a point is moved off its surface and out of a corner, and how far
// every point is moved toward the sun.
const NORMAL_OFFSET = 1.5;
const CORNER_OFFSET = 2.0;
const DEPTH_OFFSET = 0.5;
const STEEPEST = 8.0;

fn sunlight(position: vec3f, to_eye: vec3f, side: Side, ambient: Ambient) -> Sunlight {
    if SHADOW_TAPS == 0u {
        return Sunlight(1.0, vec3f(1.0));
    }
    let distance = dot(vec4f(position, 1.0), shadows.eye_plane);
    let ends = vec4f(shadows.cascades[0].end, shadows.cascades[1].end, shadows.cascades[2].end, shadows.cascades[3].end);
    let in_corner = saturate(3.0 * (1.0 - ambient.visibility) - 1.5);
    let slope = depth_slope(side.facet) * (1.0 - in_corner);
    let taps = select(SHADOW_TAPS, 1u, ambient.is_hidden);
    let lift = lift_off_surface(side, to_eye, in_corner);
    // A multisampled pixel is shaded at its centre, which can be beyond the wall.
    let inside = position + to_eye * (in_corner * length(fwidth(position)));
    var sun = Sunlight(1.0, vec3f(1.0));
    // One cascade has all the weight, except where it fades into the next.
    var remaining = 1.0;
    for (var index = u32(dot(step(ends, vec4f(distance)), vec4f(1.0))); (index < shadows.count) & (remaining > 0.0); index++) {
        let cascade = shadows.cascades[index];
        let at = (cascade.map_from_world * vec4f(inside + lift * cascade.texel_size, 1.0)).xyz;
        let weight = remaining * saturate((cascade.end - distance) * cascade.fade_rate) * within_map(at);
        sun.share -= weight * (1.0 - pcf_filter(at, slope, cascade, taps));
        if TINTS_CASCADES {
            sun.tint -= weight * (1.0 - cascade_tints() * vec4f(vec4u(index) == vec4u(0u, 1u, 2u, 3u)));
        }
        remaining -= weight;
    }
    sun.share = mix(sun.share, smoothstep(0.5, 1.0, sun.share), in_corner);
    return sun;
}

// Returns the normal-offset bias, in texels. Without it, a curved surface's facets would shadow each other. In a corner
// the filter would reach past the wall into the sun, and the direction of the eye is sure to be on the right side of
// that wall. Elsewhere an offset would only move the shadow's edge.
fn lift_off_surface(side: Side, to_eye: vec3f, in_corner: f32) -> vec3f {
    let normal = side.front_normal * side.sign;
    let on_curve = saturate(150.0 * (1.0 - dot(normal, side.facet)));
    return NORMAL_OFFSET * max(on_curve, in_corner) * normal + CORNER_OFFSET * in_corner * to_eye;
}

// Returns the receiver-plane depth bias: how far a surface comes toward the sun for each step across a map.
fn depth_slope(normal: vec3f) -> vec2f {
    let facing = dot(normal, light.to_sun);
    let tilt = vec2f(dot(normal, shadows.right), dot(normal, shadows.down)) * sign(facing);
    return -tilt / max(abs(facing), 1.0 / STEEPEST);
}

// Fades shadows out at a map's edge. A map holds all of its slice. An observer sees more, and a map that is still to be
// redrawn holds less.
fn within_map(at: vec3f) -> f32 {
    let from_edge = min(at.xy, shadows.texels - at.xy);
    return saturate((min(from_edge.x, from_edge.y) - 4.0) / 8.0) * f32(at.z > 0.0);
}

// Percentage-closer filtering (PCF) uses the weights 1 3 4 3 1 or 1 2 1 along each axis. Shifted by a fraction of a
// texel, they fall on six texels or four, and each pair of those is one bilinear comparison.
fn pcf_filter(at: vec3f, slope: vec2f, cascade: Cascade, taps: u32) -> f32 {
    let corner = floor(at.xy - 0.5) + 0.5;
    let across = pcf_taps(at.x - corner.x);
    var rows = pcf_taps(at.y - corner.y);
    var sums = vec2f(0.0);
    for (var y = 0u; y < taps; y++) {
        var columns = across;
        for (var x = 0u; x < taps; x++) {
            let tap = corner + vec2f(columns[0].x, rows[0].x);
            let depth = at.z + cascade.texel_depth * (DEPTH_OFFSET + max(dot(tap - at.xy, slope), 0.0));
            let is_lit = textureSampleCompareLevel(shadow_maps, shadow_sampler, tap / shadows.texels, cascade.layer, depth);
            sums += columns[1].x * rows[1].x * vec2f(is_lit, 1.0);
            columns = mat2x3f(columns[0].yzx, columns[1].yzx);
        }
        rows = mat2x3f(rows[0].yzx, rows[1].yzx);
    }
    return sums.x / sums.y;
}

// Returns the taps' offsets in column 0, and their weights in column 1.
fn pcf_taps(fraction: f32) -> mat2x3f {
    if SHADOW_TAPS == 3u {
        let second = mix(vec3f(3.0, 3.0, 0.0), vec3f(1.0, 4.0, 1.0), fraction);
        let both = second + mix(vec3f(1.0, 4.0, 1.0), vec3f(0.0, 3.0, 3.0), fraction);
        return mat2x3f(vec3f(-2.0, 0.0, 2.0) + second / both, both);
    }
    let second = mix(vec2f(2.0, 0.0), vec2f(1.0, 1.0), fraction);
    let both = second + mix(vec2f(1.0, 1.0), vec2f(0.0, 2.0), fraction);
    return mat2x3f(vec3f(vec2f(-1.0, 1.0) + second / both, 0.0), vec3f(both, 0.0));
}
