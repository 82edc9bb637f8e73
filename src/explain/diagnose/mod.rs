//! Looks for the mistakes that the numbers reveal, and for what they leave open.

mod lens;
mod view;

use glam::{DMat4, DVec3};

use super::estimate::{Roundness, Uncertain};
use super::findings::{Note, Problem};
use super::known::Known;
use super::rank::meant_pose;
use super::reading::{Handedness, Lens, Planes, Pose, ROUGH, Reading};
use super::shape::Shape;
use crate::math::{Convention, ProjectionKind};

/// The faults of `reading`. Some show only against `rivals`, the readings in every convention.
pub fn problems(matrix: &Uncertain<DMat4>, shape: Shape, reading: &Reading, rivals: &[Reading]) -> Vec<Problem> {
    let mut problems = match &reading.lens {
        Some(lens) => lens::problems(matrix, shape, &reading.pose, lens, rivals),
        None => view::problems(matrix, reading),
    };
    let last_entry = matrix.estimate(|m| m.w_axis.w);
    if shape.projection_kind() != Some(ProjectionKind::Perspective) && !last_entry.is_about(1.0) {
        problems.push(Problem::ScaledW(last_entry.value));
    }
    problems
}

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
    let (shift, pose) = (lens.tidy_shift().y, meant_pose(&reading.pose, lens));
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

fn rough_near(lens: &Lens) -> Option<Note> {
    let near = lens.near;
    let range = [near.value - near.error, near.value + near.error];
    (near.tidy() != 0.0 && near.error > ROUGH * near.value.abs()).then_some(Note::RoughDistance { name: "near", range })
}

fn rough_eye(pose: &Pose) -> Option<Note> {
    let error = pose.eye.error().max_element();
    (pose.eye.tidy() != DVec3::ZERO && error > ROUGH * pose.eye.value().length()).then_some(Note::RoughEye(error))
}

fn has_round_unit_depth(lens: &Lens) -> bool {
    let is_round =
        lens.near.roundness().max(lens.far.roundness()) <= Roundness::TwoDigits && lens.rough_far().is_none();
    let is_standard = lens.has_unit_depth() && !lens.is_reversed() && lens.planes == Planes::Recorded;
    lens.kind == ProjectionKind::Perspective && is_standard && is_round
}
