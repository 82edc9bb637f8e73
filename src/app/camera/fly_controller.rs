//! The fly controller: the moves that take time, which are free flight, smoothed zooming and gliding to a view.
//!
//! Smoothing is exponential, and is integrated in closed form. The result is therefore independent of the frame rate:
//! one long frame ends where many short ones would.

use std::ops::RangeInclusive;

use glam::DVec3;

use super::rig::{Rig, smoothstep};
use crate::math::{Fov, ProjectionKind};
use crate::world::{Framing, World};

/// The time constant of the smoothing. In this time, a change of velocity or a zoom is about two thirds done.
const SMOOTHING_SECONDS: f64 = 0.07;
/// The duration of a glide from one view to another.
const GLIDE_SECONDS: f64 = 0.4;
/// Smoothing stops once less than this remains, so that the window can stop drawing.
const SETTLED: f64 = 1e-3;

/// At the initial speed, flying the length of a model's diagonal takes this long.
const CROSSING_SECONDS: f64 = 5.0;
/// [`Pace::Fast`] multiplies the speed by this.
const FAST_MULTIPLIER: f64 = 4.0;
/// Close to a model, flight slows to no less than this fraction of its speed.
const MIN_SPEED_SCALE: f64 = 1.0 / 6.0;
/// The natural logarithm of the zoom factor for one notch of the mouse wheel.
pub const ZOOM_PER_NOTCH: f64 = 0.18;
/// The natural logarithm of the zoom factor for one second of flying forward in an orthographic view.
const ZOOM_PER_SECOND: f64 = 1.0;
/// The natural logarithm of the factor by which one notch of the wheel changes the speed.
const SPEED_PER_NOTCH: f64 = 0.22;
/// The sideways speed of orthographic flight, in image heights per second.
const HEIGHTS_PER_SECOND: f64 = 0.7;

/// The movement that the held keys ask for. The default is to stand still.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MoveInput {
    /// The amounts of right (x), up (y) and forward (z), each from −1 to 1.
    pub direction: DVec3,
    pub pace: Pace,
}

/// Whether the key for moving fast is held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pace {
    #[default]
    Normal,
    Fast,
}

/// Moves a [`Rig`] over time. Call [`advance`](Self::advance) once in each frame.
#[derive(Clone, Debug)]
pub struct FlyController {
    /// The full speed, in scene units per second.
    speed: f64,
    /// The diagonal of the scene's bounds.
    scene_size: f64,
    /// The smallest fraction of `speed` that is used. It is 1 for a scene that sets its own speed, as the town does.
    min_speed_scale: f64,
    /// The velocity to the right, up and forward, in multiples of the speed.
    velocity: DVec3,
    zoom: Option<PendingZoom>,
    glide: Option<Glide>,
}

/// The part of a zoom toward `point` that has not been applied yet.
#[derive(Clone, Copy, Debug)]
struct PendingZoom {
    point: DVec3,
    notches_left: f64,
}

/// An animated transition between two views.
#[derive(Clone, Copy, Debug)]
struct Glide {
    from: Rig,
    to: Rig,
    /// Runs from 0 to 1.
    progress: f64,
}

impl FlyController {
    /// Makes a controller at rest, with a speed that suits the size of the scene.
    pub fn new(world: &World) -> Self {
        let scene_size = 2.0 * Framing::of(world).bounds().half_size().length();
        let (speed, min_speed_scale) =
            world.scene().setting.map_or((scene_size / CROSSING_SECONDS, MIN_SPEED_SCALE), |it| (it.speed, 1.0));
        Self { speed, scene_size, min_speed_scale, velocity: DVec3::ZERO, zoom: None, glide: None }
    }

    /// Returns the speed in scene units per second. It is lower when the rig has zoomed in on a detail of a model.
    pub fn speed(&self, rig: &Rig) -> f64 {
        self.speed * (2.0 * rig.distance / self.scene_size).clamp(self.min_speed_scale, 1.0)
    }

    /// Raises the speed by `notches` of the mouse wheel, or lowers it if they are negative.
    pub fn change_speed(&mut self, notches: f64) {
        let limits = self.limits();
        self.speed = (self.speed * (notches * SPEED_PER_NOTCH).exp()).clamp(*limits.start(), *limits.end());
    }

