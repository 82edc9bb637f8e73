// The vertex stage for a mesh's triangles, lines and point sprites, and the data that it hands to the fragment stage.
//
// All the shaders branch on `override` constants, but never on a uniform: they use `select`, `&` and `|` there. Given
// such a branch, Mesa 22's software driver compiles the shader again for every draw, and never frees it.
//
// That driver also runs both sides of every other branch, and with multisampling it shades what fails the depth test.
// It does leave a loop early, so work that can often be skipped is written as a loop.

// #import common
// #import space_morph
// #import spaces
// #import view

// A transparent material is drawn in parts. Its opaque pixels write depth, so they hide what is behind them in any
// order.
const WHOLE = 0u;
const SOLID = 1u;
const BLENDED = 2u;
// Glass multiplies what is behind it by its tint and then adds its own reflected light, or else refracts
// it.
const TINT = 3u;
const REFLECTION = 4u;
const REFRACTED = 5u;
override PART: u32 = WHOLE;
const SOLID_ALPHA = 0.99;

const OPAQUE = 0u;
const MASK = 1u;
const BLEND = 2u;
override ALPHA: u32 = OPAQUE;
override HAS_TRANSMISSION: bool = false;

const POINTS = 0u;
const TRIANGLES = 2u;
override TOPOLOGY: u32 = POINTS;
override IS_TWO_SIDED: bool = false;
override HAS_COLORS: bool = false;
override HAS_TANGENTS: bool = false;

const EVERYWHERE = 0u;
override NORMALS_GIVEN: u32 = EVERYWHERE;

// These limit a point sprite's width, in pixels. Culling allows for the largest.
const SMALLEST_POINT = 3.0;
const LARGEST_POINT = 12.0;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv0: vec2f,
    @location(3) uv1: vec2f,
    @location(4) color: vec4f,
    @location(5) tangent: vec4f,
    // These are the rows of `world_from_model`.
    @location(6) world_x: vec4f,
    @location(7) world_y: vec4f,
    @location(8) world_z: vec4f,
}

struct Fragment {
    @builtin(position) @invariant position: vec4f,
    @location(0) from_origin: vec3f,
    // With multisampling a triangle can miss its pixel's centre, where these would be extrapolated without bound.
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) color: vec4f,
    // These stay at the centre, since their differences from pixel to pixel choose the mipmap.
    @location(3) uvs: vec4f,
    @location(4) tangent: vec4f,
    // This is the position across a point sprite's disc, from −1 to 1.
    @location(5) in_disc: vec2f,
    // x is the node's mean scale. y is a dither seed from 0 to 1 that differs among an alpha-masked mesh's triangles.
    @location(6) @interpolate(flat, either) scale_and_seed: vec2f,
    // A fragment's `position.w` is 1/w on some APIs, and w on Direct3D 12 (gfx-rs/wgpu#4963). This is w on all of them.
    @location(7) clip_w: f32,
}

// The visible side of a surface. The winding decides which side that is, because an authored normal can point anywhere.
struct Side {
    // This is the front side's normal, before any normal map.
    front_normal: vec3f,
    // This is 1 for the front, and −1 for the back.
    sign: f32,
    // This is the flat triangle's geometric normal.
    facet: vec3f,
}

@vertex
fn mesh_vertex(in: Vertex, @builtin(vertex_index) index: u32) -> Fragment {
    return transform_vertex(in, index);
}

fn transform_vertex(in: Vertex, index: u32) -> Fragment {
    let world_from_model = transpose(mat3x4f(in.world_x, in.world_y, in.world_z));
    var out: Fragment;
    out.from_origin = world_from_model * vec4f(in.position, 1.0);
    out.position = clip_position(vec4f(out.from_origin, 1.0));
    out.clip_w = out.position.w;
    out.normal = transform_normal(world_from_model, in.normal);
    out.uvs = vec4f(in.uv0, in.uv1);
    out.color = in.color;
    if HAS_TANGENTS {
        out.tangent = transform_tangent(world_from_model, in.tangent);
    }
    if HAS_TRANSMISSION || ALPHA == MASK {
        let scale = (length(world_from_model[0]) + length(world_from_model[1]) + length(world_from_model[2])) / 3.0;
        out.scale_and_seed = vec2f(scale, select(0.0, fract(f32(index & 4095u) * 0.618034), ALPHA == MASK));
    }
    if TOPOLOGY == POINTS {
        out.in_disc = vec2f(vec2u(index & 1u, index >> 1u)) * 2.0 - 1.0;
        // A node is scaled to nothing in order to hide it.
        let has_size = any((abs(in.world_x) + abs(in.world_y) + abs(in.world_z)).xyz > vec3f(0.0));
        let radius = point_pixels(out.position.w) / environment.viewport * out.position.w;
        out.position += vec4f(out.in_disc * radius * f32(has_size), 0.0, 0.0);
    }
    return out;
}

// A point is a little wider than the gaps, so that a scan closes into a surface.
fn point_pixels(w: f32) -> f32 {
    return clamp(1.5 * environment.point_spacing / w, SMALLEST_POINT, LARGEST_POINT);
}

fn is_cut_away(in: Fragment) -> bool {
    let is_off_disc = TOPOLOGY == POINTS && dot(in.in_disc, in.in_disc) > 1.0;
    return is_off_disc | (OBSERVED && is_clipped_by_frozen(in.from_origin));
}

fn toward_eye(in: Fragment) -> vec3f {
    let from_eye = in.from_origin + environment.gaze * camera.anchor_distance;
    return -unit(select(environment.gaze, from_eye, environment.perspective != 0.0));
}

fn side_seen(in: Fragment, is_front: bool) -> Side {
    let given = unit(in.normal);
    if TOPOLOGY != TRIANGLES {
        return Side(given, select(1.0, -1.0, dot(given, toward_eye(in)) < 0.0), given);
    }
    // A pixel's y grows downward, so this always faces the viewer.
    let facet = unit(cross(unit(dpdy(in.from_origin)), unit(dpdx(in.from_origin))));
    let sign = select(-1.0, 1.0, is_front | !IS_TWO_SIDED);
    return Side(select(given, facet * sign, (NORMALS_GIVEN != EVERYWHERE) & all(given == vec3f(0.0))), sign, facet);
}
