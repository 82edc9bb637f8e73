//! Tests rigid matrices in either direction and with any axes, and computer vision's K and `K[R|t]`.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::{EYE, example_view, explain, in_rows, scale};
use crate::explain::findings::{Note, Problem};
use crate::explain::{Explanation, Known, ProjectedPoint, Reading, Shape};
use crate::math::{Axes, Direction};
use crate::math::{Intrinsics, View, Viewport};

const K: Intrinsics = Intrinsics { fx: 800.0, fy: 780.0, cx: 310.5, cy: 250.25 };

fn plainly(text: &str) -> Explanation {
    explain(text, Known::default()).unwrap_or_else(|error| panic!("{error}: {text}"))
}

fn in_vga(text: &str) -> Explanation {
    explain(text, Known { size: Viewport::new(640, 480).ok(), ..Known::default() }).unwrap()
}

fn labels(reading: &Reading) -> (Direction, Axes) {
    (reading.direction.unwrap(), reading.axes.unwrap())
}

fn eye_gaze_up(reading: &Reading) -> [DVec3; 3] {
    [reading.pose.eye, reading.pose.gaze, reading.pose.up].map(|vector| vector.tidy())
}

fn three_rows(matrix: DMat4) -> String {
    in_rows(matrix).rsplit_once('\n').unwrap().0.to_owned()
}

#[test]
fn a_level_camera_is_read_right_first_time_in_either_direction_with_either_axes() {
    for (eye, up) in [(EYE, DVec3::Y), (DVec3::new(2.0, -6.0, 3.0), DVec3::Z), (DVec3::new(8.0, 0.0, 0.0), DVec3::Y)] {
        let view = View::look_at(eye, DVec3::ZERO, up).unwrap();
        for (axes, turn) in [(Axes::OpenGl, DMat4::IDENTITY), (Axes::OpenCv, scale(1.0, -1.0, -1.0))] {
            let matrix = turn * view.view_from_world();
            for (direction, matrix) in
                [(Direction::ViewFromWorld, matrix), (Direction::WorldFromView, matrix.inverse())]
            {
                for explanation in [in_rows(matrix), three_rows(matrix)].map(|text| plainly(&text)) {
                    let reading = &explanation.readings[0];
                    assert_eq!((labels(reading), reading.pose.eye.tidy()), ((direction, axes), eye), "{matrix}");
                    assert!(reading.pose.up.value().abs_diff_eq(view.up(), 1e-5));
                    assert!(explanation.problems().is_empty() && explanation.is_guess());
                    assert!(explanation.readings.iter().any(|other| labels(other) == (direction.opposite(), axes)));
                }
            }
        }
    }
}

#[test]
fn opencvs_axes_are_no_camera_that_is_upside_down() {
    let reading = &plainly("1 0 0 0  0 -1 0 0  0 0 -1 5  0 0 0 1").readings[0];
    assert_eq!((reading.axes, eye_gaze_up(reading)), (Some(Axes::OpenCv), [5.0 * DVec3::Z, DVec3::NEG_Z, DVec3::Y]));
}

#[test]
fn the_name_of_a_variable_decides_where_the_numbers_cannot() {
    let matrix = in_rows(DMat4::from_translation(DVec3::new(1.0, 2.0, 3.0)));
    for (name, direction) in
        [("c2w", 1), ("viewMatrix", 0), ("matrixWorld", 1), ("matrixWorldInverse", 0), ("inv_view", 1)]
    {
        assert_eq!(
            plainly(&format!("{name} =\n{matrix}")).readings[0].direction,
            Some(Direction::ALL[direction]),
            "{name}"
        );
    }
}

#[test]
fn rounding_to_one_decimal_is_no_fault_but_a_scale_is() {
    let to_one_decimal =
        |matrix: DMat4| matrix.transpose().to_cols_array().map(|value| format!("{value:.1}")).join(" ");
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let eye = DVec3::from([(); 3].map(|()| 20.0 * random.f64() - 10.0));
        let pose = View::look_at(eye, DVec3::ZERO, DVec3::Y).unwrap().world_from_view();
        let explanation = plainly(&to_one_decimal(pose));
        assert_eq!(
            (explanation.shape, explanation.problems()),
            (Some(Shape::View), &[][..]),
            "{}",
            to_one_decimal(pose)
        );
    }
    let scaled = plainly(&to_one_decimal(example_view() * scale(1.5, 1.5, 1.5)));
    assert!(matches!(scaled.problems()[0], Problem::ScaledView(_)), "{scaled:?}");
}

#[test]
fn intrinsics_are_read_in_rows_in_columns_padded_and_as_shares() {
    let k = DMat4::from_mat3(K.matrix());
    let nine = |matrix: DMat3| format!("{:?}", matrix.to_cols_array());
    let shares = scale(1.0 / 640.0, 1.0 / 480.0, 1.0) * k;
    let opencv_file =
        format!("K: !!opencv-matrix\n rows: 3\n cols: 3\n dt: d\n data: {}", nine(K.matrix().transpose()));
    for text in
        [nine(K.matrix()), nine(K.matrix().transpose()), in_rows(k), three_rows(k), in_rows(shares), opencv_file]
    {
        let explanation = in_vga(&text);
        let lens = explanation.readings[0].lens.unwrap();
        assert_eq!((explanation.shape, lens.pinhole.unwrap().intrinsics), (Some(Shape::Intrinsics), K), "{text}");
        assert!((lens.height.value - 2.0 * (240.0 / K.fy).atan().to_degrees()).abs() < 1e-3);
        assert!(explanation.problems().is_empty() && !explanation.is_guess());
    }
}

