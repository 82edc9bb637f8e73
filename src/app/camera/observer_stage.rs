//! Where the coordinate spaces of a frozen camera are displayed, and where the observer stands to see them.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::lens::{DEFAULT_FOV, LensSettings};
use super::rig::{ResolvedCamera, Rig};
use super::space::Space;
use crate::math::{CameraError, ClipSpace, Convention, DepthOrder, Fov, ProjectionKind, View, Viewport};
use crate::scene::Bounds;
use crate::world::{DepthRanges, World};

/// The region of the world in which a [`SpaceMorph`](super::SpaceMorph) displays each space. It normally lies on the
/// frozen camera's gaze. The observer is a second camera that looks at it from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ObserverStage {
    /// The distance from the frozen eye to the stage's centre.
    pub distance: f64,
    /// The stage's width, in scene units.
    pub size: f64,
    /// The stage's own centre and rotation, if it stays in place while the frozen camera moves.
    fixed: Option<(DVec3, DQuat)>,
    placement: ObserverPlacement,
}

/// Who chose the observer's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ObserverPlacement {
    /// The user gave the position. Every space faces the same way as the frozen camera.
    Given,
    /// The observer stands to the left of the frozen camera, and a little behind. View space then turns so that it is
    /// seen from its right side, where depth is visible, and the final image turns to face the observer.
    Automatic,
}

/// The azimuth from which an automatic observer sees the world, measured from straight behind the frozen camera.
const WORLD_AZIMUTH: f64 = -62_f64.to_radians();
/// The azimuth from which it sees the spaces from view space to NDC.
const SPACE_AZIMUTH: f64 = 56_f64.to_radians();
/// The azimuth from which it sees the final image.
const PICTURE_AZIMUTH: f64 = 10_f64.to_radians();
/// The automatic observer's angle above the horizontal.
const ELEVATION: f64 = 27_f64.to_radians();
/// The automatic observer's vertical field of view.
const FOV: f64 = 34_f64.to_radians();
/// The frozen frustum stays within these fractions of the observer's image.
const FRUSTUM_SHARE: DVec2 = DVec2::new(0.8, 0.7);
/// This lens shift keeps the frustum above the slider.
const SHIFT: DVec2 = DVec2::new(0.0, -0.06);

/// For a given observer, a stage fills the image well when its size is this fraction of its distance.
const SIZE_PER_DISTANCE: f64 = 0.62;

impl ObserverStage {
    /// Makes a stage in the middle of the part of the frustum that holds the scene.
    pub fn before(ResolvedCamera { rig, camera }: &ResolvedCamera, world: &World) -> Self {
        let wanted = rig.lens.far.filter(|far| far.is_finite()).unwrap_or(2.5 * rig.distance);
        let reach = wanted.min(DepthRanges::of(world).of_scene(&rig.view).end).max(rig.distance.min(wanted).abs());
        let height = rig.lens.height_at(reach, camera.viewport.aspect());
        Self { distance: reach / 2.0, size: reach.max(height), fixed: None, placement: ObserverPlacement::Given }
    }

    /// Makes a stage so large that an observer at its [best viewpoint](Self::best_viewpoint) sees the whole frustum, in
    /// both world and view space. A frustum that reaches far beyond the scene may run out of the image.
    pub fn around(frozen @ ResolvedCamera { rig, camera }: &ResolvedCamera, world: &World) -> Self {
        let (near, scene_end) =
            (camera.projection.near(), DepthRanges::of(world).of_scene(&camera.view).end.max(rig.distance));
        let start = if camera.projection.kind() == ProjectionKind::Perspective { 0.0 } else { near };
        let end = drawn_far(frozen, world).min((3.0 * scene_end).max(near + scene_end));
        let observer_stage = Self {
            distance: start + 0.6 * (end - start),
            size: 1.0,
            fixed: None,
            placement: ObserverPlacement::Automatic,
        };
        let offsets = [start, end]
            .map(|distance| camera.corners_at(distance))
            .concat()
            .into_iter()
            .map(|it| it - observer_stage.on_gaze(rig));
        let swing = observer_stage.rotation(rig, Space::View) * camera.view.rotation().inverse();
        let back = observer_stage.toward_observer(rig);
        let half_size = FRUSTUM_SHARE * DVec2::new(camera.viewport.aspect(), 1.0) * (FOV / 2.0).tan();
        let right = rig.up.cross(back).normalize();
        let distance_to_show = |it: DVec3| {
            it.dot(back) + (DVec2::new(it.dot(right), it.dot(back.cross(right))).abs() / half_size).max_element()
        };
        let distance = offsets.flat_map(|offset| [offset, swing * offset]).map(distance_to_show).fold(0.0, f64::max);
        Self { size: distance * observer_stage.size_per_distance(), ..observer_stage }
    }

