// Camera gizmos: a small wireframe frustum for each of the file's cameras. Each instance has eight edges, drawn as
// screen-space quads, and a triangle that marks its top.

// #import common
// #import space_morph
// #import view

const GIZMO_COLOR = vec3f(1.0, 0.51, 0.11);
const GIZMO_EDGES = 8u;

struct Gizmo {
    @location(0) eye: vec3f,
    // These run from the eye to the middle of its picture, and from there to the right and the top.
    @location(1) ahead: vec3f,
    @location(2) right: vec3f,
    @location(3) up: vec3f,
}

struct GizmoFragment {
    @builtin(position) position: vec4f,
    // In pixels, x is the distance from the middle of an edge, and y is the edge's half-width.
    @location(0) across: vec2f,
    @location(1) opacity: f32,
}

// `at.xy` runs across the camera's image plane from −1 to 1, and `at.z` is 0 at the eye and 1 on that plane.
fn on_gizmo(gizmo: Gizmo, at: vec3f) -> vec4f {
    return clip_position(vec4f(gizmo.eye + at.z * (gizmo.ahead + at.x * gizmo.right + at.y * gizmo.up), 1.0));
}

fn gizmo_corner(index: u32) -> vec3f {
    return vec3f(vec2f(vec2u(((index + 1u) >> 1u) & 1u, (index >> 1u) & 1u)) * 2.0 - 1.0, 1.0);
}

@vertex
fn gizmo_vertex(gizmo: Gizmo, @builtin(vertex_index) index: u32) -> GizmoFragment {
    var quad = array(vec2f(0, -1), vec2f(1, -1), vec2f(1, 1), vec2f(0, -1), vec2f(1, 1), vec2f(0, 1));
    var triangle = array(vec3f(-0.55, 1.08, 1), vec3f(0.55, 1.08, 1), vec3f(0, 1.7, 1));
    let edge = index / 6u;
    let is_edge = edge < GIZMO_EDGES;
    let corner = select(vec2f(0.0), quad[index % 6u], is_edge);

    // The first four edges go round the picture, and the others to the eye.
    let start = on_gizmo(gizmo, select(triangle[index % 3u], gizmo_corner(edge), is_edge));
    let end = on_gizmo(gizmo, select(vec3f(0.0), gizmo_corner(edge + 1u), edge < 4u));
    let ends = array(start.xyz / start.w, end.xyz / end.w);
    let along = unit(vec3f((ends[1] - ends[0]).xy * environment.viewport, 0.0));
    let reach = 0.5 + 0.6 * max(environment.viewport.y / 900.0, 1.0);
    let aside = corner.y * reach * vec2f(-along.y, along.x) * 2.0 / environment.viewport;

    // Near and far are fitted to the scene alone, so depth is clamped. What reaches behind the eye is left out.
    let ndc = mix(ends[0], ends[1], corner.x);
    let position = vec4f(ndc.xy + aside, saturate(ndc.z), 1.0);
    let middle_w = on_gizmo(gizmo, vec3f(0, 0, 1)).w;
    let is_ahead = min(min(start.w, end.w), middle_w - 2.0 * gizmo_depth_span(gizmo)) > 0.0;
    // Thousands of tiny gizmos would run together into a sheet that hides the scene.
    let pixels = length(gizmo.ahead + gizmo.right) / (environment.pixel_size * middle_w);
    let opacity = clamp(pixels / 16.0, 0.2, 0.9);
    return GizmoFragment(select(vec4f(0, 0, -1, 1), position, is_ahead), vec2f(corner.y * reach, reach), opacity);
}

// Returns how much w can change from the middle of the image plane to a corner.
fn gizmo_depth_span(gizmo: Gizmo) -> f32 {
    return abs(clip_position(vec4f(gizmo.right, 0.0)).w) + abs(clip_position(vec4f(gizmo.up, 0.0)).w);
}

@fragment
fn gizmo_fragment(in: GizmoFragment) -> @location(0) vec4f {
    return vec4f(GIZMO_COLOR, in.opacity * saturate(in.across.y - abs(in.across.x)));
}
