//! The whole chain: a worked example, then projecting and unprojecting.

use clipspace::glam::{DVec2, DVec3, DVec4};
use clipspace::math::{ClipSpace, Convention, ProjectionKind, Side, View, Viewport};
use proptest::prelude::*;

use crate::checks::{close, example_camera, finite_far, same_point, top_near_far};
use crate::generate::{cameras, seeded};

#[test]
fn the_worked_example_lands_on_one_pixel_in_every_convention() {
    for (convention, clip, ndc) in [
        (Convention::Vulkan, [1.113916, -1.349234, 4.837008, 5.353307], [0.208080, -0.252038, 0.903555]),
        (Convention::WebGpu, [1.113916, 1.349234, 4.837008, 5.353307], [0.208080, 0.252038, 0.903555]),
        (Convention::OpenGl, [1.113916, 1.349234, 4.320708, 5.353307], [0.208080, 0.252038, 0.807110]),
        (Convention::Textbook, [-1.113916, -1.349234, 4.320708, -5.353307], [0.208080, 0.252038, -0.807110]),
    ] {
        let trace = example_camera(convention).trace(DVec3::new(1.0, 1.0, 0.0));
        assert!(trace.view.abs_diff_eq(DVec4::new(0.857493, 0.778981, -5.353307, 1.0), 1e-6), "{trace:?}");
        assert!(trace.clip.abs_diff_eq(clip.into(), 1e-6), "{convention}: {trace:?}");
        assert!(trace.ndc.unwrap().abs_diff_eq(ndc.into(), 1e-6), "{convention}: {trace:?}");
        assert!(trace.pixel.unwrap().abs_diff_eq(DVec2::new(483.232, 224.389), 1e-3), "{convention}: {trace:?}");
        assert_eq!(trace.outside, []);
    }
}

#[test]
fn the_pixel_origin_is_top_left() {
    for clip in ClipSpace::all() {
        let (top, ..) = top_near_far(clip);
        let pixel =
            |x, y| Viewport::new(640, 480).unwrap().pixel_from_ndc(clip).transform_point3(DVec3::new(x, y, 0.25));
        assert_eq!(pixel(-1.0, top), DVec3::new(0.0, 0.0, 0.25));
        assert_eq!(pixel(1.0, -top), DVec3::new(640.0, 480.0, 0.25));
    }
}

#[test]
fn a_point_in_the_plane_of_the_eye_has_no_pixel() {
    for &convention in Convention::ALL {
        let mut camera = example_camera(convention);
        camera.view = View::look_to(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y).unwrap();
        let trace = camera.trace(DVec3::X);
        assert_eq!((trace.ndc, trace.pixel, camera.project(DVec3::X)), (None, None, None));
        assert_eq!(trace.outside, [Side::Right, Side::Near]);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_pixels_ray_projects_to_it_and_unprojects_back(cameras in cameras(), [x, y, z] in [0.0..1.0, 0.0..1.0, 0.0..1.0]) {
        for camera in cameras {
            let (near, far) = (camera.projection.near(), finite_far(&camera.projection));
            let (pixel, distance) = (DVec2::new(x, y) * camera.viewport.size(), near + z * (far - near));
            let world = camera.ray(pixel).at(distance);
            prop_assert!(close(camera.view.distance_to(world), distance));

            let projected = camera.project(world).expect("it is in front of the eye");
            prop_assert!(projected.truncate().abs_diff_eq(pixel, 1e-5), "{camera:?}");
            prop_assert!(same_point(camera.unproject(projected).expect("its depth is finite"), world), "{camera:?}");
            prop_assert_eq!(camera.trace(world).pixel, Some(projected.truncate()));
        }
    }

    #[test]
    fn only_orthographic_projects_what_is_behind_the_eye(cameras in cameras()) {
        for camera in cameras {
            let behind = camera.project(camera.view.eye() - camera.view.gaze());
            prop_assert_eq!(behind.is_some(), camera.projection.kind() == ProjectionKind::Orthographic);
        }
    }

    #[test]
    fn the_far_depth_unprojects_unless_far_is_infinite(cameras in cameras()) {
        for camera in cameras {
            let (.., far_depth) = top_near_far(camera.clip);
            let distance = camera.unproject(DVec3::Z * far_depth).map(|point| camera.view.distance_to(point));
            let far = camera.projection.far();
            prop_assert!(distance.map_or(far.is_infinite(), |distance| far.is_finite() && close(distance, far)));
        }
    }
}
