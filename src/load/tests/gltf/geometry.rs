//! Primitive modes, accessors and buffers.

use glam::Vec3;

use super::*;
use crate::load::tests::support::*;

/// The square, with its third corner lifted by a sparse accessor.
pub fn sparse() -> Gltf {
    let mut gltf = Gltf::square();
    let indices = json!({ "bufferView": gltf.view(&[2]), "componentType": U8 });
    let values = json!({ "bufferView": gltf.view(bytemuck::cast_slice(&[1f32, 1.0, 7.0])) });
    gltf.with("/accessors/0/sparse", json!({ "count": 1, "indices": indices, "values": values }))
}

#[test]
fn every_mode_is_unrolled() {
    let expected: [&[u32]; 7] = [
        &[0, 1, 2, 3],
        &[0, 1, 2, 3],
        &[0, 1, 1, 2, 2, 3, 3, 0],
        &[0, 1, 1, 2, 2, 3],
        &[0, 1, 2],
        &[0, 1, 2, 2, 1, 3],
        &[0, 1, 2, 0, 2, 3],
    ];
    for (mode, (indices, corners)) in expected.into_iter().zip([1, 2, 2, 2, 3, 3, 3]).enumerate() {
        let mut gltf = Gltf::square();
        *gltf.primitive() = json!({ "attributes": { "POSITION": 0 }, "mode": mode });
        let scene = gltf.open();
        assert_eq!(
            (&first_primitive(&scene).indices[..], first_primitive(&scene).topology.corners()),
            (indices, corners)
        );
    }
}

#[test]
fn indices_have_any_width_and_only_their_vertices_are_kept() {
    let (mut narrow, mut wide) = (Gltf::square(), Gltf::square());
    narrow.primitive()["indices"] = narrow.accessor(U8, &[[0u8], [2], [3]]);
    wide.primitive()["indices"] = wide.accessor(U32, &[[0u32], [2], [3]]);
    for scene in [narrow.open(), wide.open()] {
        assert_eq!((areas_from_above(&scene), first_primitive(&scene).positions.len()), (vec![4.5], 3));
    }
}

#[test]
fn interleaved_attributes_are_pulled_apart() {
    let mut gltf = Gltf::square();
    let view = gltf.view(bytemuck::cast_slice(&SQUARE.map(|position| [[0.0, 1.0, 0.0], position])));
    let accessor =
        |at| json!({ "bufferView": view, "byteOffset": at, "componentType": F32, "count": 4, "type": "VEC3" });
    let [normals, positions] = [0, 12].map(|at| gltf.push("accessors", accessor(at)));
    gltf.primitive()["attributes"] = json!({ "NORMAL": normals, "POSITION": positions });
    let scene = gltf.with("/bufferViews/2/byteStride", json!(24)).open();
    assert_eq!((areas_from_above(&scene), &first_primitive(&scene).normals), (vec![4.5; 2], &vec![Vec3::Y; 4]));
}

#[test]
fn quantized_positions_are_integers_or_fractions() {
    let mut gltf = Gltf::square();
    gltf.set_attribute("POSITION", I16, &[[i16::MIN, 0, 0], [i16::MAX, 0, 0], [0, i16::MAX, 0], [0; 3]]);
    assert_bounds(&gltf.open(), [-32768.0, 0.0, 0.0], [32767.0, 32767.0, 0.0]);
    assert_bounds(&gltf.with("/accessors/2/normalized", json!(true)).open(), [-1.0, 0.0, 0.0], [1.0, 1.0, 0.0]);
}

#[test]
fn colours_have_three_channels_or_four() {
    let (mut bytes, mut floats) = (Gltf::square(), Gltf::square());
    bytes.set_attribute("COLOR_0", U8, &[RED; 4]);
    floats.set_attribute("COLOR_0", F32, &[[1f32, 0.0, 0.0]; 4]);
    for scene in [bytes.open(), floats.open()] {
        assert_eq!(first_primitive(&scene).colors, [RED_VERTEX; 4]);
    }
}

#[test]
fn a_sparse_accessor_replaces_values_or_zeros() {
    assert_bounds(&sparse().open(), [-1.5, -1.5, 0.0], [1.5, 1.5, 7.0]);
    assert_bounds(&sparse().with("/accessors/0/bufferView", Value::Null).open(), [0.0; 3], [1.0, 1.0, 7.0]);
}

#[test]
fn a_non_finite_vertex_takes_its_triangles_with_it() {
    let mut gltf = Gltf::square();
    gltf.data[12..16].copy_from_slice(&f32::NAN.to_le_bytes());
    assert_eq!(areas_from_above(&gltf.open()), [4.5]);
    assert_warns(&gltf.open(), "1 non-finite vertex");
}

#[test]
fn a_buffer_may_be_a_file_beside_the_model() {
    let gltf = Gltf::square().with("/buffers/0/uri", json!("Data\\my%20square.BIN"));
    let folder = Folder::new().with("m.gltf", gltf.json.to_string());
    folder.assert_refused("m.gltf", "buffer 0: \"Data\\my%20square.BIN\": no such file");
    folder.write("data/my square.bin", &gltf.data[..20]);
    folder.assert_refused("m.gltf", "declares 60 bytes, more than the file holds");
    folder.write("data/my square.bin", "version https://git-lfs.github.com/spec/v1\n");
    folder.assert_refused("m.gltf", "Git LFS pointer");
    assert_eq!(areas_from_above(&folder.with("data/my square.bin", &gltf.data).open("m.gltf")), [4.5; 2]);
}

#[test]
fn whole_numbers_may_be_written_as_floats_and_defaults_as_null() {
    let gltf = Gltf::square().with("/accessors/0/count", json!(4.0)).with("/nodes/0/children", Value::Null);
    assert_eq!(counts(&gltf.open()), [2, 0, 0]);
}
