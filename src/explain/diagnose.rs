//! Looks for the mistakes that the numbers reveal.

use glam::{DMat3, DMat4, DVec3};

use super::estimate::{Estimate, Roundness, Uncertain};
use super::findings::{Note, Problem};
use super::reading::{Handedness, Lens, Pose, Reading};
use super::shape::{Shape, is_unmoved_but_for_last_entry, perspective_flaws, row_lengths, skew_angle};
use crate::math::{Convention, DepthFormat, DepthOrder, ProjectionKind};

/// Surfaces z-fight when the depth buffer cannot separate two that are this share of their distance apart.
const FIGHTING_GAP: f64 = 0.01;
/// How far an infinite projection is taken to be used.
const DISTANT: f64 = 2000.0;
/// A distance whose error is a larger share of it than this gets a note.
const ROUGH: f64 = 0.05;

/// The faults of `reading`. Some show only against `rivals`, the readings in every convention.
pub fn problems(matrix: &Uncertain<DMat4>, shape: Shape, reading: &Reading, rivals: &[Reading]) -> Vec<Problem> {
    let mut problems = match shape.projection_kind() {
        None => view_problems(matrix, &reading.pose),
        Some(ProjectionKind::Perspective) => perspective_flaws(matrix),
        Some(ProjectionKind::Orthographic) => skew_angle(matrix).map(Problem::SkewedProduct).into_iter().collect(),
    };
    let last_entry = matrix.estimate(|m| m.w_axis.w);
    if shape.projection_kind() != Some(ProjectionKind::Perspective) && !last_entry.is_about(1.0) {
        problems.push(Problem::ScaledW(last_entry.value));
    }
    if let Some(lens) = &reading.lens {
        // A tilted near plane leaves near and far with little meaning.
        if !problems.contains(&Problem::ObliqueNearPlane) {
            problems.extend(other_depth_range(lens, rivals).or_else(|| misplaced_plane(&matrix.value, lens)));
            problems.extend(z_fighting(lens));
        }
        problems.extend(orientation(shape, &reading.pose, lens));
    }
    problems
}

pub fn notes(shape: Shape, reading: &Reading) -> Vec<Note> {
    let Some(lens) = &reading.lens else { return Vec::new() };
    let is_alone = matches!(shape, Shape::Projection(_)) && !lens.is_for_2d();
    let (shift, pose) = (lens.tidy_shift().y, &reading.pose);
    let is_y_down = pose.up.value().y < 0.0 && pose.right.value().x > 0.0 && pose.handedness() == Handedness::Right;
    let notes = [
        rough("near", lens.near),
        rough("far", lens.far),
        (shape == Shape::Product(ProjectionKind::Orthographic)).then_some(Note::EyeOnNearPlane),
        (is_alone && reading.is_sound() && lens.near.tidy() < 0.0).then_some(Note::NearBehindEye),
        (is_alone && lens.clip.convention == Convention::Vulkan && shift != 0.0)
            .then_some(Note::ShiftUnderYDown(shift)),
        (is_alone && is_y_down).then_some(Note::YDownViewSpace),
    ];
    notes.into_iter().flatten().collect()
}

fn rough(name: &'static str, distance: Estimate) -> Option<Note> {
    let is_rough = distance.tidy() != 0.0 && distance.error > ROUGH * distance.value.abs();
    is_rough.then_some(Note::RoughDistance { name, error: distance.error })
}

fn view_problems(matrix: &Uncertain<DMat4>, pose: &Pose) -> Vec<Problem> {
    let (lengths, determinant) = (row_lengths(matrix), DMat3::from_mat4(matrix.value).determinant());
    let is_scaled = !lengths.iter().all(|length| length.is_about(1.0));
    let not_rigid = [
        is_scaled.then(|| Problem::ScaledView(lengths.map(Estimate::tidy).into())),
        skew_angle(matrix).map(|degrees| Problem::SkewedView { degrees, determinant }),
        (determinant < 0.0).then_some(Problem::MirroredView),
    ];
    let mut problems: Vec<Problem> = not_rigid.into_iter().flatten().collect();
    if problems.is_empty() {
        problems.extend(axes_in_columns(matrix, pose).or_else(|| translation_not_rotated(matrix, pose)));
    }
    problems
}

/// Few cameras roll, and fewer by just the angle that levels the transpose.
fn axes_in_columns(matrix: &Uncertain<DMat4>, pose: &Pose) -> Option<Problem> {
    let transposed = Pose { right: matrix.estimate_vector(|m| m.x_axis.truncate()), ..pose.clone() };
    (pose.level_axes().next().is_none() && transposed.level_axes().next().is_some()).then(|| Problem::AxesInColumns {
        eye_if_inverse: matrix.estimate_vector(|m| m.w_axis.truncate()).tidy(),
        eye_if_transposed: matrix.estimate_vector(|m| -m.transform_vector3(m.w_axis.truncate())).tidy(),
    })
}

