// The skybox: a gradient, a procedural sky or the IBL environment, drawn behind everything. Colours are linear.

// #import fullscreen
// #import ibl
// #import tone_map
// #import view

const GRADIENT_TOP = vec3f(0.052, 0.062, 0.082);
const GRADIENT_BOTTOM = vec3f(0.013, 0.015, 0.021);
// The built-in environment is made to be seen in reflections, and so is shown out of focus.
const BUILT_IN_BLUR = 0.6;

const PLAIN = 0u;
// A sky comes with haze, which `lighting.wgsl` applies.
const SKY = 1u;
const ENVIRONMENT = 2u;
override SKYBOX: u32 = PLAIN;

struct SkyboxFragment {
    @builtin(position) position: vec4f,
    @location(0) gradient: vec3f,
    @location(1) direction: vec3f,
}

// The skybox is a fullscreen triangle on the far plane.
@vertex
fn skybox_vertex(@builtin(vertex_index) index: u32) -> SkyboxFragment {
    let ndc = fullscreen_corner(index);
    let gradient = select(mix(GRADIENT_BOTTOM, GRADIENT_TOP, 0.5 + 0.5 * ndc.y), environment.flat_color, environment.is_flat != 0.0);
    let direction = environment.sky_middle + ndc.x * environment.sky_right + ndc.y * environment.sky_up;
    return SkyboxFragment(vec4f(ndc, environment.far_depth, 1.0), gradient, direction);
}

@fragment
fn skybox_fragment(in: SkyboxFragment) -> @location(0) vec4f {
    switch SKYBOX {
        case SKY: { return vec4f(sky(normalize(in.direction)), 1.0); }
        case ENVIRONMENT: {
            let radiance = ibl_radiance(normalize(in.direction), select(BUILT_IN_BLUR, 0.0, HAS_ENVIRONMENT_MAP));
            return vec4f(tone_map(radiance * light.exposure, 1.0), 1.0);
        }
        default: { return vec4f(in.gradient, 1.0); }
    }
}

fn sky(direction: vec3f) -> vec3f {
    let below_zenith = 1.0 - saturate(elevation(direction));
    return mix(environment.sky_color, environment.haze_color, below_zenith * below_zenith * below_zenith);
}
