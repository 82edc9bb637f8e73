//! Whether the dearest effects are drawn while the camera moves. They always are at rest.

use std::time::Duration;

use super::point_budget::Motion;
use crate::render::Effects;

/// A frame with every effect is too slow to fly by above the one, and fast enough again below the other.
const SLOW: Duration = Duration::from_millis(40);
const FAST: Duration = Duration::from_millis(20);
/// Timing a frame stalls the GPU, so where all is well only one in this many is timed.
const FRAMES_BETWEEN_TIMINGS: u8 = 30;
/// Ambient occlusion comes and goes over this long, and over no fewer than so many frames.
const FADE: Duration = Duration::from_millis(300);
const FEWEST_FADE_FRAMES: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    KeepsUp {
        untimed_frames: u8,
    },
    /// One frame was slow, as one that compiles a pipeline is anywhere.
    InDoubt,
    Lags,
}

#[derive(Clone, Copy, Debug)]
pub struct EffectBudget {
    verdict: Verdict,
    ambient_occlusion: f32,
}

impl EffectBudget {
    pub fn new(is_software: bool) -> Self {
        match is_software {
            true => Self { verdict: Verdict::Lags, ambient_occlusion: 0.0 },
            false => Self { verdict: Verdict::KeepsUp { untimed_frames: 0 }, ambient_occlusion: 1.0 },
        }
    }

    /// For the next frame, `elapsed` after the last: its effects, and the strength of its ambient occlusion.
    pub fn advance(&mut self, motion: Motion, elapsed: Duration) -> (Effects, f32) {
        let effects =
            if (self.verdict, motion) == (Verdict::Lags, Motion::Moving) { Effects::Shed } else { Effects::All };
        let step = elapsed.div_duration_f32(FADE).min(1.01 / FEWEST_FADE_FRAMES);
        self.ambient_occlusion += if effects == Effects::All { step } else { -step };
        self.ambient_occlusion = self.ambient_occlusion.clamp(0.0, 1.0);
        (effects, self.ambient_occlusion)
    }

    pub fn is_restored(&self) -> bool {
        self.ambient_occlusion == 1.0
    }

    /// A frame has drawn every effect for a new view. `time` waits for it, and is called only if that is worth it.
    pub fn learn(&mut self, time: impl FnOnce() -> Duration) {
        self.verdict = match self.verdict {
            Verdict::KeepsUp { untimed_frames: left @ 1.. } => Verdict::KeepsUp { untimed_frames: left - 1 },
            verdict => match (verdict, time()) {
                (Verdict::Lags, time) if time > FAST => Verdict::Lags,
                (Verdict::InDoubt, time) if time > SLOW => Verdict::Lags,
                (_, time) if time > SLOW => Verdict::InDoubt,
                _ => Verdict::KeepsUp { untimed_frames: FRAMES_BETWEEN_TIMINGS },
            },
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The effects of each frame of a flight, in which frames with all of them take so many milliseconds.
    fn fly(effect_budget: &mut EffectBudget, motion: Motion, milliseconds: &[u64]) -> Vec<(Effects, f32)> {
        let frame = |&milliseconds: &u64| {
            let (effects, strength) = effect_budget.advance(motion, Duration::from_millis(milliseconds));
            if effects == Effects::All {
                effect_budget.learn(|| Duration::from_millis(milliseconds));
            }
            (effects, strength)
        };
        milliseconds.iter().map(frame).collect()
    }

    #[test]
    fn a_device_that_keeps_up_sheds_nothing_for_one_slow_frame() {
        let frames = fly(&mut EffectBudget::new(false), Motion::Moving, &[900, 8, 8, 8]);
        assert_eq!(frames, [(Effects::All, 1.0); 4]);
    }

    #[test]
    fn a_slow_one_sheds_in_motion_and_restores_at_rest_by_degrees() {
        let effect_budget = &mut EffectBudget::new(false);
        let moving = fly(effect_budget, Motion::Moving, &[200; 6]);
        assert_eq!([moving[1], moving[5]], [(Effects::All, 1.0), (Effects::Shed, 0.0)]);
        let resting = fly(effect_budget, Motion::Still, &[200; 3]);
        assert!(effect_budget.is_restored() && resting.iter().all(|&(effects, _)| effects == Effects::All));
        assert!([moving, resting].concat().array_windows().all(|[one, next]| (one.1 - next.1).abs() < 0.35));

        fly(effect_budget, Motion::Still, &[5]);
        assert_eq!(fly(effect_budget, Motion::Moving, &[5]), [(Effects::All, 1.0)]);
    }
}
