//! How many points of a cloud to draw, so that it can be flown through however large it is.

use std::time::Duration;

/// The time that a frame may take: in motion, and at rest, where the next key must still be heard.
const IN_MOTION: Duration = Duration::from_millis(40);
const AT_REST: Duration = Duration::from_millis(1000);
const FRAMES_IN_A_REST: u64 = (AT_REST.as_millis() / IN_MOTION.as_millis()) as u64;
/// Fewer than this no longer show a shape.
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

    /// Whether a frame of so many is worth timing.
    pub fn may_thin(&self, points: u64) -> bool {
        points > FEWEST.max(self.moving / 4)
    }

    pub fn most_points(&self, motion: Motion) -> u64 {
        if motion == Motion::Moving { self.moving } else { self.still }
    }

    /// `points` were in view. Small changes are passed over, so that the cloud does not shimmer.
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
}
