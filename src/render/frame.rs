//! Everything that one picture depends on, but for the world itself.

use std::sync::Arc;

use glam::{DVec2, DVec3, UVec2};

use super::style::{Background, Grid, Shading, Style, Sun};
use crate::controls::{Ground, Shot, SpaceMorph};
use crate::math::{Camera, DepthOrder, Viewport};
use crate::scene::{Photograph, Topology};
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The camera that culls. The picture is its own, unless there is an observer.
    pub shot: Shot,
    pub style: Style,
    pub observer: Option<Observer>,
    /// The number of the camera whose photograph the shot is that of.
    pub through: Option<usize>,
    pub ground: Option<Ground>,
    /// Toward the sun, unless the style says otherwise.
    pub shoulder: DVec3,
    pub detail: Detail,
}

/// What a window gives up in order to keep up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detail {
    /// Clouds are thinned to about this many points.
    pub most_points: Option<u64>,
    pub urgency: Urgency,
    pub effects: Effects,
    /// From 0 to 1, so that it comes and goes gently.
    pub ambient_occlusion: f32,
}

impl Detail {
    pub const FULL: Self =
        Self { most_points: None, urgency: Urgency::Kept, effects: Effects::All, ambient_occlusion: 1.0 };
    pub const LIVE: Self = Self { urgency: Urgency::Live, ..Self::FULL };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// The picture is to be saved.
    Kept,
    /// Someone is waiting for it, to fly on.
    Live,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effects {
    All,
    /// No multisampling and no new ambient occlusion; shadows have a plainer filter, and one map is replaced at a time.
    Shed,
}

impl Frame {
    /// The camera's own picture, in full, as the first view.
    pub fn new(shot: Shot, style: Style) -> Self {
        Self {
            shot,
            style,
            observer: None,
            through: None,
            ground: None,
            shoulder: shot.rig.over_shoulder(),
            detail: Detail::FULL,
        }
    }

    /// From the place of this `camera`. That counts only if it took a photograph, with this kind of projection.
    #[must_use]
    pub fn through(self, camera: Option<usize>, world: &World) -> Self {
        let kind = |camera: usize| Some(world.scene().cameras[camera].photograph.as_ref()?.lens.kind);
        let is_its_own =
            |&camera: &usize| kind(camera) == Some(self.shot.rig.lens.kind) && !self.shot.rig.is_dollying();
        Self { through: camera.filter(is_its_own), ..self }
    }

    /// That of the camera that it is [`through`](Self::through).
    pub fn photograph<'a>(&self, world: &'a World) -> Option<&'a Arc<Photograph>> {
        world.scene().cameras[self.through?].photograph.as_ref()
    }

    /// The cameras' frustums would spoil an exact picture or a photograph, and mean nothing once the scene is squished.
    pub fn shows_glyphs(&self) -> bool {
        let is_exact = matches!(self.style.shading, Shading::Normals | Shading::Depth);
        !is_exact && self.observer.map_or(self.through.is_none(), |observer| observer.morph.clipping() == 0.0)
    }

    /// The same holds for the grid, which also keeps off a background that was chosen.
    pub fn shown_ground(&self) -> Option<Ground> {
        self.ground.filter(|_| {
            self.shows_glyphs() && (self.style.grid, self.style.background) == (Grid::Drawn, Background::Gradient)
        })
    }

    /// Depth shading shows the buffer, which holds the far plane's depth wherever nothing is drawn.
    pub(super) fn with_true_background(mut self) -> Self {
        if (self.style.shading, self.style.background, self.observer) == (Shading::Depth, Background::Gradient, None) {
            let is_reversed = self.shot.camera.clip.depth_order == DepthOrder::Reversed;
            self.style.background = Background::Flat([if is_reversed { 0 } else { u8::MAX }; 3]);
        }
        self
    }

    /// What the whole picture is seen through.
    pub fn viewing_shot(&self) -> &Shot {
        self.observer.as_ref().map_or(&self.shot, |observer| &observer.shot)
    }

    pub fn viewing_camera(&self) -> &Camera {
        &self.viewing_shot().camera
    }

    /// Of unit length. `None` with no sun.
    pub fn sun_direction(&self) -> Option<DVec3> {
        self.sun_as_given().map(|sun| (sun / sun.abs().max_element()).normalize())
    }

    pub fn sun_as_given(&self) -> Option<DVec3> {
        match self.style.sun {
            Sun::OverShoulder => Some(self.shoulder),
            Sun::Toward(direction) => Some(direction),
            Sun::Off => None,
        }
    }

    /// Whether lines are drawn a little nearer than they are. Depth is shown exactly, and a wireframe has no faces.
    pub(super) fn lifts_lines(&self, world: &World) -> bool {
        let has_both = world.has(Topology::Lines) && world.has(Topology::Triangles);
        has_both && !matches!(self.style.shading, Shading::Depth | Shading::Wireframe)
    }

    /// Stretches it to another size, with the same cameras.
    pub fn resize(&mut self, viewport: Viewport) {
        self.shot.camera.viewport = viewport;
        if let Some(observer) = &mut self.observer {
            (observer.shot.camera.viewport, observer.inset) = (viewport, Inset::of(&self.shot));
        }
    }
}

/// Someone who looks at the camera from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observer {
    pub shot: Shot,
    pub morph: SpaceMorph,
    pub inset: Option<Inset>,
}

/// Where the camera's own picture goes in the observer's, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Inset {
    pub corner: UVec2,
    pub size: UVec2,
}

impl Inset {
    /// At the bottom left, and shaped as the camera's picture is. `None` when it would be too small to read.
    pub fn of(shot: &Shot) -> Option<Self> {
        const SHARE: f64 = 0.27;
        const SMALLEST: u32 = 32;
        let (viewport, aspect) = (shot.camera.viewport, shot.picture_aspect());
        let height = viewport.size().y.min(viewport.size().x / aspect);
        let size = (DVec2::new(aspect * height, height) * SHARE).round().as_uvec2();
        let margin = size.min_element() / 14;
        (size.min_element() >= SMALLEST)
            .then(|| Self { corner: UVec2::new(margin, viewport.height() - size.y - margin), size })
    }

    /// How far across and down the inset `pixel` is, from 0 to 1. `None` outside it.
    pub fn share_at(self, pixel: DVec2) -> Option<DVec2> {
        let share = (pixel - self.corner.as_dvec2()) / self.size.as_dvec2();
        (share.min_element() >= 0.0 && share.max_element() < 1.0).then_some(share)
    }
}
