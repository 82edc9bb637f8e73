//! The camera rig: a view, a lens and a target, from which a new [`Camera`] is built for each frame.
//!
//! The rig also animates the switch between perspective and orthographic, as a dolly zoom. The camera backs away while
//! its field of view narrows, so that the target keeps its size. An orthographic camera is the limit of that move.

use glam::{DVec2, DVec3};

use super::lens::LensSettings;
use super::near_far;
use crate::math::{Camera, CameraError, ProjectionKind, View, Viewport};
use crate::render::Viewpoint;
use crate::world::{Framing, RayCaster, RayQuery, World};

/// The dolly zoom cuts to orthographic once the view has narrowed to this fraction of its width.
const MIN_FOV_SCALE: f64 = 0.01;
/// The duration of a whole dolly zoom.
const DOLLY_SECONDS: f64 = 0.45;

/// The camera as the user controls it.
///
/// A [`Camera`] needs a viewport and both clip planes. A rig leaves those open, so that it stays valid when the window
/// is resized or the scene moves. [`Rig::resolve`] fills them in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rig {
    /// The eye's position and orientation in the world.
    pub view: View,
    /// The world's up axis, as a unit vector. Yaw turns about it, which keeps the horizon level.
    pub up: DVec3,
    /// The distance from the eye to the target, along the gaze.
    pub distance: f64,
    pub lens: LensSettings,
    /// The progress of the dolly zoom: 0 is perspective and 1 is orthographic. It moves toward the lens's kind.
    pub flatness: f64,
}

/// A rig, together with the camera that it resolved to for one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ResolvedCamera {
    pub rig: Rig,
    pub camera: Camera,
}

impl ResolvedCamera {
    /// Returns what the renderer needs to know about this camera.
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

    /// Returns the width over the height of the camera's own image. This differs from the viewport's aspect after
    /// [`Rig::resolve_cropped`], which stretches the image over the viewport.
    pub fn picture_aspect(&self) -> f64 {
        let window = self.camera.projection.window().size();
        window.x / window.y / self.rig.lens.pixel_aspect
    }
}

impl Rig {
    /// Makes a rig with no dolly zoom in progress.
    pub fn new(view: View, up: DVec3, distance: f64, lens: LensSettings) -> Self {
        Self { view, up, distance, lens, flatness: lens.flatness() }
    }

    /// Returns the point that the camera looks at.
    pub fn target(&self) -> DVec3 {
        self.view.eye() + self.distance * self.view.gaze()
    }

    /// Builds this frame's camera. A near or far plane that the lens leaves open is fitted to `world`.
    pub fn camera(&self, world: &World, viewport: Viewport) -> Result<Camera, CameraError> {
        // Fitting needs only the frustum's four sides, so any valid near and far will do.
        let unfitted = self.camera_between(1.0, 2.0, viewport)?;
        let range = near_far::clip_range(world, &unfitted, &self.lens, self.pullback());
        self.camera_between(range.start, range.end, viewport)
    }

    /// Pairs this rig with its [`camera`](Self::camera).
    pub fn resolve(&self, world: &World, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        Ok(ResolvedCamera { rig: *self, camera: self.camera(world, viewport)? })
    }

    /// Like [`resolve`](Self::resolve), but the frustum covers only what the lens frames, whatever the viewport's
    /// shape.
    pub fn resolve_cropped(&self, world: &World, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        let cropped = Self { lens: self.lens.cropped(viewport.aspect()), ..*self };
        Ok(ResolvedCamera { rig: *self, camera: cropped.camera(world, viewport)? })
    }

    /// Builds the camera with the given clip distances. It needs no scene.
    pub fn camera_between(&self, near: f64, far: f64, viewport: Viewport) -> Result<Camera, CameraError> {
        let projection = if self.flatness < 1.0 {
            self.lens.perspective(self.fov_scale(), viewport.aspect(), near, far)
        } else {
            self.lens.orthographic(viewport.aspect(), near, far)
        };
        let view = self.view.relative_to(self.pullback() * self.view.gaze());
        Ok(Camera::new(view, projection?, self.lens.clip, viewport))
    }

    /// Returns how far behind the eye the dolly zoom has moved the camera.
    ///
    /// The view's height at the target is `distance · 2 tan(fov / 2)`. To keep that constant while the tangent is
    /// scaled, the distance is divided by the same factor.
    pub fn pullback(&self) -> f64 {
        if self.flatness < 1.0 { self.distance / self.fov_scale() - self.distance } else { 0.0 }
    }

    /// Switches between perspective and orthographic, so that the surface in the middle of the view keeps its size.
    /// [`advance_dolly`](Self::advance_dolly) then animates the change.
    pub fn toggle_projection(&mut self, world: &World, viewport: Viewport) {
        let Ok(height_at_unit_distance) = self.lens.height_at_unit_distance(viewport.aspect()) else { return };
        // A toggle during a dolly zoom only reverses it, so the target must stay where it is.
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

    /// Moves the target onto the surface in the middle of the view, or else onto the one nearest to the middle, by
    /// casting rings of picking rays. If no ray hits, the target is put at least half as far away as the scene's
    /// centre.
    pub fn focus(&mut self, world: &World, viewport: Viewport) {
        let Ok(camera) = self.camera(world, viewport) else { return };
        let ring = |radius: f64| (0..8).map(move |i| radius * DVec2::from_angle(f64::from(i) * 45_f64.to_radians()));
        let offsets = std::iter::once(DVec2::ZERO).chain([0.03, 0.1, 0.25, 0.45].into_iter().flat_map(ring));
        let hits = offsets.filter_map(|offset| {
            RayCaster::new(world).intersect(&RayQuery::through(&camera, (offset + 0.5) * viewport.size()))
        });
        let surface = hits.map(|hit| self.view.distance_to(hit.point)).find(|&distance| distance > 0.0);
        self.distance = surface
            .unwrap_or_else(|| self.distance.max(self.view.eye().distance(Framing::of(world).bounds().centre()) / 2.0));
    }

    /// Focuses again if a deep zoom has left the target in empty space just in front of the eye, where its distance
    /// says nothing about the scene.
    #[must_use]
    pub fn with_useful_target(self, world: &World, viewport: Viewport) -> Self {
        let mut focused = self;
        focused.focus(world, viewport);
        if focused.distance > 4.0 * self.distance { focused } else { self }
    }

    /// Returns whether a dolly zoom is in progress.
    pub fn is_dollying(&self) -> bool {
        self.flatness != self.lens.flatness()
    }

    /// Runs the dolly zoom for `seconds`.
    pub fn advance_dolly(&mut self, seconds: f64) {
        let step = seconds / DOLLY_SECONDS;
        self.flatness = self.lens.flatness().clamp(self.flatness - step, self.flatness + step);
    }

    /// Returns the factor by which the dolly zoom has narrowed the view's width. It is eased at both ends.
    pub(super) fn fov_scale(&self) -> f64 {
        (1.0 - smoothstep(self.flatness)).max(MIN_FOV_SCALE)
    }
}

/// Eases `t` from 0 to 1, with zero slope at both ends.
pub(super) fn smoothstep(t: f64) -> f64 {
    t * t * (3.0 - 2.0 * t)
}
