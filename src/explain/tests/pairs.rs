//! Tests that two matrices are compared, or combined into one camera.

use glam::{DMat4, DVec2, DVec3};

use super::{EYE, example_view, in_rows, pair, perspective, scale, standard};
use crate::explain::Shape;
use crate::explain::findings::{Difference, Problem, Which};
use crate::math::{Axes, Direction};
use crate::math::{ClipSpace, Convention, DepthOrder, Fov, Intrinsics, Projection, ProjectionKind, View, Viewport};

fn opengl(near: f64, far: f64) -> DMat4 {
    perspective(standard(Convention::OpenGl), near, far)
}

fn differences(first: DMat4, second: DMat4) -> Vec<Difference> {
    pair(&[&in_rows(first), &in_rows(second)]).differences
}

#[test]
fn projections_and_products_differ_in_a_cameras_terms() {
    let with_fov = |fov| Projection::perspective(fov, 4.0 / 3.0, 0.1, 100.0).unwrap();
    let in_opengl = |projection: Projection| projection.clip_from_view(standard(Convention::OpenGl));
    let (reference, sixty) = (opengl(0.1, 100.0), 60_f64.to_radians());
    let unit_depth = Difference::Remapped(Which::Second);
    let cases = [
        (reference, vec![]),
        (scale(1.0, -1.0, 1.0) * reference, vec![Difference::YFlipped]),
        (perspective(standard(Convention::WebGpu), 0.1, 100.0), vec![unit_depth.clone()]),
        (perspective(ClipSpace::VULKAN, 0.1, 100.0), vec![Difference::YFlipped, unit_depth]),
        (
            perspective(ClipSpace::new(Convention::WebGpu, DepthOrder::Reversed), 0.1, 100.0),
            vec![Difference::UnitDepth(Which::Second), Difference::ReverseZ(Which::Second)],
        ),
        (
            in_opengl(with_fov(Fov::Horizontal(sixty))),
            vec![Difference::HorizontalFov { which: Which::Second, degrees: 60.0 }],
        ),
        (in_opengl(with_fov(Fov::Vertical(sixty * 0.75))), vec![Difference::Fov([60.0, 45.0])]),
        (opengl(0.5, 100.0), vec![Difference::Near([0.1, 0.5])]),
        (opengl(0.1, 10.0), vec![Difference::Far([100.0, 10.0])]),
        (
            in_opengl(with_fov(Fov::Vertical(sixty)).shifted(DVec2::X * 0.25).unwrap()),
            vec![Difference::Shift([DVec2::ZERO, DVec2::X * 0.25])],
        ),
    ];
    for (other, expected) in cases {
        for view in [DMat4::IDENTITY, example_view()] {
            assert_eq!(differences(reference * view, other * view), expected, "{other} {view}");
            let transposed = [vec![Difference::Transposed], expected.clone()].concat();
            assert_eq!(differences(reference * view, (other * view).transpose()), transposed);
        }
    }
    assert_eq!(differences(reference, reference.inverse()), [Difference::Inverted]);
    assert_eq!(differences(reference, reference * scale(1.0, 1.0, -1.0)), [Difference::LooksAlongPlusZ(Which::Second)]);
}

#[test]
fn views_differ_in_a_cameras_terms() {
    let (view, opencv) = (example_view(), scale(1.0, -1.0, -1.0) * example_view());
    let other_axes = Difference::Axes([Axes::OpenGl, Axes::OpenCv]);
    let cases = [
        (view.inverse(), vec![Difference::Inverted]),
        (view.inverse().transpose(), vec![Difference::Inverted, Difference::Transposed]),
        (opencv, vec![other_axes.clone()]),
        (opencv.inverse(), vec![Difference::OnlyOneIsPose(Which::Second), other_axes]),
        (view * DMat4::from_translation(DVec3::NEG_X), vec![Difference::Eye([EYE, EYE + DVec3::X])]),
        (view * DMat4::from_rotation_x(-std::f64::consts::FRAC_PI_2), vec![Difference::WorldHasZUp(Which::Second)]),
    ];
    for (other, expected) in cases {
        assert_eq!(differences(view, other), expected, "{other}");
    }
    let turned = View::look_at(EYE, DVec3::X, DVec3::Y).unwrap().view_from_world();
    assert!(matches!(differences(view, turned)[..], [Difference::Gaze(_)]));
}

#[test]
fn two_matrices_are_found_in_one_text_however_they_are_parted() {
    let (view, projection) = (example_view(), opengl(0.1, 100.0));
    let [rows, other_rows] = [view, projection].map(in_rows);
    let three_rows = rows.rsplit_once('\n').unwrap().0;
    let texts = [
        format!("{rows}\n{other_rows}"),
        format!("projection:\n{other_rows}\n\nview:\n{rows}"),
        format!("{three_rows}\n\n{other_rows}"),
        format!("{:?} {:?}", projection.as_mat4(), view.as_mat4()),
        format!("{rows} {other_rows}").replace('\n', " "),
    ];
    for text in texts {
        let camera = pair(&[&text]).camera.unwrap();
        let (reading, lens) = (&camera.readings[0], camera.readings[0].lens.unwrap());
        assert_eq!(camera.shape, Some(Shape::Product(ProjectionKind::Perspective)), "{text}");
        assert_eq!((reading.pose.eye.tidy(), lens.near.tidy(), lens.far.tidy()), (EYE, 0.1, 100.0), "{text}");
        assert!(camera.matrix.abs_diff_eq(projection * view, 1e-5) && camera.problems().is_empty(), "{text}");
    }
}

