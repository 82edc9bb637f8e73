//! Which reading is likeliest. All of them give the same matrix, so this is a matter of what people do: they type
//! round distances, keep the camera upright, and mostly work in right-handed space.

use glam::DVec3;

use super::estimate::{Estimate, Roundness};
use super::reading::{Handedness, Lens, Pose, Reading};
use super::shape::Shape;
use crate::math::{Convention, ProjectionKind};

// Doubts add up, and the reading with the least comes first.
const IMPOSSIBLE_PLANES: f64 = 4.0;
const UPSIDE_DOWN_PROJECTION: f64 = 3.0;
const ROLLED: f64 = 2.5;
const TEXTBOOK: f64 = 1.2;
const UNUSUAL: f64 = 1.0;
const LEFT_HANDED: f64 = 0.75;
const NEAR_BEHIND_EYE: f64 = 0.5;
const Z_UP: f64 = 0.3;

/// Sorts the likeliest first. Impossible readings stay only if one of them is the likeliest.
pub fn ranked(mut readings: Vec<Reading>, shape: Shape) -> Vec<Reading> {
    readings.sort_by(|a, b| doubt(a, shape).total_cmp(&doubt(b, shape)));
    if let Some(likeliest) = readings.first() {
        let is_sound = likeliest.is_sound();
        let near_is_ahead = |reading: &Reading| reading.lens.map(|lens| lens.near.value > 0.0);
        let side = near_is_ahead(likeliest);
        readings.retain(|reading| reading.is_sound() || (!is_sound && near_is_ahead(reading) == side));
    }
    readings
}

pub fn doubt(reading: &Reading, shape: Shape) -> f64 {
    let Reading { pose, lens } = reading;
    let handedness = doubt_if(pose.handedness() == Handedness::Left, LEFT_HANDED);
    let stance = match (shape, lens) {
        (Shape::View, _) => tilt_doubt(pose) + view_direction_doubt(pose),
        // In 2D, y runs down the picture as often as up, and near and far are mostly −1 and 1.
        (Shape::Projection(_), Some(lens)) if lens.is_for_2d() => {
            doubt_if(lens.near.tidy() != -lens.far.tidy(), UNUSUAL) + doubt_if(pose.gaze.value().z > 0.0, LEFT_HANDED)
        }
        (Shape::Projection(_), _) => handedness + doubt_if(pose.up.value().y < 0.0, UPSIDE_DOWN_PROJECTION),
        (Shape::Product(_), _) => handedness + tilt_doubt(pose),
    };
    stance + lens.as_ref().map_or(0.0, lens_doubt) + doubt_if(!reading.is_sound(), IMPOSSIBLE_PLANES)
}

fn doubt_if(condition: bool, doubt: f64) -> f64 {
    if condition { doubt } else { 0.0 }
}

/// Grows as the top of the picture turns away from the world's up.
fn tilt_doubt(pose: &Pose) -> f64 {
    let up = pose.up.value();
    let about = |axis: DVec3| 1.0 - up.dot(axis) + doubt_if(axis == DVec3::Z, Z_UP);
    pose.level_axes().map(about).reduce(f64::min).unwrap_or(ROLLED - up.y / 2.0)
}

/// A view matrix looks down −Z of its output, unless +Z would aim it straight at the world's origin.
fn view_direction_doubt(pose: &Pose) -> f64 {
    let has_origin_behind = pose.eye.value().normalize_or_zero().dot(pose.gaze.value()) > 0.9999;
    doubt_if(has_origin_behind, UNUSUAL)
}

fn lens_doubt(lens: &Lens) -> f64 {
    // A −1…1 matrix read as 0…1 can lose the half of its range that is next to the eye.
    let is_thin = lens.near.value > 0.0 && (1.0..2.01).contains(&(lens.far.value / lens.near.value));
    let starts_behind = lens.kind == ProjectionKind::Orthographic && lens.near.tidy() < 0.0;
    let planes = doubt_if(is_thin, UNUSUAL) + doubt_if(starts_behind, NEAR_BEHIND_EYE);
    let convention = doubt_if(lens.clip.convention == Convention::Textbook, TEXTBOOK);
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
