// What is behind everything, and the haze that fades into it. Colours are linear.

const SLATE_TOP = vec3f(0.052, 0.062, 0.082);
const SLATE_BOTTOM = vec3f(0.013, 0.015, 0.021);
const ZENITH = vec3f(0.07, 0.29, 0.70);
const HAZE = vec3f(0.68, 0.77, 0.83);

const BACKDROP_FLAT = 0u;
const BACKDROP_SKY = 2u;

struct Backdrop {
    @builtin(position) position: vec4f,
    @location(0) ndc: vec2f,
}

// One triangle that covers the viewport, on the far plane.
@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> Backdrop {
    let ndc = vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0;
    return Backdrop(vec4f(ndc, environment.far_depth, 1.0), ndc);
}

@fragment
fn backdrop_fragment(in: Backdrop) -> @location(0) vec4f {
    let slate = mix(SLATE_BOTTOM, SLATE_TOP, 0.5 + 0.5 * in.ndc.y);
    let direction = environment.gaze + in.ndc.x * environment.sky_right + in.ndc.y * environment.sky_up;
    let gradient = select(slate, sky(normalize(direction)), environment.backdrop == BACKDROP_SKY);
    return vec4f(select(gradient, environment.flat_color, environment.backdrop == BACKDROP_FLAT), 1.0);
}

fn sky(direction: vec3f) -> vec3f {
    let below_zenith = 1.0 - saturate(elevation(direction));
    return mix(ZENITH, HAZE, below_zenith * below_zenith * below_zenith);
}

fn through_haze(color: vec3f, distance: f32) -> vec3f {
    // Growing with the square of the distance, it leaves the foreground clear.
    let depth = max(distance - environment.haze_start, 0.0) * environment.haze_per_unit;
    return mix(HAZE, color, 1.0 / (1.0 + depth * depth));
}
