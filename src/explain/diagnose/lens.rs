//! The mistakes in a projection.

use glam::{DMat4, DVec2};

use crate::explain::estimate::{Estimate, Roundness, Uncertain};
use crate::explain::findings::Problem;
use crate::explain::pinhole::Pinhole;
use crate::explain::rank::meant_pose;
use crate::explain::reading::{Handedness, Lens, Planes, Pose, Reading};
use crate::explain::shape::{Shape, is_unmoved_but_for_last_entry, perspective_flaws, skew_angle};
use crate::explain::slip::Slip;
use crate::math::{Convention, DepthFormat, DepthOrder, Intrinsics, ProjectionKind};

/// Surfaces z-fight when the depth buffer cannot separate two that are this share of their distance apart.
const FIGHTING_GAP: f64 = 0.01;
/// How far an infinite projection is taken to be used.
const DISTANT: f64 = 2000.0;
/// The fields of view, in degrees, that anyone means.
const USEFUL_FOV: std::ops::RangeInclusive<f64> = 1.5..=170.0;
/// A picture that is stretched by less than this share looks right.
const UNSEEN_STRETCH: f64 = 0.01;

/// Some show only against `rivals`, the readings in every convention.
pub fn problems(matrix: &Uncertain<DMat4>, shape: Shape, pose: &Pose, lens: &Lens, rivals: &[Reading]) -> Vec<Problem> {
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
        // A tilted near plane leaves near and far with little meaning.
        let misplaced = || misplaced_plane(&matrix.value, lens).or_else(|| remapped_twice(lens));
        problems.extend(other_depth_range(lens, rivals).or_else(misplaced));
        problems.extend(z_fighting(lens));
    }
    problems.extend(orientation(shape, &meant_pose(pose, lens), lens));
    problems.extend(stretch(lens));
    problems
}

fn field_of_view(lens: &Lens) -> Option<Problem> {
    let actual = lens.height.tidy();
    match lens.slip {
        Some(slip @ Slip::DegreesAsRadians(meant)) if slip.turns_picture() => {
            Some(Problem::DegreesAsRadiansTurned { meant, actual })
        }
        Some(Slip::DegreesAsRadians(meant)) => Some(Problem::DegreesAsRadians { meant, actual }),
        Some(Slip::RadiansAsDegrees(meant)) => Some(Problem::RadiansAsDegrees { meant, actual }),
        None if lens.kind == ProjectionKind::Orthographic || USEFUL_FOV.contains(&actual) => None,
        None => Some(Problem::ExtremeFov(actual)),
    }
}

/// Camera makers and Blender give a lens in millimetres, and K needs pixels.
fn millimetres(pinhole: &Pinhole) -> Option<Problem> {
    /// In millimetres. A picture is seldom so few pixels wide.
    const WIDEST_SENSOR: f64 = 100.0;
    /// In picture widths. This gives 152°, which is more than any lens that keeps lines straight.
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

fn stretch(lens: &Lens) -> Option<Problem> {
    let (picture, aspect) = (lens.picture?, lens.aspect);
    let miss = (aspect.value - picture.aspect()).abs() - aspect.error;
    (miss > UNSEEN_STRETCH * picture.aspect() && !lens.is_for_2d())
        .then(|| Problem::Stretched { aspect: aspect.tidy(), picture })
}

/// Halving the range of depth puts near at `nf/(2f − n)`. It shows if undoing that gives a round number.
fn remapped_twice(lens: &Lens) -> Option<Problem> {
    let (near, far) = (lens.near, lens.far);
    let meant = Estimate { value: 2.0 * near.value / (1.0 + near.value / far.value), error: 3.0 * near.error };
    let fits = lens.kind == ProjectionKind::Perspective && lens.has_unit_depth() && !lens.is_reversed();
    (fits && near.roundness() == Roundness::Arbitrary && meant.roundness() <= Roundness::OneDigit)
        .then(|| Problem::RemappedTwice { meant: meant.tidy() })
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