    /// Fixes the stage in the middle of a moving camera's `path`, large enough for the observer to see the whole path.
    #[must_use]
    pub fn amid(self, path: Bounds, frozen: &Rig) -> Self {
        let size = 1.6 * path.half_size().length();
        // A camera that turns but hardly travels is watched as if it were still.
        let (centre, size) =
            if size > self.size / 40.0 { (path.centre(), size) } else { (self.centre(frozen), self.size) };
        Self { distance: size / 2.0, size, fixed: Some((centre, level_rotation(frozen))), ..self }
    }

    /// Resizes the stage to suit an observer at `eye`.
    #[must_use]
    pub fn seen_from(self, eye: DVec3, frozen: &Rig) -> Self {
        Self { size: self.size_per_distance() * eye.distance(self.centre(frozen)), ..self }
    }

    /// Returns the position of an automatic observer.
    pub fn best_viewpoint(self, frozen: &Rig) -> DVec3 {
        self.centre(frozen) + self.toward_observer(frozen) * self.size / self.size_per_distance()
    }

    fn toward_observer(self, frozen: &Rig) -> DVec3 {
        self.level_rotation(frozen)
            * DQuat::from_rotation_y(WORLD_AZIMUTH)
            * DQuat::from_rotation_x(-ELEVATION)
            * DVec3::Z
    }

    fn size_per_distance(self) -> f64 {
        if self.placement == ObserverPlacement::Automatic { 1.28 * (FOV / 2.0).tan() } else { SIZE_PER_DISTANCE }
    }

    /// Returns the rig of an observer at `eye` that looks at the stage.
    pub fn observer_at(self, eye: DVec3, frozen: &Rig) -> Result<Rig, CameraError> {
        let centre = self.centre(frozen);
        let lens =
            LensSettings { clip: ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed), ..LensSettings::default() };
        let (fov, shift) =
            if self.placement == ObserverPlacement::Automatic { (FOV, SHIFT) } else { (DEFAULT_FOV, DVec2::ZERO) };
        let lens = LensSettings { fov: Fov::Vertical(fov), shift, ..lens };
        Ok(Rig::new(View::look_at(eye, centre, frozen.up)?, frozen.up, eye.distance(centre), lens))
    }

    /// Resolves the observer's camera. The morphed scene is not where the world's bounds are, so near and far cannot be
    /// fitted. Reverse-Z with an infinite far plane makes that unnecessary.
    pub fn resolve_observer(self, rig: Rig, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        Ok(ResolvedCamera { rig, camera: rig.camera_between(1e-4 * self.size, f64::INFINITY, viewport)? })
    }

    pub(super) fn centre(self, frozen: &Rig) -> DVec3 {
        self.fixed.map_or_else(|| self.on_gaze(frozen), |(centre, _)| centre)
    }

    /// Returns the orientation in which `space` is displayed. It applies to every space after world space.
    pub(super) fn rotation(self, frozen: &Rig, space: Space) -> DQuat {
        let azimuth = if space == Space::Picture { PICTURE_AZIMUTH } else { SPACE_AZIMUTH };
        self.level_rotation(frozen)
            * DQuat::from_rotation_y(if self.placement == ObserverPlacement::Automatic {
                WORLD_AZIMUTH - azimuth
            } else {
                0.0
            })
    }

    fn level_rotation(self, frozen: &Rig) -> DQuat {
        self.fixed.map_or_else(|| level_rotation(frozen), |(_, rotation)| rotation)
    }

    /// Returns the world point that view space puts at the stage's centre.
    pub(super) fn on_gaze(self, frozen: &Rig) -> DVec3 {
        frozen.view.eye() + self.distance * frozen.view.gaze()
    }
}

/// Returns the frozen camera's rotation without its pitch and roll.
fn level_rotation(Rig { view, up, .. }: &Rig) -> DQuat {
    let level =
        |axis: DVec3| Some(axis.reject_from_normalized(*up)).filter(|it| it.length() > 1e-6).map(DVec3::normalize);
    let right = level(view.right()).unwrap_or_else(|| view.gaze().cross(*up).normalize());
    DQuat::from_mat3(&DMat3::from_cols(right, *up, right.cross(*up)))
}

/// Returns the distance at which the far plane is drawn. An infinite one is drawn beyond the end of the scene.
pub(super) fn drawn_far(ResolvedCamera { camera, .. }: &ResolvedCamera, world: &World) -> f64 {
    let beyond_scene =
        || (1.5 * DepthRanges::of(world).of_scene(&camera.view).end).max(100.0 * camera.projection.near());
    let far = camera.projection.far();
    if far.is_finite() { far } else { beyond_scene() }
}
