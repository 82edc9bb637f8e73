//! How far a long piece of work has come, for another thread to show.

use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

/// A stage's completion is kept as a whole number of these steps.
const STEPS: u64 = 1 << 16;

pub trait Stages: Copy + PartialEq + Display + Sync {
    /// Those that do work, each with its share of the bar. They may advance side by side.
    const SHARES: [(Self, f32); 3];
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
    pub fn stopped_by(is_stopped: Arc<AtomicBool>) -> Self {
        Self { steps: Default::default(), is_stopped, stages: PhantomData }
    }

    /// Asks the work to end, where it can.
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// From 0 to 1, never going back.
    pub fn fraction(&self) -> f32 {
        let shares = S::SHARES.into_iter().zip(&self.steps);
        shares.map(|((_, share), steps)| share * steps.load(Relaxed) as f32 / STEPS as f32).sum::<f32>().min(1.0)
    }

    /// The first stage that is unfinished.
    pub fn stage(&self) -> S {
        let unfinished = self.steps.iter().position(|steps| steps.load(Relaxed) < STEPS);
        unfinished.map_or(S::DONE, |index| S::SHARES[index].0)
    }

    pub fn report(&self, stage: S, done: u64, total: u64) {
        let steps = done.saturating_mul(STEPS).checked_div(total).unwrap_or(STEPS).min(STEPS);
        let place = S::SHARES.iter().position(|&(own, _)| own == stage);
        place.inspect(|&place| _ = self.steps[place].fetch_max(steps, Relaxed));
    }

    pub fn complete(&self, stage: S) {
        self.report(stage, 1, 1);
    }

    pub fn finish(&self) {
        S::SHARES.into_iter().for_each(|(stage, _)| self.complete(stage));
    }

    /// A function for any thread to call as each of a stage's `total` tasks is done.
    pub fn ticker(&self, stage: S, total: usize) -> impl Fn() + Sync {
        self.report(stage, 0, total as u64);
        let done = AtomicUsize::new(0);
        move || self.report(stage, done.fetch_add(1, Relaxed) as u64 + 1, total as u64)
    }
}
