//! Moving the session's camera: by gestures, to standard views, on foot, and out of a frozen frustum.
//!
//! Positions are in the picture's own pixels, so the display's scale plays no part.

use glam::{DVec2, DVec3};

use super::freeze::Freeze;
use super::requests::{Refusal, WindowRequest};
use super::state::{Navigation, Tool, next_in};
use super::visit::Session;
use crate::app::camera::{EYE_HEIGHT, LensSettings, MoveInput, ResolvedCamera, Rig, Space, Walker, ZOOM_PER_NOTCH};
use crate::math::{CameraError, ProjectionKind, View};
use crate::scene::Topology;
use crate::world::{Framing, RayCaster, RayQuery, Timeline};

/// The sine of the steepest gaze that is levelled on the way to orthographic.
const MOST_LEVELLED: f64 = 0.35;

/// Flying, and gestures of the mouse and of fingers.
impl Session {
    pub(super) fn advance_navigation(&mut self, input: MoveInput, seconds: f64) {
        if input.direction != DVec3::ZERO {
            self.take_over();
        }
        let flying = if self.is_walking() { MoveInput::default() } else { input };
        let steered = self.state.freeze.as_mut().map_or(&mut self.state.rig, |freeze| &mut freeze.observer);
        self.fly_controller.advance(steered, flying, seconds);
        if self.is_walking() {
            self.walk(input, seconds);
        }
    }

    /// The rig that the keys and the mouse move: the observer's while the camera is frozen, and otherwise the camera's.
    fn steered_rig(&mut self) -> &mut Rig {
        self.take_over();
        self.state.freeze.as_mut().map_or(&mut self.state.rig, |freeze| &mut freeze.observer)
    }

    /// The point that a drag or the wheel takes hold of: on a surface, or in the air as far away as the target.
    pub fn point_under(&self, pixel: DVec2) -> DVec3 {
        let camera = self.frame.viewing_camera();
        self.surface_under(pixel).unwrap_or_else(|| camera.ray(pixel).at(camera.view.distance_to(self.target())))
    }

    /// The point to orbit: on the surface at `pixel`, or failing that the target.
    pub fn pivot_under(&self, pixel: DVec2) -> DVec3 {
        self.surface_under(pixel).unwrap_or_else(|| self.target())
    }

    pub fn look(&mut self, angles: DVec2) {
        self.fly_controller.stop_gliding();
        self.steered_rig().look(angles);
    }

    /// On foot, this gesture looks around instead, and panning and zooming do nothing.
    pub fn orbit(&mut self, pivot: DVec3, angles: DVec2) {
        if self.is_walking() {
            return self.look(angles / 2.0);
        }
        self.fly_controller.stop_gliding();
        self.steered_rig().orbit(pivot, angles);
    }

    pub fn pan(&mut self, held: DVec3, pixels: DVec2) {
        if !self.is_walking() {
            self.fly_controller.stop_gliding();
            let viewport = self.viewport();
            self.steered_rig().pan(held, pixels, viewport);
        }
    }

    pub fn zoom(&mut self, pixel: DVec2, notches: f64) {
        self.zoom_toward(self.point_under(pixel), notches);
    }

    /// Makes what is at `held` look `ratio` times as large. Fingers that meet give no ratio, and change nothing.
    pub fn magnify(&mut self, held: DVec3, ratio: f64) {
        self.zoom_toward(held, ratio.ln() / ZOOM_PER_NOTCH);
    }

    fn zoom_toward(&mut self, held: DVec3, notches: f64) {
        if notches.is_finite() && !self.is_walking() {
            self.take_over();
            self.fly_controller.zoom_toward(held, notches);
        }
    }

    /// Returns the new flying speed, in units a second.
    pub fn change_speed(&mut self, notches: f64) -> f64 {
        self.fly_controller.change_speed(notches);
        self.fly_controller.speed(&self.frame.viewing().rig)
    }

    fn target(&self) -> DVec3 {
        let rig = self.frame.viewing().rig;
        if self.shows_world_in_place() { rig.with_useful_target(&self.world, self.viewport()) } else { rig }.target()
    }

