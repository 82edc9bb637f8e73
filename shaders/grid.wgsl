// The ground grid: one quad, with anti-aliased lines that are computed in each pixel.

// #import space_morph

const GRID_COLOR = vec3f(0.42, 0.47, 0.56);

struct Grid {
    @location(0) centre: vec3f,
    // These run from the centre to two of the quad's sides.
    @location(1) right: vec3f,
    @location(2) front: vec3f,
    // In grid steps, xy is the centre's position among the lines, and z the distance to the sides.
    @location(3) steps: vec3f,
}

struct GridFragment {
    @builtin(position) position: vec4f,
    // xy is the position on the quad from −1 to 1, and zw the same in grid steps.
    @location(0) across: vec4f,
    @location(1) depth_and_w: vec2f,
}

struct GridSample {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

// Near and far are fitted to the model alone, so the square is kept from being clipped by them.
@vertex
fn grid_vertex(grid: Grid, @builtin(vertex_index) index: u32) -> GridFragment {
    var corners = array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, -1), vec2f(1, 1), vec2f(-1, 1));
    let corner = corners[index];
    let clip = clip_position(vec4f(grid.centre + corner.x * grid.right + corner.y * grid.front, 1.0));
    return GridFragment(vec4f(clip.xy, 0.5 * clip.w, clip.w), vec4f(corner, grid.steps.xy + corner * grid.steps.z), clip.zw);
}

// Returns the coverage of lines a pixel wide at each whole number, which fade before they crowd.
fn grid_lines(at: vec2f) -> f32 {
    let per_pixel = max(fwidth(at), vec2f(1e-6));
    let lines = saturate(1.0 - abs(at - round(at)) / per_pixel) * (1.0 - smoothstep(vec2f(0.04), vec2f(0.25), per_pixel));
    return max(lines.x, lines.y);
}

@fragment
fn grid_fragment(in: GridFragment) -> GridSample {
    let lines = max(0.07 * grid_lines(in.across.zw), 0.2 * grid_lines(in.across.zw / 5.0));
    let fade = 1.0 - smoothstep(0.15, 1.0, length(in.across.xy));
    return GridSample(vec4f(GRID_COLOR, lines * fade), saturate(in.depth_and_w.x / in.depth_and_w.y));
}
