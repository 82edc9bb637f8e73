//! Finds the mistakes that a matrix's numbers reveal, and notes what they leave uncertain.
//!
//! Many faulty matrices are still valid cameras. Such a fault is recognised when undoing it turns arbitrary numbers into
//! the round ones that a person would have typed.

use glam::{DMat3, DMat4, DVec2, DVec3};

use super::estimate::{Estimate, Roundness, Uncertain, VectorEstimate, axis};
use super::findings::{Note, Problem};
use super::fov_units::FovUnitError;
use super::known::Known;
use super::pinhole::Pinhole;
use super::rank::intended_pose;
use super::reading::{Handedness, Planes, ROUGH_ERROR, Reading, RecoveredLens, RecoveredPose};
use super::shape::{Shape, has_projection_zeros, perspective_flaws, row_lengths, skew_angle};
use crate::math::{Convention, DepthFormat, DepthOrder, Intrinsics, ProjectionKind};

/// Finds the faults of `reading`. Some show only by comparison with `rivals`, the readings in every convention.
pub fn problems(matrix: &Uncertain<DMat4>, shape: Shape, reading: &Reading, rivals: &[Reading]) -> Vec<Problem> {
    let mut problems = match &reading.lens {
        Some(lens) => lens_problems(matrix, shape, &reading.pose, lens, rivals),
        None => view_problems(matrix, reading),
    };
    let last_entry = matrix.estimate(|m| m.w_axis.w);
    if shape.projection_kind() != Some(ProjectionKind::Perspective) && !last_entry.is_about(1.0) {
        problems.push(Problem::ScaledW(last_entry.value));
    }
    problems
}

/// Lists what the numbers leave uncertain in `reading`.
pub fn notes(shape: Shape, reading: &Reading, known: Known) -> Vec<Note> {
    let Some(lens) = &reading.lens else { return rough_eye(&reading.pose).into_iter().collect() };
    if let Some(pinhole) = lens.pinhole {
        let notes = [
            known.size.is_none().then_some(Note::SizeGuessed(pinhole.size)),
            pinhole.is_negated.then_some(Note::Negated),
            (pinhole.skew.abs() > 1e-3 * pinhole.intrinsics.fx).then_some(Note::SkewLeftOut(pinhole.skew)),
        ];
        return notes.into_iter().flatten().collect();
    }
    let is_alone = matches!(shape, Shape::Projection(_)) && !lens.is_for_2d();
    let (shift, pose) = (lens.tidy_shift().y, intended_pose(&reading.pose, lens));
    let is_y_down = pose.up.value().y < 0.0 && pose.right.value().x > 0.0 && pose.handedness() == Handedness::Right;
    let notes = [
        rough_near(lens),
        lens.rough_far().map(|range| Note::RoughDistance { name: "far", range }),
        (shape == Shape::Product(ProjectionKind::Orthographic)).then_some(Note::EyeOnNearPlane),
        (is_alone && reading.is_sound() && lens.near.tidy() < 0.0).then_some(Note::NearBehindEye),
        (is_alone && lens.clip.convention == Convention::Vulkan && shift != 0.0)
            .then_some(Note::ShiftUnderYDown(shift)),
        (is_alone && is_y_down).then_some(Note::YDownViewSpace),
        (reading.problems.is_empty() && has_round_unit_depth(lens)).then_some(Note::RemapIsRight),
    ];
    notes.into_iter().flatten().collect()
}

fn rough_near(lens: &RecoveredLens) -> Option<Note> {
    let near = lens.near;
    let range = [near.value - near.error, near.value + near.error];
    (near.tidy() != 0.0 && near.error > ROUGH_ERROR * near.value.abs())
        .then_some(Note::RoughDistance { name: "near", range })
}

fn rough_eye(pose: &RecoveredPose) -> Option<Note> {
    let error = pose.eye.error().max_element();
    (pose.eye.tidy() != DVec3::ZERO && error > ROUGH_ERROR * pose.eye.value().length()).then_some(Note::RoughEye(error))
}

fn has_round_unit_depth(lens: &RecoveredLens) -> bool {
    let is_round =
        lens.near.roundness().max(lens.far.roundness()) <= Roundness::TwoDigits && lens.rough_far().is_none();
    let is_standard = lens.has_unit_depth() && !lens.is_reversed() && lens.planes == Planes::Recorded;
    lens.kind == ProjectionKind::Perspective && is_standard && is_round
}

