//! What reaches the GPU: few calls, in a useful order, with positions that keep their precision.

use clipspace::glam::{DMat4, DVec3};
use serde_json::{Value, json};

use crate::captures::{groups, replay};
use crate::model::{FLAT, GREEN, Model, RED, SQUARE, paint};
use crate::support::assert_color;

fn calls(replayed: &Value, name: &str) -> u64 {
    replayed["calls"][name].as_u64().unwrap_or(0)
}

#[test]
fn many_meshes_are_a_call_for_each_material_and_nothing_is_bound_twice() {
    let mut model = Model::default();
    let materials = [RED, GREEN].map(|color| model.add("materials", paint(color)));
    for at in 0..40 {
        let attributes = json!({ "POSITION": model.accessor(&SQUARE) });
        let mesh =
            model.add("meshes", json!({ "primitives": [{ "attributes": attributes, "material": materials[at % 2] }] }));
        model.place(mesh, DMat4::from_translation(3.0 * DVec3::new((at % 8) as f64, (at / 8) as f64, 0.0)));
    }
    let sandbox = model.in_sandbox();
    let report =
        sandbox.json(&format!("capture model.gltf -o frame.rdc {FLAT} --eye 10,6,30 --target 10,6,0 --size 80x60"));
    assert_eq!([&report["visible"], &report["draw_calls"]], [40, 2]);

    let replayed = replay(&sandbox, "frame.rdc");
    let counts = ["vkCmdDrawIndexedIndirect", "vkCmdBindPipeline", "vkCmdBindIndexBuffer", "vkCmdBindDescriptorSets"];
    assert_eq!(counts.map(|name| calls(&replayed, name)), [2, 1, 1, 3], "{}", replayed["calls"]);
}

#[test]
fn near_things_are_drawn_first_then_the_backdrop_then_glass() {
    let mut model = Model::default();
    let glass =
        json!({ "name": "glass", "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.5] } });
    let pane = model.square("pane", glass);
    model.place(pane, DMat4::from_translation(DVec3::Z));
    model.tile("far", RED, DVec3::new(20.0, 0.0, -60.0), 1.0);
    model.tile("near", GREEN, DVec3::ZERO, 1.0);
    let sandbox = model.in_sandbox();
    sandbox.text("capture model.gltf -o frame.rdc --eye 0,0,5 --target 0,0,0 --size 80x60");
    assert_eq!(groups(&replay(&sandbox, "frame.rdc")), ["near / paint", "far / paint", "backdrop", "pane / glass"]);
}

/// A float is only good to 8 mm at 100 km, and these stripes are 2 mm wide.
#[test]
fn a_small_thing_100_km_out_is_drawn_as_it_is_at_zero() {
    let mut model = Model::default();
    let stripe = model.square("stripe", paint(RED));
    for (x, at) in [0.0, 1e5].into_iter().flat_map(|x| (-5..=5).map(move |at| (x, f64::from(at)))) {
        let centre = DVec3::new(x + 0.004 * at, 0.0, x);
        model.place(stripe, DMat4::from_translation(centre) * DMat4::from_scale(DVec3::new(0.001, 0.02, 1.0)));
    }
    let sandbox = model.in_sandbox();
    for projection in ["perspective", "ortho"] {
        let [at_zero, far_out] = [0.0, 1e5].map(|x| {
            let view = format!("--eye {x},0.01,{} --target {x},0,{x} --near 0.01 --far 1", x + 0.0625);
            sandbox.render(&format!("model.gltf {FLAT} {view} --projection {projection} --size 160x120"))
        });
        assert!(at_zero.count(RED) > 1000 && at_zero.differences(&far_out) < 10, "{projection}");
    }
}

/// A 4×4 KTX2 image of one UASTC block, in the mode for a solid colour.
fn green_ktx2() -> Vec<u8> {
    let (header, index, level) = ([0_u32, 1, 4, 4, 0, 0, 1, 1, 0], [104, 44, 0, 0, 0, 0, 0, 0], [160, 0, 16, 0, 16, 0]);
    let descriptor = [44, 0, 40 << 16 | 2, 166 | 2 << 16 | 1 << 8, 0x0303, 16, 0, 127 << 16, 0, 0, u32::MAX, 0, 0, 0];
    let words = [&header[..], &index, &level, &descriptor].concat().into_iter().flat_map(u32::to_le_bytes);
    b"\xABKTX 20\xBB\r\n\x1A\n"
        .iter()
        .copied()
        .chain(words)
        .chain((0x17 | 0xFF00_FF00_u128 << 5).to_le_bytes())
        .collect()
}

#[test]
fn a_ktx2_image_stays_compressed() {
    let mut model = Model::default();
    let source = model.add("images", json!({ "name": "leaf", "uri": "leaf.ktx2" }));
    let texture = model.add("textures", json!({ "extensions": { "KHR_texture_basisu": { "source": source } } }));
    let mesh = model.square("square", json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": texture } } }));
    model.place(mesh, DMat4::IDENTITY);
    let (sandbox, view) = (model.in_sandbox(), format!("model.gltf {FLAT} --eye 0,0,3 --target 0,0,0 --size 40x40"));
    sandbox.write("leaf.ktx2", green_ktx2());

    assert_color(sandbox.render(&view).middle(), GREEN);
    sandbox.text(&format!("capture -o frame.rdc {view}"));
    let formats = replay(&sandbox, "frame.rdc")["formats"].to_string();
    assert!(formats.contains("BC7_SRGB"), "{formats}");
}

#[test]
fn a_blended_thing_is_counted_once() {
    let mut model = Model::default();
    let pane = model.square("pane", json!({ "alphaMode": "BLEND" }));
    model.place(pane, DMat4::IDENTITY);
    assert_eq!(model.in_sandbox().render("model.gltf --size 8x8").report["draw_calls"], 1);
}
