//! Ranks the readings of a matrix. They all reproduce the same numbers, so the ranking rests on people's habits: they
//! type round distances, keep the camera upright, and mostly work in right-handed space.

use glam::DVec3;

use super::estimate::{Estimate, Roundness};
use super::fov_units::FovUnitError;
use super::known::Known;
use super::paste::Hints;
use super::reading::{Handedness, Planes, Reading, RecoveredLens, RecoveredPose};
use super::shape::Shape;
use crate::math::{Axes, Convention, ProjectionKind};

// These are the penalties for unusual traits. A reading's penalties are summed, and the lowest sum ranks first.
const IMPOSSIBLE_PLANES: f64 = 4.0;
const UPSIDE_DOWN_PROJECTION: f64 = 3.0;
const ROLLED: f64 = 2.5;
const HAND_HELD: f64 = 2.25;
const TEXTBOOK: f64 = 1.2;
const UNUSUAL: f64 = 1.0;
const LEFT_HANDED: f64 = 0.75;
const AIMLESS: f64 = 0.6;
const NEAR_BEHIND_EYE: f64 = 0.5;
const ARBITRARY_EYE: f64 = 0.5;
const OPENCV: f64 = 0.5;
const POSE: f64 = 0.4;
const Z_UP: f64 = 0.3;
const ROUGHLY_AIMED: f64 = 0.35;

/// Sorts the readings with the likeliest first. Impossible readings are kept only if one of them is the likeliest.
/// Readings with Unreal's axes are kept only if they were asked for, or are upright in Unreal's Z-up world.
pub fn ranked(mut readings: Vec<Reading>, known: Known) -> Vec<Reading> {
    readings
        .retain(|it| it.axes != Some(Axes::Unreal) || it.axes == known.axes || it.pose.world_up() == Some(DVec3::Z));
    readings.sort_by(|a, b| a.penalty.total_cmp(&b.penalty));
    if let Some(likeliest) = readings.first() {
        let is_sound = likeliest.is_sound();
        let near_is_ahead = |reading: &Reading| reading.lens.map(|lens| lens.near.value > 0.0);
        let side = near_is_ahead(likeliest);
        readings.retain(|reading| reading.is_sound() || (!is_sound && near_is_ahead(reading) == side));
    }
    readings
}

/// Sums the penalties for everything that is unusual about `reading`.
pub fn penalty(reading: &Reading, shape: Shape, hints: Hints) -> f64 {
    let Some(lens) = &reading.lens else { return view_penalty(reading, hints) };
    let pose = &intended_pose(&reading.pose, lens);
    let handedness = penalty_if(pose.handedness() == Handedness::Left, LEFT_HANDED);
    let stance = match shape {
        // In 2D, y points down as often as up, and near and far are usually −1 and 1.
        Shape::Projection(_) if lens.is_for_2d() => {
            penalty_if(lens.near.tidy() != -lens.far.tidy(), UNUSUAL)
                + penalty_if(pose.gaze.value().z > 0.0, LEFT_HANDED)
        }
        Shape::Projection(_) => handedness + penalty_if(pose.up.value().y < 0.0, UPSIDE_DOWN_PROJECTION),
        Shape::Product(_) => handedness + level_penalty(pose).unwrap_or(ROLLED - pose.up.value().y / 2.0),
        Shape::View | Shape::Intrinsics | Shape::CameraMatrix => return 0.0,
    };
    stance + lens_penalty(lens) + penalty_if(!reading.is_sound(), IMPOSSIBLE_PLANES)
}

/// Returns the pose as it would be if the field of view had been given in the right unit.
pub fn intended_pose(pose: &RecoveredPose, lens: &RecoveredLens) -> RecoveredPose {
    if lens.fov_unit_error.is_some_and(FovUnitError::turns_picture) { pose.turned_half_way() } else { pose.clone() }
}

fn penalty_if(condition: bool, penalty: f64) -> f64 {
    if condition { penalty } else { 0.0 }
}

/// The penalty is `1 − cos θ`, where θ is the angle between the picture's up and the world's. Returns `None` if the
/// horizon is not level.
fn level_penalty(pose: &RecoveredPose) -> Option<f64> {
    let about = |axis: DVec3| 1.0 - pose.up.value().dot(axis) + penalty_if(axis == DVec3::Z, Z_UP);
    pose.level_axes().map(about).reduce(f64::min)
}

fn view_penalty(reading: &Reading, hints: Hints) -> f64 {
    let Reading { pose, direction, axes, .. } = reading;
    let [right, up, _] = pose.right_up_gaze();
    let is_nearly_level = [1, 2].into_iter().any(|axis| right[axis].abs() < 0.1 && up[axis] > 0.3);
    let stance = level_penalty(pose).unwrap_or(if is_nearly_level { HAND_HELD } else { ROLLED });
    let place = aim_penalty(pose) + penalty_if(pose.eye.roundness() == Roundness::Arbitrary, ARBITRARY_EYE);
    let habit = penalty_if(reading.is_pose(), POSE) + axes.map_or(0.0, axes_penalty);
    let against_words = penalty_if(hints.direction.or(*direction) != *direction, 1.5 * UNUSUAL)
        + penalty_if(hints.axes.or(*axes) != *axes, UNUSUAL);
    stance + place + habit + against_words
}

fn axes_penalty(axes: Axes) -> f64 {
    match axes {
        Axes::OpenGl => 0.0,
        Axes::OpenCv => OPENCV,
        Axes::Direct3d => LEFT_HANDED,
        Axes::Unreal => UNUSUAL,
    }
}

/// Cameras often look at the world's origin, and seldom straight away from it. The test is the cosine of the angle
/// between the gaze and the direction to the origin.
fn aim_penalty(pose: &RecoveredPose) -> f64 {
    let blur =
        pose.eye.error().length() / pose.eye.value().length().max(f64::MIN_POSITIVE) + pose.gaze.error().length();
    let straight = (0.014 + blur / 2.0).min(0.25).cos();
    match -pose.eye.value().normalize_or_zero().dot(pose.gaze.value()) {
        cosine if cosine > straight => 0.0,
        cosine if cosine > 0.95 => ROUGHLY_AIMED,
        cosine if cosine < -0.9999 => UNUSUAL + AIMLESS,
        _ => AIMLESS,
    }
}

fn lens_penalty(lens: &RecoveredLens) -> f64 {
    let convention = penalty_if(lens.clip.convention == Convention::Textbook, TEXTBOOK);
    if lens.planes != Planes::Recorded {
        return convention;
    }
    // When a matrix for depth from −1 to 1 is read as one for 0 to 1, it loses the half of its range next to the eye,
    // which can leave far at less than twice near.
    let is_thin = lens.near.value > 0.0 && (1.0..2.01).contains(&(lens.far.value / lens.near.value));
    let starts_behind = lens.kind == ProjectionKind::Orthographic && lens.near.tidy() < 0.0;
    let planes = penalty_if(is_thin, UNUSUAL) + penalty_if(starts_behind, NEAR_BEHIND_EYE);
    planes
        + convention
        + penalty_if(lens.is_reversed(), UNUSUAL)
        + digits_penalty(lens.near)
        + digits_penalty(lens.far) / 2.0
}

fn digits_penalty(distance: Estimate) -> f64 {
    match distance.roundness() {
        Roundness::Landmark => 0.0,
        Roundness::OneDigit => 0.25,
        Roundness::TwoDigits => 0.5,
        Roundness::ThreeDigits => 1.0,
        Roundness::Arbitrary => 1.5,
    }
}
