//! The progress of a background job, which another thread can show, and a flag that cancels the job.

use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

/// A stage's completion is kept as a whole number of these steps.
const STEPS: u64 = 1 << 16;

/// An enum of the stages that one kind of job goes through.
pub trait Stages: Copy + PartialEq + Display + Sync {
    /// The working stages, each with its share of the progress bar. Several may advance at the same time.
    const SHARES: [(Self, f32); 3];
    /// The stage that is reported when all the others are complete.
    const DONE: Self;
}

#[derive(Debug)]
pub struct Progress<S> {
    steps: [AtomicU64; 3],
    is_stopped: Arc<AtomicBool>,
    stages: PhantomData<S>,
}

impl<S: Stages> Default for Progress<S> {
    fn default() -> Self {
        Self::stopped_by(Arc::default())
    }
}

impl<S: Stages> Progress<S> {
    /// Uses an existing cancellation flag, such as the one that Ctrl+C sets.
    pub fn stopped_by(is_stopped: Arc<AtomicBool>) -> Self {
        Self { steps: Default::default(), is_stopped, stages: PhantomData }
    }

    /// Asks the job to stop. It does so when it next checks [`is_stopped`](Self::is_stopped).
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Returns the overall progress, from 0 to 1. It never decreases.
    pub fn fraction(&self) -> f32 {
        let shares = S::SHARES.into_iter().zip(&self.steps);
        shares.map(|((_, share), steps)| share * steps.load(Relaxed) as f32 / STEPS as f32).sum::<f32>().min(1.0)
    }

    /// Returns the first stage that is unfinished.
    pub fn stage(&self) -> S {
        let unfinished = self.steps.iter().position(|steps| steps.load(Relaxed) < STEPS);
        unfinished.map_or(S::DONE, |index| S::SHARES[index].0)
    }

    pub fn report(&self, stage: S, done: u64, total: u64) {
        let steps = done.saturating_mul(STEPS).checked_div(total).unwrap_or(STEPS).min(STEPS);
        if let Some(index) = S::SHARES.iter().position(|&(own, _)| own == stage) {
            self.steps[index].fetch_max(steps, Relaxed);
        }
    }

    pub fn complete(&self, stage: S) {
        self.report(stage, 1, 1);
    }

    pub fn finish(&self) {
        for (stage, _) in S::SHARES {
            self.complete(stage);
        }
    }

    /// Returns a function that any thread calls each time it finishes one of the stage's `total` tasks.
    pub fn ticker(&self, stage: S, total: usize) -> impl Fn() + Sync {
        self.report(stage, 0, total as u64);
        let done = AtomicUsize::new(0);
        move || self.report(stage, done.fetch_add(1, Relaxed) as u64 + 1, total as u64)
    }
}
