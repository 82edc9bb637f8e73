// Depth-only rendering, into a shadow map or the depth prepass.

// #import alpha_mask
// #import common
// #import deform
// #import layers
// #import material
// #import mesh
// #import spaces

// A shadow is as dark as its caster is opaque. The prepass has only what is solid.
override IS_SHADOW: bool = false;

@vertex
fn depth_vertex(
    @location(0) position: vec3f,
    @location(6) world_x: vec4f,
    @location(7) world_y: vec4f,
    @location(8) world_z: vec4f,
) -> @builtin(position) vec4f {
    return project(vec4f(vec4f(position, 1.0) * mat3x4f(world_x, world_y, world_z), 1.0));
}

@vertex
fn deformed_depth_vertex(in: Vertex, deformed: Deformed) -> @builtin(position) vec4f {
    let posed = skinned(morphed(in, deformed), deformed);
    return project(vec4f(vec4f(posed.position, 1.0) * mat3x4f(posed.world_x, posed.world_y, posed.world_z), 1.0));
}

// This is for points, and for whatever has holes or can be seen through.
@fragment
fn depth_fragment(in: Fragment) {
    keep_depth(in, base_color(in.uvs, in.color), 0.0);
}

@fragment
fn glass_depth_fragment(in: Fragment) {
    let base = base_color(in.uvs, in.color);
    let surface = material_surface(base.rgb, in.normal, in.uvs);
    let layers = read_layers(in, Side());
    let tint = mean(base.rgb * exp(-layers.absorption * layers.thickness));
    // Even clear glass turns some of the sunlight aside, and frosted glass more.
    keep_depth(in, base, layers.transmission * (1.0 - surface.metallic) * tint * mix(0.75, 0.4, surface.roughness));
}

// Discards a fragment that is not opaque enough. In a shadow map the threshold is dithered, and PCF evens the dither
// out.
fn keep_depth(in: Fragment, base: vec4f, transmitted: f32) {
    let opacity = select(1.0, base.a, ALPHA == BLEND) * (1.0 - transmitted) * alpha_mask_coverage(base.a, in.uvs);
    let least = select(select(SOLID_ALPHA, 0.5, ALPHA == MASK), dither(in), IS_SHADOW);
    if is_cut_away(in) | (opacity < least) {
        discard;
    }
}
