// The glTF PBR material: its factors, its texture maps and normal mapping.

// #import common
// #import mesh

// A texture transform: the rows of a 2×3 matrix, and which UV set it applies to.
struct UvTransform {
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
    specular: vec3f,
    // This is 1 if the mipmaps of an alpha mask hold its coverage.
    holds_coverage: f32,
    least_vertex_color: vec4f,
    most_vertex_color: vec4f,
    placements: array<UvTransform, 6>,
}

// A material at one pixel.
struct Surface {
    color: vec3f,
    metallic: f32,
    roughness: f32,
    occlusion: f32,
    normal: vec3f,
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
@group(1) @binding(11) var opacity_map: texture_2d<f32>;
@group(1) @binding(12) var opacity_sampler: sampler;

const BASE_COLOR = 0u;
const METALLIC_ROUGHNESS = 1u;
const NORMAL = 2u;
const OCCLUSION = 3u;
const EMISSIVE = 4u;
const OPACITY = 5u;

// This has a bit for each map that the material has, so that a pipeline pays only for those.
override MAPS: u32 = 0u;
// In the specular-glossiness workflow the base colour is the diffuse one, and the metallic-roughness map holds a
// specular colour and glossiness.
override SPECULAR_GLOSSINESS: bool = false;
override PLACES_MAPS: bool = false;
// A matt material is rough all over, and is not metal.
override IS_MATT: bool = false;
override GLOWS: bool = false;
// This is set for a device whose own anisotropic filtering is too slow.
override FILTERS_IN_SHADER: bool = false;

fn has_map(map: u32) -> bool {
    return (MAPS & (1u << map)) != 0u;
}

// `uvs` holds both UV sets.
fn map_uv(map: u32, uvs: vec4f) -> vec2f {
    return select(uvs.xy, placed(material.placements[map], uvs), PLACES_MAPS);
}

fn placed(placement: UvTransform, uvs: vec4f) -> vec2f {
    let uv = vec3f(select(uvs.xy, uvs.zw, placement.second_set != 0.0), 1.0);
    return vec2f(dot(placement.u_row, uv), dot(placement.v_row, uv));
}

fn read_map(map: u32, image: texture_2d<f32>, filtering: sampler, uvs: vec4f) -> vec4f {
    if has_map(map) {
        return textureSample(image, filtering, map_uv(map, uvs));
    }
    return vec4f(1.0);
}

// Anisotropic filtering takes four samples of a finer mipmap, along the long axis of the pixel's footprint.
fn sample_anisotropic(image: texture_2d<f32>, filtering: sampler, uv: vec2f) -> vec4f {
    let size = vec2f(textureDimensions(image));
    let across = dpdxCoarse(uv);
    let down = dpdyCoarse(uv);
    let texels = vec2f(length(across * size), length(down * size));
    let stretch = clamp(max(texels.x, texels.y) / max(min(texels.x, texels.y), 1.0), 1.0, 4.0);
    let stride = select(down, across, texels.x > texels.y) * (1.0 - 1.0 / stretch) / 3.0;
    var sum = vec4f(0.0);
    for (var look = 0; look < 4; look++) {
        sum += textureSampleBias(image, filtering, uv + (f32(look) - 1.5) * stride, -log2(stretch));
    }
    return sum / 4.0;
}

fn base_color(uvs: vec4f, vertex_color: vec4f) -> vec4f {
    // Corners are snapped to a grid, so even a centroid can lie outside a sliver, where its colour is extrapolated.
    let tint = select(vec4f(1.0), clamp(vertex_color, material.least_vertex_color, material.most_vertex_color), HAS_COLORS);
    var color = read_map(BASE_COLOR, base_color_map, base_color_sampler, uvs);
    if FILTERS_IN_SHADER {
        color = sample_anisotropic(base_color_map, base_color_sampler, map_uv(BASE_COLOR, uvs));
    }
    let opacity = select(color.a, read_map(OPACITY, opacity_map, opacity_sampler, uvs).a, has_map(OPACITY));
    return material.base_color * tint * vec4f(color.rgb, opacity);
}

fn emission(uvs: vec4f) -> vec3f {
    return select(vec3f(0.0), material.emissive * read_map(EMISSIVE, emissive_map, emissive_sampler, uvs).rgb, GLOWS);
}

fn material_surface(color: vec3f, normal: vec3f, uvs: vec4f) -> Surface {
    let finish = read_map(METALLIC_ROUGHNESS, metallic_roughness_map, metallic_roughness_sampler, uvs);
    let open = read_map(OCCLUSION, occlusion_map, occlusion_sampler, uvs).r;
    let occlusion = select(1.0, mix(1.0, open, material.occlusion_strength), has_map(OCCLUSION));
    if SPECULAR_GLOSSINESS {
        let base = base_and_metallic(color, material.specular * finish.rgb);
        return Surface(base.rgb, base.a, 1.0 - (1.0 - material.roughness) * finish.a, occlusion, normal);
    }
    let metallic = select(material.metallic * finish.b, 0.0, IS_MATT);
    return Surface(color, metallic, material.roughness * finish.g, occlusion, normal);
}

// Returns the base colour and metalness m that reflect as a diffuse and a specular colour do. With F for `DIELECTRIC`,
//
//   specular = F·(1 − m) + base·m        diffuse·(1 − largest(specular)) = base·(1 − F)·(1 − m)
//
// and taking out the base colour leaves a quadratic in m.
fn base_and_metallic(diffuse: vec3f, specular: vec3f) -> vec4f {
    let scattered = diffuse * (1.0 - largest(specular)) / (1.0 - DIELECTRIC);
    let b = largest(scattered) + largest(specular) - 2.0 * DIELECTRIC;
    let c = min(DIELECTRIC - largest(specular), 0.0);
    let metallic = saturate((sqrt(b * b - 4.0 * DIELECTRIC * c) - b) / (2.0 * DIELECTRIC)) * f32(c < 0.0);
    return vec4f(saturate(scattered + max(specular - DIELECTRIC * (1.0 - metallic), vec3f(0.0))), metallic);
}

// Returns the visible side's normal, after normal mapping.
fn mapped_normal(in: Fragment, side: Side) -> vec3f {
    if !has_map(NORMAL) || TOPOLOGY != TRIANGLES {
        return side.front_normal * side.sign;
    }
    let uv = map_uv(NORMAL, in.uvs);
    return apply_normal_map(in, side, uv, textureSample(normal_map, normal_sampler, uv).xyz, material.normal_scale);
}

// `texel` is what a normal map holds at `uv`.
fn apply_normal_map(in: Fragment, side: Side, uv: vec2f, texel: vec3f, scale: f32) -> vec3f {
    let normal = side.front_normal;
    let is_stored = HAS_TANGENTS && any(in.tangent.xyz != vec3f(0.0));
    let tangent = select(tangent_from_uv(normal, in.from_origin, uv), in.tangent, is_stored);
    let right = unit(tangent.xyz - normal * dot(normal, tangent.xyz));
    let up = cross(normal, right) * sign(tangent.w);
    let tilt = texel * 2.0 - 1.0;
    return unit((tilt.x * right + tilt.y * up) * scale + tilt.z * normal) * side.sign;
}

// The directions in which u and v grow are found from how they and the position change between neighbouring pixels, so
// a mesh needs no tangents, and mirrored UVs come out right.
fn tangent_from_uv(normal: vec3f, position: vec3f, uv: vec2f) -> vec4f {
    let across = dpdx(uv);
    let down = dpdy(uv);
    let turn = sign(across.x * down.y - across.y * down.x) / largest(vec3f(abs(across) + abs(down), 0.0));
    let along_u = (dpdx(position) * down.y - dpdy(position) * across.y) * turn;
    let along_v = (dpdy(position) * across.x - dpdx(position) * down.x) * turn;
    return vec4f(along_u, -dot(cross(normal, unit(along_u)), along_v));
}
