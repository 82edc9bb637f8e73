//! Materials, textures and extensions.

use std::f32::consts::FRAC_PI_2;

use glam::{Vec2, Vec3, Vec4};

use super::*;
use crate::load::tests::support::*;
use crate::scene::{AlphaMode, ColorSpace, Filter, Lighting, Material, Sampler, Sides, UvSet, Workflow, Wrap};

pub fn with_every_map() -> Gltf {
    let transform = json!({ "offset": [0.5, 0], "rotation": FRAC_PI_2, "scale": [2, 1] });
    let mut gltf = Gltf::red().with_material(json!({
        "pbrMetallicRoughness": {
            "baseColorFactor": [1, 0.5, 0.25, 0.75],
            "baseColorTexture": { "index": 0, "extensions": { "KHR_texture_transform": transform } },
            "metallicFactor": 0.25,
            "metallicRoughnessTexture": { "index": 0 },
        },
        "normalTexture": { "index": 0, "scale": 2 },
        "occlusionTexture": { "index": 0, "texCoord": 1, "strength": 0.5 },
        "emissiveTexture": { "index": 0 },
        "emissiveFactor": [1, 0, 0],
        "alphaMode": "MASK",
        "alphaCutoff": 0.25,
        "doubleSided": true,
        "extensions": { "KHR_materials_emissive_strength": { "emissiveStrength": 3 } },
    }));
    gltf.set_attribute("TEXCOORD_1", F32, &[[0.25f32; 2]; 4]);
    let sampler = json!({ "magFilter": 9728, "minFilter": 9729, "wrapS": 33071, "wrapT": 33648 });
    gltf.with("/samplers", json!([sampler])).with("/textures/0/sampler", json!(0))
}

#[test]
fn factors_are_carried_over() {
    let scene = with_every_map().open();
    let material = first_material(&scene);
    assert_eq!((material.base_color, material.emissive), (Vec4::new(1.0, 0.5, 0.25, 0.75), 3.0 * Vec3::X));
    assert_eq!([material.metallic, material.roughness], [0.25, 1.0]);
    assert_eq!([material.normal_scale, material.occlusion_strength], [2.0, 0.5]);
    assert_eq!((material.alpha, material.sides), (AlphaMode::Mask { cutoff: 0.25 }, Sides::Both));
}

#[test]
fn an_image_is_decoded_once_as_colour_and_once_as_data() {
    use ColorSpace::{Linear, Srgb};
    let scene = with_every_map().open();
    let maps = first_material(&scene).maps.all().into_iter().flatten();
    let spaces: Vec<_> = maps.map(|map| scene.images[map.image.0 as usize].color_space).collect();
    assert_eq!((spaces, scene.images.len()), (vec![Srgb, Linear, Linear, Linear, Srgb], 2));
}

#[test]
fn textures_keep_their_sampler_transform_and_uv_set() {
    let scene = with_every_map().open();
    let maps = first_material(&scene).maps;
    let texture = maps.base_color.unwrap();
    let (magnify, minify) = (Filter::Nearest, Filter::Linear);
    assert_eq!(texture.sampler, Sampler { wrap_u: Wrap::Clamp, wrap_v: Wrap::Mirror, magnify, minify, mipmaps: None });
    assert!(texture.image_from_uv.transform_point2(Vec2::X).abs_diff_eq(Vec2::new(0.5, -2.0), 1e-6));
    assert_eq!((texture.uv_set, maps.occlusion.unwrap().uv_set), (UvSet::First, UvSet::Second));
    assert_eq!(first_primitive(&scene).uvs[1], [Vec2::splat(0.25); 4]);
}

#[test]
fn an_unlit_material_needs_only_its_base_colour() {
    let scene = with_every_map().with("/materials/0/extensions/KHR_materials_unlit", json!({})).open();
    assert_eq!((first_material(&scene).lighting, scene.images.len()), (Lighting::Unlit, 1));
}

