//! Tests the cameras that people copy out of datasets, and their common mistakes.

use glam::{DMat3, DMat4, DQuat, DVec3};

use super::{EYE, example_view, explain, in_rows, pair, perspective, scale, standard};
use crate::explain::findings::{Note, Problem};
use crate::explain::{ExplainError, Known, Layout, Shape};
use crate::math::Direction;
use crate::math::{Convention, ProjectionKind, Viewport};

const K: &str = "800 0 320\n0 800 240\n0 0 1";

/// The example camera, with OpenCV's axes.
fn extrinsic() -> DMat4 {
    scale(1.0, -1.0, -1.0) * example_view()
}

fn rotation_in_rows(matrix: DMat4) -> String {
    format!("{:?}", DMat3::from_mat4(matrix).transpose().to_cols_array_2d())
}

#[test]
fn a_vector_that_is_labelled_as_the_centre_is_the_eye() {
    let (w2c, c2w) = (rotation_in_rows(extrinsic()), rotation_in_rows(extrinsic().inverse()));
    for (text, direction) in [
        (format!(r#""rotation": {w2c}, "center": [3, 2, 5]"#), None),
        (format!("R = {w2c}\nC = [3.0, 2.0, 5.0]"), None),
        (format!(r#"{{"id": 7, "position": [3, 2, 5], "rotation": {c2w}}}"#), None),
        (format!("R = {w2c}\nC_w = [3.0, 2.0, 5.0]"), None),
        (format!(r#"{{"orientation": {w2c}, "position": [3, 2, 5]}}"#), None),
        (format!("R_c2w = {c2w}\ncamera centre: 3 2 5"), None),
        (format!("R = {c2w}\nC = [3.0, 2.0, 5.0]"), Some(Direction::WorldFromView)),
    ] {
        let explanation = explain(&text, Known { direction, ..Known::default() }).unwrap();
        assert!(explanation.readings.iter().all(|it| it.pose.eye.value().abs_diff_eq(EYE, 1e-9)), "{text}");
        assert!(explanation.readings[0].pose.gaze.value().abs_diff_eq(-EYE.normalize(), 1e-9), "{text}");
    }
}

#[test]
fn the_labelled_matrices_of_a_whole_file_are_read_and_the_rest_is_named() {
    let (rows, flat) = (in_rows(extrinsic()), K.replace([' ', '\n'], ", "));
    let (rotation, t) = (rotation_in_rows(extrinsic()), extrinsic().w_axis.truncate());
    let nested = format!("{:?}", extrinsic().transpose().to_cols_array_2d());
    let yaml =
        |name: &str, data: &str| format!("{name}: !!opencv-matrix\n  rows: 3\n  cols: 3\n  dt: d\n  data: [{data}]\n");
    for (text, passed_over) in [
        (format!("extrinsic\n{rows}\n\nintrinsic\n{K}\n\n425 2.5\n"), "2 numbers with no label"),
        (format!("extrinsic\n{rows}\nintrinsic\n{K}\n\n425 2.5 192\n"), "3 numbers with no label"),
        (format!("extrinsic\n{rows}\nintrinsic\n{K}\n425 2.5 192 935\n"), "4 numbers with no label"),
        (
            format!(r#"{{"width": 640, "K": [{flat}], "w2c": {nested}, "near": 0.5}}"#),
            "width (1 number), near (1 number)",
        ),
        (format!("t = {t}\nK = [{flat}]\ndist = [0.1, 0, 0, 0, 0]\nR = {rotation}"), "dist (5 numbers)"),
        (yaml("camera_matrix", &flat) + &yaml("dist", "0.1, 0, 0, 0") + "extrinsic\n" + &rows, "dist (4 numbers)"),
    ] {
        let camera = pair(&[&text]).camera.unwrap_or_else(|| panic!("{text}"));
        let reading = &camera.readings[0];
        assert!(reading.pose.eye.value().abs_diff_eq(EYE, 1e-4), "{text}");
        assert_eq!(reading.lens.unwrap().pinhole.unwrap().intrinsics.cx, 320.0, "{text}");
        let note = reading.notes.iter().find(|note| matches!(note, Note::PassedOver(_))).unwrap();
        assert_eq!(note.to_string(), format!("These were passed over: {passed_over}."));
    }
}

#[test]
fn a_negative_x_scale_is_a_mirrored_lens_unless_the_camera_has_turned_round() {
    let mirrored = explain(&in_rows(scale(-3.0, 1.0, -1.0)), Known::default()).unwrap();
    assert_eq!(mirrored.shape, Some(Shape::Projection(ProjectionKind::Orthographic)));
    assert_eq!(mirrored.problems(), [Problem::MirroredPicture]);
    let from_behind = scale(0.2, 0.3, -0.02) * DMat4::from_translation(DVec3::NEG_Z * 5.0) * scale(-1.0, 1.0, -1.0);
    let product = explain(&in_rows(from_behind), Known::default()).unwrap();
    assert_eq!((product.shape, product.problems()), (Some(Shape::Product(ProjectionKind::Orthographic)), &[][..]));
}

#[test]
fn a_pose_and_the_extrinsic_of_the_same_rotation_get_the_same_axes() {
    let rotation = DQuat::from_scaled_axis(DVec3::new(0.03, -0.24, 0.01));
    let pose = DMat4::from_rotation_translation(rotation, DVec3::new(0.9, 0.05, -2.6));
    let extrinsic = DMat4::from_rotation_translation(rotation.inverse(), DVec3::new(-190.3, 3.2, 22.5));
    let text = format!("\"transform_matrix\":\n{}\nextrinsic\n{}", in_rows(pose), in_rows(extrinsic));
    let [first, second] = pair(&[&text]).matrices.map(|it| it.readings[0].clone());
    assert!(first.axes == second.axes && first.pose.gaze.value().abs_diff_eq(second.pose.gaze.value(), 1e-5));
}

#[test]
fn intrinsics_in_millimetres_are_told_from_a_resize() {
    let known = Known { size: Viewport::new(1280, 720).ok(), ..Known::default() };
    for ([f, cx, cy], is_in_millimetres) in [
        ([35.0, 18.0, 10.125], true),
        ([4.2, 3.2, 1.8], true),
        ([50.0, 640.0, 360.0], true),
        ([4.2, 640.0, 360.0], true),
        ([120.0, 160.0, 90.0], false),
        ([500.0, 320.0, 180.0], false),
    ] {
        let explanation = explain(&format!("{f} 0 {cx}\n0 {f} {cy}\n0 0 1"), known).unwrap();
        assert_eq!(explanation.problems()[0].to_string().contains("millimetres"), is_in_millimetres, "{f} {cx}");
    }
}

#[test]
fn a_colmap_line_with_its_translation_first_is_named_and_mended() {
    let explanation = explain("2 1.5 -4 2 0.6 0.8 0 0 1 a.jpg", Known::default()).unwrap();
    assert!(matches!(explanation.problems()[0], Problem::TranslationBeforeQuaternion { .. }));
    assert_eq!(explanation.matrix, explain("2 0.6 0.8 0 0 1.5 -4 2 1 a.jpg", Known::default()).unwrap().matrix);
    let error = explain("2 2 0 0 0 1.5 -4 2 1 a.jpg", Known::default()).unwrap_err();
    assert_eq!(error, ExplainError::NoUnitQuaternion("2".into()));
}

#[test]
fn a_camera_in_the_other_layout_than_the_one_given_is_transposed() {
    let product = perspective(standard(Convention::OpenGl), 0.1, 100.0) * example_view();
    let given = Layout::ColumnMajor;
    for text in [in_rows(product), in_rows(example_view()), K.into()] {
        let explanation = explain(&text, Known { layout: Some(given), ..Known::default() }).unwrap();
        assert_eq!(explanation.problems().first(), Some(&Problem::Transposed { given }), "{text}");
    }
}

#[test]
fn k_r_and_t_are_read_in_order_whatever_they_are_called() {
    let (rotation, t) = (rotation_in_rows(extrinsic()), extrinsic().w_axis.truncate());
    for [k, r, vector] in [["K =", "R_cw =", "t_cw ="], ["K =", "Rm =", "tv ="], ["K =", "", ""], ["A =", "R =", "t ="]]
    {
        let text = format!("{k} [{K}]\n{r} {rotation}\n{vector} {t}");
        let reading = &pair(&[&text]).camera.unwrap().readings[0];
        assert!(reading.pose.eye.value().abs_diff_eq(EYE, 1e-9) && reading.lens.is_some(), "{text}");
    }
    assert_eq!(explain(&(K.replace('\n', " ") + " a.png"), Known::default()).unwrap().shape, Some(Shape::Intrinsics));
}

#[test]
fn a_size_that_the_file_states_is_used() {
    let explanation = explain(&format!("image_width: 1920\nimage_height: 1080\nK:\n{K}"), Known::default()).unwrap();
    assert!(matches!(explanation.problems(), [Problem::IntrinsicsOfAnotherSize { size, .. }] if size.width() == 1920));
}
