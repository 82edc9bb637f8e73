//! Framing, or "zoom to fit": places the camera so that it shows the whole scene, or a selected part of it.

use std::f64::consts::TAU;
use std::ops::Range;

use glam::{DMat3, DVec2, DVec3};

use super::lens::LensSettings;
use super::rig::Rig;
use crate::math::{CameraError, View, Viewport, level_axes};
use crate::scene::Bounds;
use crate::world::{Framing, ObjectId, RayCaster, RayQuery, Reconstruction, World};

/// A framed image is this many times as wide as what it frames.
const PADDING: f64 = 1.18;
/// The number of points on a selection that are ray cast to judge how well a view shows it.
const VISIBILITY_SAMPLES: usize = 24;

/// The six axis-aligned views, each named after the side of the scene that it shows.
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
    /// Returns the direction in which the camera looks, in a world with this up axis.
    pub fn gaze(self, up: DVec3) -> DVec3 {
        let DMat3 { x_axis: right, z_axis: front, .. } = level_axes(up);
        [-front, front, -right, right, -up, up][self as usize]
    }
}

/// Returns the right, up and front axes of a reconstruction whose photographs were mostly taken from one side. That
/// side is its front.
fn photographed_axes(world: &World, up: DVec3) -> Option<DMat3> {
    let front = Some(-Reconstruction::of(world).camera_stats()?.gaze.reject_from_normalized(up))
        .filter(|it| it.length() > 0.3)?
        .normalize();
    Some(DMat3::from_cols(up.cross(front), up, front))
}

/// Returns the gaze of a three-quarter view, from the front, the right and above. If that shows less than an eighth of
/// the surface area that the best corner shows, the next corner that shows enough is used.
fn three_quarter_gaze(world: &World, axes: DMat3) -> DVec3 {
    const CORNERS: [[i8; 3]; 8] =
        [[1, 1, 1], [-1, 1, 1], [-1, 1, -1], [1, 1, -1], [1, -1, 1], [-1, -1, 1], [-1, -1, -1], [1, -1, -1]];
    let gazes = CORNERS.map(|signs| axes * (DVec3::new(-0.6, -0.45, -1.0) * DVec3::from(signs.map(f64::from))));
    let areas = Framing::of(world).projected_areas(gazes);
    let enough = areas.into_iter().fold(0.0, f64::max) / 8.0;
    gazes[areas.iter().position(|&area| area >= enough).unwrap_or(0)]
}

impl Rig {
    /// Makes a rig that shows the whole scene in a three-quarter view.
    pub fn framing(world: &World, up: DVec3, lens: LensSettings, aspect: f64) -> Result<Self, CameraError> {
        let gaze = three_quarter_gaze(world, photographed_axes(world, up).unwrap_or(level_axes(up)));
        Ok(Self::new(View::look_to(DVec3::ZERO, gaze, up)?, up, 1.0, lens).framed(world, aspect))
    }

    /// Looks along `gaze`, keeping the target and the distance. From straight above or below, the scene's right is the
    /// image's right.
    #[must_use]
    pub fn turned_to(self, gaze: DVec3) -> Self {
        let rise = gaze.dot(self.up);
        let hint = if rise.abs() > 1.0 - 1e-9 { rise * level_axes(self.up).z_axis } else { self.up };
        Self { view: View::look_to(self.target() - self.distance * gaze, gaze, hint).unwrap_or(self.view), ..self }
    }

    /// Keeps the gaze, removes any roll, and moves so that both projections show the whole scene.
    #[must_use]
    pub fn framed(self, world: &World, aspect: f64) -> Self {
        let framing = Framing::of(world);
        self.framed_on(framing.bounds(), framing.hull_points(), aspect)
    }

    /// Like [`framed`](Self::framed), but shows the points of `outline`, which lie within `bounds`.
    #[must_use]
    pub fn framed_on(mut self, bounds: Bounds, outline: impl Iterator<Item = DVec3>, aspect: f64) -> Self {
        self.level();
        let half_height = self.lens.perspective_height_at(0.5, aspect) / PADDING;
        let distance_to_show = |point: DVec3| {
            let offset = point - bounds.centre();
            let across = offset.dot(self.view.right()).abs() / (aspect * self.lens.pixel_aspect);
            let off_axis = across.max(offset.dot(self.view.up()).abs());
            off_axis / half_height + (-offset.dot(self.view.gaze())).max(0.0)
        };
        let outside = PADDING * self.view.gaze().abs().dot(bounds.half_size());
        let distance = outline.map(distance_to_show).fold(outside, f64::max);
        // A single point fits at any distance, so the present distance is kept.
        self.distance = if distance > 1e-4 * bounds.half_size().length() { distance } else { self.distance };
        self.lens.height = self.lens.perspective_height_at(self.distance, aspect);
        self.translate(bounds.centre() - self.target());
        self
    }

