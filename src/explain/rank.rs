//! Which reading is likeliest. All of them give the same matrix, so this is a matter of what people do: they type
//! round distances, keep the camera upright, and mostly work in right-handed space.

use glam::DVec3;

use super::estimate::{Estimate, Roundness};
use super::known::Known;
use super::paste::Hints;
use super::reading::{Handedness, Lens, Planes, Pose, Reading};
use super::shape::Shape;
use super::slip::Slip;
use crate::math::Axes;
use crate::math::{Convention, ProjectionKind};

// Doubts add up, and the reading with the least comes first.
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

/// Sorts the likeliest first. Impossible readings stay only if one of them is the likeliest, and Unreal's axes only if
/// they stand upright in Unreal's world or were asked for.
pub fn ranked(mut readings: Vec<Reading>, known: Known) -> Vec<Reading> {
    readings
        .retain(|it| it.axes != Some(Axes::Unreal) || it.axes == known.axes || it.pose.world_up() == Some(DVec3::Z));
    readings.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
    if let Some(likeliest) = readings.first() {
        let is_sound = likeliest.is_sound();
        let near_is_ahead = |reading: &Reading| reading.lens.map(|lens| lens.near.value > 0.0);
        let side = near_is_ahead(likeliest);
        readings.retain(|reading| reading.is_sound() || (!is_sound && near_is_ahead(reading) == side));
    }
    readings
}

pub fn doubt(reading: &Reading, shape: Shape, hints: Hints) -> f64 {
    let Some(lens) = &reading.lens else { return view_doubt(reading, hints) };
    let pose = &meant_pose(&reading.pose, lens);
    let handedness = doubt_if(pose.handedness() == Handedness::Left, LEFT_HANDED);
    let stance = match shape {
        // In 2D, y runs down the picture as often as up, and near and far are mostly −1 and 1.
        Shape::Projection(_) if lens.is_for_2d() => {
            doubt_if(lens.near.tidy() != -lens.far.tidy(), UNUSUAL) + doubt_if(pose.gaze.value().z > 0.0, LEFT_HANDED)
        }
        Shape::Projection(_) => handedness + doubt_if(pose.up.value().y < 0.0, UPSIDE_DOWN_PROJECTION),
        Shape::Product(_) => handedness + level_doubt(pose).unwrap_or(ROLLED - pose.up.value().y / 2.0),
        Shape::View | Shape::Intrinsics | Shape::CameraMatrix => return 0.0,
    };
    stance + lens_doubt(lens) + doubt_if(!reading.is_sound(), IMPOSSIBLE_PLANES)
}

/// As it would be with the field of view in the right unit.
pub fn meant_pose(pose: &Pose, lens: &Lens) -> Pose {
    if lens.slip.is_some_and(Slip::turns_picture) { pose.turned_half_way() } else { pose.clone() }
}

fn doubt_if(condition: bool, doubt: f64) -> f64 {
    if condition { doubt } else { 0.0 }
}

/// Grows as the top of the picture turns away from the world's up. `None` if the horizon is not level.
fn level_doubt(pose: &Pose) -> Option<f64> {
    let about = |axis: DVec3| 1.0 - pose.up.value().dot(axis) + doubt_if(axis == DVec3::Z, Z_UP);
    pose.level_axes().map(about).reduce(f64::min)
}

fn view_doubt(reading: &Reading, hints: Hints) -> f64 {
    let Reading { pose, direction, axes, .. } = reading;
    let [right, up, _] = pose.right_up_gaze();
    let is_nearly_level = [1, 2].into_iter().any(|axis| right[axis].abs() < 0.1 && up[axis] > 0.3);
    let stance = level_doubt(pose).unwrap_or(if is_nearly_level { HAND_HELD } else { ROLLED });
    let place = aim_doubt(pose) + doubt_if(pose.eye.roundness() == Roundness::Arbitrary, ARBITRARY_EYE);
    let habit = doubt_if(reading.is_pose(), POSE) + axes.map_or(0.0, axes_doubt);
    let against_words = doubt_if(hints.direction.or(*direction) != *direction, 1.5 * UNUSUAL)
        + doubt_if(hints.axes.or(*axes) != *axes, UNUSUAL);
    stance + place + habit + against_words
}

fn axes_doubt(axes: Axes) -> f64 {
    match axes {
        Axes::OpenGl => 0.0,
        Axes::OpenCv => OPENCV,
        Axes::Direct3d => LEFT_HANDED,
        Axes::Unreal => UNUSUAL,
    }
}

/// Cameras often look at the world's origin, and seldom straight away from it.
fn aim_doubt(pose: &Pose) -> f64 {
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

fn lens_doubt(lens: &Lens) -> f64 {
    let convention = doubt_if(lens.clip.convention == Convention::Textbook, TEXTBOOK);
    if lens.planes != Planes::Recorded {
        return convention;
    }
    // A −1…1 matrix read as 0…1 can lose the half of its range that is next to the eye.
    let is_thin = lens.near.value > 0.0 && (1.0..2.01).contains(&(lens.far.value / lens.near.value));
    let starts_behind = lens.kind == ProjectionKind::Orthographic && lens.near.tidy() < 0.0;
    let planes = doubt_if(is_thin, UNUSUAL) + doubt_if(starts_behind, NEAR_BEHIND_EYE);
    planes + convention + doubt_if(lens.is_reversed(), UNUSUAL) + digits_doubt(lens.near) + digits_doubt(lens.far) / 2.0
}

fn digits_doubt(distance: Estimate) -> f64 {
    match distance.roundness() {
        Roundness::Landmark => 0.0,
        Roundness::OneDigit => 0.25,
        Roundness::TwoDigits => 0.5,
        Roundness::ThreeDigits => 1.0,
        Roundness::Arbitrary => 1.5,
    }
}