    fn surface_under(&self, pixel: DVec2) -> Option<DVec3> {
        if !self.shows_world_in_place() {
            return None;
        }
        RayCaster::new(&self.world)
            .intersect(&RayQuery::through(self.frame.viewing_camera(), pixel))
            .map(|hit| hit.point)
    }

    /// This is false once the slider has carried the scene into a later space, where a ray cast would miss it.
    pub(super) fn shows_world_in_place(&self) -> bool {
        self.state.freeze.is_none_or(|freeze| freeze.position() == 0.0)
    }
}

/// Going to another view of the scene.
impl Session {
    /// Frames the whole scene. The gaze stays as it is, unless every face is turned away from it.
    pub fn frame_all(&mut self) {
        self.world.invalidate_framing();
        let (from, aspect) = (*self.steered_rig(), self.viewport().aspect());
        let [ahead, behind] = Framing::of(&self.world).projected_areas([from.view.gaze(), -from.view.gaze()]);
        let turned = (ahead == 0.0 && behind > 0.0).then(|| Rig::framing(&self.world, from.up, from.lens, aspect).ok());
        self.glide_to(turned.flatten().unwrap_or_else(|| from.framed(&self.world, aspect)));
    }

    pub fn frame_pick(&mut self) {
        if let Some(objects) = self.selection.node.map(|picked| picked.objects()).filter(|it| !it.is_empty()) {
            let from = *self.steered_rig();
            self.glide_to(from.approaching(&self.world, objects, self.viewport(), self.uncovered_width));
        }
    }

    /// Turns to look along `gaze`, with the same target and the same zoom.
    pub fn look_along(&mut self, gaze: DVec3) {
        let goal = self.steered_rig().turned_to(gaze);
        self.glide_to(goal);
    }

    /// Makes `up` the scene's up axis, and frames all of it with the sun above.
    pub fn set_up(&mut self, up: DVec3) {
        if let Ok(goal) = Rig::framing(&self.world, up, self.state.rig.lens, self.viewport().aspect()) {
            self.start_afresh(goal);
        }
    }

    /// Tries the next of the six axes. Those that files usually have come first.
    pub fn next_up(&mut self) {
        let axes = [DVec3::Y, DVec3::Z, DVec3::NEG_Y, DVec3::NEG_Z, DVec3::X, DVec3::NEG_X];
        self.set_up(next_in(&axes, self.state.rig.up));
    }

    /// Returns to the first view, with its lens, its up axis and its sun.
    pub fn return_to_start(&mut self) {
        self.start_afresh(self.state.start);
    }

    fn start_afresh(&mut self, goal: Rig) {
        self.state.freeze = None;
        self.state.default_sun = goal.over_shoulder();
        self.state.rig.lens.clip = goal.lens.clip;
        self.stop_following();
        self.restore(goal);
    }

    /// Takes the lens and the up axis of `goal` at once, and glides to its place. A frozen camera jumps there.
    pub(super) fn restore(&mut self, mut goal: Rig) {
        let state = &mut self.state;
        goal.lens.clip = state.rig.lens.clip;
        state.navigation.stop_walking();
        if state.freeze.is_some() {
            state.rig = goal;
        } else {
            state.rig = Rig { view: state.rig.view, distance: state.rig.distance, ..goal };
            self.fly_controller.glide(state.rig, goal);
        }
    }

    /// A fixed near or far plane that would cut away the new target goes back to being fitted.
    fn glide_to(&mut self, goal: Rig) {
        if self.state.freeze.is_none() {
            self.state.navigation.stop_walking();
        }
        let lens = &mut self.steered_rig().lens;
        lens.near.take_if(|near| *near >= goal.distance);
        lens.far.take_if(|far| *far <= goal.distance);
        let from = *self.steered_rig();
        self.fly_controller.glide(from, goal);
    }

