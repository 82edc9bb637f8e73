//! A camera that is converted puts a point on the same pixel.

use glam::{DMat3, DMat4, DQuat, DVec2, DVec3};

use super::{EYE, example_view, explained, pair};
use crate::explain::{Known, ProjectedPoint, Reading, Tool};
use crate::math::{Camera, ClipSpace, Convention, Fov, Projection, View, Viewport};

const POINT: DVec3 = DVec3::new(1.0, 0.7, -0.4);

/// Returns an off-centre camera, which is either rolled or level.
fn camera(up: DVec3) -> Camera {
    let projection = Projection::perspective(Fov::Vertical(1.0), 4.0 / 3.0, 0.5, 50.0).unwrap();
    let (view, viewport) = (View::look_at(EYE, DVec3::ZERO, up).unwrap(), Viewport::new(800, 600).unwrap());
    Camera::new(view, projection.shifted(DVec2::new(0.1, -0.05)).unwrap(), ClipSpace::VULKAN, viewport)
}

fn reading(camera: &Camera) -> Reading {
    explained(camera.clip_from_world(), Some(Convention::Vulkan)).readings.remove(0)
}

/// Returns the numbers between `marker` and the end of its statement.
fn numbers_after(source: &str, marker: &str) -> Vec<f64> {
    let rest = source.split_once(marker).unwrap_or_else(|| panic!("no {marker} in {source}")).1;
    let words = rest.split(|letter: char| " \n,()[];=".contains(letter)).filter(|word| !word.is_empty());
    words.map(|word| word.trim_end_matches('f').parse()).skip_while(Result::is_err).map_while(Result::ok).collect()
}

#[track_caller]
fn assert_lands(camera: &Camera, pixel: DVec2) {
    let expected = camera.project(POINT).unwrap().truncate();
    assert!(pixel.abs_diff_eq(expected, 1e-2), "{pixel} is not {expected}");
}

#[test]
fn what_is_printed_for_an_api_or_for_colmap_is_read_back_as_the_same_camera() {
    let camera = camera(DVec3::new(0.2, 1.0, 0.1));
    let tools =
        [(Tool::Opengl, Convention::OpenGl), (Tool::Vulkan, Convention::Vulkan), (Tool::Webgpu, Convention::WebGpu)];
    for (tool, convention) in tools.into_iter().chain([(Tool::Colmap, Convention::Vulkan)]) {
        let again = pair(&[&tool.source(&reading(&camera), None).unwrap()]).camera.unwrap();
        assert_eq!(again.readings[0].lens.unwrap().clip.convention, convention);
        assert_lands(&camera, ProjectedPoint::new(again.matrix, &again.readings[0], POINT, None).pixel.unwrap().0);
    }
}

#[test]
fn opencv_gets_the_pinhole_formula() {
    let camera = camera(DVec3::new(0.2, 1.0, 0.1));
    let source = Tool::Opencv.source(&reading(&camera), None).unwrap();
    let [k, r] = ["K =", "R ="].map(|name| DMat3::from_cols_slice(&numbers_after(&source, name)).transpose());
    let homogeneous = k * (r * POINT + DVec3::from_slice(&numbers_after(&source, "t =")));
    assert_lands(&camera, homogeneous.truncate() / homogeneous.z);
}

#[test]
fn unity_gets_a_left_handed_world_with_y_up() {
    for (up, image, point) in [
        (DVec3::Y, "(x, y, -z)", POINT * DVec3::new(1.0, 1.0, -1.0)),
        (DVec3::Z, "(x, z, y)", DVec3::new(POINT.x, POINT.z, POINT.y)),
    ] {
        let (camera, source) = (camera(up), Tool::Unity.source(&reading(&camera(up)), None).unwrap());
        assert!(source.contains(image), "{source}");
        let rotation = DQuat::from_slice(&numbers_after(&source, "Quaternion"));
        let local = rotation.inverse() * (point - DVec3::from_slice(&numbers_after(&source, "Vector3")));
        let [left, right, bottom, top, near, _] = numbers_after(&source, "Frustum")[..] else { panic!("{source}") };
        let on_near = local.truncate() * near / local.z;
        assert_lands(
            &camera,
            DVec2::new(800.0 * (on_near.x - left) / (right - left), 600.0 * (top - on_near.y) / (top - bottom)),
        );
    }
}

