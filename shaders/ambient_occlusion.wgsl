// How much of the surroundings each pixel sees, from how high the horizon stands about it in the prepass.
//
// The pixels of a 4×4 block each look in other directions, and a blur that is fitted to it leaves no noise.

struct Occlusion {
    depth: f32,
    // Of the 3×3 pixels about it.
    farthest: f32,
    visibility: f32,
}

@group(0) @binding(12) var ambient_occlusion: texture_2d<u32>;

override HAS_AMBIENT_OCCLUSION: bool = false;
override HORIZON_WAYS: u32 = 0u;
override BLURS_DOWN: bool = false;

// As a share of the picture's height, so that it suits a scene of any scale.
const OCCLUSION_RADIUS = 0.35;
const HORIZON_STEPS = 6;
// The sine of a horizon that is too low to count, so that the facets of a smooth surface do not show.
const LOWEST_HORIZON = 0.1;
// Light finds its way into any corner.
const DEEPEST_OCCLUSION = 0.96;

// A pixel of the prepass, in view space.
struct Spot {
    texel: vec2i,
    position: vec3f,
    normal: vec3f,
    // How far off a thing can be and still hide some light.
    reach: f32,
}

@fragment
fn ambient_occlusion_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec2u {
    let texel = vec2i(pixel.xy) * prepass.per_occlusion_pixel;
    let depth = depth_at(texel);
    let middle = unprojected(texel, depth);
    let radius = OCCLUSION_RADIUS * f32(prepass_size().y);
    let reach = radius * length(prepass.view_from_pixel[0].xyz) / middle.w;
    let spot = Spot(texel, middle.xyz / middle.w, normal_from_depth(texel), reach);
    let lean = vec2f(spot.normal.x, -spot.normal.y);

    let order = bayer(vec2u(pixel.xy));
    let turn = 2.0 * PI / f32(HORIZON_WAYS);
    let first_step = (f32((order * 5u) & 15u) + 0.5) / 16.0;
    var way = vec2f(cos(turn * (f32(order) + 0.5) / 16.0), sin(turn * (f32(order) + 0.5) / 16.0));
    var hidden = 0.0;
    for (var count = 0u; count < select(0u, HORIZON_WAYS, depth > 0.0); count++) {
        // Most of a surface's sky lies the way that its normal leans in the picture.
        let share = (1.0 + 0.8 * dot(way, lean)) / f32(HORIZON_WAYS);
        hidden += share * horizon(spot, way, radius, fract(first_step + 0.618034 * f32(count)));
        way = cos(turn) * way + sin(turn) * vec2f(-way.y, way.x);
    }
    return packed(Occlusion(depth, depth, 1.0 - hidden));
}

// The share of the light that is hidden one `way`. What stands far in front hides none, and so has no halo.
fn horizon(spot: Spot, way: vec2f, radius: f32, first_step: f32) -> f32 {
    // The most and the next most. A wall is met at several steps, and a pole at one.
    var hidden = vec2f(0.0);
    // It bends a little, or the few directions would show as streaks.
    var bent = way;
    for (var count = 0; count < HORIZON_STEPS; count++) {
        let along = (f32(count) + first_step) / f32(HORIZON_STEPS);
        bent = 0.993 * bent + 0.118 * vec2f(-bent.y, bent.x);
        let stride = bent * (1.5 + radius * along * along * (0.3 + 0.7 * along));
        let other = clamp(spot.texel + vec2i(round(stride)), vec2i(0), prepass_size() - 1);
        let depth = depth_at(other);
        let offset = (view_position(other, depth) - spot.position) / spot.reach;
        let sine = saturate((dot(spot.normal, unit(offset)) - LOWEST_HORIZON) / (1.0 - LOWEST_HORIZON));
        let nearness = saturate(1.0 - dot(offset, offset));
        let share = select(0.0, sine * (0.5 + 0.5 * sine) * nearness, depth > 0.0);
        hidden = max(hidden, vec2f(share, min(share, hidden.x)));
    }
    return dot(hidden, vec2f(0.5, 0.7));
}

