//! Builds random cameras, prints them as programs do, and checks that explaining the text recovers them.

use glam::{DMat4, DVec2, DVec3};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::explain;
use super::styles::{Notation, STYLES};
use crate::explain::estimate::{Estimate, VectorEstimate};
use crate::explain::{Explanation, Handedness, Known, Layout, Reading, Shape};
use crate::math::{ClipSpace, Fov, Projection, ProjectionKind, View};

#[derive(Clone, Copy, Debug)]
struct Printer {
    style: usize,
    notation: Notation,
    layout: Layout,
}

impl Printer {
    fn explain(self, matrix: DMat4) -> Explanation {
        let stored = if self.layout == Layout::ColumnMajor { matrix } else { matrix.transpose() };
        let text = STYLES[self.style].print(&stored.to_cols_array().map(|value| self.notation.print(value)));
        let explanation = explain(&text, Known::default()).unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!(explanation.layout, self.layout, "{text}");
        explanation
    }

    /// The largest relative error that a result may have, whatever its own error bar claims.
    fn tolerance(self) -> f64 {
        match self.notation {
            Notation::F64 => 1e-9,
            Notation::F32 | Notation::F32AsF64 => 1e-4,
            Notation::Decimals(places) => 300.0 * 0.1_f64.powi(places as i32),
            Notation::Exponent(digits) => 1000.0 * 0.1_f64.powi(digits as i32),
        }
    }

    #[track_caller]
    fn check(self, found: Estimate, truth: f64) {
        assert!(is_within_error(found, truth), "{found:?} is not {truth}");
        assert!((found.tidy() - truth).abs() <= self.tolerance() * truth.abs().max(1.0), "{found:?} is not {truth}");
    }

    #[track_caller]
    fn check_vector(self, found: VectorEstimate, truth: DVec3) {
        assert!((0..3).all(|axis| is_within_error(found.0[axis], truth[axis])), "{found:?} is not {truth}");
        assert!(found.tidy().distance(truth) <= self.tolerance() * truth.length().max(1.0), "{found:?} is not {truth}");
    }
}

/// Error bars are first-order, so they get some slack.
fn is_within_error(found: Estimate, truth: f64) -> bool {
    Estimate { error: 2.0 * found.error + 1e-12, ..found }.could_be(truth)
}

fn printer() -> impl Strategy<Value = Printer> {
    let notation = prop_oneof![
        select(&[Notation::F64, Notation::F32, Notation::F32AsF64][..]),
        (4..=6_usize).prop_map(Notation::Decimals),
        (5..=7_usize).prop_map(Notation::Exponent),
    ];
    (0..STYLES.len(), notation, select(&Layout::ALL[..])).prop_map(|(style, notation, layout)| Printer {
        style,
        notation,
        layout,
    })
}

fn view() -> impl Strategy<Value = View> {
    let vector = || prop::array::uniform3(-10.0..10.0).prop_map(DVec3::from);
    let up = prop_oneof![Just(DVec3::Y), Just(DVec3::Z), vector()];
    (vector(), vector(), up).prop_map(|(eye, target, up)| View::look_at(eye, target, up).unwrap())
}

fn projection() -> impl Strategy<Value = Projection> {
    let shift = prop_oneof![Just(DVec2::ZERO), prop::array::uniform2(-0.7..0.7).prop_map(DVec2::from)];
    let far = prop_oneof![3 => 10.0..100.0, 1 => Just(f64::INFINITY)];
    let perspective = (20.0..120.0, 0.5..2.5, 0.1..3.0, far).prop_map(|(fov, aspect, near, far): (f64, _, _, _)| {
        Projection::perspective(Fov::Vertical(fov.to_radians()), aspect, near, far)
    });
    let orthographic = (1.0..30.0, 0.5..2.5, -3.0..3.0, 10.0..50.0)
        .prop_map(|(height, aspect, near, far)| Projection::orthographic(height, aspect, near, far));
    (prop_oneof![2 => perspective, 1 => orthographic], shift)
        .prop_map(|(centred, shift)| centred.unwrap().shifted(shift).unwrap())
}

