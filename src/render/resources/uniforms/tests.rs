//! The Rust structs against the layouts that the shader compiler gives the WGSL ones.

use std::mem::offset_of;

use wgpu::naga;

use super::material::UvTransform;
use super::shadows::CascadeUniform;
use super::*;
use crate::render::pipelines::shaders::Shader;

type Layout = (Vec<(String, usize)>, usize);

fn wgsl_layout(name: &str) -> Layout {
    let source = &Shader::new("forward").source();
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is not a struct") };
    (members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize)).collect(), *span as usize)
}

macro_rules! rust_layout {
    ($type:ty: $($field:ident),+) => {
        (vec![$((stringify!($field).to_owned(), offset_of!($type, $field))),+], size_of::<$type>())
    };
}

#[test]
fn every_field_is_where_the_shader_reads_it() {
    assert_eq!(
        wgsl_layout("Camera"),
        rust_layout!(CameraUniform: view_from_world, clip_from_view, wgpu_from_clip, anchor_distance)
    );
    assert_eq!(wgsl_layout("UvTransform"), rust_layout!(UvTransform: u_row, second_set, v_row));
    assert_eq!(
        wgsl_layout("SpaceMorph"),
        rust_layout!(SpaceMorphUniform: shown_from_world, frozen_from_world, corners, clipping, flat_depth_scale,
            ghost_opacity, depth_at_near)
    );
    assert_eq!(
        wgsl_layout("Environment"),
        rust_layout!(EnvironmentUniform: up, far_depth, sky_middle, perspective, gaze, haze_start, sky_right, haze_per_unit,
            sky_up, point_spacing, flat_color, is_flat, sky_color, pixel_size, haze_color, viewport)
    );
    assert_eq!(
        wgsl_layout("Material"),
        rust_layout!(MaterialUniform: base_color, emissive, alpha_cutoff, metallic, roughness, normal_scale,
            occlusion_strength, specular, holds_coverage, least_vertex_color, most_vertex_color, placements)
    );
    assert_eq!(
        wgsl_layout("MaterialLayers"),
        rust_layout!(LayersUniform: specular_color, specular, sheen_color, sheen_roughness, absorption, ior, transmission,
            thickness, clearcoat, clearcoat_roughness, clearcoat_normal_scale, placements)
    );
    assert_eq!(wgsl_layout("Light"), rust_layout!(LightUniform: to_sun, exposure, stage_front, map_x, map_z));
    assert_eq!(
        wgsl_layout("PunctualLight"),
        rust_layout!(PunctualLightUniform: position, has_position, back, inverse_range, color, cone)
    );
    assert_eq!(wgsl_layout("Shadows"), rust_layout!(ShadowsUniform: cascades, eye_plane, right, count, down, texels));
    assert_eq!(
        wgsl_layout("Cascade"),
        rust_layout!(CascadeUniform: map_from_world, end, fade_rate, texel_size, texel_depth, layer)
    );
    assert_eq!(
        wgsl_layout("Prepass"),
        rust_layout!(PrepassUniform: view_from_pixel, occlusion_from_world, pixel_depth, per_pixel, per_occlusion_pixel,
            occlusion_strength)
    );
}
