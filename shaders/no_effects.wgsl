// Takes the place of the effects' files in a frame that has none of them, which is then much quicker to compile.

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

fn glass(in: Fragment, brdf: Brdf, layers: Layers, gleam: vec3f, through: vec3f, alpha: f32) -> vec4f {
    return vec4f(gleam, alpha);
}