/// Shows when minus the translation makes a better eye than the real one: a rounder one, or one that faces the origin.
fn translation_not_rotated(matrix: &Uncertain<DMat4>, pose: &Pose) -> Option<Problem> {
    let meant = matrix.estimate_vector(|m| -m.w_axis.truncate());
    let faces_origin = |eye: DVec3| eye.normalize_or_zero().dot(pose.gaze.value()).abs() > 1.0 - 1e-5;
    // An orbiting camera has a round translation too, but none sideways.
    let is_rounder = meant.tidy().x != 0.0
        && meant.roundness() <= Roundness::TwoDigits
        && pose.eye.roundness() == Roundness::Arbitrary;
    let is_elsewhere = meant.value().distance(pose.eye.value()) > 0.05 * meant.value().length();
    (is_elsewhere && !faces_origin(pose.eye.value()) && (is_rounder || faces_origin(meant.value())))
        .then(|| Problem::TranslationNotRotated { meant: meant.tidy(), actual: pose.eye.tidy() })
}

/// Shows when the other depth range turns arbitrary or impossible distances into round ones.
fn other_depth_range(lens: &Lens, rivals: &[Reading]) -> Option<Problem> {
    let is_better = |rival: &Lens| {
        let is_round = rival.near.value > 0.0 && rival.near.roundness() <= Roundness::TwoDigits;
        let has_no_far_plane = lens.kind == ProjectionKind::Perspective && lens.far.value < 0.0;
        has_no_far_plane || (is_round && lens.near.roundness() == Roundness::Arbitrary)
    };
    let rival = rivals.iter().filter(|rival| rival.is_sound()).filter_map(|rival| rival.lens).find(|rival| {
        rival.clip.convention != Convention::Textbook
            && rival.has_unit_depth() != lens.has_unit_depth()
            && rival.is_reversed() == lens.is_reversed()
            && is_better(rival)
    })?;
    match lens.clip.convention {
        Convention::Textbook => None,
        Convention::OpenGl => Some(Problem::UnitDepthOnOpenGlDevice { near: rival.near.tidy() }),
        _ => Some(Problem::OpenGlDepthOnUnitDevice { meant: rival.near.tidy(), actual: lens.near.tidy() }),
    }
}

fn misplaced_plane(matrix: &DMat4, lens: &Lens) -> Option<Problem> {
    let (near, far) = (lens.near.tidy(), lens.far.tidy());
    let has_stray_one = is_unmoved_but_for_last_entry(matrix) && matrix.w_axis.w == 1.0;
    match lens.kind {
        ProjectionKind::Orthographic => depth_offset_sign(lens),
        _ if has_stray_one && lens.near.roundness() > Roundness::TwoDigits => Some(Problem::LastEntryLeftAtOne),
        _ if near < 0.0 => Some(Problem::NegativeNear(near)),
        _ => (far < 0.0).then_some(Problem::NegativeFar(far)),
    }
}

/// An offset of `+n/(f−n)` gives near `−n` and far `f − 2n`. That is a valid box, so it shows only if `f` is rounder.
fn depth_offset_sign(lens: &Lens) -> Option<Problem> {
    let (near, far) = (lens.near, lens.far);
    let meant_far = Estimate { value: far.value - 2.0 * near.value, error: far.error + 2.0 * near.error };
    let fits = lens.has_unit_depth() && near.tidy() < 0.0 && -near.value < far.value;
    (fits && meant_far.roundness() < far.roundness().min(Roundness::ThreeDigits))
        .then(|| Problem::DepthOffsetSign { near: -near.tidy(), far: meant_far.tidy() })
}

fn z_fighting(lens: &Lens) -> Option<Problem> {
    // Reversing helps only from 0 to 1: from −1 to 1, a float's finest steps fall in the middle of the range.
    if lens.kind == ProjectionKind::Orthographic || (lens.is_reversed() && lens.has_unit_depth()) {
        return None;
    }
    let projection = lens.projection()?;
    let (near, far) = (projection.near(), projection.far());
    let distance = if far.is_finite() { far } else { DISTANT };
    let gap = projection.resolvable_gap(distance, DepthFormat::Unorm24, DepthOrder::Standard);
    (gap > FIGHTING_GAP * distance).then_some(Problem::ZFighting { near, far, distance, gap })
}

fn orientation(shape: Shape, pose: &Pose, lens: &Lens) -> Option<Problem> {
    let (right, up) = (pose.right.value(), pose.up.value());
    let is_alone = matches!(shape, Shape::Projection(_));
    let is_flipped = pose.handedness() == Handedness::Left && !lens.is_for_2d();
    let height_of_top = pose.level_axes().map(|axis| up.dot(axis)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if is_alone && right.x < 0.0 && up.y < 0.0 {
        Some(Problem::TurnedHalfWay)
    } else if is_alone && right.x < 0.0 && is_flipped {
        Some(Problem::MirroredPicture)
    } else {
        (is_flipped && height_of_top? < 0.0).then_some(Problem::UpsideDown(lens.clip.convention))
    }
}
