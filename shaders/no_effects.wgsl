// Stubs that replace `effects.wgsl` in a pipeline with no shadows, SSAO, eye-dome lighting, glass or material layers.
// Such a pipeline is much quicker to compile.

// #import brdf
// #import layers
// #import mesh

struct Sunlight {
    share: f32,
    tint: vec3f,
}

struct Ambient {
    visibility: f32,
    is_hidden: bool,
}

fn sunlight(position: vec3f, to_eye: vec3f, side: Side, ambient: Ambient) -> Sunlight {
    return Sunlight(1.0, vec3f(1.0));
}

fn ambient_at(position: vec3f) -> Ambient {
    return Ambient(1.0, false);
}

fn with_bounces(visibility: f32, brdf: Brdf) -> vec3f {
    return vec3f(visibility);
}

fn eye_dome(in: Fragment) -> f32 {
    return 1.0;
}

fn glass(in: Fragment, brdf: Brdf, layers: Layers, reflected: vec3f, through: vec3f, alpha: f32) -> vec4f {
    return vec4f(reflected, alpha);
}
