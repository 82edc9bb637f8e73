//! Adaptive quality: what a frame gives up while the camera moves, so that any scene can be flown through.
//!
//! [`PointBudget`] thins point clouds, and [`EffectBudget`] drops the costliest effects. Both learn from frame times.

use std::time::Duration;

use crate::render::Effects;

/// The time that a frame may take in motion, and at rest, where the next key press must still be answered.
const IN_MOTION: Duration = Duration::from_millis(40);
const AT_REST: Duration = Duration::from_millis(1000);
const FRAMES_IN_A_REST: u64 = (AT_REST.as_millis() / IN_MOTION.as_millis()) as u64;
/// A cloud is never thinned below this many points, because fewer no longer show a shape.
const FEWEST: u64 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Moving,
    Still,
}

/// Learns from each frame how many points the device draws in the time allowed.
#[derive(Clone, Copy, Debug)]
pub struct PointBudget {
    moving: u64,
    still: u64,
}

impl PointBudget {
    pub fn new(is_software: bool) -> Self {
        let moving = if is_software { FEWEST } else { 2_000_000 };
        Self { moving, still: moving * FRAMES_IN_A_REST }
    }

    /// Whether a frame of so many points is worth timing.
    pub fn may_thin(&self, points: u64) -> bool {
        points > FEWEST.max(self.moving / 4)
    }

    pub fn most_points(&self, motion: Motion) -> u64 {
        if motion == Motion::Moving { self.moving } else { self.still }
    }

    /// Learns from a frame that had `points` in view. Small changes are ignored, so that the cloud does not shimmer.
    pub fn frame_took(&mut self, motion: Motion, points: u64, time: Duration) {
        let (most, allowed) =
            if motion == Motion::Moving { (&mut self.moving, IN_MOTION) } else { (&mut self.still, AT_REST) };
        let room = allowed.div_duration_f64(time);
        if room < 0.75 && points > FEWEST || room > 1.5 && points > *most {
            *most = ((points.min(*most) as f64 * room.clamp(0.5, 2.0)) as u64).max(FEWEST);
        }
        if motion == Motion::Moving && room < 0.75 {
            self.still = self.still.min(self.moving * FRAMES_IN_A_REST);
        }
    }
}

/// Effects are dropped when a frame with all of them takes longer than `SLOW`, and return when it beats `FAST`.
const SLOW: Duration = Duration::from_millis(40);
const FAST: Duration = Duration::from_millis(20);
/// Timing a frame stalls the GPU, so where all is well only one in this many is timed.
const FRAMES_BETWEEN_TIMINGS: u8 = 30;
/// Ambient occlusion fades in and out over this time, and over no fewer than so many frames.
const FADE: Duration = Duration::from_millis(300);
const FEWEST_FADE_FRAMES: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    KeepsUp {
        untimed_frames: u8,
    },
    /// One frame was slow. That proves little, because a frame that compiles a pipeline is slow on any device.
    InDoubt,
    Lags,
}

/// Decides whether the costliest effects are drawn while the camera moves. At rest they always are.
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

    /// Returns the effects of the next frame, which comes `elapsed` after the last, and its ambient occlusion's strength.
    pub fn advance(&mut self, motion: Motion, elapsed: Duration) -> (Effects, f32) {
        let effects =
            if (self.verdict, motion) == (Verdict::Lags, Motion::Moving) { Effects::Reduced } else { Effects::All };
        let step = elapsed.div_duration_f32(FADE).min(1.01 / FEWEST_FADE_FRAMES);
        self.ambient_occlusion += if effects == Effects::All { step } else { -step };
        self.ambient_occlusion = self.ambient_occlusion.clamp(0.0, 1.0);
        (effects, self.ambient_occlusion)
    }

    pub fn is_restored(&self) -> bool {
        self.ambient_occlusion == 1.0
    }

    /// Learns from a frame that drew every effect for a new view. `time` waits for the GPU, so it is seldom called.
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

    /// After some frames on a device that takes `nanoseconds` for a point.
    fn settled(motion: Motion, points: u64, nanoseconds: u64) -> u64 {
        let mut point_budget = PointBudget::new(false);
        for _ in 0..12 {
            let drawn = point_budget.most_points(motion).min(points);
            point_budget.frame_took(motion, points, Duration::from_nanos(drawn * nanoseconds));
        }
        point_budget.most_points(motion).min(points)
    }

    #[test]
    fn a_fast_device_draws_every_point_and_a_slow_one_what_it_has_time_for() {
        assert_eq!(settled(Motion::Moving, 10_000_000, 1), 10_000_000);
        assert!((130_000..270_000).contains(&settled(Motion::Moving, 10_000_000, 200)));
        assert_eq!(settled(Motion::Still, 4_000_000, 200), 4_000_000);
        assert_eq!(settled(Motion::Moving, 10_000_000, 100_000), FEWEST);
    }

    #[test]
    fn a_device_that_is_slow_in_motion_is_not_given_too_much_at_rest() {
        let mut point_budget = PointBudget::new(false);
        point_budget.frame_took(Motion::Moving, 100_000_000, IN_MOTION * 2);
        assert_eq!(point_budget.most_points(Motion::Still), 25_000_000);
    }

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
        assert_eq!([moving[1], moving[5]], [(Effects::All, 1.0), (Effects::Reduced, 0.0)]);
        let resting = fly(effect_budget, Motion::Still, &[200; 3]);
        assert!(effect_budget.is_restored() && resting.iter().all(|&(effects, _)| effects == Effects::All));
        assert!([moving, resting].concat().array_windows().all(|[one, next]| (one.1 - next.1).abs() < 0.35));

        fly(effect_budget, Motion::Still, &[5]);
        assert_eq!(fly(effect_budget, Motion::Moving, &[5]), [(Effects::All, 1.0)]);
    }
}
