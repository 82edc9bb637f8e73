// Image-based lighting (IBL), from the user's prefiltered environment map or from a built-in analytic one: a dome with
// three soft boxes, which is either a studio or a sky.

// #import common
// #import view

// The built-in light. It is constant, since a software driver is slow to read uniforms.
struct LightRig {
    sun: vec3f,
    zenith: vec3f,
    horizon: vec3f,
    ground: vec3f,
    // These are the soft boxes' directions, where Y is up and the sun is toward +Z, and the light of each on a surface
    // that faces it.
    soft_boxes: mat3x3f,
    strengths: vec3f,
    // SSAO misses all that is hidden or off screen, which indoors is much. Raising it to this power makes up for that.
    occlusion_power: f32,
}

@group(0) @binding(7) var environment_map: texture_2d<f32>;
@group(0) @binding(8) var environment_sampler: sampler;

override HAS_ENVIRONMENT_MAP: bool = false;
override IS_OUTDOORS: bool = false;

// Roughness doubles this many times from one mipmap of the environment to the next.
const OCTAVES_PER_LEVEL = 0.75;
// This is one minus the cosine of a soft box's radius.
const SOFT_BOX_SIZE = 0.035;

// The values are built here because a module-scope constant may not hold a matrix on Metal (gfx-rs/wgpu#4348).
fn light_rig() -> LightRig {
    if IS_OUTDOORS {
        // A warm sun, a blue sky, and sunlit streets. The boxes stand for the glow about the sun and for lit walls.
        return LightRig(
            vec3f(0.98, 0.87, 0.69), vec3f(0.27, 0.38, 0.57), vec3f(0.64, 0.67, 0.71), vec3f(0.38, 0.32, 0.25),
            mat3x3f(0.0, 0.6, 0.8, 0.894, 0.2, -0.4, -0.693, 0.2, -0.693), vec3f(0.04, 0.1, 0.04), 1.7,
        );
    }
    // The studio has no tint, so that a model shows its own colours: a key beside the sun, a fill across from it, and a rim.
    return LightRig(
        vec3f(0.78), vec3f(0.35), vec3f(0.66), vec3f(0.24),
        mat3x3f(0.25, 0.45, 0.857, 0.894, 0.2, -0.4, -0.756, 0.35, -0.553), vec3f(0.18, 0.17, 0.11), 3.8,
    );
}

// Specular IBL: returns the radiance that a surface of this roughness reflects from `direction`.
fn ibl_radiance(direction: vec3f, roughness: f32) -> vec3f {
    if HAS_ENVIRONMENT_MAP {
        return read_environment(direction, last_level() + log2(max(roughness, 1e-3)) / OCTAVES_PER_LEVEL);
    }
    let blur = roughness * roughness;
    if !IS_FULL_QUALITY {
        return dome(elevation(direction), blur) + dot(light_rig().strengths, vec3f(0.3));
    }
    let size = SOFT_BOX_SIZE + (1.0 - SOFT_BOX_SIZE) * blur;
    let inside = saturate((soft_box_cosines(direction) - (1.0 - size)) / (0.55 * SOFT_BOX_SIZE + blur));
    return dome(elevation(direction), blur) + dot(inside, light_rig().strengths) * (0.7 + 0.3 * roughness) / size;
}

// Diffuse IBL: returns the irradiance over π, which is the radiance of a white matt surface.
fn ibl_irradiance(normal: vec3f) -> vec3f {
    if HAS_ENVIRONMENT_MAP {
        return read_environment(normal, last_level());
    }
    return dome(elevation(normal), 1.0) + dot(saturate(soft_box_cosines(normal)), light_rig().strengths);
}

// Returns the dome's radiance. At a `blur` of 1 it is a plain ramp from the ground to the mean of the sky.
fn dome(height: f32, blur: f32) -> vec3f {
    let low = 1.0 - abs(height);
    let sky = mix(light_rig().zenith, light_rig().horizon, mix(low * low, 0.3, blur));
    return mix(light_rig().ground, sky, saturate(0.5 + 0.5 * height / (0.03 + 0.97 * blur)));
}

fn soft_box_cosines(direction: vec3f) -> vec3f {
    let front = light.stage_front;
    let in_rig = vec3f(dot(direction, cross(environment.up, front)), elevation(direction), dot(direction, front));
    return in_rig * light_rig().soft_boxes;
}

// Returns the mipmap level for roughness 1, which is 32 texels wide.
fn last_level() -> f32 {
    return log2(f32(textureDimensions(environment_map).x)) - 5.0;
}

fn read_environment(direction: vec3f, level: f32) -> vec3f {
    // Straight up there is no longitude, and `atan2` may give anything.
    let longitude = atan2(dot(direction, light.map_z), dot(direction, light.map_x) + 1e-12);
    let uv = vec2f(0.5 + longitude / (2.0 * PI), acos(clamp(elevation(direction), -1.0, 1.0)) / PI);
    return textureSampleLevel(environment_map, environment_sampler, uv, level).rgb;
}