/// Z-fighting is reported when the depth buffer cannot separate two surfaces that are this fraction of their distance
/// apart.
const FIGHTING_GAP: f64 = 0.01;
/// The distance at which an infinite projection is checked for z-fighting.
const DISTANT: f64 = 2000.0;
/// The range of fields of view, in degrees, that anyone chooses on purpose.
const USEFUL_FOV: std::ops::RangeInclusive<f64> = 1.5..=170.0;
/// A picture that is stretched by less than this fraction looks correct.
const STRETCH_TOLERANCE: f64 = 0.01;

/// Finds the faults of a projection. Some show only by comparison with `rivals`, the readings in every convention.
fn lens_problems(
    matrix: &Uncertain<DMat4>,
    shape: Shape,
    pose: &RecoveredPose,
    lens: &RecoveredLens,
    rivals: &[Reading],
) -> Vec<Problem> {
    if let Some(pinhole) = &lens.pinhole {
        if let Some(problem) = millimetres(pinhole) {
            return vec![problem];
        }
        return principal_point(pinhole).into_iter().chain(field_of_view(lens)).collect();
    }
    let mut problems = match lens.kind {
        ProjectionKind::Perspective => perspective_flaws(matrix),
        ProjectionKind::Orthographic => skew_angle(matrix).map(Problem::SkewedProduct).into_iter().collect(),
    };
    problems.extend(field_of_view(lens));
    if lens.planes != Planes::Recorded {
        problems.push(Problem::DepthLost);
    } else if !problems.contains(&Problem::ObliqueNearPlane) {
        // With an oblique near plane, near and far mean little, so they are checked only without one.
        let misplaced = || misplaced_plane(&matrix.value, lens).or_else(|| remapped_twice(lens));
        problems.extend(other_depth_range(lens, rivals).or_else(misplaced));
        problems.extend(z_fighting(lens));
    }
    problems.extend(orientation(shape, &intended_pose(pose, lens), lens));
    problems.extend(stretch(lens));
    problems
}

fn field_of_view(lens: &RecoveredLens) -> Option<Problem> {
    let actual = lens.height.tidy();
    match lens.fov_unit_error {
        Some(fov_unit_error @ FovUnitError::DegreesAsRadians(meant)) if fov_unit_error.turns_picture() => {
            Some(Problem::DegreesAsRadiansTurned { meant, actual })
        }
        Some(FovUnitError::DegreesAsRadians(meant)) => Some(Problem::DegreesAsRadians { meant, actual }),
        Some(FovUnitError::RadiansAsDegrees(meant)) => Some(Problem::RadiansAsDegrees { meant, actual }),
        None if lens.kind == ProjectionKind::Orthographic || USEFUL_FOV.contains(&actual) => None,
        None => Some(Problem::ExtremeFov(actual)),
    }
}

/// Detects a K in millimetres. Camera makers and Blender give focal lengths in millimetres, but K needs pixels.
fn millimetres(pinhole: &Pinhole) -> Option<Problem> {
    /// In millimetres. A picture is seldom so few pixels wide.
    const WIDEST_SENSOR: f64 = 100.0;
    /// In picture widths. This gives a field of view of 152°, which is wider than any rectilinear lens.
    const SHORTEST_FOCAL_LENGTH: f64 = 0.125;
    let (Intrinsics { fx, cx, cy, .. }, size) = (pinhole.intrinsics, pinhole.size);
    let sensor = 2.0 * DVec2::new(cx, cy);
    if fx >= SHORTEST_FOCAL_LENGTH * size.size().x || sensor.min_element() <= 0.0 {
        None
    } else if sensor.max_element() <= WIDEST_SENSOR && sensor.x < size.size().x / 2.0 {
        Some(Problem::IntrinsicsInMillimetres { sensor, size, fx: fx * size.size().x / sensor.x })
    } else {
        pinhole.other_size().is_none().then_some(Problem::FocalLengthInMillimetres { fx, size })
    }
}

