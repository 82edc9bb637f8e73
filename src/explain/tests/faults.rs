//! Tests that each mistake is reported, with no other problem alongside it.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::{EYE, example_view, explain, explained, in_rows, perspective, scale, standard};
use crate::explain::findings::{Note, Problem, RemapMisuse};
use crate::explain::{Known, Layout, Planes};
use crate::math::Direction;
use crate::math::{ClipSpace, Convention, DepthOrder, Projection, Viewport};

macro_rules! assert_only_problem {
    ($matrix:expr, $convention:expr, $problem:pat $(if $guard:expr)?) => {
        let problems = explained($matrix, $convention).problems().to_vec();
        assert!(matches!(problems[..], [$problem] $(if $guard)?), "{problems:?}");
    };
}

fn opengl(near: f64, far: f64) -> DMat4 {
    perspective(standard(Convention::OpenGl), near, far)
}

/// gluPerspective's depth row, which takes any distances.
fn opengl_unchecked(n: f64, f: f64) -> DMat4 {
    let mut matrix = opengl(1.0, 10.0);
    (matrix.z_axis.z, matrix.w_axis.z) = ((f + n) / (n - f), 2.0 * f * n / (n - f));
    matrix
}

#[test]
fn a_view_that_is_not_rigid() {
    assert_only_problem!(example_view() * scale(2.0, 2.0, 2.0), None, Problem::ScaledView(by) if by == DVec3::splat(2.0));
    assert_only_problem!(scale(1.0, 1.5, 1.0) * example_view(), None, Problem::ScaledView(by) if by.y == 1.5);
    assert_only_problem!(scale(0.3, 0.3, 1.0) * example_view(), None, Problem::ScaledView(by) if by.x == 0.3);
    assert_only_problem!(scale(-1.0, 1.0, 1.0) * example_view(), None, Problem::MirroredView);
}

#[test]
fn a_product_whose_view_is_not_rigid() {
    let product = opengl(0.1, 100.0) * example_view();
    assert_only_problem!(product * scale(2.0, 2.0, 2.0), None, Problem::ScaledProduct(by) if by == 2.0);
    let problems = explained(product * scale(3.0, 1.0, 1.0), None).problems().to_vec();
    assert!(problems.iter().any(|problem| matches!(problem, Problem::SkewedProduct(_))), "{problems:?}");
}

#[test]
fn ry_with_two_negative_sines() {
    let mut wrong = DMat4::from_rotation_y(30_f64.to_radians());
    wrong.z_axis.x *= -1.0;
    assert_only_problem!(wrong, None, Problem::SkewedView { determinant, .. } if (determinant - 0.5).abs() < 1e-6);
}

#[test]
fn view_basis_written_as_columns() {
    let rotation = DMat3::from_mat4(example_view());
    let wrong = DMat4::from_mat3_translation(rotation.transpose(), -(rotation * EYE));
    assert_only_problem!(wrong, None, Problem::AxesInColumns { eye_if_transposed, .. } if eye_if_transposed == EYE);
    let as_view = Known { direction: Some(Direction::ViewFromWorld), ..Known::default() };
    let problems = explain(&in_rows(example_view().inverse()), as_view).unwrap().problems().to_vec();
    assert!(
        matches!(problems[..], [Problem::AxesInColumns { eye_if_inverse, .. }] if eye_if_inverse == EYE),
        "{problems:?}"
    );
}

#[test]
fn view_translation_not_rotated() {
    for eye in [EYE, EYE * std::f64::consts::E, DVec3::new(-4.0, 1.5, 7.0)] {
        let wrong = DMat4::from_mat3_translation(DMat3::from_mat4(example_view()), -eye);
        assert_only_problem!(wrong, None, Problem::TranslationNotRotated { meant, .. } if meant.abs_diff_eq(eye, 1e-5));
    }
}

#[test]
fn planes_behind_the_eye() {
    assert_only_problem!(opengl_unchecked(-0.1, 100.0), None, Problem::NegativeNear(near) if near == -0.1);
    assert_only_problem!(opengl_unchecked(-1.0, -10.0), None, Problem::NegativeNear(near) if near == -1.0);
    assert_only_problem!(opengl_unchecked(-1.0, 10.0) * example_view(), None, Problem::NegativeNear(near) if near == -1.0);
    assert_only_problem!(opengl_unchecked(1.0, -10.0), Some(Convention::OpenGl), Problem::NegativeFar(far) if far == -10.0);
    assert_eq!(explained(opengl_unchecked(-0.1, 100.0), None).readings[0].flags(), None);
}

#[test]
fn a_ratio_that_z_fights_unless_reversed() {
    for far in [1e3, 1e6] {
        assert_only_problem!(perspective(ClipSpace::VULKAN, 0.001, far), None, Problem::ZFighting { near, .. } if near == 0.001);
        let reversed = ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed);
        assert_eq!(explained(perspective(reversed, 0.001, far), None).problems(), []);
    }
}

