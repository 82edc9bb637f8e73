//! The moves that take time: flying, easing a zoom, and gliding to a view.
//!
//! Each is integrated in closed form, so one long frame ends where many short ones would.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::rig::{Rig, ease};
use crate::math::{Fov, ProjectionKind};
use crate::world::World;

/// Seconds in which a change of speed, or a turn of the wheel, is about two thirds done.
const RESPONSE: f64 = 0.07;
const GLIDE_SECONDS: f64 = 0.4;
/// What is left of an easing when it is called finished.
const SETTLED: f64 = 1e-3;

/// Seconds to fly the length of a model's diagonal.
const CROSSING_SECONDS: f64 = 5.0;
const FAST: f64 = 4.0;
const SLOWEST: f64 = 1.0 / 6.0;
/// The natural logarithms of the zoom for one notch of the wheel and for one second of orthographic "forward", and of
/// the change of speed for one notch.
pub const ZOOM_PER_NOTCH: f64 = 0.18;
const ZOOM_PER_SECOND: f64 = 1.0;
const SPEED_PER_NOTCH: f64 = 0.22;
/// Orthographic flight goes by the picture, in window heights a second.
const HEIGHTS_PER_SECOND: f64 = 0.7;

/// What the held keys ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MoveInput {
    /// Right, up and forward, each from −1 to 1.
    pub direction: DVec3,
    pub pace: Pace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pace {
    #[default]
    Normal,
    Fast,
}

#[derive(Clone, Debug)]
pub struct FlyController {
    /// Units a second.
    speed: f64,
    scene_size: f64,
    /// The least share of that speed. A place, which knows its own, is never flown more slowly.
    slowest: f64,
    /// Right, up and forward, in multiples of the speed.
    velocity: DVec3,
    zoom: Option<Zoom>,
    glide: Option<Glide>,
}

#[derive(Clone, Copy, Debug)]
struct Zoom {
    point: DVec3,
    notches_left: f64,
}

#[derive(Clone, Copy, Debug)]
struct Glide {
    from: Rig,
    to: Rig,
    progress: f64,
}

impl FlyController {
    pub fn new(world: &World) -> Self {
        let scene_size = 2.0 * world.bounds().half_size().length();
        let (speed, slowest) =
            world.scene().setting.map_or((scene_size / CROSSING_SECONDS, SLOWEST), |it| (it.speed, 1.0));
        Self { speed, scene_size, slowest, velocity: DVec3::ZERO, zoom: None, glide: None }
    }

    /// Units a second. Having zoomed in on a detail of a model, one flies more slowly.
    pub fn speed(&self, rig: &Rig) -> f64 {
        self.speed * (2.0 * rig.distance / self.scene_size).clamp(self.slowest, 1.0)
    }

    pub fn change_speed(&mut self, notches: f64) {
        let limits = self.limits();
        self.speed = (self.speed * (notches * SPEED_PER_NOTCH).exp()).clamp(*limits.start(), *limits.end());
    }

    pub fn zoom_toward(&mut self, point: DVec3, notches: f64) {
        let notches_left = notches + self.zoom.map_or(0.0, |zoom| zoom.notches_left);
        (self.zoom, self.glide) = (Some(Zoom { point, notches_left }), None);
    }

    pub fn glide(&mut self, from: Rig, to: Rig) {
        self.stop();
        self.glide = Some(Glide { from, to, progress: 0.0 });
    }

    pub fn is_gliding(&self) -> bool {
        self.glide.is_some()
    }

    /// Hands the rig back to whoever has taken hold of it.
    pub fn stop_gliding(&mut self) {
        self.glide = None;
    }

    pub fn stop(&mut self) {
        (self.velocity, self.zoom, self.glide) = (DVec3::ZERO, None, None);
    }

    /// Whether [`advance`](Self::advance) would move the rig with no thrust.
    pub fn is_moving(&self) -> bool {
        self.velocity != DVec3::ZERO || self.zoom.is_some() || self.glide.is_some()
    }

    pub fn advance(&mut self, rig: &mut Rig, move_input: MoveInput, seconds: f64) {
        let lag = (-seconds / RESPONSE).exp();
        self.advance_glide(rig, seconds);
        self.advance_flight(rig, move_input, seconds, lag);
        self.advance_zoom(rig, lag);
    }

    /// The velocity relaxes toward the thrust; `travel` is its integral over the frame.
    fn advance_flight(&mut self, rig: &mut Rig, move_input: MoveInput, seconds: f64, lag: f64) {
        let wanted = move_input.direction.normalize_or_zero() * if move_input.pace == Pace::Fast { FAST } else { 1.0 };
        let travel = wanted * seconds + (self.velocity - wanted) * RESPONSE * (1.0 - lag);
        self.velocity = wanted + (self.velocity - wanted) * lag;
        if wanted == DVec3::ZERO && self.velocity.length() < SETTLED {
            self.velocity = DVec3::ZERO;
        }

        let view = rig.view;
        match rig.lens.kind {
            ProjectionKind::Perspective => {
                rig.translate(self.speed(rig) * (travel.x * view.right() + travel.y * rig.up + travel.z * view.gaze()));
            }
            ProjectionKind::Orthographic => {
                let (before, shrink) = (rig.lens.height, ZOOM_PER_SECOND * travel.z);
                rig.zoom(view.eye(), (-shrink).exp(), self.limits());
                let mean_height = (before * rig.lens.height).sqrt();
                rig.translate(HEIGHTS_PER_SECOND * mean_height * (travel.x * view.right() + travel.y * view.up()));
            }
        }
    }

    fn advance_zoom(&mut self, rig: &mut Rig, lag: f64) {
        let Some(Zoom { point, notches_left }) = self.zoom else { return };
        let left = if (notches_left * lag).abs() < SETTLED { 0.0 } else { notches_left * lag };
        rig.zoom(point, (ZOOM_PER_NOTCH * (left - notches_left)).exp(), self.limits());
        self.zoom = (left != 0.0).then_some(Zoom { point, notches_left: left });
    }

    /// The target travels straight while the eye swings round it.
    fn advance_glide(&mut self, rig: &mut Rig, seconds: f64) {
        let Some(Glide { from, to, progress }) = self.glide else { return };
        let progress = (progress + seconds / GLIDE_SECONDS).min(1.0);
        let t = ease(progress);
        let geometric = |from: f64, to: f64| from * (to / from).powf(t);
        let rotation = from.view.rotation().slerp(to.view.rotation(), t);
        rig.distance = geometric(from.distance, to.distance);
        rig.lens.height = geometric(from.lens.height, to.lens.height);
        if let (Fov::Vertical(from), Fov::Vertical(to)) = (from.lens.fov, to.lens.fov)
            && from != to
        {
            rig.lens.fov = Fov::Vertical(to + (from - to) * (1.0 - t));
        }
        rig.place(from.target().lerp(to.target(), t) + rotation * DVec3::Z * rig.distance, rotation);
        self.glide = (progress < 1.0).then_some(Glide { from, to, progress });
    }

    /// The sizes that `f32` can still tell from nothing, and from everything.
    fn limits(&self) -> RangeInclusive<f64> {
        1e-6 * self.scene_size..=1e3 * self.scene_size
    }
}
