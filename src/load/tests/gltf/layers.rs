//! The extensions that add layers to a material, tangents, and lights.

use glam::{Vec3, Vec4};

use super::*;
use crate::load::tests::support::*;
use crate::scene::{LayerMap, LightKind, NodeId, PunctualLight};

pub fn with_every_layer() -> Gltf {
    let map = json!({ "index": 0 });
    let mut gltf = Gltf::red().with_material(json!({ "normalTexture": map, "extensions": {
        "KHR_materials_ior": { "ior": 1.25 },
        "KHR_materials_transmission": { "transmissionFactor": 0.5, "transmissionTexture": map },
        "KHR_materials_volume": {
            "thicknessFactor": 2, "thicknessTexture": map, "attenuationDistance": 4, "attenuationColor": [1, 0.5, 1],
        },
        "KHR_materials_clearcoat": { "clearcoatFactor": 7, "clearcoatRoughnessFactor": 0.25, "clearcoatTexture": map },
        "KHR_materials_specular": { "specularTexture": map, "specularColorFactor": [2, 1, 0], "specularColorTexture": map },
        "KHR_materials_sheen": { "sheenColorFactor": [0, 1, 0], "sheenColorTexture": map },
    }}));
    gltf.set_attribute("TANGENT", F32, &[[0f32, 1.0, 0.0, -1.0]; 4]);
    gltf
}

pub fn with_lights() -> Gltf {
    let spot =
        json!({ "type": "spot", "color": [1, 0.5, 0], "intensity": 4, "range": 9, "spot": { "outerConeAngle": 0.5 } });
    let lit = |light| json!({ "KHR_lights_punctual": { "light": light } });
    let hidden = json!({ "KHR_lights_punctual": { "light": 0 }, "KHR_node_visibility": { "visible": false } });
    let nodes = json!([{ "mesh": 0, "children": [1, 2, 3, 4] }, { "extensions": lit(0) }, { "extensions": lit(1) }, { "extensions": lit(5) }, { "extensions": hidden }]);
    Gltf::square()
        .with("/nodes", nodes)
        .with("/extensions", json!({ "KHR_lights_punctual": { "lights": [spot, { "type": "area" }] } }))
}

#[test]
fn factors_are_carried_over_and_the_least_telling_map_gives_way() {
    let scene = with_every_layer().open();
    let layers = first_material(&scene).layers.as_deref().unwrap();
    assert_eq!([layers.ior, layers.transmission, layers.thickness, layers.clearcoat], [1.25, 0.5, 2.0, 1.0]);
    assert!((-4.0 * layers.absorption).exp().abs_diff_eq(Vec3::new(1.0, 0.5, 1.0), 1e-6));
    assert_eq!([layers.specular_color, layers.sheen_color], [Vec3::new(2.0, 1.0, 0.0), Vec3::Y]);
    assert!(layers.maps.iter().flatten().count() == 5 && layers.maps[LayerMap::Thickness as usize].is_none());
    assert_warns(&scene, "only 5 of its extensions' textures");
    assert_eq!(first_primitive(&scene).tangents, [Vec4::new(0.0, 1.0, 0.0, -1.0); 4]);
}

#[test]
fn what_would_change_nothing_is_not_kept() {
    let idle = json!({
        "KHR_materials_clearcoat": { "clearcoatFactor": 0, "clearcoatRoughnessFactor": 0.5, "clearcoatTexture": { "index": 0 } },
        "KHR_materials_volume": { "thicknessFactor": 1 },
        "KHR_materials_ior": { "ior": 1.5 },
    });
    let scene = with_every_layer().with_material(json!({ "extensions": idle })).open();
    assert!(
        first_material(&scene).layers.is_none()
            && scene.images.is_empty()
            && first_primitive(&scene).tangents.is_empty()
    );
}

#[test]
fn a_light_that_is_wrong_is_a_warning_and_a_hidden_one_is_dark() {
    let scene = with_lights().open();
    let kind = LightKind::Spot { inner: 0.0, outer: 0.5 };
    assert_eq!(
        scene.lights,
        [PunctualLight { node: NodeId(1), kind, intensity: Vec3::new(4.0, 2.0, 0.0), range: 9.0 }]
    );
    assert_warns(&scene, "light 1 is left out: it is not a directional");
    assert_warns(&scene, "light 5 is left out");
}
