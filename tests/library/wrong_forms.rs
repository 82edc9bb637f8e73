//! Mistakes that lecture notes and blog posts print. Each fails the very check that the right form passes.

use clipspace::glam::{DMat3, DMat4, DVec2, DVec3};
use clipspace::math::{ClipSpace, Convention, Projection, Rotation, Side};

use crate::checks::{close, example_camera, fills_the_box, is_plane_of, is_rotation, is_view_from, rows, rows3};
use crate::transform::matrix_of;

#[track_caller]
fn tells_apart<T>(check: impl Fn(T) -> bool, right: T, wrong: T) {
    assert!(check(right), "the check rejects the right form");
    assert!(!check(wrong), "the check accepts the wrong form");
}

#[track_caller]
fn is_not_the_example_view(spoil: impl Fn(DMat3, DVec3) -> DMat4) {
    let view = example_camera(Convention::Vulkan).view;
    let wrong = spoil(DMat3::from_mat4(view.view_from_world()), view.eye());
    tells_apart(|matrix| is_view_from(matrix, view.eye(), view.gaze()), view.view_from_world(), wrong);
}

#[track_caller]
fn is_not_the_projection(wrong: DMat4, projection: Projection, clip: ClipSpace) {
    tells_apart(|matrix| fills_the_box(matrix, &projection, clip), projection.clip_from_view(clip), wrong);
}

#[test]
fn view_basis_written_as_columns() {
    is_not_the_example_view(|rotation, eye| DMat4::from_mat3_translation(rotation.transpose(), -(rotation * eye)));
}

#[test]
fn view_translation_not_rotated() {
    is_not_the_example_view(|rotation, eye| DMat4::from_mat3_translation(rotation, -eye));
}

#[test]
fn orthographic_depth_offset_with_a_plus_sign() {
    let (n, f) = (1.0, 10.0);
    let projection = Projection::orthographic(2.0, 1.0, n, f).unwrap();
    let mut wrong = projection.clip_from_view(ClipSpace::VULKAN);
    wrong.w_axis.z = n / (f - n);
    is_not_the_projection(wrong, projection, ClipSpace::VULKAN);
    assert!(close(wrong.project_point3(DVec3::NEG_Z * f).z, 11.0 / 9.0));
}

#[test]
fn y_down_with_the_off_centre_offset_of_y_up() {
    let projection = Projection::orthographic(2.0, 1.0, 1.0, 10.0).unwrap().shifted(DVec2::new(0.0, 0.25)).unwrap();
    let (b, t) = (projection.window().bottom, projection.window().top);
    let mut wrong = projection.clip_from_view(ClipSpace::VULKAN);
    wrong.w_axis.y = -(t + b) / (t - b);
    is_not_the_projection(wrong, projection, ClipSpace::VULKAN);
}

#[test]
fn ry_with_two_negative_sines() {
    let angle = 30_f64.to_radians();
    let (sin, cos) = angle.sin_cos();
    let wrong = rows3([[cos, 0.0, -sin], [0.0, 1.0, 0.0], [-sin, 0.0, cos]]);
    tells_apart(is_rotation, matrix_of(Rotation::Euler(DVec3::Y * angle)), wrong);
    assert!(close(wrong.determinant(), 0.5));
}

#[test]
fn textbook_top_taken_from_a_negative_near() {
    let camera = example_camera(Convention::Textbook);
    let (n, f) = (-camera.projection.near(), -camera.projection.far());
    let textbook = |t: f64| {
        rows([
            [n / (camera.viewport.aspect() * t), 0.0, 0.0, 0.0],
            [0.0, n / t, 0.0, 0.0],
            [0.0, 0.0, (n + f) / (n - f), -2.0 * n * f / (n - f)],
            [0.0, 0.0, 1.0, 0.0],
        ])
    };
    let tan = 30_f64.to_radians().tan();
    let check = |matrix| fills_the_box(matrix, &camera.projection, camera.clip);
    tells_apart(check, textbook(n.abs() * tan), textbook(n * tan));
}

#[test]
fn an_opengl_matrix_on_a_zero_to_one_device() {
    let device = example_camera(Convention::WebGpu);
    let wrong = example_camera(Convention::OpenGl).clip_from_view();
    is_not_the_projection(wrong, device.projection, device.clip);
    assert!(wrong.project_point3(DVec3::NEG_Z * 1.5).z < 0.0, "the slice next to the near plane is lost");
}

#[test]
fn r3_plus_r1_called_bottom_under_y_down() {
    let camera = example_camera(Convention::Vulkan);
    let bottom = camera.frustum().plane(Side::Bottom);
    let wrong = camera.clip_from_world().row(3) + camera.clip_from_world().row(1);
    tells_apart(|plane| is_plane_of(plane, &camera, Side::Bottom), bottom.normal.extend(bottom.offset), wrong);
}