#[test]
fn a_lens_takes_a_pose_too_and_minds_its_axes() {
    let opencv = scale(1.0, -1.0, -1.0) * example_view();
    let camera = |lens: &str, view: DMat4| pair(&[lens, &in_rows(view)]).camera.unwrap();
    for lens in [in_rows(opengl(0.1, 100.0)), "800 0 320 0 800 240 0 0 1".into()] {
        let reading = &camera(&lens, example_view().inverse()).readings[0];
        assert_eq!((reading.direction, reading.pose.eye.tidy()), (Some(Direction::WorldFromView), EYE));
        assert!(reading.pose.gaze.value().abs_diff_eq(-EYE.normalize(), 1e-5));
    }
    assert_eq!(camera("800 0 320 0 800 240 0 0 1", opencv).readings[0].axes, Some(Axes::OpenCv));
    let disagreement = Problem::AxesDisagree { view: Axes::OpenCv, projection: Axes::OpenGl };
    assert_eq!(camera(&in_rows(opengl(0.1, 100.0)), opencv).problems(), [disagreement]);
}

#[test]
fn a_camera_whose_up_is_minus_y_is_no_mistake() {
    let view = View::look_at(EYE, DVec3::new(9.0, 0.0, 1.0), DVec3::NEG_Y).unwrap().view_from_world();
    assert_eq!(pair(&[&in_rows(opengl(0.1, 100.0)), &in_rows(view)]).camera.unwrap().problems(), []);
}

#[test]
fn intrinsics_are_compared_in_their_own_terms() {
    let against = |other| pair(&["800 0 320 0 800 240 0 0 1", other]).differences;
    assert_eq!(against("400 0 160 0 400 120 0 0 1"), [Difference::Resized(0.5)]);
    let moved = Difference::PrincipalPoint([DVec2::new(320.0, 240.0), DVec2::new(300.0, 250.0)]);
    assert_eq!(against("800 0 300 0 800 250 0 0 1"), [moved]);
}

const OFF_CENTRE_K: &str = "900 0 300 0 850 260 0 0 1";

fn vga() -> Viewport {
    Viewport::new(640, 480).unwrap()
}

fn projection_of_k(cy: f64, convention: Convention) -> DMat4 {
    let intrinsics = Intrinsics { fx: 900.0, fy: 850.0, cx: 300.0, cy };
    intrinsics.projection(vga(), 0.1, 100.0).unwrap().clip_from_view(standard(convention))
}

#[test]
fn k_and_its_projection_are_one_camera_for_the_size_that_they_imply() {
    for convention in [Convention::Vulkan, Convention::OpenGl, Convention::WebGpu] {
        let projection = in_rows(projection_of_k(260.0, convention));
        let one = |in_pixels| [Difference::OneInPixels { in_pixels, size: vga(), convention }];
        assert_eq!(pair(&[OFF_CENTRE_K, &projection]).differences, one(Which::First));
        assert_eq!(pair(&[&projection, OFF_CENTRE_K]).differences, one(Which::Second));
    }
    let k = DMat4::from_cols_array(&[900., 0., 0., 0., 0., 850., 0., 0., 300., 260., 1., 0., 0., 0., 0., 1.]);
    let in_pixels = k * scale(1.0, -1.0, -1.0) * example_view();
    let one = Difference::OneInPixels { in_pixels: Which::First, size: vga(), convention: Convention::OpenGl };
    assert_eq!(differences(in_pixels, projection_of_k(260.0, Convention::OpenGl) * example_view()), [one]);
}

#[test]
fn a_projection_that_is_not_ks_differs_from_it_and_a_guessed_size_is_owned() {
    for convention in [Convention::Vulkan, Convention::OpenGl] {
        let wrong_sign = pair(&[OFF_CENTRE_K, &in_rows(projection_of_k(220.0, convention))]).differences;
        let [Difference::Shift([own, other])] = wrong_sign[..] else { panic!("{wrong_sign:?}") };
        assert!(own.abs_diff_eq(other * DVec2::new(1.0, -1.0), 1e-5) && own.y != 0.0, "{own} {other}");
    }
    let mirrored = in_rows(scale(-1.0, 1.0, 1.0) * opengl(0.1, 100.0));
    let mirrored = pair(&["415.692 0 320 0 415.692 240 0 0 1", &mirrored]).differences;
    assert!(!mirrored.is_empty() && !matches!(mirrored[..], [Difference::OneInPixels { .. }]), "{mirrored:?}");
    let unrelated = pair(&["800 0 320 0 800 240 0 0 1", &in_rows(opengl(0.1, 100.0))]).differences;
    assert!(matches!(unrelated[..], [Difference::Fov(_), Difference::ForGuessedSize(size)] if size == vga()));
}

#[test]
fn a_multiple_of_a_matrix_with_a_lens_is_the_same_camera() {
    let against = |other| pair(&["800 0 320 1600 0 800 240 1200 0 0 1 5", other]).differences;
    assert_eq!(against("1600 0 640 3200 0 1600 480 2400 0 0 2 10"), [Difference::Scaled(2.0)]);
    assert_eq!(against("-800 0 -320 -1600 0 -800 -240 -1200 0 0 -1 -5"), [Difference::Scaled(-1.0)]);
    let product = opengl(0.1, 100.0) * example_view();
    assert!(matches!(differences(product, product * 3.0)[..], [Difference::Scaled(it)] if (it - 3.0).abs() < 1e-5));
    assert!(!matches!(differences(example_view(), example_view() * 3.0)[..], [Difference::Scaled(_)]));
}
