//! How far the search has come, for another thread to show; and whether it is still wanted.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use super::error::Cause;

#[derive(Clone, Copy)]
pub(super) enum Stage {
    Export,
    Calls,
    Memory,
}

/// Each stage's name, and where on the bar it ends.
const STAGES: [(&str, f32); 3] = [("unpacking", 0.7), ("following the calls", 0.9), ("searching memory", 1.0)];
const STEPS: f32 = 65536.0;

#[derive(Debug, Default)]
pub struct Progress {
    steps: AtomicU32,
    is_stopped: Arc<AtomicBool>,
}

impl Progress {
    pub fn stopped_by(is_stopped: Arc<AtomicBool>) -> Self {
        Self { is_stopped, ..Self::default() }
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn finish(&self) {
        self.steps.store(STEPS as u32, Relaxed);
    }

    /// From 0 to 1, never going back.
    pub fn fraction(&self) -> f32 {
        self.steps.load(Relaxed) as f32 / STEPS
    }

    pub fn stage(&self) -> &'static str {
        STAGES.into_iter().find(|&(_, end)| self.fraction() < end).map_or("done", |(name, _)| name)
    }

    /// `done` is the stage's own share.
    pub(super) fn report(&self, stage: Stage, done: f64) -> Result<(), Cause> {
        let (start, end) = (STAGES[..stage as usize].last().map_or(0.0, |before| before.1), STAGES[stage as usize].1);
        self.steps.fetch_max(((start + (end - start) * done.min(0.99) as f32) * STEPS).ceil() as u32, Relaxed);
        if self.is_stopped.load(Relaxed) { Err(Cause::Interrupted) } else { Ok(()) }
    }
}