#[test]
fn an_opengl_matrix_on_a_zero_to_one_device() {
    let flipped_for_vulkan = scale(1.0, -1.0, 1.0) * opengl(0.1, 10.0);
    for (wrong, convention) in [(flipped_for_vulkan, None), (opengl(0.1, 10.0), Some(Convention::WebGpu))] {
        for view in [DMat4::IDENTITY, example_view()] {
            assert_only_problem!(wrong * view, convention, Problem::OpenGlDepthOnUnitDevice { meant, .. } if meant == 0.1);
        }
    }
}

#[test]
fn a_zero_to_one_matrix_on_opengl() {
    for order in [DepthOrder::Standard, DepthOrder::Reversed] {
        let wrong = perspective(ClipSpace::new(Convention::WebGpu, order), 0.1, 100.0);
        assert_only_problem!(wrong, Some(Convention::OpenGl), Problem::UnitDepthOnOpenGlDevice { near } if near == 0.1);
    }
}

#[test]
fn a_y_up_matrix_on_vulkan() {
    for view in [DMat4::IDENTITY, example_view()] {
        let y_up = perspective(standard(Convention::WebGpu), 0.1, 100.0) * view;
        assert_only_problem!(y_up, Some(Convention::Vulkan), Problem::UpsideDown(Convention::Vulkan));
    }
}

#[test]
fn orthographic_depth_offset_with_a_plus_sign() {
    for meant in [(1.0, 10.0), (0.1, 100.0)] {
        let mut wrong = Projection::orthographic(4.0, 1.5, meant.0, meant.1).unwrap().clip_from_view(ClipSpace::VULKAN);
        wrong.w_axis.z *= -1.0;
        assert_only_problem!(wrong, None, Problem::DepthOffsetSign { near, far } if (near, far) == meant);
    }
    let on_purpose = Projection::orthographic(4.0, 1.5, -5.0, 50.0).unwrap().clip_from_view(ClipSpace::VULKAN);
    assert_eq!(explained(on_purpose, None).problems(), []);
}

#[test]
fn y_down_with_the_off_centre_offset_of_y_up_is_valid_and_gets_a_note() {
    let shifted_up = Projection::orthographic(4.0, 1.5, 1.0, 10.0).unwrap().shifted(DVec2::new(0.0, 0.25)).unwrap();
    let mut wrong = shifted_up.clip_from_view(ClipSpace::VULKAN);
    wrong.w_axis.y *= -1.0;
    assert_eq!(explained(wrong, None).notes(), [Note::ShiftUnderYDown(-0.25)]);
}

#[test]
fn textbook_top_taken_from_a_negative_near() {
    let wrong = scale(-1.0, -1.0, 1.0) * perspective(standard(Convention::Textbook), 1.0, 10.0);
    assert_only_problem!(wrong, None, Problem::TurnedHalfWay);
}

#[test]
fn projections_with_one_entry_wrong() {
    let right = opengl(0.1, 100.0);
    assert_only_problem!(scale(-1.0, 1.0, 1.0) * right, None, Problem::MirroredPicture);
    assert_only_problem!(DMat4 { w_axis: right.w_axis + DVec4::W, ..right }, None, Problem::LastEntryLeftAtOne);
    assert_only_problem!(DMat4 { y_axis: right.y_axis + 0.4 * DVec4::Z, ..right }, None, Problem::ObliqueNearPlane);
}

#[test]
fn what_is_no_camera() {
    assert_only_problem!(opengl(0.1, 100.0).inverse(), None, Problem::InverseProjection);
    assert_only_problem!((opengl(0.1, 100.0) * example_view()).inverse(), None, Problem::InverseProjection);
    assert_only_problem!(example_view() * opengl(0.1, 100.0), None, Problem::NotACamera);
    let digits = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0, 5.0, 8.0, 9.0, 7.0, 9.0, 3.0];
    assert_only_problem!(DMat4::from_cols_array(&digits), None, Problem::NotACamera);
}

/// GLM's `perspective`, which takes any angle.
fn with_angle(radians: f64, clip: ClipSpace) -> DMat4 {
    let zoom = 30_f64.to_radians().tan() / (radians / 2.0).tan();
    scale(zoom, zoom, 1.0) * perspective(clip, 0.1, 100.0)
}

