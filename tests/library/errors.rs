//! Impossible parameters are typed errors, and whatever is accepted gives a usable matrix.

use std::f64::consts::PI;

use clipspace::glam::{DVec2, DVec3};
use clipspace::math::CameraError::*;
use clipspace::math::{ClipSpace, Fov, Parameter, Projection, View, Viewport, Window};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;
const FOV: Fov = Fov::Vertical(1.0);

#[test]
fn impossible_distances() {
    for (near, far, error) in [
        (2.0, 2.0, NearNotBeforeFar { near: 2.0, far: 2.0 }),
        (2.0, 1.0, NearNotBeforeFar { near: 2.0, far: 1.0 }),
        (1.0, -INFINITY, NearNotBeforeFar { near: 1.0, far: -INFINITY }),
        (NAN, 1.0, NotFinite(Parameter::Near)),
        (INFINITY, INFINITY, NotFinite(Parameter::Near)),
        (1.0, NAN, NotFinite(Parameter::Far)),
    ] {
        assert_eq!(Projection::perspective(FOV, 1.0, near, far), Err(error));
        assert_eq!(Projection::orthographic(1.0, 1.0, near, far), Err(error));
    }
    for near in [0.0, -1.0] {
        assert_eq!(Projection::perspective(FOV, 1.0, near, 10.0), Err(NearNotPositive(near)));
        assert!(Projection::orthographic(1.0, 1.0, near, 10.0).is_ok());
    }
    assert_eq!(Projection::orthographic(1.0, 1.0, 1.0, INFINITY), Err(InfiniteOrthographic));
}

#[test]
fn impossible_fields_of_view() {
    for fov in [Fov::Vertical, Fov::Horizontal] {
        for angle in [0.0, -1.0, PI, 60.0, INFINITY] {
            assert_eq!(Projection::perspective(fov(angle), 1.0, 1.0, 2.0), Err(FovOutOfRange(angle)));
        }
        assert!(matches!(Projection::perspective(fov(NAN), 1.0, 1.0, 2.0), Err(FovOutOfRange(_))));
    }
}

#[test]
fn impossible_windows() {
    let (empty, not_finite) = (ZeroSize(Parameter::Window), NotFinite(Parameter::Window));
    for (size, error) in [(0.0, empty), (-1.0, empty), (NAN, not_finite), (INFINITY, not_finite)] {
        assert_eq!(Projection::perspective(FOV, size, 1.0, 2.0), Err(error));
        assert_eq!(Projection::perspective(Fov::Horizontal(1.0), size, 1.0, 2.0), Err(error));
        assert_eq!(Projection::orthographic(size, 1.0, 1.0, 2.0), Err(error));
        assert_eq!(Projection::orthographic(1.0, size, 1.0, 2.0), Err(error));
    }
    let upside_down = Window { left: 0.0, right: 1.0, bottom: 1.0, top: 0.0 };
    assert_eq!(Projection::perspective_off_centre(upside_down, 1.0, 2.0), Err(empty));
    assert_eq!(Projection::perspective(FOV, 1.0, 1.0, 2.0).unwrap().shifted(DVec2::NAN), Err(not_finite));
    for (width, height) in [(0, 1), (1, 0)] {
        assert_eq!(Viewport::new(width, height), Err(ZeroSize(Parameter::Viewport)));
    }
}

#[test]
fn impossible_views() {
    let (eye, target, up) = (DVec3::ONE, DVec3::ZERO, DVec3::Y);
    assert_eq!(View::look_at(eye, eye, up), Err(EyeAtTarget));
    assert_eq!(View::look_to(eye, DVec3::ZERO, up), Err(ZeroSize(Parameter::Gaze)));
    assert_eq!(View::look_at(eye, target, DVec3::ZERO), Err(ZeroSize(Parameter::Up)));
    for bad in [DVec3::NAN, DVec3::INFINITY] {
        assert_eq!(View::look_at(bad, target, up), Err(NotFinite(Parameter::Eye)));
        assert_eq!(View::look_at(eye, bad, up), Err(NotFinite(Parameter::Gaze)));
        assert_eq!(View::look_at(eye, target, bad), Err(NotFinite(Parameter::Up)));
    }
    assert_eq!(View::look_to(DVec3::MAX, DVec3::ONE, up), Err(NotFinite(Parameter::Eye)));
}

#[test]
fn extreme_parameters_are_refused_or_give_a_finite_matrix_that_keeps_depth() {
    let sizes = [-f64::MAX, 0.0, 5e-324, 1e-308, 1e-200, 1e-20, 1.0, 1e20, 1e200, f64::MAX, INFINITY];
    let triples = sizes.into_iter().flat_map(|a| sizes.into_iter().flat_map(move |b| sizes.map(|c| (a, b, c))));
    let accepted: Vec<_> = triples
        .flat_map(|(size, near, far)| {
            [Projection::perspective(FOV, size, near, far), Projection::orthographic(size, 1.0, near, far)]
        })
        .flatten()
        .collect();
    assert!(accepted.len() > 100);
    for (projection, clip) in
        accepted.iter().flat_map(|projection| ClipSpace::all().map(move |clip| (projection, clip)))
    {
        let m = projection.clip_from_view(clip);
        let depth_determinant = m.z_axis.z * m.w_axis.w - m.w_axis.z * m.z_axis.w;
        assert!(m.is_finite() && depth_determinant != 0.0, "{projection:?} in {clip:?}");
    }
}

#[test]
fn messages_give_the_offending_values() {
    assert_eq!(NearNotBeforeFar { near: 5.0, far: 0.5 }.to_string(), "near (5) must be less than far (0.5)");
    assert_eq!(FovOutOfRange(200_f64.to_radians()).to_string(), "the field of view (200°) must be between 0° and 180°");
}
