//! What shows in the numbers of two matrices, before they are read as cameras.

use glam::{DMat3, DMat4, DVec4};

use crate::explain::estimate::Uncertain;
use crate::explain::explanation::Explanation;
use crate::explain::findings::Difference;
use crate::explain::known::Layout;
use crate::explain::paste::Paste;

/// `None` unless the second is the first, or is made of it by transposing and inverting. `layout` is the first's.
pub fn as_a_whole([first, second]: [&Paste; 2], layout: Layout) -> Option<Vec<Difference>> {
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

/// `None` unless the first has a lens, and the second is a multiple of it. K's fourth row is only padding.
pub fn in_scale(pastes: [&Paste; 2], first: &Explanation) -> Option<Difference> {
    let is_padded = first.readings.first()?.lens?.pinhole.is_some();
    let rows = DMat4::from_diagonal(DVec4::ONE.with_w(if is_padded { 0.0 } else { 1.0 }));
    let matrices = pastes.map(|paste| paste.matrix(first.layout).map(|m| rows * *m));
    let size = |&(row, column): &(usize, usize)| matrices[0].value.col(column)[row].abs();
    let (row, column) = places().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    let [own, other] = matrices.each_ref().map(|matrix| matrix.map(|m| *m / m.col(column)[row]));
    let [from, to] = matrices.map(|matrix| matrix.value.col(column)[row]);
    (agree(&own, &other) && (to / from - 1.0).abs() > 1e-3).then_some(Difference::Scaled(to / from))
}

fn places() -> impl Iterator<Item = (usize, usize)> {
    (0..4).flat_map(|row| (0..4).map(move |column| (row, column)))
}

fn agree(first: &Uncertain<DMat4>, second: &Uncertain<DMat4>) -> bool {
    places().all(|(row, column)| {
        let [first, second] = [first, second].map(|matrix| matrix.estimate(|m| m.col(column)[row]));
        first.error.is_finite() && second.error.is_finite() && first.agrees_with(second)
    })
}

/// The last resort: the entry that differs most.
pub fn one_by_one(first: DMat4, second: DMat4) -> Vec<Difference> {
    let values = |(row, column): (usize, usize)| [first, second].map(|matrix| matrix.col(column)[row]);
    let gap = |&place: &(usize, usize)| (values(place)[0] - values(place)[1]).abs();
    let largest = places().filter(|place| gap(place) > 0.0).max_by(|a, b| gap(a).total_cmp(&gap(b)));
    largest.map(|(row, column)| Difference::Entry { row, column, values: values((row, column)) }).into_iter().collect()
}
