//! For everyday cameras, the true reading comes first, in round numbers, with no false alarm.

use glam::{DMat4, DVec3};

use super::explain;
use super::styles::Notation;
use super::{EYE, example_view, explained, perspective, scale, standard};
use crate::explain::findings::Note;
use crate::explain::{Handedness, Known, Layout, ProjectedPoint, Shape};
use crate::math::{ClipSpace, Convention, DepthOrder, Projection, ProjectionKind, Side, View, Viewport, Window};

fn everyday_views() -> Vec<DMat4> {
    let eyes = [
        (EYE, DVec3::Y),
        (DVec3::Z * 5.0, DVec3::Y),
        (DVec3::new(0.0, 3.0, -8.0), DVec3::Y),
        (DVec3::splat(2.0), DVec3::Z),
    ];
    let views = eyes.map(|(eye, up)| View::look_at(eye, DVec3::ZERO, up).unwrap().view_from_world());
    [DMat4::IDENTITY].into_iter().chain(views).collect()
}

#[test]
fn an_everyday_perspective_camera_is_read_right_first_time() {
    for clip in ClipSpace::all() {
        for (near, far) in [(0.1, 100.0), (1.0, 10.0), (0.3, 1000.0), (0.1, f64::INFINITY)] {
            for (view, notation) in
                everyday_views().into_iter().flat_map(|v| [(v, Notation::F32), (v, Notation::Decimals(6))])
            {
                let text =
                    (perspective(clip, near, far) * view).to_cols_array().map(|value| notation.print(value)).join(" ");
                let explanation = explain(&text, Known::default()).unwrap();
                let lens = explanation.readings[0].lens.unwrap();
                assert_eq!((lens.clip, lens.near.tidy(), lens.far.tidy()), (clip, near, far), "{text}");
                assert_eq!(lens.height.tidy(), 60.0, "{text}");
                assert_eq!(explanation.problems(), [], "{text}");
            }
        }
    }
}

#[test]
fn an_everyday_orthographic_projection_is_read_right_first_time() {
    for convention in [Convention::Vulkan, Convention::WebGpu, Convention::OpenGl] {
        for (near, far) in [(0.1, 100.0), (1.0, 10.0), (0.5, 50.0)] {
            let matrix = Projection::orthographic(10.0, 1.5, near, far).unwrap().clip_from_view(standard(convention));
            let explanation = explained(matrix, None);
            let lens = explanation.readings[0].lens.unwrap();
            assert_eq!((lens.clip, lens.near.tidy(), lens.far.tidy()), (standard(convention), near, far));
            assert_eq!(explanation.problems(), []);
        }
    }
}

#[test]
fn a_direct3d_camera_is_left_handed_and_not_vulkan_upside_down() {
    let flip = scale(1.0, 1.0, -1.0);
    for view in everyday_views().into_iter().take(4) {
        let explanation = explained(perspective(standard(Convention::WebGpu), 0.1, 100.0) * view * flip, None);
        let reading = &explanation.readings[0];
        assert_eq!(reading.lens.unwrap().clip, standard(Convention::WebGpu), "{view}");
        assert_eq!(reading.pose.handedness(), Handedness::Left);
        assert_eq!(explanation.problems(), []);
    }
}

#[test]
fn a_left_handed_view_is_known_by_where_it_looks() {
    let flip = scale(1.0, 1.0, -1.0);
    let pose = &explained(flip * example_view() * flip, None).readings[0].pose;
    assert_eq!((pose.handedness(), pose.eye.tidy()), (Handedness::Left, flip.transform_point3(EYE)));
}

#[test]
fn a_projection_for_pixels_keeps_its_size_and_is_no_fault() {
    let window = Window { left: 0.0, right: 640.0, bottom: -480.0, top: 0.0 };
    let y_up =
        Projection::orthographic_off_centre(window, -1.0, 1.0).unwrap().clip_from_view(standard(Convention::OpenGl));
    let explanation = explained(y_up * scale(1.0, -1.0, 1.0), Some(Convention::OpenGl));
    assert_eq!(explanation.shape, Some(Shape::Projection(ProjectionKind::Orthographic)));
    assert_eq!(explanation.readings[0].lens.unwrap().viewport(), Viewport::new(640, 480).ok());
    assert_eq!(explanation.problems(), []);
}

