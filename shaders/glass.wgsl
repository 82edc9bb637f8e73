// What is seen through a material that transmits light.

// What an earlier pass has drawn. For glass, it is the picture without the glass that bends or blurs it, with mipmaps.
@group(0) @binding(13) var earlier_picture: texture_2d<f32>;
@group(0) @binding(14) var picture_sampler: sampler;

// `gleam` is its own light, and `through` what it leaves of the light behind it. Colours are premultiplied by alpha.
fn glass(in: Fragment, brdf: Brdf, layers: Layers, gleam: vec3f, through: vec3f, alpha: f32) -> vec4f {
    switch PART {
        case TINT: { return vec4f(mix(vec3f(1.0), through, alpha), alpha * (1.0 - mean(through))); }
        case GLEAM: { return alpha * vec4f(gleam, largest(gleam)); }
        default: {
            let behind = refracted(in, brdf, layers);
            return vec4f(gleam + through * behind.rgb, max(1.0 - mean(through) * (1.0 - behind.a), largest(gleam)));
        }
    }
}

// Looks at where the bent ray leaves the volume, and more blurrily the rougher the surface is.
fn refracted(in: Fragment, brdf: Brdf, layers: Layers) -> vec4f {
    let exit = in.from_anchor + refract(-brdf.to_eye, brdf.normal, 1.0 / layers.ior) * layers.thickness;
    let clip = project(vec4f(exit, 1.0));
    let uv = 0.5 + vec2f(0.5, -0.5) * clip.xy / max(clip.w, 1e-30);
    let blur = 0.25 * brdf.roughness * brdf.roughness * saturate(2.0 * layers.ior - 2.0);
    return textureSampleLevel(earlier_picture, picture_sampler, uv, log2(max(blur * environment.viewport.y, 1.0)));
}

// The next mipmap, from 4×4 texels of the one that is bound.
@fragment
fn halving_fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let size = textureDimensions(earlier_picture);
    let uv = pixel.xy / vec2f(max(size / 2u, vec2u(1u)));
    var sum = vec4f(0.0);
    for (var corner = 0u; corner < 4u; corner++) {
        let offset = 2.0 * vec2f(vec2u(corner & 1u, corner >> 1u)) - 1.0;
        sum += textureSampleLevel(earlier_picture, picture_sampler, uv + offset / vec2f(size), 0.0);
    }
    return sum / 4.0;
}
