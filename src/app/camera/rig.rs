//! A view, a lens and a target, which become a [`Camera`] anew each frame.

use glam::{DVec2, DVec3};

use super::fit;
use super::lens::LensSettings;
use crate::math::{Camera, CameraError, ProjectionKind, View, Viewport};
use crate::render::Viewpoint;
use crate::world::{RayQuery, World};

/// Where a dolly zoom stops narrowing the field of view, as a share of its width, and cuts to orthographic.
const NARROWEST: f64 = 0.01;
const DOLLY_SECONDS: f64 = 0.45;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rig {
    pub view: View,
    /// The axis that turning keeps the horizon level about.
    pub up: DVec3,
    /// From the eye to the target, along the gaze.
    pub distance: f64,
    pub lens: LensSettings,
    /// 0 is perspective and 1 orthographic. Between them lies the dolly zoom toward the lens's kind.
    pub flatness: f64,
}

/// A rig, and the camera that it gave for one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ResolvedCamera {
    pub rig: Rig,
    pub camera: Camera,
}

impl ResolvedCamera {
    pub fn viewpoint(&self) -> Viewpoint {
        let Self { rig, camera } = *self;
        Viewpoint {
            camera,
            up: rig.up,
            focus_distance: rig.distance,
            pullback: rig.pullback(),
            sky_half_height: rig.lens.perspective_height_at(0.5, camera.viewport.aspect()),
            has_fitted_planes: rig.lens.near.is_none() && rig.lens.far.is_none(),
        }
    }

    /// Width over height of the camera's picture, which [`Rig::resolve_cropped`] stretches over the viewport.
    pub fn picture_aspect(&self) -> f64 {
        let window = self.camera.projection.window().size();
        window.x / window.y / self.rig.lens.pixel_aspect
    }
}

impl Rig {
    /// A rig at rest.
    pub fn new(view: View, up: DVec3, distance: f64, lens: LensSettings) -> Self {
        Self { view, up, distance, lens, flatness: lens.flatness() }
    }

    pub fn target(&self) -> DVec3 {
        self.view.eye() + self.distance * self.view.gaze()
    }

    /// This frame's camera, with near and far fitted to `world` where the lens leaves them open.
    pub fn camera(&self, world: &World, viewport: Viewport) -> Result<Camera, CameraError> {
        let unfitted = self.camera_between(1.0, 2.0, viewport)?;
        let range = fit::clip_range(world, &unfitted, &self.lens, self.pullback());
        self.camera_between(range.start, range.end, viewport)
    }

    pub fn resolve(&self, world: &World, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        Ok(ResolvedCamera { rig: *self, camera: self.camera(world, viewport)? })
    }

    /// With the frustum of just what the lens frames, whatever the shape of the viewport.
    pub fn resolve_cropped(&self, world: &World, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        let cropped = Self { lens: self.lens.cropped(viewport.aspect()), ..*self };
        Ok(ResolvedCamera { rig: *self, camera: cropped.camera(world, viewport)? })
    }

    /// The camera with the given clip distances.
    pub fn camera_between(&self, near: f64, far: f64, viewport: Viewport) -> Result<Camera, CameraError> {
        let projection = if self.flatness < 1.0 {
            self.lens.perspective(self.narrowing(), viewport.aspect(), near, far)
        } else {
            self.lens.orthographic(viewport.aspect(), near, far)
        };
        let view = self.view.relative_to(self.pullback() * self.view.gaze());
        Ok(Camera::new(view, projection?, self.lens.clip, viewport))
    }

    /// How far the dolly zoom has drawn the camera back from the eye, to keep the target's size as the lens narrows.
    pub fn pullback(&self) -> f64 {
        if self.flatness < 1.0 { self.distance / self.narrowing() - self.distance } else { 0.0 }
    }

    /// Switches the lens so that the surface in the middle of the view keeps its size. The dolly zoom follows.
    pub fn toggle_projection(&mut self, world: &World, viewport: Viewport) {
        let Ok(height_at_unit_distance) = self.lens.height_at_unit_distance(viewport.aspect()) else { return };
        // A toggle in the middle of a dolly only turns it round.
        if !self.is_dollying() {
            self.focus(world, viewport);
        }
        self.lens.kind = match self.lens.kind {
            ProjectionKind::Perspective => {
                self.lens.height = self.distance * height_at_unit_distance;
                ProjectionKind::Orthographic
            }
            ProjectionKind::Orthographic => {
                let distance = self.lens.height / height_at_unit_distance;
                self.translate((self.distance - distance) * self.view.gaze());
                self.distance = distance;
                ProjectionKind::Perspective
            }
        };
    }

    /// Puts the target on the surface in the middle of the view, or failing that on the one nearest to the middle.
    /// With none in view, it is at least halfway to the scene.
    pub fn focus(&mut self, world: &World, viewport: Viewport) {
        let Ok(camera) = self.camera(world, viewport) else { return };
        let ring = |radius: f64| (0..8).map(move |i| radius * DVec2::from_angle(f64::from(i) * 45_f64.to_radians()));
        let offsets = std::iter::once(DVec2::ZERO).chain([0.03, 0.1, 0.25, 0.45].into_iter().flat_map(ring));
        let hits =
            offsets.filter_map(|offset| world.pick(&RayQuery::through(&camera, (offset + 0.5) * viewport.size())));
        let surface = hits.map(|hit| self.view.distance_to(hit.point)).find(|&distance| distance > 0.0);
        self.distance =
            surface.unwrap_or_else(|| self.distance.max(self.view.eye().distance(world.bounds().centre()) / 2.0));
    }

    /// Focused again if a deep zoom has left the target in the air just before the eye, where it measures nothing.
    #[must_use]
    pub fn with_useful_target(self, world: &World, viewport: Viewport) -> Self {
        let mut focused = self;
        focused.focus(world, viewport);
        if focused.distance > 4.0 * self.distance { focused } else { self }
    }

    pub fn is_dollying(&self) -> bool {
        self.flatness != self.lens.flatness()
    }

    pub fn advance_dolly(&mut self, seconds: f64) {
        let step = seconds / DOLLY_SECONDS;
        self.flatness = self.lens.flatness().clamp(self.flatness - step, self.flatness + step);
    }

    /// The share of its width that the field of view has left, eased at both ends of the dolly.
    pub(super) fn narrowing(&self) -> f64 {
        (1.0 - ease(self.flatness)).max(NARROWEST)
    }
}

/// Smoothstep: from 0 to 1, starting and stopping gently.
pub(super) fn ease(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}
