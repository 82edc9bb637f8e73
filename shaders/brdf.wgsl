// The PBR BRDF: Lambertian diffuse, GGX specular, a clear coat and Charlie sheen. Every term is multiplied by π,
// because a light's colour is defined as the radiance of a white surface that faces it.

// #import common
// #import layers
// #import material
// #import view

// A material as seen from one direction. Its four shares add up to no more than one, and to one if it is white.
struct Brdf {
    normal: vec3f,
    to_eye: vec3f,
    cos_eye: f32,
    roughness: f32,
    // These are the Fresnel term's two ends, F0 and F90.
    head_on: vec3f,
    grazing: f32,
    // These are the shares of uniform light that the base scatters, reflects and transmits, and that the sheen takes.
    diffuse: vec3f,
    mirrored: vec3f,
    transmitted: vec3f,
    sheen: vec3f,
    // This is the share that the coat and the sheen leave for the base.
    base_share: f32,
    // This is the share that the coat reflects.
    coat: f32,
}

// Draft quality gives a matt surface no highlight, and so need not know where the eye is.
fn is_lambertian() -> bool {
    return IS_MATT && !IS_FULL_QUALITY;
}

fn brdf_of(surface: Surface, layers: Layers, to_eye: vec3f) -> Brdf {
    var brdf: Brdf;
    brdf.normal = surface.normal;
    brdf.to_eye = to_eye;
    brdf.cos_eye = saturate(dot(surface.normal, to_eye));
    brdf.roughness = surface.roughness;
    brdf.head_on = mix(layers.head_on, surface.color, surface.metallic);
    brdf.grazing = mix(layers.grazing, 1.0, surface.metallic);
    brdf.base_share = 1.0;
    if HAS_COAT {
        let rise = rough_fresnel_rise(saturate(dot(layers.coat_normal, to_eye)), layers.coat_roughness);
        brdf.coat = layers.coat * mix(DIELECTRIC, 1.0, rise);
        brdf.base_share = 1.0 - brdf.coat;
    }
    if HAS_SHEEN {
        brdf.sheen = brdf.base_share * layers.sheen * sheen_albedo(brdf.cos_eye, layers.sheen_roughness);
        brdf.base_share -= largest(brdf.sheen);
    }
    let rise = select(rough_fresnel_rise(brdf.cos_eye, surface.roughness), 0.0, is_lambertian());
    let entering = (1.0 - surface.metallic) * (1.0 - mix(largest(layers.head_on), layers.grazing, rise));
    brdf.mirrored = brdf.base_share * mix(brdf.head_on, vec3f(brdf.grazing), rise);
    brdf.diffuse = surface.color * (brdf.base_share * entering * (1.0 - layers.transmission));
    brdf.transmitted = surface.color * (brdf.base_share * entering * layers.transmission);
    return brdf;
}

// Returns what a light from one direction reflects to the eye. `least_alpha` gives the light a size, or a mirror would
// never show it.
fn reflect_light(brdf: Brdf, layers: Layers, to_light: vec3f, least_alpha: f32) -> vec3f {
    let cos_light = saturate(dot(brdf.normal, to_light));
    if is_lambertian() {
        return (brdf.diffuse + brdf.mirrored) * cos_light;
    }
    let halfway = unit(to_light + brdf.to_eye);
    let cos_halfway = dot(brdf.normal, halfway);
    let rise = fresnel_rise(saturate(dot(halfway, brdf.to_eye)));
    let alpha = max(brdf.roughness * brdf.roughness, least_alpha);
    let lobe = ggx_distribution(cos_halfway, alpha) * smith_visibility(cos_light, brdf.cos_eye, alpha);
    let specular = mix(brdf.head_on, vec3f(brdf.grazing), rise) * lobe + multiple_scattering(brdf);
    var sum = (brdf.diffuse + brdf.base_share * specular) * cos_light;
    if HAS_SHEEN {
        let fibres = charlie_distribution(cos_halfway, layers.sheen_roughness) * neubelt_visibility(cos_light, brdf.cos_eye);
        sum += (1.0 - brdf.coat) * layers.sheen * fibres * cos_light;
    }
    if HAS_COAT {
        let normal = layers.coat_normal;
        let cosines = saturate(vec2f(dot(normal, to_light), dot(normal, brdf.to_eye)));
        let coat_alpha = max(layers.coat_roughness * layers.coat_roughness, least_alpha);
        let coat_lobe = ggx_distribution(dot(normal, halfway), coat_alpha)
            * smith_visibility(cosines.x, cosines.y, coat_alpha);
        sum += layers.coat * mix(DIELECTRIC, 1.0, rise) * coat_lobe * cosines.x;
    }
    return sum;
}

fn ggx_distribution(cos_halfway: f32, alpha: f32) -> f32 {
    let spread = alpha / (1.0 + saturate(cos_halfway * cos_halfway) * (alpha * alpha - 1.0));
    return spread * spread;
}

// This is Hammon's approximation of the height-correlated Smith term.
fn smith_visibility(cos_light: f32, cos_eye: f32, alpha: f32) -> f32 {
    return 0.5 / max(mix(2.0 * cos_light * cos_eye, cos_light + cos_eye, alpha), 1e-3);
}

// Restores the light that meets more than one microfacet. GGX loses about two thirds of the light that way at the
// roughest.
fn multiple_scattering(brdf: Brdf) -> vec3f {
    return brdf.head_on * brdf.head_on * (0.65 * brdf.roughness * brdf.roughness * brdf.roughness);
}

// Schlick's approximation: how far reflectance has risen from its head-on value toward its grazing one.
fn fresnel_rise(cosine: f32) -> f32 {
    let away = 1.0 - cosine;
    return away * away * away * away * away;
}

// Returns the Fresnel rise over a whole specular lobe. A rough surface turns few of its facets edge on.
fn rough_fresnel_rise(cos_eye: f32, roughness: f32) -> f32 {
    return fresnel_rise(cos_eye) * (1.0 - roughness) * (1.0 - roughness);
}

// This is Estevez and Kulla's "Charlie" distribution of fibres, for sheen.
fn charlie_distribution(cos_halfway: f32, roughness: f32) -> f32 {
    let sharpness = 1.0 / max(roughness * roughness, 0.01);
    return (1.0 + 0.5 * sharpness) * pow(max(1.0 - cos_halfway * cos_halfway, 1e-4), 0.5 * sharpness);
}

fn neubelt_visibility(cos_light: f32, cos_eye: f32) -> f32 {
    return 0.25 / max(cos_light + cos_eye - cos_light * cos_eye, 0.05);
}

// Approximates the share of uniform light that the sheen reflects.
fn sheen_albedo(cos_eye: f32, roughness: f32) -> f32 {
    return mix(0.2 * roughness * roughness, 0.7, pow(max(1.0 - cos_eye, 1e-4), mix(6.0, 2.0, roughness)));
}
