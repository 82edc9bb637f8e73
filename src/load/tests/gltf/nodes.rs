//! The node tree, instances, poses and cameras.

use std::f64::consts::FRAC_1_SQRT_2;

use super::*;
use crate::load::tests::support::*;
use crate::scene::{FileLens, NodeId};

pub fn instanced() -> Gltf {
    let mut gltf = Gltf::square();
    let attributes = json!({
        "TRANSLATION": gltf.accessor(F32, &[[0f32; 3], [10.0, 0.0, 0.0]]),
        "ROTATION": gltf.accessor(I8, &[[0i8, 0, 0, 127], [90, 0, 0, 90]]),
        "SCALE": gltf.accessor(F32, &[[1f32; 3], [2.0; 3]]),
    });
    gltf.with("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes", attributes)
}

/// A morph target lifts the square by 2. Two joints then move it by 100 and 200, with weights of 3 to 1.
pub fn posed() -> Gltf {
    let mut gltf = Gltf::square();
    gltf.primitive()["targets"] = json!([{ "POSITION": gltf.accessor(F32, &[[0f32, 0.0, 4.0]; 4]) }]);
    gltf.set_attribute("NORMAL", F32, &[[0f32, 0.0, 1.0]; 4]);
    gltf.set_attribute("JOINTS_0", U8, &[[0u8, 1, 0, 0]; 4]);
    gltf.set_attribute("WEIGHTS_0", F32, &[[0.75f32, 0.25, 0.0, 0.0]; 4]);
    let binds = gltf.accessor(F32, &[glam::Mat4::from_translation(-glam::Vec3::X).to_cols_array(); 2]);
    let joint = |x| json!({ "translation": [x, 0, 0] });
    gltf.with("/meshes/0/weights", json!([0.5]))
        .with("/skins", json!([{ "joints": [1, 2], "inverseBindMatrices": binds }]))
        .with("/nodes", json!([{ "mesh": 0, "skin": 0, "translation": [0, 50, 0] }, joint(101), joint(201)]))
}

pub fn with_cameras() -> Gltf {
    let cameras = json!([
        { "name": "wide", "perspective": { "yfov": 1.5, "znear": 0.5 } },
        { "orthographic": { "xmag": 3, "ymag": 2, "znear": 0, "zfar": 9 } },
        { "perspective": { "yfov": 0, "znear": 1 } },
    ]);
    let nodes = json!([{ "mesh": 0, "children": [1, 2, 3] }, { "camera": 1, "name": "plan" }, { "camera": 0 }, { "camera": 2 }]);
    Gltf::square().with("/cameras", cameras).with("/nodes", nodes)
}

