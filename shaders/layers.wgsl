// Material layers from glTF's extensions: transmission, clear coat, specular tint and sheen.

// #import common
// #import material
// #import mesh

struct MaterialLayers {
    specular_color: vec3f,
    specular: f32,
    sheen_color: vec3f,
    sheen_roughness: f32,
    absorption: vec3f,
    ior: f32,
    transmission: f32,
    thickness: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    clearcoat_normal_scale: f32,
    placements: array<UvTransform, 5>,
}

// A material's layers at one pixel.
struct Layers {
    // These are the non-metal part's reflectances: F0 head on, and F90 at a grazing angle.
    head_on: vec3f,
    grazing: f32,
    ior: f32,
    transmission: f32,
    // The thickness is in world units.
    thickness: f32,
    absorption: vec3f,
    coat: f32,
    coat_roughness: f32,
    coat_normal: vec3f,
    sheen: vec3f,
    sheen_roughness: f32,
}

@group(1) @binding(13) var<uniform> material_layers: MaterialLayers;
@group(1) @binding(14) var layer_map_0: texture_2d<f32>;
@group(1) @binding(15) var layer_sampler_0: sampler;
@group(1) @binding(16) var layer_map_1: texture_2d<f32>;
@group(1) @binding(17) var layer_sampler_1: sampler;
@group(1) @binding(18) var layer_map_2: texture_2d<f32>;
@group(1) @binding(19) var layer_sampler_2: sampler;
@group(1) @binding(20) var layer_map_3: texture_2d<f32>;
@group(1) @binding(21) var layer_sampler_3: sampler;
@group(1) @binding(22) var layer_map_4: texture_2d<f32>;
@group(1) @binding(23) var layer_sampler_4: sampler;

const TRANSMISSION = 0u;
const CLEARCOAT = 1u;
const SHEEN_COLOR = 2u;
const SPECULAR_COLOR = 3u;
const SPECULAR = 4u;
const CLEARCOAT_ROUGHNESS = 5u;
const CLEARCOAT_NORMAL = 6u;
const THICKNESS = 7u;
const SHEEN_ROUGHNESS = 8u;

// This has a bit for each of those maps that the material has. They fill the five bindings in order.
override LAYER_MAPS: u32 = 0u;

override HAS_COAT: bool = false;
override HAS_SHEEN: bool = false;

fn no_layers() -> Layers {
    var layers: Layers;
    layers.head_on = vec3f(DIELECTRIC);
    layers.grazing = 1.0;
    return layers;
}

fn read_layers(in: Fragment, side: Side) -> Layers {
    let factors = material_layers;
    let specular = factors.specular * read_layer_map(SPECULAR, in.uvs).a;
    let tint = factors.specular_color * read_layer_map(SPECULAR_COLOR, in.uvs).rgb;
    let contrast = (factors.ior - 1.0) / (factors.ior + 1.0);
    return Layers(
        min(contrast * contrast * tint, vec3f(1.0)) * specular,
        specular,
        factors.ior,
        select(0.0, factors.transmission * read_layer_map(TRANSMISSION, in.uvs).r, HAS_TRANSMISSION),
        factors.thickness * read_layer_map(THICKNESS, in.uvs).g * in.scale_and_seed.x,
        factors.absorption,
        factors.clearcoat * read_layer_map(CLEARCOAT, in.uvs).r,
        factors.clearcoat_roughness * read_layer_map(CLEARCOAT_ROUGHNESS, in.uvs).g,
        coat_normal(in, side),
        factors.sheen_color * read_layer_map(SHEEN_COLOR, in.uvs).rgb,
        factors.sheen_roughness * read_layer_map(SHEEN_ROUGHNESS, in.uvs).a,
    );
}

// The clear coat ignores the base's normal map, but may have its own.
fn coat_normal(in: Fragment, side: Side) -> vec3f {
    if !has_layer_map(CLEARCOAT_NORMAL) || TOPOLOGY != TRIANGLES {
        return side.front_normal * side.sign;
    }
    let texel = read_layer_map(CLEARCOAT_NORMAL, in.uvs).xyz;
    return apply_normal_map(in, side, layer_uv(CLEARCOAT_NORMAL, in.uvs), texel, material_layers.clearcoat_normal_scale);
}

fn has_layer_map(map: u32) -> bool {
    return (LAYER_MAPS & (1u << map)) != 0u;
}

fn layer_place(map: u32) -> u32 {
    return countOneBits(LAYER_MAPS & ((1u << map) - 1u));
}

fn layer_uv(map: u32, uvs: vec4f) -> vec2f {
    return placed(material_layers.placements[layer_place(map)], uvs);
}

fn read_layer_map(map: u32, uvs: vec4f) -> vec4f {
    if !has_layer_map(map) {
        return vec4f(1.0);
    }
    let uv = layer_uv(map, uvs);
    switch layer_place(map) {
        case 0u: { return textureSample(layer_map_0, layer_sampler_0, uv); }
        case 1u: { return textureSample(layer_map_1, layer_sampler_1, uv); }
        case 2u: { return textureSample(layer_map_2, layer_sampler_2, uv); }
        case 3u: { return textureSample(layer_map_3, layer_sampler_3, uv); }
        default: { return textureSample(layer_map_4, layer_sampler_4, uv); }
    }
}
