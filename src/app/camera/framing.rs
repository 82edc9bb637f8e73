//! Places to look at the whole scene from.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};

use super::lens::LensSettings;
use super::rig::Rig;
use crate::math::{CameraError, View, level_axes};
use crate::scene::Bounds;
use crate::world::World;

/// How much wider than the scene a framed picture is.
const BREATHING_ROOM: f64 = 1.18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardView {
    Front,
    Back,
    Right,
    Left,
    Top,
    Bottom,
}

impl StandardView {
    pub fn gaze(self, up: DVec3) -> DVec3 {
        let DMat3 { x_axis: right, z_axis: front, .. } = level_axes(up);
        [-front, front, -right, right, -up, up][self as usize]
    }
}

/// The front of a scene that was photographed from one side is that side.
fn photographed_axes(world: &World, up: DVec3) -> Option<DMat3> {
    let front = Some(-world.survey()?.gaze.reject_from_normalized(up)).filter(|it| it.length() > 0.3)?.normalize();
    Some(DMat3::from_cols(up.cross(front), up, front))
}

/// From the front, the right and above; or from the next corner that shows a fair share of what the best one does.
fn three_quarter_gaze(world: &World, axes: DMat3) -> DVec3 {
    const CORNERS: [[i8; 3]; 8] =
        [[1, 1, 1], [-1, 1, 1], [-1, 1, -1], [1, 1, -1], [1, -1, 1], [-1, -1, 1], [-1, -1, -1], [1, -1, -1]];
    let gazes = CORNERS.map(|signs| axes * (DVec3::new(-0.6, -0.45, -1.0) * DVec3::from(signs.map(f64::from))));
    let areas = world.areas_shown(gazes);
    let fair = areas.into_iter().fold(0.0, f64::max) / 8.0;
    gazes[areas.iter().position(|&area| area >= fair).unwrap_or(0)]
}

impl Rig {
    /// Shows the whole scene from a corner.
    pub fn framing(world: &World, up: DVec3, lens: LensSettings, aspect: f64) -> Result<Self, CameraError> {
        let gaze = three_quarter_gaze(world, photographed_axes(world, up).unwrap_or(level_axes(up)));
        Ok(Self::new(View::look_to(DVec3::ZERO, gaze, up)?, up, 1.0, lens).framed(world, aspect))
    }

    /// With the same target, as far away. From above or below, the scene's right is the picture's.
    #[must_use]
    pub fn turned_to(self, gaze: DVec3) -> Self {
        let rise = gaze.dot(self.up);
        let hint = if rise.abs() > 1.0 - 1e-9 { rise * level_axes(self.up).z_axis } else { self.up };
        Self { view: View::look_to(self.target() - self.distance * gaze, gaze, hint).unwrap_or(self.view), ..self }
    }

    /// Looking the same way but level, and moved so that either projection shows the whole scene.
    #[must_use]
    pub fn framed(self, world: &World, aspect: f64) -> Self {
        self.framed_on(world.bounds(), world.outline(), aspect)
    }

    /// The same, for the points of `outline`, which are in `bounds`.
    #[must_use]
    pub fn framed_on(mut self, bounds: Bounds, outline: impl Iterator<Item = DVec3>, aspect: f64) -> Self {
        self.level();
        let half_height = self.lens.perspective_height_at(0.5, aspect) / BREATHING_ROOM;
        let distance_to_show = |point: DVec3| {
            let offset = point - bounds.centre();
            let across = offset.dot(self.view.right()).abs() / (aspect * self.lens.pixel_aspect);
            let off_axis = across.max(offset.dot(self.view.up()).abs());
            off_axis / half_height + (-offset.dot(self.view.gaze())).max(0.0)
        };
        let outside = BREATHING_ROOM * self.view.gaze().abs().dot(bounds.half_size());
        let distance = outline.map(distance_to_show).fold(outside, f64::max);
        // A lone point is framed from any distance.
        self.distance = if distance > 1e-4 * bounds.half_size().length() { distance } else { self.distance };
        self.lens.height = self.lens.perspective_height_at(self.distance, aspect);
        self.translate(bounds.centre() - self.target());
        self
    }

    /// Drawn back, if it must be, so that the scene stays whole in the picture all the way round the target.
    #[must_use]
    pub fn framed_all_round(mut self, world: &World, aspect: f64) -> Self {
        const SIDES: u8 = 24;
        const LEAST_ROOM: f64 = 1.06;
        let outline: Vec<_> = world.outline().collect();
        let needed = |side| {
            let mut turned = self;
            turned.orbit(self.target(), DVec2::X * TAU * f64::from(side) / f64::from(SIDES));
            turned.framed_on(world.bounds(), outline.iter().copied(), aspect).distance * LEAST_ROOM / BREATHING_ROOM
        };
        let distance = (0..SIDES).map(needed).fold(self.distance, f64::max);
        self.translate((self.distance - distance) * self.view.gaze());
        (self.lens.height, self.distance) = (self.lens.height * distance / self.distance, distance);
        self
    }

    /// Toward a sun that is high behind the left shoulder, so that what is ahead is lit and its shadows are seen.
    pub fn over_shoulder(&self) -> DVec3 {
        let level = |direction: DVec3| Some(direction.reject_from_normalized(self.up)).filter(|it| it.length() > 1e-3);
        let ahead = level(self.view.gaze()).unwrap_or(self.view.up()).normalize();
        let to_sun = 0.72 * self.up - 0.36 * ahead - 0.6 * ahead.cross(self.up);
        // Short enough to print, and the same for a view that has been printed and read back.
        (to_sun * 100.0).round() / 100.0 + 0.0
    }

    /// Takes out any roll. Along the up axis there is none to take.
    pub fn level(&mut self) {
        if self.view.gaze().cross(self.up).length() > 1e-6 {
            self.view = View::look_to(self.view.eye(), self.view.gaze(), self.up).unwrap_or(self.view);
        }
    }
}
