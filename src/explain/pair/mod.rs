//! Two matrices: a lens and a view that make one camera, or two of a kind to compare.

mod combine;
mod compare;
mod entries;
mod pixels;

pub(super) use self::combine::combined;
use super::error::ExplainError;
use super::explanation::Explanation;
use super::findings::{Difference, Which};
use super::known::Known;
use super::paste::Paste;
use super::reading::Reading;
use super::single;

#[derive(Clone, Debug)]
pub struct Pair {
    pub matrices: [Explanation; 2],
    /// Where one is a lens and the other a view.
    pub camera: Option<Explanation>,
    /// Where they are not.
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
        if let Some((which, size)) = pixels::implied_size(&matrices).filter(|_| is_size_open) {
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

/// Alone, each of two rigid matrices may be likeliest with other axes, and they would then seem to face apart.
fn put_compared_poses_first(matrices: &mut [Explanation; 2]) {
    let have_free_axes = matrices.iter().all(|it| it.readings.first().is_some_and(Reading::has_free_axes));
    if have_free_axes && let Some(places) = compare::most_alike(matrices) {
        for (explanation, place) in matrices.iter_mut().zip(places) {
            explanation.readings[..=place].rotate_right(1);
        }
    }
}

fn differences(pastes: [&Paste; 2], matrices @ [first, second]: &[Explanation; 2]) -> Vec<Difference> {
    entries::as_a_whole(pastes, first.layout)
        .or_else(|| Some(compare::differences(matrices)).filter(|in_readings| !in_readings.is_empty()))
        .or_else(|| entries::in_scale(pastes, first).map(|scale| vec![scale]))
        .unwrap_or_else(|| entries::one_by_one(first.matrix, second.matrix))
}
