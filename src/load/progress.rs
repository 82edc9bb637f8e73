//! How far a load has come, for another thread to show.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Reading,
    BuildingMeshes,
    DecodingImages,
    Done,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Reading => "reading",
            Self::BuildingMeshes => "building meshes",
            Self::DecodingImages => "decoding images",
            Self::Done => "done",
        })
    }
}

/// The stages that do work, each with its share of the bar. Meshes and images advance side by side.
const SHARES: [(Stage, f32); 3] = [(Stage::Reading, 0.6), (Stage::BuildingMeshes, 0.2), (Stage::DecodingImages, 0.2)];
/// A stage's completion is kept as a whole number of these steps.
const STEPS: u64 = 1 << 16;

/// Follows one load.
#[derive(Debug, Default)]
pub struct Progress {
    steps: [AtomicU64; SHARES.len()],
}

impl Progress {
    /// From 0 to 1, never going back.
    pub fn fraction(&self) -> f32 {
        let shares = SHARES.iter().zip(&self.steps);
        shares.map(|((_, share), steps)| share * steps.load(Relaxed) as f32 / STEPS as f32).sum::<f32>().min(1.0)
    }

    /// The first stage that is unfinished.
    pub fn stage(&self) -> Stage {
        let unfinished = self.steps.iter().position(|steps| steps.load(Relaxed) < STEPS);
        unfinished.map_or(Stage::Done, |index| SHARES[index].0)
    }

    pub(super) fn report(&self, stage: Stage, done: u64, total: u64) {
        let steps = done.saturating_mul(STEPS).checked_div(total).unwrap_or(STEPS).min(STEPS);
        self.steps[stage as usize].fetch_max(steps, Relaxed);
    }

    pub(super) fn complete(&self, stage: Stage) {
        self.report(stage, 1, 1);
    }

    pub(super) fn finish(&self) {
        SHARES.iter().for_each(|&(stage, _)| self.complete(stage));
    }

    /// A function for any thread to call as each of a stage's `total` tasks is done.
    pub(super) fn ticker(&self, stage: Stage, total: usize) -> impl Fn() + Sync {
        self.report(stage, 0, total as u64);
        let done = AtomicUsize::new(0);
        move || self.report(stage, done.fetch_add(1, Relaxed) as u64 + 1, total as u64)
    }
}
