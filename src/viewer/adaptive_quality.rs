//! Adaptive quality. While the view changes, the window draws only as many points and effects as it has time for. Once
//! the view is still, it refines the picture to full quality.

use crate::app::camera::Rig;
use crate::app::session::Session;
use crate::app::{EffectBudget, Motion, PointBudget};
use crate::math::Viewport;
use crate::platform::clock::{Duration, Instant};
use crate::render::{Detail, Effects, Gpu, Sun};

/// The view counts as still after this long. It is longer than the pause between two key presses or mouse strokes.
const SETTLE_TIME: Duration = Duration::from_millis(350);

/// The values that the user can move or drag. Near and far are left out, because they also follow animated objects.
#[derive(Clone, Copy, PartialEq)]
struct ViewInputs {
    rig: Rig,
    observer: Option<(Rig, f64)>,
    viewport: Viewport,
    sun: Sun,
    exposure: f64,
}

pub struct AdaptiveQuality {
    point_budget: PointBudget,
    effect_budget: EffectBudget,
    inputs: Option<ViewInputs>,
    /// The inputs of the last frame that had every effect. Another frame with the same inputs reuses much of that one's
    /// work, so its time would understate the cost of the effects.
    last_full_quality: Option<ViewInputs>,
    /// The time at which the view will count as still, or `None` if it already does.
    settles_at: Option<Instant>,
    last_frame: Instant,
    /// Whether another frame would show more points or effects.
    can_improve: bool,
}

impl AdaptiveQuality {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            point_budget: PointBudget::new(gpu.is_software()),
            effect_budget: EffectBudget::new(gpu.is_software()),
            inputs: None,
            last_full_quality: None,
            settles_at: None,
            last_frame: Instant::now(),
            can_improve: false,
        }
    }

    /// Chooses the level of detail for the session's latest frame.
    pub fn detail(&mut self, session: &Session) -> Detail {
        let now = Instant::now();
        let inputs = ViewInputs::of(session);
        self.settles_at.take_if(|at| *at <= now);
        if self.inputs.replace(inputs) != Some(inputs) {
            self.settles_at = Some(now + SETTLE_TIME);
        }
        // The time step is clamped below, so that idle time does not count toward fading an effect in.
        let since_last = now - std::mem::replace(&mut self.last_frame, now);
        let (effects, ambient_occlusion) = self.effect_budget.advance(self.motion(), since_last.min(SETTLE_TIME / 3));
        let most_points = Some(self.point_budget.most_points(self.motion()));
        if session.state.settings.has_effects() {
            Detail { most_points, effects, ambient_occlusion, ..Detail::LIVE }
        } else {
            Detail { most_points, ..Detail::LIVE }
        }
    }

    /// Updates the budgets from a frame that began at `started`, was drawn with `detail` and had `points` in view.
    ///
    /// This may wait for the GPU in order to time the frame.
    pub fn record_frame(&mut self, gpu: &Gpu, session: &Session, detail: Detail, points: u64, started: Instant) {
        let motion = self.motion();
        let most = self.point_budget.most_points(motion);
        let time = || {
            gpu.wait();
            started.elapsed()
        };
        if self.point_budget.may_thin(points) {
            self.point_budget.frame_took(motion, points, time());
        }
        let has_all_effects = session.state.settings.has_effects() && detail.effects == Effects::All;
        if has_all_effects && std::mem::replace(&mut self.last_full_quality, self.inputs) != self.inputs {
            self.effect_budget.learn(time);
        }
        let has_more_points =
            points > most && (motion == Motion::Moving || self.point_budget.most_points(motion) > most);
        self.can_improve = has_more_points || session.state.settings.has_effects() && !self.effect_budget.is_restored();
    }

    /// Returns when to draw a more detailed frame, if there is detail left to add.
    pub fn refine_at(&self) -> Option<Instant> {
        self.can_improve.then(|| self.settles_at.unwrap_or_else(Instant::now))
    }

    fn motion(&self) -> Motion {
        if self.settles_at.is_some() { Motion::Moving } else { Motion::Still }
    }
}

impl ViewInputs {
    fn of(session: &Session) -> Self {
        let observer = session.state.freeze.map(|freeze| (freeze.observer, freeze.position()));
        let settings = &session.state.settings;
        Self {
            rig: session.state.rig,
            observer,
            viewport: session.viewport(),
            sun: settings.sun,
            exposure: settings.exposure,
        }
    }
}