#[test]
fn unreal_gets_its_angles_and_a_horizontal_field_of_view() {
    let mut camera = camera(DVec3::new(0.2, 1.0, 0.1));
    camera.projection = Projection::perspective(Fov::Vertical(1.0), 4.0 / 3.0, 0.5, 50.0).unwrap();
    let source = Tool::Unreal.source(&reading(&camera), None).unwrap();
    assert!(source.contains("(x, z, y)"), "{source}");
    let [pitch, yaw, roll] = <[f64; 3]>::try_from(numbers_after(&source, "FRotator")).unwrap().map(f64::to_radians);
    // Pitch raises x toward z, yaw turns x toward y, and roll lowers y.
    let rotation = DMat3::from_rotation_z(yaw) * DMat3::from_rotation_y(-pitch) * DMat3::from_rotation_x(-roll);
    let local = rotation.transpose()
        * (DVec3::new(POINT.x, POINT.z, POINT.y) - DVec3::from_slice(&numbers_after(&source, "FVector")));
    let focal = 400.0 / (numbers_after(&source, "SetFieldOfView")[0] / 2.0).to_radians().tan();
    assert_lands(&camera, DVec2::new(400.0, 300.0) + focal * DVec2::new(local.y, -local.z) / local.x);
}

#[test]
fn blender_gets_a_world_with_z_up_and_a_shift_in_heights() {
    let camera = camera(DVec3::Y);
    let source = Tool::Blender.source(&reading(&camera), None).unwrap();
    assert!(source.contains("(x, -z, y)"), "{source}");
    let world_from_view = DMat4::from_cols_slice(&numbers_after(&source, "Matrix")).transpose();
    let local = world_from_view.inverse().transform_point3(DVec3::new(POINT.x, -POINT.z, POINT.y));
    let [sensor, focal] = numbers_after(&source, "lens.lens")[..] else { panic!("{source}") };
    let in_heights =
        local.truncate() / -local.z * focal / sensor - DVec2::from_slice(&numbers_after(&source, "shift_y"));
    assert_lands(&camera, DVec2::new(400.0, 300.0) + 600.0 * in_heights * DVec2::new(1.0, -1.0));
}

#[test]
fn only_what_the_matrix_holds_is_printed() {
    let source = Tool::Opengl.source(&explained(example_view(), None).readings[0], None).unwrap();
    assert!(source.contains("view_from_world") && !source.contains("clip_from_view"), "{source}");
    let k = &super::explain("800 0 320 0 800 240 0 0 1", Known::default()).unwrap().readings[0];
    let source = Tool::Opengl.source(k, None).unwrap();
    assert!(source.contains("are stand-ins") && !source.contains("view_from_world"), "{source}");
    let flat = Projection::orthographic(4.0, 1.0, 1.0, 10.0).unwrap().clip_from_view(ClipSpace::VULKAN);
    assert!(Tool::Colmap.source(&explained(flat, None).readings[0], None).is_err());
}

#[test]
fn the_worlds_up_is_found_from_a_camera_that_is_not_quite_level_or_is_given() {
    let for_blender = |hint, up| Tool::Blender.source(&reading(&camera(hint)), up).unwrap();
    assert!(for_blender(DVec3::new(0.05, 1.0, 0.0), None).contains("(x, -z, y)"));
    assert!(for_blender(DVec3::new(0.05, -1.0, 0.0), None).contains("(x, z, -y)"));
    assert!(
        for_blender(DVec3::Y, Some(DVec3::Z))
            .contains("With z as your world's up (--up chooses), your point (x, y, z) is at (x, y, z)")
    );
}
