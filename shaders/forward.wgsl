// Forward shading: the fragment entry points that draw the scene's surfaces, in every shading mode.

// #import alpha_mask
// #import common
// #import deform
// #import layers
// #import lighting
// #import material
// #import mesh
// #import space_morph
// #import view

const LIT = 0u;
const UNLIT = 1u;
const NORMALS = 2u;
const DEPTH = 3u;
const WIREFRAME = 4u;
override SHADING: u32 = LIT;

// Lines are lifted toward the eye by this many pixel widths. Occlusion culling allows for it.
const LINE_LIFT = 3.0;
// This is of middling brightness, to show on any background.
const WIRE_COLOR = vec3f(0.22, 0.46, 0.76);

struct Shaded {
    color: vec4f,
    // This is the share of the pixel that it covers.
    coverage: f32,
}

struct MaskedSamples {
    @location(0) color: vec4f,
    @builtin(sample_mask) samples: u32,
}

struct LiftedLine {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn forward_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    return alpha_test(in, shade(in, side_seen(in, is_front), no_layers()));
}

// Does alpha-to-coverage by hand. The device's own would also write that alpha, and so punch holes in a transparent
// picture.
@fragment
fn alpha_mask_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> MaskedSamples {
    let shaded = shade(in, side_seen(in, is_front), no_layers());
    let first_few = (1u << u32(4.0 * saturate(shaded.coverage) + dither(in))) - 1u;
    let turned = (first_few | (first_few << 4u)) >> u32(in.scale_and_seed.y * 4.0);
    return MaskedSamples(shaded.color, turned & 15u);
}

// Layered materials have an entry point of their own, so that other materials need not bind the layers' maps.
@fragment
fn layered_fragment(in: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let side = side_seen(in, is_front);
    return alpha_test(in, shade(in, side, read_layers(in, side)));
}

// A line's pixels are up to a pixel off the line, where a face that it lies on may be nearer. So it is lifted.
@fragment
fn lifted_line_fragment(in: Fragment) -> LiftedLine {
    let lift = LINE_LIFT * environment.pixel_size * in.clip_w;
    let lifted = clip_position(vec4f(in.from_origin + toward_eye(in) * lift, 1.0));
    let depth = select(in.position.z, saturate(lifted.z / lifted.w), lifted.w > 0.0);
    return LiftedLine(alpha_test(in, shade(in, side_seen(in, true), no_layers())), depth);
}

fn shade(in: Fragment, side: Side, layers: Layers) -> Shaded {
    let base = base_color(in.uvs, in.color);
    let surface = material_surface(base.rgb, mapped_normal(in, side), in.uvs);
    let alpha = select(1.0, base.a, ALPHA == BLEND);
    let opacity = alpha * (1.0 - layers.transmission * (1.0 - surface.metallic));
    let is_drawn = !is_cut_away(in) & is_in_part(alpha, opacity);
    let coverage = select(0.0, alpha_mask_coverage(base.a, in.uvs), is_drawn);
    let blending = select(alpha, 1.0, PART == SOLID);
    if SHADING == LIT {
        return Shaded(lit(in, side, surface, layers, blending), coverage);
    }
    return Shaded(vec4f(unlit_color(in, surface), blending), coverage);
}

// `opacity` is how much of what is behind it a surface hides.
fn is_in_part(alpha: f32, opacity: f32) -> bool {
    switch PART {
        case WHOLE: { return true; }
        case SOLID: { return opacity >= SOLID_ALPHA; }
        default: { return (alpha > 0.0) & (opacity < SOLID_ALPHA); }
    }
}

fn unlit_color(in: Fragment, surface: Surface) -> vec3f {
    switch SHADING {
        case NORMALS: { return linear_from_srgb(0.5 + 0.5 * surface.normal); }
        case DEPTH: { return linear_from_srgb(vec3f(select(in.position.z, frozen_depth(in.from_origin), OBSERVED))); }
        case WIREFRAME: { return WIRE_COLOR; }
        default: { return surface.color; }
    }
}

fn alpha_test(in: Fragment, shaded: Shaded) -> vec4f {
    if shaded.coverage < select(0.5, dither(in), ALPHA == MASK) {
        discard;
    }
    return shaded.color;
}
