//! How much of a point cloud the window draws: little while the camera moves, and then as much as it can.

use std::time::{Duration, Instant};

use crate::math::Camera;
use crate::render::Gpu;
use crate::session::{Motion, Thinning};

/// A pause between two keys or two strokes of the mouse is shorter.
const REST: Duration = Duration::from_millis(350);

pub struct Detail {
    thinning: Thinning,
    camera: Option<Camera>,
    /// When the camera will have been still for long enough. `None` once it has.
    rests_at: Option<Instant>,
    /// Whether another frame would show more.
    can_improve: bool,
}

impl Detail {
    pub fn new(gpu: &Gpu) -> Self {
        Self { thinning: Thinning::new(gpu.is_software()), camera: None, rests_at: None, can_improve: false }
    }

    /// For a frame that is seen through `camera`.
    pub fn most_points(&mut self, camera: Camera) -> u64 {
        self.rests_at.take_if(|at| *at <= Instant::now());
        if self.camera.replace(camera) != Some(camera) {
            self.rests_at = Some(Instant::now() + REST);
        }
        self.thinning.most_points(self.motion())
    }

    /// The frame that was begun at `started` had `points` in view. With many, this waits for the GPU, to time it.
    pub fn learn(&mut self, gpu: &Gpu, points: u64, started: Instant) {
        let (motion, most) = (self.motion(), self.thinning.most_points(self.motion()));
        if self.thinning.may_thin(points) {
            gpu.wait();
            self.thinning.frame_took(motion, points, started.elapsed());
        }
        self.can_improve = points > most && (motion == Motion::Moving || self.thinning.most_points(motion) > most);
    }

    /// When to draw again with more.
    pub fn alarm(&self) -> Option<Instant> {
        self.can_improve.then(|| self.rests_at.unwrap_or_else(Instant::now))
    }

    fn motion(&self) -> Motion {
        if self.rests_at.is_some() { Motion::Moving } else { Motion::Still }
    }
}
