//! The mistakes in a view matrix or a pose.

use glam::{DMat3, DMat4, DVec3};

use crate::explain::estimate::{Estimate, Roundness, Uncertain, VectorEstimate, axis};
use crate::explain::findings::Problem;
use crate::explain::reading::{Pose, Reading};
use crate::explain::shape::{row_lengths, skew_angle};

pub fn problems(matrix: &Uncertain<DMat4>, reading: &Reading) -> Vec<Problem> {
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

/// Few cameras roll, and fewer by just the angle that levels the transpose.
fn axes_in_columns(matrix: &Uncertain<DMat4>, pose: &Pose) -> Option<Problem> {
    let transposed = Pose { right: matrix.estimate_vector(|m| m.x_axis.truncate()), ..pose.clone() };
    (pose.level_axes().next().is_none() && transposed.level_axes().next().is_some()).then(|| both_eyes(matrix))
}

/// Such a matrix is a level pose too, but with an eye that nobody chose, where the view's is round.
fn view_with_transposed_rotation(matrix: &Uncertain<DMat4>, pose: &Pose) -> Option<Problem> {
    let is_level_as_view =
        Pose { right: matrix.estimate_vector(|m| axis(m, 0)), ..pose.clone() }.level_axes().next().is_some();
    let is_rounder =
        pose.eye.roundness() == Roundness::Arbitrary && eye_if_transposed(matrix).roundness() <= Roundness::TwoDigits;
    (is_rounder && !is_level_as_view).then(|| both_eyes(matrix))
}

fn eye_if_transposed(matrix: &Uncertain<DMat4>) -> VectorEstimate {
    matrix.estimate_vector(|m| -m.transform_vector3(m.w_axis.truncate()))
}

fn both_eyes(matrix: &Uncertain<DMat4>) -> Problem {
    let eye_if_inverse = matrix.estimate_vector(|m| m.w_axis.truncate()).tidy();
    Problem::AxesInColumns { eye_if_inverse, eye_if_transposed: eye_if_transposed(matrix).tidy() }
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
