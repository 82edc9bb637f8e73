// Transmission with screen-space refraction: what is seen through glass.

// #import brdf
// #import common
// #import layers
// #import mesh
// #import spaces
// #import view

// `reflected` is the glass's own light, and `through` the share that it passes of the light behind it. Colours are
// premultiplied by alpha.
fn glass(in: Fragment, brdf: Brdf, layers: Layers, reflected: vec3f, through: vec3f, alpha: f32) -> vec4f {
    switch PART {
        case TINT: { return vec4f(mix(vec3f(1.0), through, alpha), alpha * (1.0 - mean(through))); }
        case REFLECTION: { return alpha * vec4f(reflected, largest(reflected)); }
        default: {
            let behind = refracted(in, brdf, layers);
            return vec4f(reflected + through * behind.rgb, max(1.0 - mean(through) * (1.0 - behind.a), largest(reflected)));
        }
    }
}

// Samples the picture where the refracted ray leaves the volume, from a blurrier mipmap the rougher the surface is.
fn refracted(in: Fragment, brdf: Brdf, layers: Layers) -> vec4f {
    let exit = in.from_origin + refract(-brdf.to_eye, brdf.normal, 1.0 / layers.ior) * layers.thickness;
    let clip = project(vec4f(exit, 1.0));
    let uv = 0.5 + vec2f(0.5, -0.5) * clip.xy / max(clip.w, 1e-30);
    let blur = 0.25 * brdf.roughness * brdf.roughness * saturate(2.0 * layers.ior - 2.0);
    return textureSampleLevel(earlier_picture, picture_sampler, uv, log2(max(blur * environment.viewport.y, 1.0)));
}
