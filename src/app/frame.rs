//! What is on show in one frame: the camera, the settings, and any observer. The renderer gets a plainer form of it.

use std::sync::Arc;

use glam::DVec3;

use super::camera::{ResolvedCamera, SpaceMorph};
use crate::math::{Camera, Viewport};
use crate::render::{self, Background, CascadeDisplay, Detail, Grid, GroundGrid, Inset, RenderSettings, Shading};
use crate::scene::Photograph;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FrameState {
    /// The camera that culls. The picture is its own, unless there is an observer.
    pub resolved: ResolvedCamera,
    pub settings: RenderSettings,
    pub observer: Option<Observer>,
    /// The number of the reconstruction's camera that is being looked through, with its photograph.
    pub through: Option<usize>,
    pub ground: Option<GroundGrid>,
    /// The direction toward the sun, unless the settings give another.
    pub default_sun: DVec3,
    pub cascade_display: CascadeDisplay,
    pub detail: Detail,
}

/// A second camera that looks at a frozen one from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observer {
    pub resolved: ResolvedCamera,
    pub morph: SpaceMorph,
    pub inset: Option<Inset>,
}

impl FrameState {
    /// Makes the frame of a first view: the camera's own picture, in full detail.
    pub fn new(resolved: ResolvedCamera, settings: RenderSettings) -> Self {
        Self {
            resolved,
            settings,
            observer: None,
            through: None,
            ground: None,
            default_sun: resolved.rig.over_shoulder(),
            cascade_display: CascadeDisplay::Nothing,
            detail: Detail::FULL,
        }
    }

    /// Marks the frame as seen through the file's `camera`. That has an effect only if the camera took a photograph, and
    /// the frame has its kind of projection.
    #[must_use]
    pub fn through(self, camera: Option<usize>, world: &World) -> Self {
        let kind = |camera: usize| Some(world.scene().cameras[camera].photograph.as_ref()?.lens.kind);
        let is_its_own =
            |&camera: &usize| kind(camera) == Some(self.resolved.rig.lens.kind) && !self.resolved.rig.is_dollying();
        Self { through: camera.filter(is_its_own), ..self }
    }

    /// Returns the photograph of the camera that is being looked through.
    pub fn photograph<'a>(&self, world: &'a World) -> Option<&'a Arc<Photograph>> {
        world.scene().cameras[self.through?].photograph.as_ref()
    }

    /// Whether camera gizmos are drawn. They would spoil an exact picture or a photograph, and they mean nothing once the
    /// scene is squished.
    pub fn shows_gizmos(&self) -> bool {
        let is_exact = matches!(self.settings.shading, Shading::Normals | Shading::Depth);
        !is_exact && self.observer.map_or(self.through.is_none(), |observer| observer.morph.clipping() == 0.0)
    }

    /// Returns the ground grid if it is drawn. It is left out where gizmos are, and over a background that was chosen.
    pub fn shown_ground(&self) -> Option<GroundGrid> {
        let is_wanted = self.settings.grid == Grid::Drawn && self.settings.background == Background::Gradient;
        if is_wanted && self.shows_gizmos() { self.ground } else { None }
    }

    /// Returns the camera that the picture is drawn from: the observer's if there is one.
    pub fn viewing(&self) -> &ResolvedCamera {
        self.observer.as_ref().map_or(&self.resolved, |observer| &observer.resolved)
    }

    pub fn viewing_camera(&self) -> &Camera {
        &self.viewing().camera
    }

    /// Stretches the frame to another size, with the same cameras.
    pub fn resize(&mut self, viewport: Viewport) {
        self.resolved.camera.viewport = viewport;
        if let Some(observer) = &mut self.observer {
            observer.resolved.camera.viewport = viewport;
            observer.inset = Inset::of(viewport, self.resolved.picture_aspect());
        }
    }

    pub fn for_renderer(&self) -> render::Frame {
        let observer = self.observer.map(|Observer { resolved, morph, inset }| render::Observer {
            viewpoint: resolved.viewpoint(),
            shown_from_world: morph.shown_from_world(),
            frustum_corners: morph.corners(),
            clipping: morph.clipping(),
            is_flat: morph.is_flat(),
            inset,
        });
        render::Frame {
            viewpoint: self.resolved.viewpoint(),
            settings: self.settings,
            observer,
            ground: self.shown_ground(),
            shows_gizmos: self.shows_gizmos(),
            default_sun: self.default_sun,
            cascade_display: self.cascade_display,
            detail: self.detail,
        }
    }
}
