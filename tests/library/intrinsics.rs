//! Intrinsics, against the pinhole formula.

use clipspace::glam::{DVec2, DVec3};
use clipspace::math::{Camera, CameraError, ClipSpace, Intrinsics, Parameter, Projection, Viewport};
use proptest::prelude::*;

use crate::generate::{magnitude, near_and_far, point, seeded, view};

const LENS: Intrinsics = Intrinsics { fx: 800.0, fy: 700.0, cx: 300.0, cy: 260.0 };

/// Pixels of any shape, and a principal point that may be outside the picture.
fn lens() -> impl Strategy<Value = (Intrinsics, Viewport)> {
    let focal = || magnitude(50.0, 9000.0);
    (focal(), focal(), -500.0..4500.0, -500.0..4500.0, 1..4000_u32, 1..4000_u32).prop_map(
        |(fx, fy, cx, cy, width, height)| (Intrinsics { fx, fy, cx, cy }, Viewport::new(width, height).unwrap()),
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_point_lands_where_the_pinhole_formula_puts_it(
        (lens, viewport) in lens(), view in view(), (near, far) in near_and_far(), offset in point(5.0), z in 0.5..50.0,
    ) {
        let (x, y) = (offset.x, offset.y);
        let world = view.eye() + x * view.right() - y * view.up() + z * view.gaze();
        let expected = DVec2::new(lens.fx * x / z + lens.cx, lens.fy * y / z + lens.cy);
        assert!((lens.matrix() * DVec3::new(x, y, z) / z).abs_diff_eq(expected.extend(1.0), 1e-9));
        for clip in ClipSpace::all() {
            let camera = Camera::new(view, lens.projection(viewport, near, far).unwrap(), clip, viewport);
            assert!(camera.project(world).unwrap().truncate().abs_diff_eq(expected, 1e-6), "{clip:?}");
        }
    }

    #[test]
    fn the_lens_comes_back((lens, viewport) in lens(), (near, _) in near_and_far()) {
        let projection = lens.projection(viewport, near, f64::INFINITY).unwrap();
        let found = Intrinsics::from_projection(&projection, viewport).unwrap();
        assert!(found.matrix().abs_diff_eq(lens.matrix(), 1e-7), "{found:?}");
    }
}

#[test]
fn what_is_no_pinhole_is_refused() {
    let viewport = Viewport::new(640, 480).unwrap();
    let error = |lens: Intrinsics, near| lens.projection(viewport, near, 10.0).unwrap_err();
    assert_eq!(error(Intrinsics { fx: 0.0, ..LENS }, 1.0), CameraError::ZeroSize(Parameter::Window));
    assert_eq!(error(Intrinsics { fy: -700.0, ..LENS }, 1.0), CameraError::ZeroSize(Parameter::Window));
    assert_eq!(error(Intrinsics { cx: f64::NAN, ..LENS }, 1.0), CameraError::NotFinite(Parameter::Window));
    assert_eq!(error(LENS, -1.0), CameraError::NearNotPositive(-1.0));
    assert_eq!(Intrinsics::from_projection(&Projection::orthographic(1.0, 1.0, 0.0, 1.0).unwrap(), viewport), None);
}