// From the nearer neighbour in depth on each axis, which is the one on the same surface.
fn normal_from_depth(anywhere: vec2i) -> vec3f {
    let texel = max(min(anywhere, prepass_size() - 2), vec2i(1));
    let depth = depth_at(texel);
    return unit(cross(unit(along_surface(texel, depth, vec2i(0, 1))), unit(along_surface(texel, depth, vec2i(1, 0)))));
}

fn along_surface(texel: vec2i, depth: f32, way: vec2i) -> vec3f {
    let slope = gentler(depth_at(texel + way) - depth, depth - depth_at(texel - way));
    // The derivative of xyz / w, but for a positive factor. A difference of two positions would lose digits.
    let position = unprojected(texel, depth);
    let change = prepass.view_from_pixel * vec4f(vec2f(way), slope, 0.0);
    return change.xyz - position.xyz * (change.w / position.w);
}

fn gentler(one: f32, other: f32) -> f32 {
    return select(one, other, abs(other) < abs(one));
}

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

// Along one axis, and only among pixels of one plane. Depth is linear across a plane's picture.
@fragment
fn occlusion_blur_fragment(@builtin(position) position: vec4f) -> @location(0) vec2u {
    let pixel = vec2i(position.xy);
    let way = select(vec2i(1, 0), vec2i(0, 1), BLURS_DOWN);
    let own = occlusion_at(pixel);
    let before = occlusion_at(pixel - way);
    let after = occlusion_at(pixel + way);
    let slope = gentler(own.depth - before.depth, after.depth - own.depth);
    let tolerance = max(8.0 * occlusion_pixel_depth(own.depth) + abs(slope), 1e-30);
    // The weights 1 2 3 4 3 2 1 give each of four interleaved pixels the same say.
    var sums = vec2f(1e-6);
    for (var offset = -3; offset <= select(-4, 3, own.depth > 0.0); offset++) {
        let other = occlusion_at(pixel + offset * way);
        let off_plane = abs(other.depth - own.depth - slope * f32(offset));
        sums += f32(4 - abs(offset)) * saturate(2.0 - 2.0 * off_plane / tolerance) * vec2f(other.visibility, 1.0);
    }
    return packed(Occlusion(own.depth, min(own.farthest, min(before.farthest, after.farthest)), sums.x / sums.y));
}

// At a smoothed edge a pixel holds two surfaces, and the prepass only one. The other is found among its neighbours.
fn ambient_at(position: vec3f) -> Ambient {
    if !HAS_AMBIENT_OCCLUSION || PART > SOLID || TOPOLOGY != TRIANGLES {
        return Ambient(1.0, false);
    }
    let projected = prepass.occlusion_from_world * vec4f(position, 1.0);
    let at = projected.xyz / max(projected.w, 1e-30);
    let pixel = vec2i(floor(at.xy));
    let tolerance = 2.0 * occlusion_pixel_depth(saturate(at.z)) + fwidth(at.z);
    var best = occlusion_at(pixel);
    let is_hidden = at.z + 2.0 * tolerance < best.farthest;
    var way = vec2i(1, 0);
    for (var turn = 0; (turn < 4) & !is_hidden & (abs(best.depth - at.z) > tolerance); turn++) {
        let other = occlusion_at(pixel + way);
        if abs(other.depth - at.z) < abs(best.depth - at.z) {
            best = other;
        }
        way = vec2i(-way.y, way.x);
    }
    let strength = DEEPEST_OCCLUSION * prepass.occlusion_strength;
    return Ambient(mix(1.0, pow(max(best.visibility, 1e-3), stage().occlusion_power), strength), is_hidden);
}

// What hides the surroundings is lit too, and is taken to be of the same stuff. Only a perfect mirror gives all back.
fn with_bounces(visibility: f32, brdf: Brdf) -> vec3f {
    if !HAS_AMBIENT_OCCLUSION {
        return vec3f(visibility);
    }
    let mirrored = brdf.head_on * brdf.head_on;
    let returned = min(0.1 * brdf.diffuse + mirrored * mirrored, vec3f(1.0));
    let seen = max(visibility, 0.01);
    return seen / (1.0 - returned * (1.0 - seen));
}
