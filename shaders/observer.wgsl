// The observer's overlays: ghosts of the objects that a frozen camera has culled, and that camera's frustum.

// #import deform
// #import mesh
// #import space_morph
// #import view

// Ghosts are blue outside the frustum, and green where they are occluded.
const GHOST_COLORS = array(vec3f(0.42, 0.55, 0.78), vec3f(0.16, 0.95, 0.42));
override GHOST: u32 = 0u;

// Shades an object that the frozen camera has culled.
@fragment
fn ghost_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let side = side_seen(in, is_front);
    let brightness = pow(saturate(0.5 + 0.5 * side.sign * dot(side.front_normal, light.to_sun)), 3.0);
    if is_cut_away(in) {
        discard;
    }
    return vec4f(select(GHOST_COLORS[0], GHOST_COLORS[1], GHOST == 1u) * brightness, morph.ghost_opacity);
}

// Draws the frustum's six faces, which are blended like glass.
@vertex
fn frustum_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    var faces = array(
        vec4u(0, 1, 2, 3), vec4u(4, 5, 6, 7), vec4u(0, 1, 5, 4), vec4u(1, 2, 6, 5), vec4u(2, 3, 7, 6), vec4u(3, 0, 4, 7),
    );
    var two_triangles = array(0u, 1u, 2u, 0u, 2u, 3u);
    return clip_position(morph.corners[faces[index / 6u][two_triangles[index % 6u]]]);
}

@fragment
fn frustum_fragment() -> @location(0) vec4f {
    return vec4f(1.0, 0.62, 0.16, select(0.025, 0.0, morph.flat_depth_scale != 0.0));
}
