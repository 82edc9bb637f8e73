// PBR lighting: sums the sun, the IBL and the file's punctual lights, then applies tone mapping and haze.

// #import brdf
// #import common
// #import effects
// #import ibl
// #import layers
// #import material
// #import mesh
// #import tone_map
// #import view

struct PunctualLight {
    position: vec3f,
    // This is 0 for a directional light.
    has_position: f32,
    // This points opposite to the way that the light shines.
    back: vec3f,
    inverse_range: f32,
    color: vec3f,
    // This scale and offset turn the cosine of the angle off a spot light's axis into its attenuation.
    cone: vec2f,
}

@group(0) @binding(4) var<uniform> punctual_lights: array<PunctualLight, 64>;

override HAS_SUN: bool = false;
override HAS_HAZE: bool = false;
override PUNCTUAL_LIGHTS: u32 = 0u;

// These are the lights' apparent sizes in a mirror, as GGX's α.
const SUN_SIZE = 0.02;
const PUNCTUAL_SIZE = 0.004;

// `alpha` is the material's, where it is blended.
fn lit(in: Fragment, side: Side, given: Surface, layers: Layers, alpha: f32) -> vec4f {
    var surface = given;
    surface.roughness = filtered_roughness(given.roughness, side.front_normal);
    let ambient = ambient_at(in.from_origin);
    surface.occlusion = min(given.occlusion, ambient.visibility);
    let brdf = brdf_of(surface, layers, toward_eye(in));
    let sun = sunlight(in.from_origin, brdf.to_eye, side, ambient);

    var radiance = emission(in.uvs) * (1.0 - brdf.coat) + reflect_ibl(brdf, layers, surface.occlusion);
    if HAS_SUN {
        radiance += light_rig().sun * sun.share * reflect_light(brdf, layers, light.to_sun, SUN_SIZE);
    }
    for (var index = 0u; index < PUNCTUAL_LIGHTS; index++) {
        radiance += reflect_punctual(brdf, layers, punctual_lights[index], in.from_origin);
    }
    // Light is absorbed in the volume by Beer's law.
    let through = select(vec3f(0.0), brdf.transmitted * exp(-layers.absorption * layers.thickness), HAS_TRANSMISSION);
    // This scales the tone mapper's F0 offset. An occluded surface has less specular reflection to remove, and what is
    // seen through glass has had it removed already.
    let black_level_share = mean(with_bounces(ambient.visibility, brdf)) * (1.0 - mean(through));
    var color = tone_map(radiance * sun.tint * light.exposure, black_level_share);
    if TOPOLOGY != TRIANGLES {
        color = select(color, own_color(in, surface), all(surface.normal == vec3f(0.0)));
    }
    let hazy = through_haze(color, dot(in.from_origin, environment.gaze));
    if PART >= TINT {
        return glass(in, brdf, layers, hazy, through, alpha);
    }
    return vec4f(hazy, alpha);
}

// Colours a line or a point that has no normal, and so has no side to light.
fn own_color(in: Fragment, surface: Surface) -> vec3f {
    let own = (surface.color + emission(in.uvs)) * light.exposure;
    return own / max(largest(own), 1.0) * eye_dome(in);
}

// Specular anti-aliasing: a highlight that is smaller than a pixel would sparkle, so it is spread over the normals that
// the pixel holds.
fn filtered_roughness(roughness: f32, normal: vec3f) -> f32 {
    if !IS_FULL_QUALITY || TOPOLOGY != TRIANGLES {
        return roughness;
    }
    let variance = min(0.3 * (dot(dpdx(normal), dpdx(normal)) + dot(dpdy(normal), dpdy(normal))), 0.1);
    return min(sqrt(sqrt(roughness * roughness * roughness * roughness + variance)), 1.0);
}

fn reflect_ibl(brdf: Brdf, layers: Layers, visibility: f32) -> vec3f {
    let matt = ibl_irradiance(brdf.normal);
    // A matt surface's reflection is too faint and too blurred to tell from its diffuse light.
    var glossy = matt;
    if !IS_MATT {
        glossy = ibl_radiance(lobe_direction(brdf.normal, brdf.to_eye, brdf.roughness), brdf.roughness);
    }
    var sum = (brdf.diffuse + brdf.sheen) * matt + brdf.mirrored * glossy;
    if HAS_COAT {
        let direction = lobe_direction(layers.coat_normal, brdf.to_eye, layers.coat_roughness);
        sum += brdf.coat * ibl_radiance(direction, layers.coat_roughness);
    }
    return sum * with_bounces(visibility, brdf);
}

// A rough surface's lobe leans from the reflection toward the normal.
fn lobe_direction(normal: vec3f, to_eye: vec3f, roughness: f32) -> vec3f {
    let reflection = reflect(-to_eye, normal);
    return select(reflection, unit(mix(reflection, normal, roughness * roughness)), IS_FULL_QUALITY || HAS_ENVIRONMENT_MAP);
}

// The attenuation follows `KHR_lights_punctual`.
fn reflect_punctual(brdf: Brdf, layers: Layers, lamp: PunctualLight, position: vec3f) -> vec3f {
    let offset = select(lamp.back, lamp.position - position, lamp.has_position != 0.0);
    let squared = max(dot(offset, offset), 1e-12);
    let to_light = offset * inverseSqrt(squared);
    let reach = squared * lamp.inverse_range * lamp.inverse_range;
    let cone = saturate(dot(lamp.back, to_light) * lamp.cone.x + lamp.cone.y);
    let falloff = saturate(1.0 - reach * reach) * cone * cone / squared;
    return lamp.color * falloff * reflect_light(brdf, layers, to_light, PUNCTUAL_SIZE);
}

fn through_haze(color: vec3f, distance: f32) -> vec3f {
    if !HAS_HAZE {
        return color;
    }
    // Growing with the square of the distance, it leaves the foreground clear.
    let depth = max(distance - environment.haze_start, 0.0) * environment.haze_per_unit;
    return mix(environment.haze_color, color, 1.0 / (1.0 + depth * depth));
}