#[test]
fn transforms_compose_in_f64_and_meshes_stay_shared() {
    let nodes = json!([
        { "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4_000_000.01, 0, 0, 1], "children": [2, 1] },
        { "mesh": 0, "name": "upright", "scale": [1, 2, 1], "rotation": [FRAC_1_SQRT_2, 0, 0, FRAC_1_SQRT_2] },
        { "mesh": 0, "name": "flat" },
        { "mesh": 0, "name": "in no scene" },
    ]);
    let scene = Gltf::square().with("/nodes", nodes).open();
    assert_bounds(&scene, [3_999_998.51, -1.5, -3.0], [4_000_001.51, 1.5, 3.0]);
    assert_eq!([1, 2].map(|node| scene.node_name(NodeId(node))), ["flat", "upright"]);
    assert_eq!((scene.meshes.len(), scene.nodes.len()), (1, 3));
}

#[test]
fn a_file_with_no_scene_or_no_nodes_shows_what_it_has() {
    let no_scene = Gltf::square().with("/scene", Value::Null).with("/scenes", json!([]));
    assert_eq!(counts(&no_scene.open()), [2, 0, 0]);
    assert_eq!(counts(&no_scene.with("/nodes", json!([])).open()), [2, 0, 0]);
}

#[test]
fn gpu_instances_become_nodes() {
    let scene = instanced().open();
    assert_eq!((counts(&scene), scene.meshes.len()), ([4, 0, 0], 1));
    assert_bounds(&scene, [-1.5, -1.5, -3.0], [13.0, 1.5, 3.0]);
}

#[test]
fn morphs_and_skins_are_applied_and_the_skinned_nodes_own_transform_is_ignored() {
    assert_bounds(&posed().open(), [123.5, -1.5, 2.0], [126.5, 1.5, 2.0]);
    assert_bounds(&posed().with("/nodes/0/weights", json!([1])).open(), [123.5, -1.5, 4.0], [126.5, 1.5, 4.0]);
}

#[test]
fn a_mesh_is_stored_once_however_many_skins_and_weights_it_has() {
    let figure = |index: u8| json!({ "mesh": 0, "skin": index, "weights": [f64::from(index)] });
    let joints = (0..50).map(|index| json!({ "translation": [10 * index, 0, 0] }));
    let skins: Value = (0..50).map(|index| json!({ "joints": [50 + index, 50 + index] })).collect();
    let nodes = (0..50).map(figure).chain(joints).collect();
    let scene = posed().with("/nodes", nodes).with("/skins", skins).with("/scenes/0/nodes", (0..100).collect()).open();
    assert_eq!((scene.meshes.len(), counts(&scene)), (1, [100, 0, 0]));
    assert_bounds(&scene, [-1.5, -1.5, 0.0], [491.5, 1.5, 196.0]);
}

#[test]
fn a_vertex_follows_any_number_of_joints_and_its_weights_need_not_add_up() {
    let mut gltf = posed();
    gltf.set_attribute("JOINTS_1", U16, &[[1u16, 0, 0, 999]; 4]);
    gltf.set_attribute("WEIGHTS_1", U8, &[[255u8, 0, 0, 0]; 4]);
    assert_bounds(&gltf.open(), [161.0, -1.5, 2.0], [164.0, 1.5, 2.0]);
    gltf.with("/skins/0/joints", json!([1])).assert_refused("joint index 1 is out of range");
}

#[test]
fn targets_that_nothing_calls_on_are_not_read() {
    let scene = posed().with("/meshes/0/weights", json!([0])).with("/nodes/0/skin", Value::Null).open();
    assert!(scene.deformers.is_empty() && first_primitive(&scene).deformation.is_none());
}

#[test]
fn cameras_keep_the_files_order() {
    let scene = with_cameras().open();
    let cameras: Vec<_> = scene.cameras.iter().map(|camera| (&*camera.name, camera.lens, camera.far)).collect();
    let wide = ("wide", FileLens::Perspective { fov_y: 1.5 }, f64::INFINITY);
    assert_eq!(cameras, [wide, ("plan", FileLens::Orthographic { height: 4.0 }, 9.0)]);
    assert_warns(&scene, "camera 2 is left out: its yfov of 0 is not an angle");
}

#[test]
fn a_hidden_node_hides_its_descendants_but_not_their_cameras() {
    let visible = |visible: bool| json!({ "KHR_node_visibility": { "visible": visible } });
    let nodes = json!([
        { "mesh": 0, "children": [1] },
        { "mesh": 0, "translation": [9, 0, 0], "children": [2], "extensions": visible(false) },
        { "mesh": 0, "camera": 0, "extensions": visible(true) },
    ]);
    let gltf = with_cameras().with("/nodes", nodes).with("/extensionsRequired", json!(["KHR_node_visibility"]));
    let scene = gltf.open();
    assert_bounds(&scene, [-1.5, -1.5, 0.0], [1.5, 1.5, 0.0]);
    assert_eq!((counts(&scene), scene.cameras.len(), scene.warnings.len()), ([2, 0, 0], 1, 0));
    let scene = gltf.with("/nodes/0/extensions", visible(false)).open();
    assert_warns(&scene, "KHR_node_visibility hides every mesh");
    assert_eq!(counts(&scene), [0; 3]);
}

#[test]
fn a_skinned_mesh_has_its_instances_too() {
    let mut gltf = posed();
    let attributes = json!({ "TRANSLATION": gltf.accessor(F32, &[[0f32; 3], [0.0, 10.0, 0.0], [0.0, 20.0, 0.0]]) });
    let scene = gltf.with("/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes", attributes).open();
    assert_eq!(counts(&scene), [6, 0, 0]);
    assert_bounds(&scene, [123.5, -1.5, 2.0], [126.5, 21.5, 2.0]);
}

#[test]
fn an_empty_default_scene_gets_a_warning() {
    let gltf = Gltf::square().with("/scenes", json!([{}, { "nodes": [0] }]));
    assert_eq!(gltf.open().warnings, ["the default scene is empty, so scene 1 is shown"]);
    assert!(gltf.with("/scene", json!(1)).open().warnings.is_empty());
}