#[test]
fn an_infinite_projection_may_stop_short_of_the_far_depth() {
    let mut matrix = perspective(standard(Convention::OpenGl), 0.1, f64::INFINITY);
    matrix.z_axis.z += 1e-6;
    assert_eq!(explained(matrix, None).readings[0].lens.unwrap().far.value, f64::INFINITY);
}

#[test]
fn a_rotation_alone_fits_both_layouts_until_one_is_chosen() {
    let text = "0.8 0 0.6 0  0 1 0 0  -0.6 0 0.8 0  0 0 0 1";
    assert_eq!(explain(text, Known::default()).unwrap().notes(), [Note::EitherLayout]);
    for (layout, gaze_x) in [(Layout::RowMajor, 0.6), (Layout::ColumnMajor, -0.6)] {
        let explanation = explain(text, Known { layout: Some(layout), ..Known::default() }).unwrap();
        assert_eq!(explanation.readings[0].pose.gaze.tidy().x, gaze_x);
        assert_eq!(explanation.notes(), []);
    }
}

#[test]
fn a_far_plane_that_shows_only_in_the_last_digit_is_still_finite() {
    for (depth_row, far) in [("-1.001 -0.1001", 100.0), ("-1.00001 -0.01000", 1000.0)] {
        let explanation = explain(&format!("1.3 0 0 0  0 -1.7 0 0  0 0 {depth_row}  0 0 -1 0"), Known::default());
        let found = explanation.unwrap().readings[0].lens.unwrap().far.tidy();
        assert!((found / far - 1.0).abs() < 0.01, "{found}");
    }
}

#[test]
fn too_few_digits_for_far_get_a_note() {
    let explanation = explain("1.2990 0 0 0  0 1.7321 0 0  0 0 -1.0002 -1  0 0 -0.2000 0", Known::default()).unwrap();
    assert!(matches!(explanation.notes()[..], [Note::RoughDistance { name: "far", .. }]), "{explanation:?}");
}

#[test]
fn the_range_of_a_rough_far_holds_the_true_one() {
    for (far, decimals) in [(1000.0, 3), (600.0, 3), (5000.0, 3), (100.0, 2), (3000.0, 4)] {
        let numbers = perspective(standard(Convention::OpenGl), 0.3, far).to_cols_array();
        let text = numbers.map(|value| format!("{value:.decimals$}")).join(" ");
        let [least, most] = explain(&text, Known::default()).unwrap().readings[0].lens.unwrap().rough_far().unwrap();
        assert!(least <= far && far <= most, "{text}: {least} to {most}");
    }
}

#[test]
fn a_point_lands_on_one_pixel_and_outside_the_same_planes_in_every_convention() {
    for clip in ClipSpace::all() {
        let explanation = explained(perspective(clip, 1.0, 10.0) * example_view(), Some(clip.convention));
        let land = |point| {
            ProjectedPoint::new(explanation.matrix, &explanation.readings[0], point, Viewport::new(800, 600).ok())
        };
        let (pixel, _) = land(DVec3::new(1.0, 1.0, 0.0)).pixel.unwrap();
        assert!(pixel.abs_diff_eq((483.232, 224.389).into(), 1e-3), "{clip:?}: {pixel}");

        let [(side, by)] = land(-EYE.normalize() * (12.0 - EYE.length())).outside[..] else { panic!("{clip:?}") };
        assert!(side == Side::Far && (by - 2.0).abs() < 1e-3, "{clip:?}: {side} by {by}");
        assert_eq!(land(DVec3::Y * 4.0).outside[0].0, Side::Top);
    }
}

#[test]
fn flags_give_back_the_numbers_that_were_typed() {
    let clip = ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed);
    assert_eq!(
        explained(perspective(clip, 0.1, f64::INFINITY) * example_view(), None).readings[0].flags().unwrap(),
        "--eye 3,2,5 --target 0,0,0 --up 0,1,0 --fov 60 --near 0.1 --far inf --clip vulkan --reverse-z --size 800x600"
    );
}
