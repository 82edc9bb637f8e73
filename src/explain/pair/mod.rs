//! Two matrices: a lens and a view that make one camera, or two of a kind to compare.

mod combine;
mod compare;
mod entries;

pub(super) use self::combine::combined;
use super::error::ExplainError;
use super::explanation::Explanation;
use super::findings::{Difference, Which};
use super::known::Known;
use super::paste::Paste;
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
        let explain = |which: Which| {
            single::explain(pastes[which as usize], known)
                .map_err(|error| ExplainError::InPair(which.name(), error.into()))
        };
        let matrices @ [first, second] = &[explain(Which::First)?, explain(Which::Second)?];
        let camera = combined(first, second).or_else(|| combined(second, first));
        let differences = match camera {
            Some(_) => Vec::new(),
            None => entries::as_a_whole(pastes, first.layout).unwrap_or_else(|| {
                let in_readings = compare::differences(matrices);
                if in_readings.is_empty() { entries::one_by_one(first.matrix, second.matrix) } else { in_readings }
            }),
        };
        Ok(Self { matrices: matrices.clone(), camera, differences })
    }
}