#[test]
fn the_size_of_intrinsics_is_guessed_and_is_checked() {
    for (centre, size) in
        [("320 0 800 240", (640, 480)), ("959.5 0 800 539.5", (1920, 1080)), ("651.27 0 800 349.8", (1280, 720))]
    {
        let explanation = plainly(&format!("800 0 {centre} 0 0 1"));
        assert_eq!(explanation.notes(), [Note::SizeGuessed(Viewport::new(size.0, size.1).unwrap())]);
        assert!(explanation.is_guess());
    }
    assert!(matches!(in_vga("1600 0 640 0 1600 480 0 0 1").problems(), [Problem::IntrinsicsOfAnotherSize { .. }]));
    assert_eq!(in_vga("800 0 0 0 800 0 0 0 1").problems(), [Problem::PrincipalPointOutside]);
}

#[test]
fn a_camera_matrix_of_any_scale_gives_its_lens_and_its_eye() {
    let product = DMat4::from_mat3(K.matrix()) * scale(1.0, -1.0, -1.0) * example_view();
    for text in [
        in_rows(product),
        three_rows(product),
        three_rows(product * 37.5),
        three_rows(product * -2.0),
        three_rows(-product),
    ] {
        let explanation = in_vga(&text);
        let reading = &explanation.readings[0];
        assert_eq!((explanation.shape, reading.pose.eye.tidy()), (Some(Shape::CameraMatrix), EYE), "{text}");
        assert!(reading.lens.unwrap().pinhole.unwrap().intrinsics.matrix().abs_diff_eq(K.matrix(), 2e-3));

        let point = DVec3::new(-90.0, -70.0, -200.0);
        let (projected, homogeneous) =
            (ProjectedPoint::new(explanation.matrix, reading, point, None), product.transform_point3(point));
        assert!(projected.pixel.unwrap().0.abs_diff_eq(homogeneous.truncate() / homogeneous.z, 1e-2));
        assert_eq!(projected.outside, []);
    }
}

#[test]
fn colmaps_lines_say_their_own_conventions() {
    let image = plainly("# Image list\n1 0 1 0 0 0 0 5 1 0001.png\n12.5 30.25 -1 7.5 8.5 3");
    assert_eq!((image.readings.len(), labels(&image.readings[0])), (1, (Direction::ViewFromWorld, Axes::OpenCv)));
    assert_eq!(eye_gaze_up(&image.readings[0]), [5.0 * DVec3::Z, DVec3::NEG_Z, DVec3::Y]);

    let camera = plainly("1 SIMPLE_RADIAL 640 480 800 320 240 0.01");
    let lens = camera.readings[0].lens.unwrap();
    assert_eq!((lens.viewport(), lens.tidy_shift()), (Viewport::new(640, 480).ok(), DVec2::ZERO));
    assert_eq!(camera.notes(), [Note::DistortionLeftOut("SIMPLE_RADIAL")]);
}

#[test]
fn r_and_t_apart_are_one_matrix_in_rows_and_k_may_come_before_them() {
    let extrinsics =
        scale(1.0, -1.0, -1.0) * View::look_at(EYE, DVec3::X, DVec3::new(0.3, 1.0, 0.0)).unwrap().view_from_world();
    let (r, t) = (DMat3::from_mat4(extrinsics), extrinsics.w_axis.truncate());
    let [k, rows] = [K.matrix(), r].map(|matrix| format!("{:?}", matrix.transpose().to_cols_array_2d()));
    let flat = rows.replace(['[', ']'], "");
    let rvec = glam::DQuat::from_mat3(&r).to_scaled_axis();
    let pastes: [&[&str]; 5] = [
        &[&format!("{rows}\n{t}")],
        &[&flat, &t.to_string()],
        &[&format!("rvec {rvec} tvec {t}")],
        &[&format!("K = {k}\nR = {rows}\nt = {t}")],
        &[&k, &flat, &t.to_string()],
    ];
    for words in pastes {
        let answer = crate::explain::explain(words, Known::default()).unwrap();
        let reading = &answer.camera().unwrap().readings[0];
        assert_eq!(
            (labels(reading), reading.pose.eye.tidy()),
            ((Direction::ViewFromWorld, Axes::OpenCv), EYE),
            "{words:?}"
        );
    }
    let beside_colmaps = super::pair(&["800 0 320 0 800 240 0 0 1\n1 0 1 0 0 0 0 5 1 a.png"]).camera.unwrap();
    assert_eq!(beside_colmaps.shape, Some(Shape::CameraMatrix));
}
