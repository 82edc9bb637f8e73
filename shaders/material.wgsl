// A material and its maps, as glTF defines them.

// Where on its image a map is read: the rows of a 2×3 matrix, and which UV set they apply to.
struct Placement {
    u_row: vec3f,
    second_set: f32,
    v_row: vec3f,
}

struct Material {
    base_color: vec4f,
    emissive: vec3f,
    alpha_cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    placements: array<Placement, 5>,
}

@group(1) @binding(0) var<uniform> material: Material;
@group(1) @binding(1) var base_color_map: texture_2d<f32>;
@group(1) @binding(2) var base_color_sampler: sampler;
@group(1) @binding(3) var metallic_roughness_map: texture_2d<f32>;
@group(1) @binding(4) var metallic_roughness_sampler: sampler;
@group(1) @binding(5) var normal_map: texture_2d<f32>;
@group(1) @binding(6) var normal_sampler: sampler;
@group(1) @binding(7) var occlusion_map: texture_2d<f32>;
@group(1) @binding(8) var occlusion_sampler: sampler;
@group(1) @binding(9) var emissive_map: texture_2d<f32>;
@group(1) @binding(10) var emissive_sampler: sampler;

const BASE_COLOR = 0u;
const METALLIC_ROUGHNESS = 1u;
const NORMAL = 2u;
const OCCLUSION = 3u;
const EMISSIVE = 4u;

// A bit for each map that the material has, so that a pipeline pays only for those.
override MAPS: u32 = 0u;

fn has_map(map: u32) -> bool {
    return (MAPS & (1u << map)) != 0u;
}

// `uvs` holds both sets.
fn map_uv(map: u32, uvs: vec4f) -> vec2f {
    let placement = material.placements[map];
    let uv = vec3f(select(uvs.xy, uvs.zw, placement.second_set != 0.0), 1.0);
    return vec2f(dot(placement.u_row, uv), dot(placement.v_row, uv));
}

fn read_map(map: u32, image: texture_2d<f32>, filtering: sampler, uvs: vec4f) -> vec4f {
    if has_map(map) {
        return textureSample(image, filtering, map_uv(map, uvs));
    }
    return vec4f(1.0);
}

fn base_color(uvs: vec4f) -> vec4f {
    return material.base_color * read_map(BASE_COLOR, base_color_map, base_color_sampler, uvs);
}

fn emission(uvs: vec4f) -> vec3f {
    return material.emissive * read_map(EMISSIVE, emissive_map, emissive_sampler, uvs).rgb;
}

fn material_surface(color: vec3f, normal: vec3f, uvs: vec4f) -> Surface {
    let finish = read_map(METALLIC_ROUGHNESS, metallic_roughness_map, metallic_roughness_sampler, uvs);
    let open = read_map(OCCLUSION, occlusion_map, occlusion_sampler, uvs).r;
    let occlusion = mix(1.0, open, material.occlusion_strength);
    return Surface(color, material.metallic * finish.b, material.roughness * finish.g, occlusion, normal);
}

// Tilts `normal` by the normal map. The directions in which u and v grow are found from how they and the position
// change between neighbouring pixels, so a mesh needs no tangents, and mirrored UVs come out right.
fn bumped(normal: vec3f, position: vec3f, uvs: vec4f) -> vec3f {
    if !has_map(NORMAL) {
        return normal;
    }
    let uv = map_uv(NORMAL, uvs);
    let across = dpdx(uv);
    let down = dpdy(uv);
    let turn = sign(across.x * down.y - across.y * down.x) / largest(vec3f(abs(across) + abs(down), 0.0));
    let along_u = (dpdx(position) * down.y - dpdy(position) * across.y) * turn;
    let along_v = (dpdy(position) * across.x - dpdx(position) * down.x) * turn;
    let right = unit(along_u - normal * dot(normal, along_u));
    let up = cross(normal, right) * -sign(dot(cross(normal, right), along_v));

    let tilt = textureSample(normal_map, normal_sampler, uv).xyz * 2.0 - 1.0;
    return unit((tilt.x * right + tilt.y * up) * material.normal_scale + tilt.z * normal);
}
