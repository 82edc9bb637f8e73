//! Random inputs, the same on every run.

use std::f64::consts::PI;

use clipspace::glam::{DVec2, DVec3};
use clipspace::math::{Camera, ClipSpace, Fov, Projection, Rotation, Shear, Transform, View, Viewport};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Uses a fixed seed and leaves no files behind, so that a failure repeats on any machine.
pub fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// Numbers that are spread evenly over the orders of magnitude from `low` to `high`.
pub fn magnitude(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

pub fn point(reach: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-reach..reach).prop_map(DVec3::from)
}

pub fn direction() -> impl Strategy<Value = DVec3> {
    (-1.0..1.0, -PI..PI).prop_map(|(z, turn): (f64, f64)| (DVec2::from_angle(turn) * (1.0 - z * z).sqrt()).extend(z))
}

pub fn view() -> impl Strategy<Value = View> {
    (point(100.0), direction(), direction()).prop_map(|(eye, gaze, up)| View::look_to(eye, gaze, up).unwrap())
}

pub fn fov() -> impl Strategy<Value = f64> {
    (5.0..170.0).prop_map(f64::to_radians)
}

pub fn aspect() -> impl Strategy<Value = f64> {
    magnitude(0.25, 4.0)
}

pub fn near_and_far() -> impl Strategy<Value = (f64, f64)> {
    (magnitude(0.01, 10.0), magnitude(1.5, 1e4)).prop_map(|(near, ratio)| (near, near * ratio))
}

fn shift() -> impl Strategy<Value = DVec2> {
    prop_oneof![Just(DVec2::ZERO), prop::array::uniform2(-1.5..1.5).prop_map(DVec2::from)]
}

/// Perspective projections, centred or off-centre, with a finite far plane.
pub fn perspective() -> impl Strategy<Value = Projection> {
    (fov(), aspect(), near_and_far(), shift()).prop_map(|(fov, aspect, (near, far), shift)| {
        Projection::perspective(Fov::Vertical(fov), aspect, near, far).unwrap().shifted(shift).unwrap()
    })
}

pub fn infinite_perspective() -> impl Strategy<Value = Projection> {
    perspective().prop_map(|p| Projection::perspective_off_centre(p.window(), p.near(), f64::INFINITY).unwrap())
}

/// Orthographic projections, centred or off-centre, with near on either side of the eye.
pub fn orthographic() -> impl Strategy<Value = Projection> {
    (magnitude(0.1, 100.0), aspect(), -10.0..10.0, magnitude(0.1, 1e3), shift()).prop_map(
        |(height, aspect, near, depth, shift)| {
            Projection::orthographic(height, aspect, near, near + depth).unwrap().shifted(shift).unwrap()
        },
    )
}

pub fn projection() -> impl Strategy<Value = Projection> {
    prop_oneof![perspective(), infinite_perspective(), orthographic()]
}

/// One random camera, once in every clip space.
pub fn cameras() -> impl Strategy<Value = Vec<Camera>> {
    (view(), projection(), 1..4000_u32, 1..4000_u32).prop_map(|(view, projection, width, height)| {
        let viewport = Viewport::new(width, height).unwrap();
        ClipSpace::all().map(|clip| Camera::new(view, projection, clip, viewport)).collect()
    })
}

/// Transforms that are rotated, sheared and unevenly scaled. Half of them are mirrors.
pub fn transform() -> impl Strategy<Value = Transform> {
    let scale = (magnitude(0.1, 10.0), any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size });
    (point(100.0), point(PI), point(2.0), prop::array::uniform3(scale)).prop_map(
        |(translation, angles, lean, scale)| {
            let shear = Shear { xy: lean.x, xz: lean.y, yz: lean.z };
            Transform { translation, rotation: Rotation::Euler(angles), shear, scale: scale.into() }
        },
    )
}
