//! How much the window draws: what it has time for while the view changes, and then as much as it can.

use std::time::{Duration, Instant};

use crate::app::camera::Rig;
use crate::app::session::Session;
use crate::app::{EffectBudget, Motion, PointBudget};
use crate::math::Viewport;
use crate::render::{Detail, Effects, Gpu, Sun};

/// A pause between two keys or two strokes of the mouse is shorter.
const REST: Duration = Duration::from_millis(350);

/// What a person can move or drag. Near and far are left out, as they follow the things that move.
#[derive(Clone, Copy, PartialEq)]
struct Handles {
    rig: Rig,
    observer: Option<(Rig, f64)>,
    viewport: Viewport,
    sun: Sun,
    exposure: f64,
}

pub struct AdaptiveQuality {
    point_budget: PointBudget,
    effect_budget: EffectBudget,
    handles: Option<Handles>,
    /// Those of the last frame that had every effect. A second such frame keeps much of the first, and says little.
    last_in_full: Option<Handles>,
    /// When the view will have been still for long enough. `None` once it has.
    rests_at: Option<Instant>,
    last_frame: Instant,
    /// Whether another frame would show more.
    can_improve: bool,
}

impl AdaptiveQuality {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            point_budget: PointBudget::new(gpu.is_software()),
            effect_budget: EffectBudget::new(gpu.is_software()),
            handles: None,
            last_in_full: None,
            rests_at: None,
            last_frame: Instant::now(),
            can_improve: false,
        }
    }

    /// For the session's latest frame.
    pub fn detail(&mut self, session: &Session) -> Detail {
        let (now, handles) = (Instant::now(), Handles::of(session));
        self.rests_at.take_if(|at| *at <= now);
        if self.handles.replace(handles) != Some(handles) {
            self.rests_at = Some(now + REST);
        }
        // A rest is no part of a fade.
        let since_last = now - std::mem::replace(&mut self.last_frame, now);
        let (effects, ambient_occlusion) = self.effect_budget.advance(self.motion(), since_last.min(REST / 3));
        let most_points = Some(self.point_budget.most_points(self.motion()));
        if session.state.settings.has_effects() {
            Detail { most_points, effects, ambient_occlusion, ..Detail::LIVE }
        } else {
            Detail { most_points, ..Detail::LIVE }
        }
    }

    /// The frame that was begun at `started` had `detail`, and `points` in view. This may wait for the GPU, to time it.
    pub fn learn(&mut self, gpu: &Gpu, session: &Session, detail: Detail, points: u64, started: Instant) {
        let (motion, most) = (self.motion(), self.point_budget.most_points(self.motion()));
        let time = || {
            gpu.wait();
            started.elapsed()
        };
        if self.point_budget.may_thin(points) {
            self.point_budget.frame_took(motion, points, time());
        }
        let has_all_effects = session.state.settings.has_effects() && detail.effects == Effects::All;
        if has_all_effects && std::mem::replace(&mut self.last_in_full, self.handles) != self.handles {
            self.effect_budget.learn(time);
        }
        let has_more_points =
            points > most && (motion == Motion::Moving || self.point_budget.most_points(motion) > most);
        self.can_improve = has_more_points || session.state.settings.has_effects() && !self.effect_budget.is_restored();
    }

    /// When to draw again with more.
    pub fn alarm(&self) -> Option<Instant> {
        self.can_improve.then(|| self.rests_at.unwrap_or_else(Instant::now))
    }

    fn motion(&self) -> Motion {
        if self.rests_at.is_some() { Motion::Moving } else { Motion::Still }
    }
}

impl Handles {
    fn of(session: &Session) -> Self {
        let observer = session.state.freeze.map(|freeze| (freeze.observer, freeze.position()));
        let (sun, exposure) = (session.state.settings.sun, session.state.settings.exposure);
        Self { rig: session.state.rig, observer, viewport: session.viewport(), sun, exposure }
    }
}