fn principal_point(pinhole: &Pinhole) -> Option<Problem> {
    let (Intrinsics { cx, cy, .. }, size) = (pinhole.intrinsics, pinhole.size);
    let is_inside = 0.0 < cx.min(cy) && cx < size.size().x && cy < size.size().y;
    let for_other_size = pinhole.other_size().map(|meant| Problem::IntrinsicsOfAnotherSize { meant, size });
    for_other_size.or((!is_inside).then_some(Problem::PrincipalPointOutside))
}

fn stretch(lens: &RecoveredLens) -> Option<Problem> {
    let (picture, aspect) = (lens.picture?, lens.aspect);
    let miss = (aspect.value - picture.aspect()).abs() - aspect.error;
    (miss > STRETCH_TOLERANCE * picture.aspect() && !lens.is_for_2d())
        .then(|| Problem::Stretched { aspect: aspect.tidy(), picture })
}

/// Remapping a depth that already runs from 0 to 1 moves the near plane from `n` to `nf/(2f − n)`. The fault is
/// reported if inverting that formula turns an arbitrary near into a round number.
fn remapped_twice(lens: &RecoveredLens) -> Option<Problem> {
    let (near, far) = (lens.near, lens.far);
    let meant = Estimate { value: 2.0 * near.value / (1.0 + near.value / far.value), error: 3.0 * near.error };
    let fits = lens.kind == ProjectionKind::Perspective && lens.has_unit_depth() && !lens.is_reversed();
    (fits && near.roundness() == Roundness::Arbitrary && meant.roundness() <= Roundness::OneDigit)
        .then(|| Problem::RemappedTwice { meant: meant.tidy() })
}

