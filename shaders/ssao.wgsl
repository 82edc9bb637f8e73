// Screen-space ambient occlusion (SSAO), horizon-based. It finds how much ambient light reaches each pixel from how
// high the horizon stands around it in the depth prepass.
//
// The pixels of a 4×4 block each search in different directions, and a bilateral blur of that size removes the noise.

// #import common
// #import fullscreen
// #import prepass
// #import ssao_map

override HORIZON_DIRECTIONS: u32 = 0u;
override BLURS_DOWN: bool = false;

// The search radius is a share of the picture's height, so that it suits a scene of any scale.
const OCCLUSION_RADIUS = 0.35;
const HORIZON_STEPS = 6;
// This is the sine of a horizon that is too low to count, so that the facets of a smooth surface do not show.
const LOWEST_HORIZON = 0.1;

// A pixel of the prepass, in view space.
struct SurfacePoint {
    texel: vec2i,
    position: vec3f,
    normal: vec3f,
    // An occluder farther away than this hides no light.
    reach: f32,
}

@fragment
fn ssao_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec2u {
    let texel = vec2i(pixel.xy) * prepass.per_occlusion_pixel;
    let depth = depth_at(texel);
    let middle = unprojected(texel, depth);
    let radius = OCCLUSION_RADIUS * f32(prepass_size().y);
    let reach = radius * length(prepass.view_from_pixel[0].xyz) / middle.w;
    let point = SurfacePoint(texel, middle.xyz / middle.w, normal_from_depth(texel), reach);
    let lean = vec2f(point.normal.x, -point.normal.y);

    let order = bayer(vec2u(pixel.xy));
    let turn = 2.0 * PI / f32(HORIZON_DIRECTIONS);
    let first_step = (f32((order * 5u) & 15u) + 0.5) / 16.0;
    var direction = vec2f(cos(turn * (f32(order) + 0.5) / 16.0), sin(turn * (f32(order) + 0.5) / 16.0));
    var hidden = 0.0;
    for (var count = 0u; count < select(0u, HORIZON_DIRECTIONS, depth > 0.0); count++) {
        // Most of a surface's hemisphere lies in the direction in which its normal leans on the screen.
        let share = (1.0 + 0.8 * dot(direction, lean)) / f32(HORIZON_DIRECTIONS);
        hidden += share * horizon(point, direction, radius, fract(first_step + 0.618034 * f32(count)));
        direction = cos(turn) * direction + sin(turn) * vec2f(-direction.y, direction.x);
    }
    return packed(Occlusion(depth, depth, 1.0 - hidden));
}

// Returns the share of the light that is hidden in one direction. What stands far in front hides none, and so has no
// halo.
fn horizon(point: SurfacePoint, direction: vec2f, radius: f32, first_step: f32) -> f32 {
    // This holds the two largest occlusions. A wall is met at several steps, and a pole at only one.
    var hidden = vec2f(0.0);
    // The search path bends a little, or the few directions would show as streaks.
    var bent = direction;
    for (var count = 0; count < HORIZON_STEPS; count++) {
        let along = (f32(count) + first_step) / f32(HORIZON_STEPS);
        bent = 0.993 * bent + 0.118 * vec2f(-bent.y, bent.x);
        let stride = bent * (1.5 + radius * along * along * (0.3 + 0.7 * along));
        let other = clamp(point.texel + vec2i(round(stride)), vec2i(0), prepass_size() - 1);
        let depth = depth_at(other);
        let offset = (view_position(other, depth) - point.position) / point.reach;
        let sine = saturate((dot(point.normal, unit(offset)) - LOWEST_HORIZON) / (1.0 - LOWEST_HORIZON));
        let nearness = saturate(1.0 - dot(offset, offset));
        let share = select(0.0, sine * (0.5 + 0.5 * sine) * nearness, depth > 0.0);
        hidden = max(hidden, vec2f(share, min(share, hidden.x)));
    }
    return dot(hidden, vec2f(0.5, 0.7));
}

// Reconstructs a normal from the nearer neighbour in depth on each axis, which is the one on the same surface.
fn normal_from_depth(anywhere: vec2i) -> vec3f {
    let texel = max(min(anywhere, prepass_size() - 2), vec2i(1));
    let depth = depth_at(texel);
    return unit(cross(unit(along_surface(texel, depth, vec2i(0, 1))), unit(along_surface(texel, depth, vec2i(1, 0)))));
}

fn along_surface(texel: vec2i, depth: f32, direction: vec2i) -> vec3f {
    let slope = gentler(depth_at(texel + direction) - depth, depth - depth_at(texel - direction));
    // This is the derivative of xyz / w, but for a positive factor. A difference of two positions would lose digits.
    let position = unprojected(texel, depth);
    let change = prepass.view_from_pixel * vec4f(vec2f(direction), slope, 0.0);
    return change.xyz - position.xyz * (change.w / position.w);
}

fn gentler(one: f32, other: f32) -> f32 {
    return select(one, other, abs(other) < abs(one));
}

// This bilateral blur runs along one axis, and only among pixels of one plane. Depth is linear across a plane's
// picture.
@fragment
fn ssao_blur_fragment(@builtin(position) position: vec4f) -> @location(0) vec2u {
    let pixel = vec2i(position.xy);
    let direction = select(vec2i(1, 0), vec2i(0, 1), BLURS_DOWN);
    let own = occlusion_at(pixel);
    let before = occlusion_at(pixel - direction);
    let after = occlusion_at(pixel + direction);
    let slope = gentler(own.depth - before.depth, after.depth - own.depth);
    let tolerance = max(8.0 * occlusion_pixel_depth(own.depth) + abs(slope), 1e-30);
    // The weights 1 2 3 4 3 2 1 count each of four interleaved pixels equally.
    var sums = vec2f(1e-6);
    for (var offset = -3; offset <= select(-4, 3, own.depth > 0.0); offset++) {
        let other = occlusion_at(pixel + offset * direction);
        let off_plane = abs(other.depth - own.depth - slope * f32(offset));
        sums += f32(4 - abs(offset)) * saturate(2.0 - 2.0 * off_plane / tolerance) * vec2f(other.visibility, 1.0);
    }
    return packed(Occlusion(own.depth, min(own.farthest, min(before.farthest, after.farthest)), sums.x / sums.y));
}
