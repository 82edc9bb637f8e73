//! Where a frozen camera's spaces are shown, and where an observer stands to see them.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::lens::{LensSettings, USUAL_FOV};
use super::rig::{ResolvedCamera, Rig};
use super::space::Space;
use crate::math::{CameraError, ClipSpace, Convention, DepthOrder, Fov, ProjectionKind, View, Viewport};
use crate::scene::Bounds;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ObserverStage {
    /// Of its centre, in front of the frozen eye.
    pub distance: f64,
    pub size: f64,
    /// Its own centre and turn, where it is not to go along with a camera that moves.
    fixed: Option<(DVec3, DQuat)>,
    stance: Stance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stance {
    /// The observer's place was given, and every space faces as the frozen camera does.
    Given,
    /// The observer is to the left, and a little behind. View space then swings round to be seen from its right side, where
    /// depth shows, and the picture turns to face the observer.
    Chosen,
}

/// Of a chosen observer: its bearing from straight behind the world, the later spaces and the picture; its elevation; and its lens.
const BEARINGS: [f64; 3] = [-62_f64.to_radians(), 56_f64.to_radians(), 10_f64.to_radians()];
const ELEVATION: f64 = 27_f64.to_radians();
const FOV: f64 = 34_f64.to_radians();
/// It keeps the frustum within this share of the picture, and above the slider.
const ROOM: DVec2 = DVec2::new(0.8, 0.7);
const SHIFT: DVec2 = DVec2::new(0.0, -0.06);

/// A pedestal's size, as a share of the distance from which it fills the picture well.
const SIZE_PER_DISTANCE: f64 = 0.62;

impl ObserverStage {
    /// In the middle of the part of the frustum that is worth looking at.
    pub fn before(ResolvedCamera { rig, camera }: &ResolvedCamera, world: &World) -> Self {
        let wanted = rig.lens.far.filter(|far| far.is_finite()).unwrap_or(2.5 * rig.distance);
        let reach = wanted.min(world.depth_range(&rig.view).end).max(rig.distance.min(wanted).abs());
        let height = rig.lens.height_at(reach, camera.viewport.aspect());
        Self { distance: reach / 2.0, size: reach.max(height), fixed: None, stance: Stance::Given }
    }

    /// So large that an observer at its [best viewpoint](Self::best_viewpoint) sees the whole frustum, in the world and
    /// in view space. One that reaches far beyond the scene is let run out of the picture.
    pub fn around(frozen @ ResolvedCamera { rig, camera }: &ResolvedCamera, world: &World) -> Self {
        let (near, scene_end) = (camera.projection.near(), world.depth_range(&camera.view).end.max(rig.distance));
        let start = if camera.projection.kind() == ProjectionKind::Perspective { 0.0 } else { near };
        let end = drawn_far(frozen, world).min((3.0 * scene_end).max(near + scene_end));
        let observer_stage =
            Self { distance: start + 0.6 * (end - start), size: 1.0, fixed: None, stance: Stance::Chosen };
        let offsets = [start, end]
            .map(|distance| camera.corners_at(distance))
            .concat()
            .into_iter()
            .map(|it| it - observer_stage.on_gaze(rig));
        let swing = observer_stage.rotation(rig, Space::View) * camera.view.rotation().inverse();
        let (back, half_size) =
            (observer_stage.toward_observer(rig), ROOM * DVec2::new(camera.viewport.aspect(), 1.0) * (FOV / 2.0).tan());
        let right = rig.up.cross(back).normalize();
        let distance_to_show = |it: DVec3| {
            it.dot(back) + (DVec2::new(it.dot(right), it.dot(back.cross(right))).abs() / half_size).max_element()
        };
        let distance = offsets.flat_map(|offset| [offset, swing * offset]).map(distance_to_show).fold(0.0, f64::max);
        Self { size: distance * observer_stage.size_per_distance(), ..observer_stage }
    }

    /// Left in the middle of the `path` of a moving camera, and large enough for an observer to see all of that.
    #[must_use]
    pub fn amid(self, path: Bounds, frozen: &Rig) -> Self {
        let size = 1.6 * path.half_size().length();
        // A camera that does little but turn is watched as a still one is.
        let (centre, size) =
            if size > self.size / 40.0 { (path.centre(), size) } else { (self.centre(frozen), self.size) };
        Self { distance: size / 2.0, size, fixed: Some((centre, level_rotation(frozen))), ..self }
    }

    /// Resized to suit an observer who stands at `eye`.
    #[must_use]
    pub fn seen_from(self, eye: DVec3, frozen: &Rig) -> Self {
        Self { size: self.size_per_distance() * eye.distance(self.centre(frozen)), ..self }
    }

    pub fn best_viewpoint(self, frozen: &Rig) -> DVec3 {
        self.centre(frozen) + self.toward_observer(frozen) * self.size / self.size_per_distance()
    }

    fn toward_observer(self, frozen: &Rig) -> DVec3 {
        self.level_rotation(frozen)
            * DQuat::from_rotation_y(BEARINGS[0])
            * DQuat::from_rotation_x(-ELEVATION)
            * DVec3::Z
    }

    fn size_per_distance(self) -> f64 {
        if self.stance == Stance::Chosen { 1.28 * (FOV / 2.0).tan() } else { SIZE_PER_DISTANCE }
    }

    /// A rig at `eye` that looks at the pedestal.
    pub fn observer_at(self, eye: DVec3, frozen: &Rig) -> Result<Rig, CameraError> {
        let centre = self.centre(frozen);
        let lens =
            LensSettings { clip: ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed), ..LensSettings::default() };
        let (fov, shift) = if self.stance == Stance::Chosen { (FOV, SHIFT) } else { (USUAL_FOV, DVec2::ZERO) };
        let lens = LensSettings { fov: Fov::Vertical(fov), shift, ..lens };
        Ok(Rig::new(View::look_at(eye, centre, frozen.up)?, frozen.up, eye.distance(centre), lens))
    }

    /// What is shown is not where the world is, so near and far cannot be fitted. With reverse-Z they need not be.
    pub fn resolve_observer(self, rig: Rig, viewport: Viewport) -> Result<ResolvedCamera, CameraError> {
        Ok(ResolvedCamera { rig, camera: rig.camera_between(1e-4 * self.size, f64::INFINITY, viewport)? })
    }

    pub(super) fn centre(self, frozen: &Rig) -> DVec3 {
        self.fixed.map_or_else(|| self.on_gaze(frozen), |(centre, _)| centre)
    }

    /// Of a space after the world's.
    pub(super) fn rotation(self, frozen: &Rig, space: Space) -> DQuat {
        let bearing = if space == Space::Picture { BEARINGS[2] } else { BEARINGS[1] };
        self.level_rotation(frozen)
            * DQuat::from_rotation_y(if self.stance == Stance::Chosen { BEARINGS[0] - bearing } else { 0.0 })
    }

    fn level_rotation(self, frozen: &Rig) -> DQuat {
        self.fixed.map_or_else(|| level_rotation(frozen), |(_, rotation)| rotation)
    }

    /// The point of the world that view space shows at its centre.
    pub(super) fn on_gaze(self, frozen: &Rig) -> DVec3 {
        frozen.view.eye() + self.distance * frozen.view.gaze()
    }
}

/// The frozen camera's turn, with its pitch and roll taken out.
fn level_rotation(Rig { view, up, .. }: &Rig) -> DQuat {
    let level =
        |axis: DVec3| Some(axis.reject_from_normalized(*up)).filter(|it| it.length() > 1e-6).map(DVec3::normalize);
    let right = level(view.right()).unwrap_or_else(|| view.gaze().cross(*up).normalize());
    DQuat::from_mat3(&DMat3::from_cols(right, *up, right.cross(*up)))
}

/// Where the far plane is drawn: beyond the end of the scene, if it is infinite.
pub(super) fn drawn_far(ResolvedCamera { camera, .. }: &ResolvedCamera, world: &World) -> f64 {
    let beyond_scene = || (1.5 * world.depth_range(&camera.view).end).max(100.0 * camera.projection.near());
    Some(camera.projection.far()).filter(|far| far.is_finite()).unwrap_or_else(beyond_scene)
}
