//! These tests use typical frames, written as RenderDoc exports them. The program's own tests use real captures.

mod export;
mod opengl;
mod vulkan;

use glam::{DMat4, DVec3};

use self::export::{Export, arguments};
use super::memory::{Address, Blob, Memory};
use super::scan::{MatrixKind, scan_matrices};
use super::status::Cause;
use super::{Capture, CapturedCamera};
use crate::math::{ClipSpace, Convention, DepthOrder, Fov, Projection, View};

const EYE: DVec3 = DVec3::new(3.0, 2.0, 5.0);

fn view_from(eye: DVec3) -> DMat4 {
    View::look_at(eye, DVec3::ZERO, DVec3::Y).unwrap().view_from_world()
}

/// Returns a projection for a picture of 800 by 600.
fn lens(convention: Convention) -> DMat4 {
    let projection = Projection::perspective(Fov::Vertical(50_f64.to_radians()), 4.0 / 3.0, 0.1, 100.0).unwrap();
    projection.clip_from_view(ClipSpace::new(convention, DepthOrder::Standard))
}

fn model(seed: u8) -> DMat4 {
    let seed = f64::from(seed);
    DMat4::from_translation(DVec3::new(seed, 0.0, -2.0 * seed)) * DMat4::from_rotation_y(seed)
}

fn floats(matrices: &[DMat4]) -> Vec<f32> {
    matrices.iter().flat_map(|matrix| matrix.as_mat4().to_cols_array()).collect()
}

#[track_caller]
fn assert_is_the_camera(found: &CapturedCamera, convention: Convention, eye: DVec3) {
    let (reading, lens) = (&found.explanation.readings[0], found.explanation.readings[0].lens.unwrap());
    assert_eq!(
        (lens.clip.convention, lens.height.tidy(), lens.near.tidy()),
        (convention, 50.0, 0.1),
        "{}",
        found.place
    );
    assert_eq!((reading.pose.eye.tidy(), &reading.problems[..]), (eye, &[][..]), "{}", found.place);
}

#[track_caller]
fn only_camera(export: Export) -> CapturedCamera {
    let Capture { mut cameras, .. } = export.search().unwrap();
    assert_eq!(cameras.len(), 1, "{:?}", cameras.iter().map(|it| &it.place).collect::<Vec<_>>());
    cameras.remove(0)
}

#[test]
fn vertices_and_model_matrices_are_no_lens() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<f32> = (0..200_000).map(|_| 4.0 * random.f32() - 2.0).collect();
    let scaled = |seed| model(seed) * DMat4::from_scale(DVec3::new(2.0, 1.0, 0.5));
    let moved = |seed| DMat4::from_translation(DVec3::splat(f64::from(seed))) * DMat4::from_scale(DVec3::splat(2.0));
    let models: Vec<_> = (0..50).flat_map(|seed| [model(seed), scaled(seed), moved(seed), DMat4::IDENTITY]).collect();
    let inverses =
        [lens(Convention::Vulkan).inverse(), (lens(Convention::Vulkan) * view_from(5.0 * DVec3::Z)).inverse()];
    for data in [noise, floats(&models), floats(&inverses)] {
        for width in [600, 800, 1200] {
            let mut export = Export::opengl(width);
            let contents = export.data("data", &data);
            export.call("glBufferData", &(arguments(&format!("buffer=4 bytesize={}", 4 * data.len())) + &contents));
            export.call("glBindBufferBase", &arguments("target=GL_SHADER_STORAGE_BUFFER index=0 buffer=4"));
            export.call("glDrawArrays", "");
            let found = export.search().map(|it| it.cameras[0].place.clone());
            assert!(matches!(found, Err(Cause::NoCamera { .. })), "{width}: {found:?}");
        }
    }
    let among_others = [&[0.3, 0.7, 5.0][..], &floats(&[lens(Convention::OpenGl).transpose()])].concat();
    assert!(matches!(scan_matrices(&among_others)[..], [(3, matrix)] if matrix.kind == MatrixKind::Projection));
}

#[test]
fn memory_holds_what_was_last_written_or_copied() {
    let (mut random, mut export) = (fastrand::Rng::with_seed(2), Export::new("Vulkan"));
    let contents: Vec<Vec<u8>> = (0..40).map(|_| (0..random.usize(1..50)).map(|_| random.u8(..)).collect()).collect();
    for bytes in &contents {
        export.bytes("data", bytes);
    }
    let (mut memory, mut expected) = (Memory::new(export.blobs()), [0; 200]);
    let at = |offset: usize| Address { allocation: 1, offset: offset as u64 };
    for (index, bytes) in contents.iter().enumerate() {
        let [start, from, to, length] = [150, 150, 150, 50].map(|limit| random.usize(..limit));
        memory.write(at(start), Blob { index: index as u64, length: bytes.len() as u64 });
        expected[start..][..bytes.len()].copy_from_slice(bytes);
        memory.copy(at(from), at(to), length as u64);
        expected.copy_within(from..from + length, to);
        assert_eq!(memory.read(at(from), 200 - from as u64).unwrap(), expected[from..]);
    }
}

#[test]
fn another_apis_data_is_searched_whole() {
    let mut export = Export::new("D3D11");
    let (left_handed, mirror) = (DMat4::from_scale(DVec3::new(1.0, 1.0, -1.0)), DVec3::new(1.0, 1.0, -1.0));
    let matrices = [model(1), left_handed * view_from(EYE) * left_handed, lens(Convention::WebGpu) * left_handed];
    let data =
        export.data("MapWrittenData", &[vec![0.5; 262_130], floats(&matrices.map(|it| it.transpose()))].concat());
    export.call("ID3D11DeviceContext::Unmap", &data);
    let found = only_camera(export);
    assert_is_the_camera(&found, Convention::WebGpu, EYE * mirror);
    assert!(found.place.contains("Unmap\", offset 1048648"), "{}", found.place);
}

#[test]
fn a_damaged_export_is_an_error_and_never_a_panic() {
    let (whole, mut random) = (vulkan::with_model_view_and_projection(), fastrand::Rng::with_seed(3));
    for _ in 0..150 {
        let mut damaged = whole.clone();
        let digits: Vec<usize> = whole.xml.match_indices(|it: char| it.is_ascii_digit()).map(|(at, _)| at).collect();
        let at = digits[random.usize(..digits.len())];
        damaged.xml.replace_range(at..=at, ["18446744073709551615", "-1", "<", "99999", ""][random.usize(..5)]);
        if let Ok(capture) = damaged.search() {
            assert!(capture.cameras.iter().all(|camera| !camera.explanation.readings.is_empty()));
        }
    }
    let mut cut = whole;
    cut.xml.truncate(cut.xml.len() / 2);
    assert!(matches!(cut.search(), Err(Cause::BadExport(_))));
}
