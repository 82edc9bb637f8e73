//! The view matrix.

use clipspace::glam::dcamera::rh::view::look_at_mat4;
use clipspace::glam::{DMat4, DVec3};
use clipspace::math::View;
use proptest::prelude::*;

use crate::checks::{close, is_view_from, same_matrix, same_point};
use crate::generate::{self, direction, point, seeded};

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn look_at_matches_glam(eye in point(100.0), target in point(100.0), up in direction()) {
        let view_from_world = View::look_at(eye, target, 3.0 * up)?.view_from_world();
        prop_assert!(same_matrix(view_from_world, look_at_mat4(eye, target, up)));
        prop_assert!(is_view_from(view_from_world, eye, target - eye));
    }

    #[test]
    fn world_from_view_is_the_inverse(view in generate::view()) {
        prop_assert!(same_matrix(view.world_from_view() * view.view_from_world(), DMat4::IDENTITY));
        prop_assert!(same_matrix(DMat4::from_rotation_translation(view.rotation(), view.eye()), view.world_from_view()));
    }

    #[test]
    fn a_gaze_along_or_almost_along_the_hint_is_an_ordinary_view(eye in point(100.0), up in direction()) {
        for lean in [0.0, 1e-16, 1e-13, 1e-10, 1e-9, 1e-6] {
            for gaze in [up, -up].map(|gaze| gaze + lean * up.any_orthonormal_vector()) {
                prop_assert!(is_view_from(View::look_to(eye, gaze, up)?.view_from_world(), eye, gaze), "{lean}");
            }
        }
    }

    #[test]
    fn moving_the_origin_changes_nothing_seen(view in generate::view(), origin in point(1e3), p in point(100.0)) {
        let seen = view.view_from_world().transform_point3(p);
        prop_assert!(same_point(view.relative_to(origin).view_from_world().transform_point3(p - origin), seen));
        prop_assert!(close(view.distance_to(p), -seen.z));
    }
}

#[test]
fn straight_up_and_down_keep_x_to_the_right() {
    for up in [DVec3::Y, DVec3::Z] {
        for gaze in [up, -up] {
            assert_eq!(View::look_to(DVec3::ONE, gaze, up).unwrap().right(), DVec3::X);
        }
    }
    assert!(is_view_from(
        View::look_to(DVec3::ONE, DVec3::X, DVec3::X).unwrap().view_from_world(),
        DVec3::ONE,
        DVec3::X
    ));
}

#[test]
fn the_length_of_the_gaze_does_not_matter() {
    let gaze = DVec3::new(1.0, 2.0, -3.0);
    for length in [1e-300, 1e300] {
        let view = View::look_to(DVec3::ZERO, gaze * length, DVec3::Y * length).unwrap();
        assert!(is_view_from(view.view_from_world(), DVec3::ZERO, gaze));
    }
}