    /// Moves back, if needed, so that the whole scene stays in the image during a full orbit of the target.
    #[must_use]
    pub fn framed_all_round(mut self, world: &World, aspect: f64) -> Self {
        const SIDES: u8 = 24;
        const MIN_PADDING: f64 = 1.06;
        let framing = Framing::of(world);
        let outline: Vec<_> = framing.hull_points().collect();
        let needed = |side| {
            let mut turned = self;
            turned.orbit(self.target(), DVec2::X * TAU * f64::from(side) / f64::from(SIDES));
            turned.framed_on(framing.bounds(), outline.iter().copied(), aspect).distance * MIN_PADDING / PADDING
        };
        let distance = (0..SIDES).map(needed).fold(self.distance, f64::max);
        self.translate((self.distance - distance) * self.view.gaze());
        self.lens.height = self.lens.height * distance / self.distance;
        self.distance = distance;
        self
    }

    /// Returns the direction to a sun that is high behind the camera's left shoulder. It lights what is ahead, and
    /// leaves the shadows visible.
    pub fn over_shoulder(&self) -> DVec3 {
        let level = |direction: DVec3| Some(direction.reject_from_normalized(self.up)).filter(|it| it.length() > 1e-3);
        let ahead = level(self.view.gaze()).unwrap_or(self.view.up()).normalize();
        let to_sun = 0.72 * self.up - 0.36 * ahead - 0.6 * ahead.cross(self.up);
        // Rounding makes it short to print, and the same for a view that was printed and read back.
        (to_sun * 100.0).round() / 100.0 + 0.0
    }

    /// Removes any roll. A camera that looks along the up axis has no defined roll, and is left alone.
    pub fn level(&mut self) {
        if self.view.gaze().cross(self.up).length() > 1e-6 {
            self.view = View::look_to(self.view.eye(), self.view.gaze(), self.up).unwrap_or(self.view);
        }
    }

    /// Frames `objects` within the fraction `width_share` of the image's width. The gaze is kept if it shows them well.
    /// Otherwise the camera turns to the nearest side from which they are not hidden.
    #[must_use]
    pub fn approaching(self, world: &World, objects: Range<ObjectId>, viewport: Viewport, width_share: f64) -> Self {
        let bounds = Framing::of(world).bounds_of_objects(objects.clone());
        let points = Framing::of(world).points_on(objects.clone(), VISIBILITY_SAMPLES);
        let framed = |(turn, padding): (DVec2, f64)| {
            let mut rig = self;
            rig.orbit(self.target(), turn);
            rig.framed_on(
                bounds,
                bounds.corners().map(|corner| bounds.centre().lerp(corner, padding)).into_iter(),
                viewport.aspect() * width_share,
            )
        };
        let seen = |rig: &Self| {
            let Ok(camera) = rig.camera_between(1e-4 * rig.distance, 4.0 * rig.distance, viewport) else { return 0 };
            let first_hit = |&point| {
                RayCaster::new(world).intersect(&RayQuery::through(&camera, camera.project(point)?.truncate()))
            };
            points.iter().filter_map(first_hit).filter(|hit| objects.contains(&hit.object)).count()
        };
        let candidates: Vec<_> = self.candidate_turns().map(framed).map(|rig| (rig, seen(&rig))).collect();
        let best = candidates.iter().map(|&(_, seen)| seen).max().unwrap_or(0);
        // Take the first candidate that sees at least four fifths as many points as the best one.
        candidates.into_iter().find(|&(_, seen)| 5 * seen >= 4 * best).map_or(self, |(rig, _)| rig)
    }

    /// Returns the orbit angles to try, smallest first, each with the factor by which to enlarge the framed bounds. All
    /// are tried with generous padding, and then with none, which suits a tight space.
    fn candidate_turns(&self) -> impl Iterator<Item = (DVec2, f64)> {
        let pitch = self.view.gaze().dot(self.up).clamp(-1.0, 1.0).asin();
        let sides = [0, 1, -1, 2, -2, 3, -3, 4].map(|eighths| f64::from(eighths) * TAU / 8.0);
        let turns =
            [0.0, pitch + 0.5, pitch + 1.0].into_iter().flat_map(move |down| sides.map(|side| DVec2::new(side, down)));
        [2.0, 1.0].into_iter().flat_map(move |padding| turns.clone().map(move |turn| (turn, padding)))
    }
}
