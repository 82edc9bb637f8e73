//! Draco, meshopt, WebP and KTX2.

use super::*;
use crate::load::tests::support::*;

/// Draco's simplest form: sequential, with plain indices and floats.
pub fn draco() -> Gltf {
    let header = [&b"DRACO"[..], &[2, 2], &[1, 0], &[0, 0]].concat();
    let (faces, points, plain_indices) = (2, 4, 1);
    let connectivity = [faces, points, plain_indices, 0, 1, 2, 0, 2, 3];
    let (position, float, id, plain_values) = (0, 9, 0, 0);
    let attributes = [1, 1, position, float, 3, 0, id, plain_values];

    let mut gltf = Gltf::square();
    gltf.data.clear();
    let view = gltf.view(&[&header[..], &connectivity, &attributes, bytemuck::cast_slice(&SQUARE)].concat());
    let extension = json!({ "bufferView": view, "attributes": { "POSITION": id } });
    gltf.primitive()["extensions"]["KHR_draco_mesh_compression"] = extension;
    for accessor in gltf.json["accessors"].as_array_mut().unwrap() {
        accessor.as_object_mut().unwrap().remove("bufferView");
    }
    gltf.with("/extensionsRequired", json!(["KHR_draco_mesh_compression"]))
}

pub fn meshopt() -> Gltf {
    let filtered = meshopt::encode_filter_exp(&SQUARE, 15, meshopt::EncodeExpMode::Separate);
    let streams = [
        (meshopt::encode_vertex_buffer(&filtered), "ATTRIBUTES", "EXPONENTIAL", 4, 12),
        (meshopt::encode_index_buffer(&[0, 1, 2, 0, 2, 3], 4), "TRIANGLES", "NONE", 6, 2),
    ];
    let mut gltf = Gltf::square();
    let fallback = gltf.push("buffers", json!({ "byteLength": gltf.data.len() }));
    gltf.data.clear();
    for (view, (packed, mode, filter, count, stride)) in streams.into_iter().enumerate() {
        let (offset, packed) = (gltf.data.len(), packed.unwrap());
        gltf.view(&packed);
        gltf.json["bufferViews"][view]["buffer"] = fallback.clone();
        gltf.json["bufferViews"][view]["extensions"]["EXT_meshopt_compression"] = json!({
            "buffer": 0, "byteOffset": offset, "byteLength": packed.len(),
            "mode": mode, "filter": filter, "count": count, "byteStride": stride,
        });
    }
    gltf.with("/extensionsRequired", json!(["EXT_meshopt_compression"]))
}

/// A 4×4 image of one UASTC block, in the mode for a solid colour.
pub fn ktx2() -> Gltf {
    let header = [0u32, 1, 4, 4, 0, 0, 1, 1, 0];
    let index = [104u32, 44, 0, 0, 0, 0, 0, 0];
    let level = [160u32, 0, 16, 0, 16, 0];
    let (uastc, srgb) = (166, 2 << 16 | 1 << 8);
    let descriptor = [44u32, 0, 40 << 16 | 2, uastc | srgb, 0x0303, 16, 0, 127 << 16, 0, 0, u32::MAX, 0, 0, 0];
    let block = 0x17 | u128::from(u32::from_le_bytes(RED)) << 5;

    let words = [&header[..], &index, &level, &descriptor].concat();
    let image = [b"\xABKTX 20\xBB\r\n\x1A\n", bytemuck::cast_slice(&words), &block.to_le_bytes()[..]].concat();
    Gltf::textured(&image).with("/textures/0", json!({ "extensions": { "KHR_texture_basisu": { "source": 0 } } }))
}

#[test]
fn compressed_geometry_is_the_same_square() {
    for scene in [draco().open(), meshopt().open()] {
        assert_eq!(areas_from_above(&scene), [4.5; 2]);
        assert_bounds(&scene, [-1.5, -1.5, 0.0], [1.5, 1.5, 0.0]);
    }
}

#[test]
fn damaged_compressed_geometry_is_refused() {
    for (mut gltf, cause) in [(draco(), "Draco"), (meshopt(), "meshopt")] {
        gltf.data[..8].fill(0xFF);
        gltf.assert_refused(cause);
    }
    let count = "/bufferViews/0/extensions/EXT_meshopt_compression/count";
    meshopt().with(count, json!(1u64 << 32)).assert_refused("over the limit");
}

#[test]
fn ktx2_stays_compressed_if_it_is_of_whole_blocks_and_webp_is_decoded() {
    assert_eq!(base_image(&ktx2().open()).storage, crate::scene::Storage::Basis);
    let mut narrow = ktx2();
    let width_at = memchr::memmem::find(&narrow.data, b"\xABKTX").unwrap() + 20;
    narrow.data[width_at] = 3;
    assert_eq!(base_image(&narrow.open()).bytes, RED.repeat(12));
    let webp = Gltf::textured(&encoded(image::ImageFormat::WebP, &[RED, BLUE]));
    let scene = webp.with("/textures/0", json!({ "extensions": { "EXT_texture_webp": { "source": 0 } } })).open();
    assert_eq!(base_image(&scene).bytes, [RED, BLUE].concat());
}

#[test]
fn a_decoders_panic_becomes_a_fault() {
    let outcome = crate::load::error::guarded::<()>(|| panic!("a bug in a decoder"));
    assert_eq!(outcome.unwrap_err().to_string(), "the data is damaged");
}
