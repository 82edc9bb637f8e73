// What is behind everything, and the haze that fades into it. Colours are linear.

const SLATE_TOP = vec3f(0.052, 0.062, 0.082);
const SLATE_BOTTOM = vec3f(0.013, 0.015, 0.021);
// The built-in surroundings are made to be seen in a reflection, and so are shown out of focus.
const BUILT_IN_BLUR = 0.6;

const PLAIN = 0u;
// With haze too.
const SKY = 1u;
const SURROUNDINGS = 2u;
override BACKDROP: u32 = PLAIN;

struct Backdrop {
    @builtin(position) position: vec4f,
    @location(0) slate: vec3f,
    @location(1) direction: vec3f,
}

// On the far plane.
@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> Backdrop {
    let ndc = covering_corner(index);
    let slate = select(mix(SLATE_BOTTOM, SLATE_TOP, 0.5 + 0.5 * ndc.y), environment.flat_color, environment.is_flat != 0.0);
    let direction = environment.sky_middle + ndc.x * environment.sky_right + ndc.y * environment.sky_up;
    return Backdrop(vec4f(ndc, environment.far_depth, 1.0), slate, direction);
}

@fragment
fn backdrop_fragment(in: Backdrop) -> @location(0) vec4f {
    switch BACKDROP {
        case SKY: { return vec4f(sky(normalize(in.direction)), 1.0); }
        case SURROUNDINGS: {
            let radiance = surroundings(normalize(in.direction), select(BUILT_IN_BLUR, 0.0, HAS_ENVIRONMENT_MAP));
            return vec4f(tone_map(radiance * light.exposure, 1.0), 1.0);
        }
        default: { return vec4f(in.slate, 1.0); }
    }
}

fn sky(direction: vec3f) -> vec3f {
    let below_zenith = 1.0 - saturate(elevation(direction));
    return mix(environment.sky_color, environment.haze_color, below_zenith * below_zenith * below_zenith);
}

fn through_haze(color: vec3f, distance: f32) -> vec3f {
    if BACKDROP != SKY {
        return color;
    }
    // Growing with the square of the distance, it leaves the foreground clear.
    let depth = max(distance - environment.haze_start, 0.0) * environment.haze_per_unit;
    return mix(environment.haze_color, color, 1.0 / (1.0 + depth * depth));
}
