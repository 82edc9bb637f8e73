// The fullscreen triangle, for passes that compute every pixel of their target.

// Returns a corner, in NDC, of one triangle that covers the viewport.
fn fullscreen_corner(index: u32) -> vec2f {
    return vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0;
}

@vertex
fn fullscreen_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(fullscreen_corner(index), 0.0, 1.0);
}
