//! The sun's camera for a slice of a frustum.

use clipspace::glam::{DVec2, DVec3};
use clipspace::math::{Camera, Cascade, Convention, View};
use proptest::prelude::*;

use crate::checks::example_camera;
use crate::generate::{cameras, direction, magnitude, point, seeded};

const VAST: [DVec3; 2] = [DVec3::splat(-1e7), DVec3::splat(1e7)];

fn within_map(cascade: &Cascade, point: DVec3) -> bool {
    let texel = cascade.camera.project(point).unwrap();
    let is_clear_of_edges = texel.truncate().clamp(DVec2::splat(12.0), DVec2::splat(500.0)) == texel.truncate();
    is_clear_of_edges && (0.0..=1.0).contains(&texel.z)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn it_holds_its_slice_and_all_that_is_between_that_and_the_sun(cameras in cameras(), to_sun in direction(), end in magnitude(0.1, 100.0)) {
        for camera in cameras {
            let corners = [camera.corners_at(end / 4.0), camera.corners_at(end)].concat();
            let reach = corners.iter().fold(1e3, |reach, corner| corner.length().max(reach));
            let scene = [-3.0, 3.0].map(|side| DVec3::splat(side * reach));
            let cascade = Cascade::fit(&camera, end / 4.0..end, to_sun, scene, 512).unwrap();
            for corner in corners {
                prop_assert!(within_map(&cascade, corner) && within_map(&cascade, corner + reach * to_sun.normalize()));
            }
        }
    }

    #[test]
    fn its_texels_stay_put_as_the_viewer_moves_and_turns(eye in point(100.0), gaze in direction(), to_sun in direction()) {
        let first = example_camera(Convention::Vulkan);
        let moved = Camera::new(View::look_to(eye, gaze, DVec3::Y).unwrap(), first.projection, first.clip, first.viewport);
        let [one, other] = [first, moved].map(|camera| Cascade::fit(&camera, 2.0..9.0, to_sun, VAST, 1000).unwrap());
        let slid = (one.camera.project(DVec3::ONE).unwrap() - other.camera.project(DVec3::ONE).unwrap()).truncate();
        prop_assert!(one.texel_size() == other.texel_size() && slid.abs_diff_eq(slid.round(), 1e-6), "{slid}");
    }

    #[test]
    fn around_a_small_scene_it_is_one_camera_from_anywhere(eye in point(100.0), to_sun in direction()) {
        let (first, scene) = (example_camera(Convention::OpenGl), [DVec3::splat(-1.0), DVec3::splat(2.0)]);
        let moved = Camera::new(first.view.relative_to(eye), first.projection, first.clip, first.viewport);
        let [one, other] = [first, moved].map(|camera| Cascade::fit(&camera, 0.0..50.0, to_sun, scene, 512).unwrap());
        prop_assert!(one.camera == other.camera && scene.iter().all(|&corner| within_map(&one, corner)));
    }
}

#[test]
fn what_describes_no_camera_is_an_error() {
    let camera = example_camera(Convention::Vulkan);
    assert!(Cascade::fit(&camera, 1.0..2.0, DVec3::ZERO, VAST, 512).is_err());
    assert!(Cascade::fit(&camera, 1.0..2.0, DVec3::Y, VAST, 0).is_err());
    assert!(Cascade::fit(&camera, 1.0..2.0, DVec3::Y, [DVec3::ONE; 2], 512).is_err());
    assert!(Cascade::fit(&camera, 1.0..2.0, DVec3::Y, [DVec3::NAN; 2], 512).is_err());
}