    /// Freezing steps back to where the frustum is seen well. Thawing returns to the frozen camera.
    pub fn toggle_freeze(&mut self) {
        self.fly_controller.stop();
        if self.state.freeze.take().is_some() {
            return;
        }
        self.tool = Tool::Pick;
        let rig = self.state.rig;
        let Ok(mut focused) = rig.resolve_cropped(&self.world, self.viewport()) else { return };
        focused.rig.focus(&self.world, self.viewport());
        let path = self.followed_camera().and_then(|camera| Timeline::of(&self.world).path_of(camera));
        let Ok(freeze) = Freeze::from_best_viewpoint(&focused, &self.world, path) else { return };
        let lens = LensSettings { fov: rig.lens.fov, ..freeze.observer.lens };
        let departure = Rig { view: rig.view, distance: focused.rig.distance, lens, ..freeze.observer };
        self.fly_controller.glide(departure, freeze.observer);
        self.state.freeze = Some(freeze);
    }

    /// Carries the scene into `space`, after freezing the camera if it is not frozen yet.
    pub fn slide_to(&mut self, space: Space) {
        if self.state.freeze.is_none() {
            self.toggle_freeze();
        }
        if let Some(freeze) = &mut self.state.freeze {
            freeze.slide_to(space);
        }
    }

    /// Carries a frozen camera's scene so many spaces on, or back.
    pub fn slide_by(&mut self, spaces: i8) {
        if let Some(freeze) = &mut self.state.freeze {
            freeze.slide_by(spaces);
        }
    }
}

/// Changing the lens.
impl Session {
    /// An impossible lens is refused, and [`lens_error`](Self::lens_error) says why.
    pub fn set_lens(&mut self, lens: LensSettings) {
        let old = self.state.rig.lens;
        let mut behind_eye = None;
        for (new, old) in [(lens.near, old.near), (lens.far, old.far)] {
            if new != old && lens.kind == ProjectionKind::Perspective {
                behind_eye = behind_eye.or(new.filter(|&distance| distance <= 0.0));
            }
        }
        let rig = Rig { lens, ..self.state.rig };
        self.lens_error =
            behind_eye.map(CameraError::NearNotPositive).or_else(|| rig.camera(&self.world, self.viewport()).err());
        if self.lens_error.is_none() {
            self.state.rig = rig;
        }
    }

    pub fn toggle_projection(&mut self) {
        let (before, was_gliding, viewport) = (self.state.rig, self.fly_controller.is_gliding(), self.viewport());
        if self.state.freeze.is_none() {
            self.fly_controller.stop();
        }
        let is_free = self.state.freeze.is_none() && self.state.navigation.followed().is_none();
        let is_still_at = |rig: &Rig| {
            let tolerance = 1e-9 * rig.distance;
            let is_in_place = rig.view.view_from_world().abs_diff_eq(before.view.view_from_world(), tolerance);
            rig.lens == before.lens && (was_gliding || is_in_place)
        };
        // A gaze that was levelled on the way to orthographic is raised again on the way back.
        if let Some([raised, level]) = self.levelled.take()
            && is_free
            && is_still_at(&level)
        {
            self.state.rig.lens.kind = ProjectionKind::Perspective;
            return self.fly_controller.glide(self.state.rig, Rig { lens: self.state.rig.lens, ..raised });
        }
        self.state.rig.toggle_projection(&self.world, viewport);
        if let Navigation::Follow { view, .. } = &mut self.state.navigation {
            *view = self.state.rig.view;
        }
        if is_free && let Some(level) = self.level_for_orthographic() {
            self.levelled = Some([self.state.rig, level]);
            self.fly_controller.glide(self.state.rig, level);
        }
    }

    /// Parallel sight lines that rise would show the floor's underside in place of what stands on it. So a gaze that is
    /// a little above level is levelled.
    fn level_for_orthographic(&self) -> Option<Rig> {
        let mut level = self.state.rig;
        let Rig { view, up, lens, .. } = level;
        let rise = view.gaze().dot(up);
        let rises = lens.kind == ProjectionKind::Orthographic && (1e-6..MOST_LEVELLED).contains(&rise);
        if !rises || self.eye_above_floor()? >= lens.height / 2.0 {
            return None;
        }
        let pivot = if self.state.navigation.walker().is_some() { view.eye() } else { level.target() };
        level.orbit(pivot, DVec2::Y * rise.asin());
        Some(level)
    }

