// The scene's triangles, lines and points.
//
// These shaders branch on `override` constants, but never on a uniform: they use `select`, `&` and `|` there. Given such
// a branch, Mesa 22's software driver compiles the shader again for every draw, and never frees it.

const LIT = 0u;
const UNLIT = 1u;
const NORMALS = 2u;
const DEPTH = 3u;
const WIREFRAME = 4u;
override SHADING: u32 = LIT;

const OPAQUE = 0u;
const MASK = 1u;
// A blended material is drawn in two parts. Where it is solid it hides what is behind it, whatever the order.
const SOLID = 2u;
const BLEND = 3u;
override ALPHA: u32 = OPAQUE;
const SOLID_ALPHA = 0.99;

const POINTS = 0u;
const TRIANGLES = 2u;
override TOPOLOGY: u32 = TRIANGLES;
override IS_TWO_SIDED: bool = false;

const EVERYWHERE = 0u;
override NORMALS_GIVEN: u32 = EVERYWHERE;

// In pixels. Culling allows for the largest.
const SMALLEST_POINT = 3.0;
const LARGEST_POINT = 12.0;
// Of middling brightness, to show on any background.
const WIRE_COLOR = vec3f(0.22, 0.46, 0.76);
// Blue for what is outside the frustum, and green for what is occluded.
const GHOST_COLORS = array(vec3f(0.42, 0.55, 0.78), vec3f(0.16, 0.95, 0.42));
override GHOST: u32 = 0u;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv0: vec2f,
    @location(3) uv1: vec2f,
    @location(4) color: vec4f,
    // The rows of `world_from_model`.
    @location(5) world_x: vec4f,
    @location(6) world_y: vec4f,
    @location(7) world_z: vec4f,
}

struct Fragment {
    @builtin(position) @invariant position: vec4f,
    @location(0) from_anchor: vec3f,
    // With multisampling a triangle can miss its pixel's centre, where these would be extrapolated without bound.
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) color: vec4f,
    // These stay at the centre, since their differences from pixel to pixel choose the mipmap.
    @location(3) uvs: vec4f,
    // Across a point's disc, from −1 to 1.
    @location(4) in_disc: vec2f,
}

@vertex
fn scene_vertex(in: Vertex, @builtin(vertex_index) index: u32) -> Fragment {
    let world_from_model = transpose(mat3x4f(in.world_x, in.world_y, in.world_z));
    var out: Fragment;
    out.from_anchor = world_from_model * vec4f(in.position, 1.0);
    out.position = place(vec4f(out.from_anchor, 1.0));
    out.normal = carry_normal(world_from_model, in.normal);
    out.uvs = vec4f(in.uv0, in.uv1);
    out.color = in.color;
    if TOPOLOGY == POINTS {
        out.in_disc = vec2f(vec2u(index & 1u, index >> 1u)) * 2.0 - 1.0;
        // A node is scaled to nothing in order to hide it.
        let has_size = any((abs(in.world_x) + abs(in.world_y) + abs(in.world_z)).xyz > vec3f(0.0));
        out.position += vec4f(out.in_disc * point_radius(out.position.w) * f32(has_size), 0.0, 0.0);
    }
    return out;
}

// In clip units. A point is a little wider than the gaps, so that a scan closes into a surface.
fn point_radius(w: f32) -> vec2f {
    let pixels = clamp(1.5 * environment.point_spacing / w, SMALLEST_POINT, LARGEST_POINT);
    return pixels / environment.viewport * w;
}

@fragment
fn scene_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let base = base_color(in.uvs, in.color);
    let color = shade(in, base.rgb, shown_normal(in, is_front));
    if is_cut_away(in) | !is_drawn_at(base.a) {
        discard;
    }
    return vec4f(color, select(1.0, base.a, ALPHA == BLEND));
}

// An object that the frozen camera has culled.
@fragment
fn ghost_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let brightness = pow(saturate(0.5 + 0.5 * dot(shown_normal(in, is_front), environment.to_key)), 3.0);
    if is_cut_away(in) {
        discard;
    }
    return vec4f(select(GHOST_COLORS[0], GHOST_COLORS[1], GHOST == 1u) * brightness, morph.ghost_opacity);
}

fn is_cut_away(in: Fragment) -> bool {
    let is_off_disc = TOPOLOGY == POINTS && dot(in.in_disc, in.in_disc) > 1.0;
    return is_off_disc | (OBSERVED && is_clipped_by_frozen(in.from_anchor));
}

fn is_drawn_at(alpha: f32) -> bool {
    switch ALPHA {
        case MASK: { return alpha >= material.alpha_cutoff; }
        case SOLID: { return alpha >= SOLID_ALPHA; }
        case BLEND: { return (alpha > 0.0) & (alpha < SOLID_ALPHA); }
        default: { return true; }
    }
}

fn shade(in: Fragment, base: vec3f, normal: vec3f) -> vec3f {
    switch SHADING {
        case UNLIT: { return material_surface(base, normal, in.uvs).color; }
        case NORMALS: { return linear_from_srgb(0.5 + 0.5 * normal); }
        case DEPTH: { return linear_from_srgb(vec3f(shown_depth(in))); }
        case WIREFRAME: { return WIRE_COLOR; }
        default: { return lit(in, base, normal); }
    }
}

fn lit(in: Fragment, base: vec3f, normal: vec3f) -> vec3f {
    let surface = material_surface(base, normal, in.uvs);
    let emitted = emission(in.uvs);
    let shaded = tone_map(light(surface, toward_eye(in)) + emitted);
    // A line or a point with no normal has no side to light.
    let plain = (surface.color + emitted) / max(largest(surface.color + emitted), 1.0);
    let is_plain = (TOPOLOGY != TRIANGLES) & all(normal == vec3f(0.0));
    return through_haze(select(shaded, plain, is_plain), dot(in.from_anchor, environment.gaze));
}

fn toward_eye(in: Fragment) -> vec3f {
    let from_eye = in.from_anchor + environment.gaze * camera.anchor_distance;
    return -unit(select(environment.gaze, from_eye, environment.perspective != 0.0));
}

// The normal of the side that is seen. The face says which side that is: an authored normal can point anywhere.
fn shown_normal(in: Fragment, is_front: bool) -> vec3f {
    let given = unit(in.normal);
    if TOPOLOGY != TRIANGLES {
        return given * select(1.0, -1.0, dot(given, toward_eye(in)) < 0.0);
    }
    // A pixel's y grows downward, so this always faces the viewer.
    let facet = unit(cross(unit(dpdy(in.from_anchor)), unit(dpdx(in.from_anchor))));
    let side = select(-1.0, 1.0, is_front | !IS_TWO_SIDED);
    let of_front = select(given, facet * side, (NORMALS_GIVEN != EVERYWHERE) & all(given == vec3f(0.0)));
    return bumped(of_front, in.from_anchor, in.uvs) * side;
}

fn shown_depth(in: Fragment) -> f32 {
    return select(in.position.z, frozen_depth(in.from_anchor), OBSERVED);
}
