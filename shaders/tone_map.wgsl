// Tone mapping with Khronos PBR Neutral. Under a light of one, a colour is shown as it was authored, up to the
// shoulder.

// #import common

const SHOULDER = 0.8 - DIELECTRIC;
const DESATURATION = 0.15;

fn tone_map(radiance: vec3f, black_level_share: f32) -> vec3f {
    let color = radiance - black_level_share * black_level(min(min(radiance.r, radiance.g), radiance.b));
    let peak = clamp(largest(color), SHOULDER, 1e9);
    let eased = 1.0 - (1.0 - SHOULDER) * (1.0 - SHOULDER) / (peak + 1.0 - 2.0 * SHOULDER);
    return mix(vec3f(eased), color * (eased / peak), 1.0 / (1.0 + DESATURATION * (peak - eased)));
}

// Returns PBR Neutral's F0 offset: the specular reflection that every dielectric has, which would wash its colour out.
fn black_level(least: f32) -> f32 {
    let dark = min(least, 2.0 * DIELECTRIC);
    return dark - dark * dark / (4.0 * DIELECTRIC);
}
