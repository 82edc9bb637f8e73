// The effects that lighting applies at full quality: the SSAO lookup and eye-dome lighting (EDL) are here, and shadows
// and transmission are imported. A pipeline that uses none of them, and no material layers, gets `no_effects.wgsl` in
// place of this file.

// #import brdf
// #import common
// #import ibl
// #import mesh
// #import prepass
// #import shadows
// #import ssao_map
// #import transmission

override HAS_AMBIENT_OCCLUSION: bool = false;
override HAS_EYE_DOME: bool = false;

// SSAO never darkens by more than this, because some light finds its way into any corner.
const DEEPEST_OCCLUSION = 0.96;

// Looks up the SSAO for a fragment. At an anti-aliased edge a pixel holds two surfaces, and the prepass only one, so
// the other is sought among its neighbours.
fn ambient_at(position: vec3f) -> Ambient {
    if !HAS_AMBIENT_OCCLUSION || PART > SOLID || TOPOLOGY != TRIANGLES {
        return Ambient(1.0, false);
    }
    let projected = prepass.occlusion_from_world * vec4f(position, 1.0);
    let at = projected.xyz / max(projected.w, 1e-30);
    let pixel = vec2i(floor(at.xy));
    let tolerance = 2.0 * occlusion_pixel_depth(saturate(at.z)) + fwidth(at.z);
    var best = occlusion_at(pixel);
    let is_hidden = at.z + 2.0 * tolerance < best.farthest;
    var direction = vec2i(1, 0);
    for (var turn = 0; (turn < 4) & !is_hidden & (abs(best.depth - at.z) > tolerance); turn++) {
        let other = occlusion_at(pixel + direction);
        if abs(other.depth - at.z) < abs(best.depth - at.z) {
            best = other;
        }
        direction = vec2i(-direction.y, direction.x);
    }
    let strength = DEEPEST_OCCLUSION * prepass.occlusion_strength;
    return Ambient(mix(1.0, pow(max(best.visibility, 1e-3), light_rig().occlusion_power), strength), is_hidden);
}

// Adds multi-bounce light to the SSAO. An occluder is lit too, and is taken to have the same material. Only a perfect
// mirror gives all the light back.
fn with_bounces(visibility: f32, brdf: Brdf) -> vec3f {
    if !HAS_AMBIENT_OCCLUSION {
        return vec3f(visibility);
    }
    let mirrored = brdf.head_on * brdf.head_on;
    let returned = min(0.1 * brdf.diffuse + mirrored * mirrored, vec3f(1.0));
    let seen = max(visibility, 0.01);
    return seen / (1.0 - returned * (1.0 - seen));
}

// Eye-dome lighting: a point is darker the more its neighbours in the picture stand in front of it.
fn eye_dome(in: Fragment) -> f32 {
    if !HAS_EYE_DOME || TOPOLOGY != POINTS {
        return 1.0;
    }
    let middle = in.position.xy * f32(prepass.per_pixel);
    let depth = depth_at(vec2i(middle));
    let pixels = 1.25 * point_pixels(in.clip_w);
    var slopes = 0.0;
    for (var turn = 0; turn < 8; turn++) {
        let direction = vec2f(cos(f32(turn) * PI / 4.0), sin(f32(turn) * PI / 4.0));
        let rise = depth_at(vec2i(middle + direction * pixels * f32(prepass.per_pixel))) - depth;
        // The weights make the light seem to come from the upper left.
        slopes += clamp(rise / (pixels * pixel_depth(depth)), 0.0, 4.0) * (1.0 - 0.45 * (direction.x + direction.y));
    }
    // Colours tell much of the shape already. A point at a silhouette may not be in the prepass at all.
    return exp(-select(1.0, 0.5, HAS_COLORS) * f32(depth > 0.0) * slopes / 8.0);
}
