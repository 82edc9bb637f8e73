// What is behind everything, and the haze that fades into it. Colours are linear.

const SLATE_TOP = vec3f(0.052, 0.062, 0.082);
const SLATE_BOTTOM = vec3f(0.013, 0.015, 0.021);
const ZENITH = vec3f(0.07, 0.29, 0.70);
const HAZE = vec3f(0.68, 0.77, 0.83);

// With haze too.
override HAS_SKY: bool = false;

struct Backdrop {
    @builtin(position) position: vec4f,
    @location(0) slate: vec3f,
    @location(1) direction: vec3f,
}

// One triangle that covers the viewport, on the far plane.
@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> Backdrop {
    let ndc = vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0;
    let slate = select(mix(SLATE_BOTTOM, SLATE_TOP, 0.5 + 0.5 * ndc.y), environment.flat_color, environment.is_flat != 0.0);
    let direction = environment.gaze + ndc.x * environment.sky_right + ndc.y * environment.sky_up;
    return Backdrop(vec4f(ndc, environment.far_depth, 1.0), slate, direction);
}

@fragment
fn backdrop_fragment(in: Backdrop) -> @location(0) vec4f {
    return vec4f(select(in.slate, sky(normalize(in.direction)), HAS_SKY), 1.0);
}

fn sky(direction: vec3f) -> vec3f {
    let below_zenith = 1.0 - saturate(elevation(direction));
    return mix(ZENITH, HAZE, below_zenith * below_zenith * below_zenith);
}

fn through_haze(color: vec3f, distance: f32) -> vec3f {
    if !HAS_SKY {
        return color;
    }
    // Growing with the square of the distance, it leaves the foreground clear.
    let depth = max(distance - environment.haze_start, 0.0) * environment.haze_per_unit;
    return mix(HAZE, color, 1.0 / (1.0 + depth * depth));
}
