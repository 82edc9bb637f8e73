// Metallic-roughness lighting: a key light, a lamp at the eye, and the light of a sky and a ground.

// A light's colour is what it makes of a white surface that faces it.
const KEY_COLOR = vec3f(0.80, 0.745, 0.655);
// Keeps the sides that face away from the key light apart, as in an interior.
const LAMP_COLOR = vec3f(0.11, 0.11, 0.11);
const SKY_LIGHT = vec3f(0.29, 0.32, 0.385);
const GROUND_LIGHT = vec3f(0.18, 0.16, 0.135);
// A bright band on the horizon gives metals something to reflect.
const HORIZON_LIGHT = vec3f(0.55, 0.53, 0.50);
// Colours are untouched up to this brightness, and ease toward white above it.
const SHOULDER = 0.75;

// The share of light that all but metals mirror, head on.
const DIELECTRIC = 0.04;

struct Surface {
    color: vec3f,
    metallic: f32,
    roughness: f32,
    occlusion: f32,
    normal: vec3f,
}

fn light(surface: Surface, to_eye: vec3f) -> vec3f {
    let diffuse = surface.color * (1.0 - surface.metallic);
    let head_on = mix(vec3f(DIELECTRIC), surface.color, surface.metallic);
    let to_key = environment.to_key;
    let facing_eye = saturate(dot(surface.normal, to_eye));

    let key = (diffuse + highlight(surface, head_on, to_key, to_eye)) * saturate(dot(surface.normal, to_key));
    let lamp = (diffuse + head_on * surface.roughness) * facing_eye;
    let ambient = diffuse * mix(GROUND_LIGHT, SKY_LIGHT, 0.5 + 0.5 * elevation(surface.normal));
    let mirrored = surroundings(reflect(-to_eye, surface.normal), surface.roughness);
    let reflection = mirrored * fresnel(head_on, max(head_on, vec3f(1.0 - surface.roughness)), facing_eye);
    return KEY_COLOR * key + (LAMP_COLOR * lamp + ambient + reflection) * surface.occlusion;
}

// The GGX microfacet term, times π to match how lights are measured here.
fn highlight(surface: Surface, head_on: vec3f, to_light: vec3f, to_eye: vec3f) -> vec3f {
    let alpha = max(surface.roughness * surface.roughness, 0.01);
    let halfway = unit(to_light + to_eye);
    let cos_halfway = saturate(dot(surface.normal, halfway));
    let cos_light = saturate(dot(surface.normal, to_light));
    let cos_eye = saturate(dot(surface.normal, to_eye));

    let spread = alpha / (1.0 + cos_halfway * cos_halfway * (alpha * alpha - 1.0));
    let visibility = 0.5 / max(mix(2.0 * cos_light * cos_eye, cos_light + cos_eye, alpha), 1e-3);
    return spread * spread * visibility * fresnel(head_on, vec3f(1.0), saturate(dot(halfway, to_eye)));
}

// Schlick's approximation.
fn fresnel(head_on: vec3f, grazing: vec3f, cosine: f32) -> vec3f {
    let away = 1.0 - cosine;
    return mix(head_on, grazing, away * away * away * away * away);
}

// What a surface sees along `direction`. The rougher it is, the more the horizon blurs.
fn surroundings(direction: vec3f, roughness: f32) -> vec3f {
    let height = elevation(direction);
    let blur = 0.04 + roughness;
    let above = smoothstep(-blur, blur, height);
    let glow = 1.0 - abs(height);
    return mix(GROUND_LIGHT, SKY_LIGHT + HORIZON_LIGHT * mix(glow * glow, 0.5, roughness), above);
}

// Scales all channels alike, so that a bright colour keeps its hue, and then lets the brightest go white.
fn tone_map(color: vec3f) -> vec3f {
    let peak = max(largest(color), SHOULDER);
    let excess = peak - SHOULDER;
    let eased = SHOULDER + excess * (1.0 - SHOULDER) / (excess + 1.0 - SHOULDER);
    return mix(color * (eased / peak), vec3f(eased), excess / (excess + 8.0));
}
