//! Explains two matrices. A lens and a view are combined into one camera, and any other two are compared.

mod combine;
mod compare;

use glam::{DMat3, DMat4, DVec4};

pub(super) use self::combine::combined;
use super::error::ExplainError;
use super::estimate::Uncertain;
use super::findings::{Difference, Which};
use super::known::{Known, Layout};
use super::paste::Paste;
use super::reading::{Explanation, Reading};
use super::single;

#[derive(Clone, Debug)]
pub struct Pair {
    pub matrices: [Explanation; 2],
    /// The combined camera, if one matrix is a lens and the other is a view.
    pub camera: Option<Explanation>,
    /// How the matrices differ, if they could not be combined.
    pub differences: Vec<Difference>,
}

impl Pair {
    pub(super) fn of_pastes(pastes: [&Paste; 2], known: Known) -> Result<Self, ExplainError> {
        let explain = |which: Which, known| {
            single::explain(pastes[which as usize], known)
                .map_err(|error| ExplainError::InPair(which.name(), error.into()))
        };
        let mut matrices = [explain(Which::First, known)?, explain(Which::Second, known)?];
        let is_size_open = known.size.is_none() && pastes.iter().all(|paste| paste.stated.size.is_none());
        if is_size_open && let Some((which, size)) = compare::implied_size(&matrices) {
            matrices[which as usize] = explain(which, Known { size: Some(size), ..known })?;
        }
        let [first, second] = &matrices;
        let camera = combined(first, second).or_else(|| combined(second, first));
        let differences = if camera.is_some() { Vec::new() } else { differences(pastes, &matrices) };
        if camera.is_none() {
            put_compared_poses_first(&mut matrices);
        }
        Ok(Self { matrices, camera, differences })
    }
}

/// Ranked alone, two rigid matrices may each prefer different axes, and would then seem to face apart. This moves the
/// readings that were compared to the front.
fn put_compared_poses_first(matrices: &mut [Explanation; 2]) {
    let have_free_axes = matrices.iter().all(|it| it.readings.first().is_some_and(Reading::has_free_axes));
    if have_free_axes && let Some(indices) = compare::most_alike(matrices) {
        for (explanation, index) in matrices.iter_mut().zip(indices) {
            explanation.readings[..=index].rotate_right(1);
        }
    }
}

fn differences(pastes: [&Paste; 2], matrices @ [first, second]: &[Explanation; 2]) -> Vec<Difference> {
    compare_whole_matrices(pastes, first.layout)
        .or_else(|| Some(compare::differences(matrices)).filter(|in_readings| !in_readings.is_empty()))
        .or_else(|| compare_scale(pastes, first).map(|scale| vec![scale]))
        .unwrap_or_else(|| largest_entry_difference(first.matrix, second.matrix))
}

/// Checks whether the second matrix equals the first, or its transpose or inverse, before either is read as a camera.
/// `layout` is the layout of the first.
fn compare_whole_matrices([first, second]: [&Paste; 2], layout: Layout) -> Option<Vec<Difference>> {
    let first = first.matrix(layout);
    let [alike, transposed] = [layout, layout.other()].map(|layout| second.matrix(layout));
    let is_inverse = |matrix: &Uncertain<DMat4>| agree(&first, &matrix.map(DMat4::inverse));
    let with_rotation_transposed =
        |m: &DMat4| DMat4 { w_axis: m.w_axis, ..DMat4::from_mat3(DMat3::from_mat4(*m).transpose()) };
    let relations: [(bool, &[Difference]); 6] = [
        (agree(&first, &alike), &[]),
        (agree(&first, &transposed) && is_inverse(&alike), &[Difference::TransposedRotation]),
        (agree(&first, &transposed), &[Difference::Transposed]),
        (is_inverse(&alike), &[Difference::Inverted]),
        (is_inverse(&transposed), &[Difference::Inverted, Difference::Transposed]),
        (agree(&first, &alike.map(with_rotation_transposed)), &[Difference::OnlyRotationTransposed]),
    ];
    relations.into_iter().find(|&(holds, _)| holds).map(|(_, differences)| differences.to_vec())
}

/// Checks whether the first matrix has a lens and the second is a multiple of it. Both are divided by the entry that is
/// largest in the first, and then compared. K's fourth row is only padding, and is left out.
fn compare_scale(pastes: [&Paste; 2], first: &Explanation) -> Option<Difference> {
    let is_padded = first.readings.first()?.lens?.pinhole.is_some();
    let rows = DMat4::from_diagonal(DVec4::ONE.with_w(if is_padded { 0.0 } else { 1.0 }));
    let matrices = pastes.map(|paste| paste.matrix(first.layout).map(|m| rows * *m));
    let size = |&(row, column): &(usize, usize)| matrices[0].value.col(column)[row].abs();
    let (row, column) = entry_positions().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    let [own, other] = matrices.each_ref().map(|matrix| matrix.map(|m| *m / m.col(column)[row]));
    let [from, to] = matrices.map(|matrix| matrix.value.col(column)[row]);
    (agree(&own, &other) && (to / from - 1.0).abs() > 1e-3).then_some(Difference::Scaled(to / from))
}

fn entry_positions() -> impl Iterator<Item = (usize, usize)> {
    (0..4).flat_map(|row| (0..4).map(move |column| (row, column)))
}

fn agree(first: &Uncertain<DMat4>, second: &Uncertain<DMat4>) -> bool {
    entry_positions().all(|(row, column)| {
        let [first, second] = [first, second].map(|matrix| matrix.estimate(|m| m.col(column)[row]));
        first.error.is_finite() && second.error.is_finite() && first.agrees_with(second)
    })
}

/// Reports the entry that differs most. This is the last resort.
fn largest_entry_difference(first: DMat4, second: DMat4) -> Vec<Difference> {
    let values = |(row, column): (usize, usize)| [first, second].map(|matrix| matrix.col(column)[row]);
    let gap = |&position: &(usize, usize)| (values(position)[0] - values(position)[1]).abs();
    let largest = entry_positions().filter(|position| gap(position) > 0.0).max_by(|a, b| gap(a).total_cmp(&gap(b)));
    largest.map(|(row, column)| Difference::Entry { row, column, values: values((row, column)) }).into_iter().collect()
}