    /// Whether the lower part of an orthographic picture shows what is under the floor.
    pub fn sees_under_floor(&self) -> bool {
        let ResolvedCamera { rig, camera } = &self.frame.resolved;
        if camera.projection.kind() != ProjectionKind::Orthographic || self.state.freeze.is_some() {
            return false;
        }
        let low_in_picture = camera.ray(DVec2::new(0.5, 0.85) * camera.viewport.size()).at(camera.projection.near());
        self.eye_above_floor().is_some_and(|height| (rig.view.eye() - low_in_picture).dot(rig.up) > height)
    }

    fn eye_above_floor(&self) -> Option<f64> {
        RayCaster::new(&self.world).distance_to_surface(self.state.rig.view.eye(), -self.state.rig.up)
    }
}

/// Walking.
impl Session {
    /// Starts or ends a walk. To start one, the next click says where to stand. If the camera was frozen in the middle
    /// of a walk, this returns to that walk.
    pub fn toggle_walking(&mut self) {
        let has_walker = self.state.navigation.walker().is_some();
        if has_walker && self.state.freeze.is_some() {
            self.toggle_freeze();
        } else if !self.world.has(Topology::Triangles) {
            self.request(WindowRequest::Refuse(Refusal::NoTriangles));
        } else if has_walker || self.tool == Tool::Land {
            self.state.navigation.stop_walking();
            self.tool = Tool::Pick;
            self.fly_controller.stop();
            let viewport = self.viewport();
            self.state.rig.focus(&self.world, viewport);
        } else {
            self.tool = Tool::Land;
            self.state.freeze = None;
            self.fly_controller.stop();
        }
    }

    pub fn is_walking(&self) -> bool {
        self.state.navigation.walker().is_some() && self.state.freeze.is_none()
    }

    /// Glides to stand on `point`. The gaze becomes level and keeps its heading, unless that faces a wall.
    pub(super) fn land_at(&mut self, point: DVec3) {
        let (from, up, viewport) = (*self.steered_rig(), self.state.rig.up, self.viewport());
        let in_town = self.world.scene().setting.map(|_| EYE_HEIGHT);
        let eye_height = self.state.eye_height.or(in_town).unwrap_or(Walker::likely_eye_height(self.model_size, up));
        let Some(walker) = Walker::land(&self.world, point, &from, eye_height) else {
            return self.request(WindowRequest::Refuse(Refusal::NoFloor));
        };
        let heading = walker.open_heading(&self.world, up.cross(from.view.right()).normalize_or_zero());
        let view = View::look_to(walker.eye(), heading, up).unwrap_or(from.view);
        if self.state.rig.lens.kind == ProjectionKind::Orthographic {
            self.state.rig.toggle_projection(&self.world, viewport);
        }
        self.glide_to(Rig { view, distance: 3.0 * eye_height, ..self.state.rig });
        self.state.navigation = Navigation::Walk(walker);
        self.tool = Tool::Pick;
    }

    /// The height holds for later walks too.
    pub fn set_eye_height(&mut self, height: f64) {
        self.state.eye_height = Some(height);
        if let Navigation::Walk(walker) = &mut self.state.navigation {
            walker.eye_height = height;
        }
    }

    fn walk(&mut self, input: MoveInput, seconds: f64) {
        let state = &mut self.state;
        if let Navigation::Walk(walker) = &mut state.navigation
            && !self.fly_controller.is_gliding()
        {
            walker.advance(&self.world, input, state.rig.view.right(), seconds);
            if input.direction.y != 0.0 {
                state.eye_height = Some(walker.eye_height);
            }
            state.rig.translate(walker.eye() - state.rig.view.eye());
        }
    }
}