    /// Starts a smoothed zoom toward a world point, or adds to the one in progress. It ends any glide.
    pub fn zoom_toward(&mut self, point: DVec3, notches: f64) {
        let notches_left = notches + self.zoom.map_or(0.0, |zoom| zoom.notches_left);
        self.zoom = Some(PendingZoom { point, notches_left });
        self.glide = None;
    }

    /// Starts an animated transition between two views, and ends all other movement.
    pub fn glide(&mut self, from: Rig, to: Rig) {
        self.stop();
        self.glide = Some(Glide { from, to, progress: 0.0 });
    }

    pub fn is_gliding(&self) -> bool {
        self.glide.is_some()
    }

    /// Ends a glide where it is, so that the user's own input can take over.
    pub fn stop_gliding(&mut self) {
        self.glide = None;
    }

    /// Ends all movement at once.
    pub fn stop(&mut self) {
        self.velocity = DVec3::ZERO;
        self.zoom = None;
        self.glide = None;
    }

    /// Returns whether [`advance`](Self::advance) would move the rig even with no key held.
    pub fn is_moving(&self) -> bool {
        self.velocity != DVec3::ZERO || self.zoom.is_some() || self.glide.is_some()
    }

    /// Moves `rig` through a frame that lasts `seconds`.
    pub fn advance(&mut self, rig: &mut Rig, move_input: MoveInput, seconds: f64) {
        // This fraction of any smoothed change is still left at the end of the frame.
        let decay = (-seconds / SMOOTHING_SECONDS).exp();
        self.advance_glide(rig, seconds);
        self.advance_flight(rig, move_input, seconds, decay);
        self.advance_zoom(rig, decay);
    }

    /// The velocity approaches the input's as `v(t) = target + (v₀ − target) · exp(−t / τ)`, where τ is
    /// `SMOOTHING_SECONDS`. `travel` is the integral of that over the frame.
    fn advance_flight(&mut self, rig: &mut Rig, move_input: MoveInput, seconds: f64, decay: f64) {
        let multiplier = if move_input.pace == Pace::Fast { FAST_MULTIPLIER } else { 1.0 };
        let target_velocity = move_input.direction.normalize_or_zero() * multiplier;
        let travel = target_velocity * seconds + (self.velocity - target_velocity) * SMOOTHING_SECONDS * (1.0 - decay);
        self.velocity = target_velocity + (self.velocity - target_velocity) * decay;
        if target_velocity == DVec3::ZERO && self.velocity.length() < SETTLED {
            self.velocity = DVec3::ZERO;
        }

        let view = rig.view;
        match rig.lens.kind {
            ProjectionKind::Perspective => {
                rig.translate(self.speed(rig) * (travel.x * view.right() + travel.y * rig.up + travel.z * view.gaze()));
            }
            ProjectionKind::Orthographic => {
                // Moving forward would not change an orthographic image, so forward zooms instead.
                let height_before = rig.lens.height;
                let shrink = ZOOM_PER_SECOND * travel.z;
                rig.zoom(view.eye(), (-shrink).exp(), self.limits());
                let mean_height = (height_before * rig.lens.height).sqrt();
                rig.translate(HEIGHTS_PER_SECOND * mean_height * (travel.x * view.right() + travel.y * view.up()));
            }
        }
    }

    fn advance_zoom(&mut self, rig: &mut Rig, decay: f64) {
        let Some(PendingZoom { point, notches_left }) = self.zoom else { return };
        let left = if (notches_left * decay).abs() < SETTLED { 0.0 } else { notches_left * decay };
        rig.zoom(point, (ZOOM_PER_NOTCH * (left - notches_left)).exp(), self.limits());
        self.zoom = (left != 0.0).then_some(PendingZoom { point, notches_left: left });
    }

    /// The target moves in a straight line while the eye swings round it. Sizes are interpolated geometrically, so that
    /// the zoom looks steady.
    fn advance_glide(&mut self, rig: &mut Rig, seconds: f64) {
        let Some(Glide { from, to, progress }) = self.glide else { return };
        let progress = (progress + seconds / GLIDE_SECONDS).min(1.0);
        let t = smoothstep(progress);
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

    /// Returns the range for distances and speeds. Beyond it, `f32` could not resolve the move or the scene.
    fn limits(&self) -> RangeInclusive<f64> {
        1e-6 * self.scene_size..=1e3 * self.scene_size
    }
}