/// Detects a matrix built for the other depth range, −1 to 1 against 0 to 1. Read with that range, its arbitrary or
/// impossible distances become round ones.
fn other_depth_range(lens: &RecoveredLens, rivals: &[Reading]) -> Option<Problem> {
    let is_better = |rival: &RecoveredLens| {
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

fn misplaced_plane(matrix: &DMat4, lens: &RecoveredLens) -> Option<Problem> {
    let (near, far) = (lens.near.tidy(), lens.far.tidy());
    let has_stray_one = has_projection_zeros(matrix) && matrix.w_axis.w == 1.0;
    match lens.kind {
        ProjectionKind::Orthographic => depth_offset_sign(lens),
        _ if has_stray_one && lens.near.roundness() > Roundness::TwoDigits => Some(Problem::LastEntryLeftAtOne),
        _ if near < 0.0 => Some(Problem::NegativeNear(near)),
        _ => (far < 0.0).then_some(Problem::NegativeFar(far)),
    }
}

/// An orthographic depth offset of `+n/(f − n)`, which has the wrong sign, gives near `−n` and far `f − 2n`. That is a
/// valid box, so the fault is reported only if `f` is rounder than `f − 2n`.
fn depth_offset_sign(lens: &RecoveredLens) -> Option<Problem> {
    let (near, far) = (lens.near, lens.far);
    let meant_far = Estimate { value: far.value - 2.0 * near.value, error: far.error + 2.0 * near.error };
    let fits = lens.has_unit_depth() && near.tidy() < 0.0 && -near.value < far.value;
    (fits && meant_far.roundness() < far.roundness().min(Roundness::ThreeDigits))
        .then(|| Problem::DepthOffsetSign { near: -near.tidy(), far: meant_far.tidy() })
}

fn z_fighting(lens: &RecoveredLens) -> Option<Problem> {
    // Reverse-Z helps only with depth from 0 to 1. From −1 to 1, a float's finest steps fall in the middle of the
    // range.
    if lens.kind == ProjectionKind::Orthographic || (lens.is_reversed() && lens.has_unit_depth()) {
        return None;
    }
    let projection = lens.projection()?;
    let (near, far) = (projection.near(), projection.far());
    let distance = if far.is_finite() { far } else { DISTANT };
    let gap = projection.resolvable_gap(distance, DepthFormat::Unorm24, DepthOrder::Standard);
    (gap > FIGHTING_GAP * distance).then_some(Problem::ZFighting { near, far, distance, gap })
}

/// Detects a picture that is upside down, mirrored, or both, from the signs of the recovered right and up vectors.
fn orientation(shape: Shape, pose: &RecoveredPose, lens: &RecoveredLens) -> Option<Problem> {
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

/// Finds the faults of a view matrix or a pose.
fn view_problems(matrix: &Uncertain<DMat4>, reading: &Reading) -> Vec<Problem> {
    let pose = &reading.pose;
    let axes_in_rows = matrix.map(|m| if reading.is_pose() { m.transpose() } else { *m });
    let mut problems = not_rigid(&axes_in_rows);
    if problems.is_empty() && reading.is_pose() {
        problems.extend(view_with_transposed_rotation(matrix, pose));
    } else if problems.is_empty() {
        problems.extend(axes_in_columns(matrix, pose).or_else(|| translation_not_rotated(matrix, pose)));
    }
    problems
}

fn not_rigid(matrix: &Uncertain<DMat4>) -> Vec<Problem> {
    let (lengths, determinant) = (row_lengths(matrix), DMat3::from_mat4(matrix.value).determinant());
    let is_scaled = !lengths.iter().all(|length| length.is_about(1.0));
    let problems = [
        is_scaled.then(|| Problem::ScaledView(lengths.map(Estimate::tidy).into())),
        skew_angle(matrix).map(|degrees| Problem::SkewedView { degrees, determinant }),
        (determinant < 0.0).then_some(Problem::MirroredView),
    ];
    problems.into_iter().flatten().collect()
}

/// Detects a transposed rotation: the camera is rolled as read, but level when transposed. Few cameras roll, and fewer
/// by exactly the angle that would level the transpose.
fn axes_in_columns(matrix: &Uncertain<DMat4>, pose: &RecoveredPose) -> Option<Problem> {
    let transposed = RecoveredPose { right: matrix.estimate_vector(|m| m.x_axis.truncate()), ..pose.clone() };
    (pose.level_axes().next().is_none() && transposed.level_axes().next().is_some()).then(|| both_eyes(matrix))
}

/// A view matrix with a transposed rotation also reads as a level pose. It gives itself away by an arbitrary eye as a
/// pose, and a round one as a view matrix.
fn view_with_transposed_rotation(matrix: &Uncertain<DMat4>, pose: &RecoveredPose) -> Option<Problem> {
    let is_level_as_view =
        RecoveredPose { right: matrix.estimate_vector(|m| axis(m, 0)), ..pose.clone() }.level_axes().next().is_some();
    let is_rounder =
        pose.eye.roundness() == Roundness::Arbitrary && eye_if_transposed(matrix).roundness() <= Roundness::TwoDigits;
    (is_rounder && !is_level_as_view).then(|| both_eyes(matrix))
}

/// A view matrix `[R|t]` has its eye at `−Rᵀt`. If the stored rotation is already transposed, the eye is `−R·t`.
fn eye_if_transposed(matrix: &Uncertain<DMat4>) -> VectorEstimate {
    matrix.estimate_vector(|m| -m.transform_vector3(m.w_axis.truncate()))
}

fn both_eyes(matrix: &Uncertain<DMat4>) -> Problem {
    let eye_if_inverse = matrix.estimate_vector(|m| m.w_axis.truncate()).tidy();
    Problem::AxesInColumns { eye_if_inverse, eye_if_transposed: eye_if_transposed(matrix).tidy() }
}

/// Detects a view matrix whose translation is `−eye` instead of `−R·eye`. The negated translation is then a more
/// plausible eye than the recovered one: it is rounder, or the camera faces the origin from it.
fn translation_not_rotated(matrix: &Uncertain<DMat4>, pose: &RecoveredPose) -> Option<Problem> {
    let meant = matrix.estimate_vector(|m| -m.w_axis.truncate());
    let faces_origin = |eye: DVec3| eye.normalize_or_zero().dot(pose.gaze.value()).abs() > 1.0 - 1e-5;
    // An orbiting camera has a round translation too, but with no x component.
    let is_rounder = meant.tidy().x != 0.0
        && meant.roundness() <= Roundness::TwoDigits
        && pose.eye.roundness() == Roundness::Arbitrary;
    let is_elsewhere = meant.value().distance(pose.eye.value()) > 0.05 * meant.value().length();
    (is_elsewhere && !faces_origin(pose.eye.value()) && (is_rounder || faces_origin(meant.value())))
        .then(|| Problem::TranslationNotRotated { meant: meant.tidy(), actual: pose.eye.tidy() })
}