#[test]
fn degrees_passed_as_radians() {
    for clip in [standard(Convention::OpenGl), ClipSpace::VULKAN] {
        for view in [DMat4::IDENTITY, example_view()] {
            for degrees in [45.0, 90.0, 70.0, 53.0] {
                assert_only_problem!(with_angle(degrees, clip) * view, None, Problem::DegreesAsRadians { meant, .. } if meant == degrees);
            }
            for degrees in [60.0, 30.0, 75.0] {
                let wrong = with_angle(degrees, clip) * view;
                assert_only_problem!(wrong, None, Problem::DegreesAsRadiansTurned { meant, .. } if meant == degrees);
                assert_eq!(explained(wrong, None).readings[0].lens.unwrap().clip, clip);
            }
        }
    }
    let turned = explain("-0.12 0 0 0  0 -0.16 0 0  0 0 -1.00 -0.20  0 0 -1 0", Known::default()).unwrap();
    assert!(matches!(turned.problems(), [Problem::DegreesAsRadiansTurned { meant: 60.0, .. }]), "{turned:?}");
    assert_eq!(
        explain("0.657 0 0 0  0 1.168 0 0  0 0 -1.002 -0.2  0 0 -1 0", Known::default()).unwrap().problems(),
        []
    );
    let short = explain("1.344 0 0 0  0 1.793 0 0  0 0 -1.002 -0.2  0 0 -1 0", Known::default()).unwrap();
    assert!(matches!(short.problems(), [Problem::DegreesAsRadians { meant: 45.0, .. }]), "{short:?}");
}

#[test]
fn no_angle_that_is_meant_is_taken_for_a_slip() {
    for tenths in 50..1700 {
        let matrix = with_angle((f64::from(tenths) / 10.0).to_radians(), standard(Convention::OpenGl));
        assert_eq!(explained(matrix, None).problems(), [], "{tenths}");
    }
}

#[test]
fn a_field_of_view_of_all_but_nothing_or_everything() {
    let with_degrees = |degrees: f64| with_angle(degrees.to_radians(), standard(Convention::OpenGl));
    assert_only_problem!(with_degrees(45_f64.to_radians()), None, Problem::RadiansAsDegrees { meant: 45.0, .. });
    for degrees in [0.01, 0.5, 175.0, 179.9] {
        assert_only_problem!(with_degrees(degrees), None, Problem::ExtremeFov(found) if found == degrees);
    }
}

#[test]
fn a_depth_offset_of_zero_still_has_a_field_of_view() {
    let with_no_offset = DMat4 { w_axis: DVec4::ZERO, ..opengl(0.1, 100.0) };
    for matrix in [with_no_offset, with_no_offset * example_view(), opengl_unchecked(0.0, 100.0)] {
        assert_only_problem!(matrix, None, Problem::DepthLost);
        let lens = explained(matrix, None).readings[0].lens.unwrap();
        assert_eq!((lens.height.tidy(), lens.planes), (60.0, Planes::Assumed));
    }
}

fn remap() -> DMat4 {
    DMat4::from_translation(0.5 * DVec3::Z) * scale(1.0, 1.0, 0.5)
}

#[test]
fn the_depth_remap_alone_is_right_in_one_layout() {
    for matrix in [remap(), scale(1.0, -1.0, 1.0) * remap()] {
        let right = explained(matrix, None);
        assert_eq!((right.problems(), right.notes()), (&[][..], &[Note::RemapAloneIsRight(Layout::ColumnMajor)][..]));
        assert_only_problem!(
            matrix.transpose(),
            None,
            Problem::RemapAlone { right_as: Layout::RowMajor, stored_as: Some(Layout::ColumnMajor) }
        );
        let unlabelled = explain(&in_rows(matrix), Known::default()).unwrap();
        assert_eq!(unlabelled.problems(), [Problem::RemapAlone { right_as: Layout::RowMajor, stored_as: None }]);
    }
}

#[test]
fn the_depth_remap_in_a_product() {
    let orthographic =
        Projection::orthographic(4.0, 1.5, 0.1, 100.0).unwrap().clip_from_view(standard(Convention::OpenGl));
    for view in [DMat4::IDENTITY, example_view()] {
        let product = opengl(0.1, 100.0) * view;
        assert_eq!(explained(remap() * product, None).notes(), [Note::RemapIsRight]);
        assert_only_problem!(remap().transpose() * product, None, Problem::MisusedRemap(RemapMisuse::Transposed));
        assert_only_problem!(
            remap().transpose() * orthographic * view,
            None,
            Problem::MisusedRemap(RemapMisuse::Transposed)
        );
        assert_only_problem!(product * remap(), None, Problem::MisusedRemap(RemapMisuse::OnTheRight));
        assert_only_problem!(remap() * remap() * product, None, Problem::RemappedTwice { meant: 0.1 });
        let lens = explained(remap().transpose() * product, None).readings[0].lens.unwrap();
        assert_eq!((lens.height.tidy(), lens.near.tidy(), lens.far.tidy()), (60.0, 0.1, 100.0));
    }
}

#[test]
fn a_projection_for_a_picture_of_another_shape() {
    let problems = |width| {
        let known = Known { size: Viewport::new(width, 600).ok(), ..Known::default() };
        explain(&in_rows(opengl(0.1, 100.0)), known).unwrap().problems().to_vec()
    };
    assert!(matches!(problems(1000)[..], [Problem::Stretched { .. }]));
    assert_eq!(problems(801), []);
}
