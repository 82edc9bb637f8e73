//! The six planes and the eight corners.

use clipspace::glam::{DMat4, DVec3};
use clipspace::math::{Convention, Corners, Frustum, Side};
use proptest::prelude::*;

use crate::checks::{close, example_camera, finite_far, is_plane_of, point_beyond, same_point};
use crate::generate::{cameras, point, seeded};

#[test]
fn vulkans_planes_are_sums_of_rows() {
    let camera = example_camera(Convention::Vulkan);
    let [r0, r1, r2, r3] = [0, 1, 2, 3].map(|index| camera.clip_from_world().row(index));
    for (side, sum) in Side::ALL.into_iter().zip([r3 + r0, r3 - r0, r3 - r1, r3 + r1, r2, r3 - r2]) {
        let plane = camera.frustum().plane(side);
        assert!(plane.normal.extend(plane.offset).abs_diff_eq(sum / sum.truncate().length(), 1e-12), "{side}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn each_plane_is_named_as_the_picture_shows_it(cameras in cameras()) {
        for camera in cameras {
            let from_product = Frustum::new(camera.clip_from_world(), DMat4::IDENTITY, camera.clip);
            let sides = Side::ALL.into_iter().filter(|&side| side != Side::Far || camera.projection.far().is_finite());
            for (side, frustum) in sides.flat_map(|side| [(side, camera.frustum()), (side, from_product)]) {
                let plane = frustum.plane(side);
                prop_assert!(close(plane.normal.length(), 1.0));
                prop_assert!(is_plane_of(plane.normal.extend(plane.offset), &camera, side), "{side} of {camera:?}");
                prop_assert!(frustum.rejecting(point_beyond(&camera, side)).eq([side]));
            }
        }
    }

    #[test]
    fn near_and_far_measure_true_distances(cameras in cameras(), p in point(1e3)) {
        for camera in cameras {
            let (frustum, distance) = (camera.frustum(), camera.view.distance_to(p));
            let (near, far) = (frustum.plane(Side::Near), frustum.plane(Side::Far));
            prop_assert!(close(near.distance(p), distance - camera.projection.near()));
            if camera.projection.far().is_finite() {
                prop_assert!(close(far.distance(p), camera.projection.far() - distance));
            } else {
                prop_assert!(far.normal == DVec3::ZERO && far.distance(p * 1e200) > 0.0);
            }
        }
    }

    #[test]
    fn the_corners_are_those_of_the_visible_box(cameras in cameras()) {
        for camera in cameras {
            prop_assert_eq!(camera.corners().is_some(), camera.projection.far().is_finite());
            for (corner, ndc) in camera.corners().into_iter().flatten().zip(camera.clip.ndc_box().all()) {
                prop_assert!(same_point(camera.clip_from_world().project_point3(corner), ndc), "{camera:?}");
            }
        }
    }

    #[test]
    fn a_point_on_a_plane_is_inside(cameras in cameras()) {
        for camera in cameras {
            let ends = [camera.projection.near(), finite_far(&camera.projection)];
            for corner in ends.into_iter().flat_map(|distance| camera.corners_at(distance)) {
                prop_assert!(camera.frustum().contains(corner), "{corner} of {camera:?}");
            }
        }
    }

    #[test]
    fn a_box_is_as_far_inside_as_its_innermost_corner(cameras in cameras(), centre in point(100.0), half in point(9.0)) {
        let corners = Corners { left_bottom_near: centre - half, right_top_far: centre + half }.all();
        for plane in Side::ALL.map(|side| cameras[0].frustum().plane(side)) {
            let innermost = corners.map(|corner| plane.distance(corner)).into_iter().fold(f64::MIN, f64::max);
            prop_assert!(close(plane.box_distance(centre, half.abs()), innermost));
        }
    }
}