fn clip_space() -> impl Strategy<Value = ClipSpace> {
    select(ClipSpace::all().collect::<Vec<_>>())
}

/// A handedness, and the scale that carries right-handed coordinates into it.
fn handedness() -> impl Strategy<Value = (Handedness, DVec3)> {
    select(vec![(Handedness::Right, DVec3::ONE), (Handedness::Left, DVec3::new(1.0, 1.0, -1.0))])
}

#[track_caller]
fn reading_in(explanation: &Explanation, clip: ClipSpace) -> &Reading {
    let is_in_clip = |reading: &&Reading| reading.lens.is_some_and(|lens| lens.clip == clip);
    explanation.readings.iter().find(is_in_clip).unwrap_or_else(|| panic!("none in {clip:?}: {explanation:#?}"))
}

#[track_caller]
fn check_window(printer: Printer, reading: &Reading, projection: Projection) {
    let (lens, size) = (reading.lens.unwrap(), projection.window_at(1.0).size());
    printer.check(lens.aspect, size.x / size.y);
    match projection.kind() {
        ProjectionKind::Perspective => printer.check(lens.height, 2.0 * (size.y / 2.0).atan().to_degrees()),
        ProjectionKind::Orthographic => printer.check(lens.height, size.y),
    }
}

#[track_caller]
fn check_lens(printer: Printer, reading: &Reading, projection: Projection) {
    check_window(printer, reading, projection);
    let (lens, window) = (reading.lens.unwrap(), projection.window());
    for axis in 0..2 {
        printer.check(lens.shift[axis], (window.centre() / window.size())[axis]);
    }
    printer.check(lens.near, projection.near());
    // Far is very sensitive to the last digits, so its reciprocal is checked instead.
    match lens.far.value {
        f64::INFINITY => assert!(projection.far().is_infinite(), "far was {}", projection.far()),
        _ => printer.check(lens.far.reciprocal(), projection.far().recip()),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_projection_comes_back(
        projection in projection(), clip in clip_space(), (handedness, mirror) in handedness(), printer in printer(),
    ) {
        let explanation = printer.explain(projection.clip_from_view(clip) * DMat4::from_scale(mirror));
        assert_eq!(explanation.shape, Some(Shape::Projection(projection.kind())));
        let reading = reading_in(&explanation, clip);
        assert_eq!(reading.pose.handedness(), handedness);
        check_lens(printer, reading, projection);
    }

    #[test]
    fn a_view_comes_back(view in view(), printer in printer()) {
        let explanation = printer.explain(view.view_from_world());
        assert_eq!(explanation.shape, Some(Shape::View));
        assert_eq!(explanation.problems(), []);
        let pose = &explanation.readings[0].pose;
        printer.check_vector(pose.eye, view.eye());
        printer.check_vector(pose.gaze, view.gaze());
        printer.check_vector(pose.up, view.up());
    }

    #[test]
    fn a_product_comes_back(
        view in view(), projection in projection(), clip in clip_space(), (handedness, mirror) in handedness(),
        printer in printer(),
    ) {
        let matrix = projection.clip_from_view(clip) * view.view_from_world() * DMat4::from_scale(mirror);
        let explanation = printer.explain(matrix);
        assert_eq!(explanation.shape, Some(Shape::Product(projection.kind())));
        let reading = reading_in(&explanation, clip);
        assert_eq!(reading.pose.handedness(), handedness);
        printer.check_vector(reading.pose.gaze, mirror * view.gaze());
        printer.check_vector(reading.pose.up, mirror * view.up());
        if projection.kind() == ProjectionKind::Perspective {
            check_lens(printer, reading, projection);
            printer.check_vector(reading.pose.eye, mirror * view.eye());
        } else {
            check_window(printer, reading, projection);
            let middle_of_near = projection.window().centre().extend(-projection.near());
            printer.check_vector(reading.pose.eye, mirror * view.world_from_view().transform_point3(middle_of_near));
            printer.check(reading.lens.unwrap().far, projection.far() - projection.near());
        }
    }
}
