//! Broken and oversized files.

use super::*;
use crate::load::limits;
use crate::load::tests::support::*;

#[test]
fn one_wrong_value_is_refused_with_its_place() {
    let cases = [
        ("/asset/version", json!("1.0"), "glTF version 1.0"),
        ("/scene", json!(1), "scene index 1 is out of range"),
        ("/scenes/0/nodes", json!([0, 0]), "lists node 0 twice"),
        ("/nodes/0/mesh", json!(1), "node 0: mesh index 1 is out of range: there are 1"),
        ("/nodes/0/mesh", json!("first"), "not valid glTF"),
        ("/nodes/0/mesh", Value::Null, "nothing to draw"),
        ("/nodes/0/children", json!([7]), "node 0: node index 7 is out of range"),
        ("/nodes/0/scale", json!([1e300, 1, 1]), "node 0: its transform is not finite"),
        ("/meshes/0/primitives/0/mode", json!(7), "7 is not a primitive mode"),
        ("/meshes/0/primitives/0/material", json!(0), "material index 0 is out of range"),
        ("/meshes/0/primitives/0/indices", json!(2), "accessor index 2 is out of range"),
        ("/accessors/0/count", json!(3), "mesh 0: vertex index 3 is out of range: there are 3"),
        ("/accessors/0/count", json!(5), "accessor 0: it declares 5 elements, more than the file holds"),
        ("/accessors/1/count", json!(u64::MAX), "more than the file holds"),
        ("/accessors/0/byteOffset", json!(u64::MAX), "more than the file holds"),
        ("/accessors/0/type", json!("VEC2"), "its type is Vec2 where Vec3 is needed"),
        ("/accessors/0/componentType", json!(1), "1 is not a component type"),
        ("/bufferViews/0/byteStride", json!(4), "overlap"),
        ("/bufferViews/0/byteLength", json!(4096), "buffer view 0: it runs past the end of buffer 0"),
        ("/buffers/0/byteLength", json!(1u64 << 40), "more than the file holds"),
        ("/buffers/0/uri", json!("https://example.invalid/m.bin"), "it is a URL"),
        ("/buffers/0/uri", json!("data:;base64,@@"), "base64 data is damaged"),
    ];
    for (path, value, cause) in cases {
        Gltf::square().with(path, value).assert_refused(cause);
    }
}

#[test]
fn nodes_must_form_trees() {
    let cases = [
        (json!([{ "children": [0] }]), "cycle"),
        (json!([{ "children": [1] }, { "children": [2] }, { "children": [1] }]), "cycle"),
        (json!([{ "mesh": 0 }, { "children": [2] }, { "children": [1] }]), "cycle"),
        (json!([{ "children": [1, 2] }, { "children": [2] }, {}]), "node 2 has two parents"),
    ];
    for (nodes, cause) in cases {
        Gltf::square().with("/nodes", nodes).assert_refused(cause);
    }
}

#[test]
fn a_chain_opens_up_to_the_limit_on_depth() {
    let chain = |depth| {
        let links = (1..depth).map(|child| json!({ "children": [child] }));
        Gltf::square().with("/nodes", links.chain([json!({ "mesh": 0 })]).collect())
    };
    assert_eq!(counts(&chain(limits::DEPTH.most).open()), [2, 0, 0]);
    chain(limits::DEPTH.most + 1).assert_refused("over the limit of 4096 levels");
}

#[test]
fn a_small_file_cannot_ask_for_an_enormous_scene() {
    let zeros = |count: u64| json!({ "componentType": F32, "count": count, "type": "VEC3" });
    let points = json!({ "attributes": { "POSITION": 0 }, "mode": 0 });
    let with_points = |count, primitives| {
        Gltf::square().with("/accessors/0", zeros(count)).with("/meshes/0/primitives", json!(vec![&points; primitives]))
    };
    with_points(4_000_000_000, 1).assert_refused("more than the file holds");
    with_points(60_000, 2000).assert_refused("over the limit");

    let mut crowd = nodes::instanced();
    crowd.view(&[0; 50_000]);
    let instances = "/nodes/0/extensions/EXT_mesh_gpu_instancing/attributes";
    let crowd = crowd.with("/accessors/2", zeros(3_000_000)).with(instances, json!({ "TRANSLATION": 2 }));
    crowd.assert_refused("over the limit of 2000000 nodes");
}

#[test]
fn broken_json_is_refused() {
    let text = Gltf::square().text();
    assert_refused("m.gltf", &text[..text.len() / 2], "truncated");
    assert_refused("m.gltf", text.replacen(':', ";", 1), "not valid JSON: expected `:` at line 2");
    assert_refused("m.gltf", format!("{{\"nodes\": {}", "[".repeat(100_000)), "not valid glTF");
}

#[test]
fn the_fault_is_blamed_and_not_a_slip_before_it() {
    let slipped = Gltf::square().with("/scene", json!(0.0));
    slipped.clone().with("/accessors/1/count", Value::Null).assert_refused("accessors[1]: missing field `count`");
    assert_refused("m.gltf", slipped.text().replace("\"mode\":", "\"mode\";"), "not valid JSON: expected `:`");
}

#[test]
fn half_a_surrogate_pair_in_a_name_is_forgiven() {
    for (written, name) in [
        (r"caf\udce9", "café"),
        (r#"\"é\"\ud83d"#, "\"é\"\u{FFFD}"),
        (r"\ud83d\ud83d\ude00\\ud800", "\u{FFFD}😀\\ud800"),
    ] {
        assert_eq!(open("m.gltf", Gltf::square().text().replace("façade", written)).meshes[0].name, name);
    }
}

#[test]
fn a_later_version_gets_a_warning_only_if_it_is_needed() {
    let later = Gltf::square().with("/asset/version", json!("2.1"));
    assert!(later.clone().with("/asset/minVersion", json!("2.0")).open().warnings.is_empty());
    assert_warns(&later.with("/asset/minVersion", json!("2.1")).open(), "needs glTF 2.1");
}