#[test]
fn specular_glossiness_wins_over_its_fallback_and_is_no_mirror_if_its_map_is_lost() {
    let older = json!({ "specularFactor": [1, 0.5, 0], "specularGlossinessTexture": { "index": 0 } });
    let gltf = with_every_map().with("/materials/0/extensions/KHR_materials_pbrSpecularGlossiness", older);
    let scene = gltf.open();
    let Material { workflow, maps, roughness, .. } = *first_material(&scene);
    assert_eq!((workflow, roughness), (Workflow::SpecularGlossiness { specular: Vec3::new(1.0, 0.5, 0.0) }, 0.0));
    assert_eq!(scene.images[maps.metallic_roughness.unwrap().image.0 as usize].color_space, ColorSpace::Srgb);

    let scene = gltf.with("/images/0", json!({ "uri": "gone.png" })).open();
    let Material { workflow, metallic, roughness, .. } = *first_material(&scene);
    assert_eq!((workflow, metallic, roughness), (Workflow::MetallicRoughness, 0.0, 0.6));
}

#[test]
fn an_emissive_map_that_is_lost_for_any_reason_takes_its_factor_along() {
    let losses = [
        ("/textures/0", json!({ "extensions": { "EXT_texture_avif": { "source": 0 } } })),
        ("/materials/0/emissiveTexture/texCoord", json!(2)),
        ("/images/0", json!({})),
    ];
    for (path, value) in losses {
        let scene = with_every_map().with(path, value).open();
        assert_warns(&scene, "is left out");
        assert_eq!(first_material(&scene).emissive, Vec3::ZERO, "{path}");
    }
}

#[test]
fn black_vertex_colours_over_a_texture_get_a_warning() {
    let warnings = |mut gltf: Gltf, last: f32| {
        gltf.set_attribute("COLOR_0", F32, &[[0.0; 3], [0.0; 3], [0.0; 3], [last; 3]]);
        gltf.open().warnings
    };
    assert_eq!(warnings(Gltf::red(), 0.0), ["the vertex colours of \"façade\" are black, and hide its texture"]);
    assert!(warnings(Gltf::red(), 1.0).is_empty() && warnings(Gltf::square(), 0.0).is_empty());
}

#[test]
fn specular_glossiness_gives_its_diffuse_colour() {
    let older = json!({ "diffuseTexture": { "index": 0 }, "glossinessFactor": 0.75 });
    let scene =
        Gltf::red().with_material(json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": older } })).open();
    assert_eq!((&base_image(&scene).bytes[..], first_material(&scene).roughness), (&RED[..], 0.25));
}

#[test]
fn a_lost_image_is_a_warning_and_leaves_no_glow() {
    let scene = with_every_map().with("/images/0", json!({ "uri": "gone.png" })).open();
    assert_warns(&scene, "texture \"gone.png\" is left out: no such file");
    assert_eq!((first_material(&scene).maps.all(), first_material(&scene).emissive), ([None; 6], Vec3::ZERO));
    assert_warns(&Gltf::textured(&png(&[RED])[..45]).open(), "texture \"image 0\" is left out");
}

#[test]
fn an_unknown_extension_is_an_error_only_if_the_geometry_requires_it() {
    let using = |name: &str, path: &str| {
        Gltf::red().with("/extensionsUsed", json!([name])).with(&format!("{path}/extensions/{name}"), json!({}))
    };
    let requiring = |name: &str, path| using(name, path).with("/extensionsRequired", json!([name]));
    assert_warns(&requiring("KHR_materials_iridescence", "/materials/0").open(), "KHR_materials_iridescence");
    assert_warns(&requiring("VENDOR_sparkle", "/materials/0").open(), "VENDOR_sparkle");
    for name in ["KHR_node_selectability", "KHR_node_hoverability", "KHR_interactivity", "KHR_physics_rigid_bodies"] {
        assert_warns(&requiring(name, "/nodes/0").open(), name);
    }
    assert_warns(&using("VENDOR_squeeze", "/meshes/0/primitives/0").open(), "VENDOR_squeeze");
    requiring("VENDOR_squeeze", "/meshes/0/primitives/0").assert_refused("requires the extension VENDOR_squeeze");
}
