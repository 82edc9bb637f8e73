//! [`CameraSpec`]: a camera as the VIEW flags or a pasted matrix describe it, and the way from there to a [`Rig`].

use glam::{DVec2, DVec3};

use super::file_cameras::{NoSuchCamera, find_camera};
use super::lens::LensSettings;
use super::rig::{ResolvedCamera, Rig};
use super::staging::{Autoplay, NoSuchClip, Staging};
use crate::explain::{Planes, Reading, RecoveredLens};
use crate::math::{Camera, CameraError, ClipSpace, Fov, Intrinsics, Parameter, ProjectionKind, View, Viewport};
use crate::scene::{Photograph, Setting};
use crate::world::{Framing, Reconstruction, Timeline, World};

/// A partial description of a camera. The default leaves everything open.
///
/// A field that is `None` is taken from the file's camera if `camera` names one, and otherwise from the scene's own
/// first view or a view of the whole model. [`LensSettings`] gives the units of the lens's fields.
#[derive(Clone, Debug, Default)]
pub struct CameraSpec {
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub up: Option<DVec3>,
    /// The name or the index of a camera in the file.
    pub camera: Option<String>,
    pub kind: Option<ProjectionKind>,
    pub fov: Option<Fov>,
    pub height: Option<f64>,
    pub shift: Option<DVec2>,
    pub pixel_aspect: Option<f64>,
    /// The aspect of the image that the lens is given for, if that may differ from the viewport's.
    pub framed_aspect: Option<f64>,
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub clip: ClipSpace,
    /// How the scene is posed before the camera is placed.
    pub staging: Staging,
}

/// The reason that a [`CameraSpec`] gives no camera. Each message names the flags at fault.
#[derive(Debug, thiserror::Error)]
pub enum CameraSpecError {
    #[error("{}: {}", flags_to_blame(.0), .0)]
    Impossible(CameraError),
    #[error(transparent)]
    NoSuchCamera(#[from] NoSuchCamera),
    #[error("--camera {wanted:?}: the file's camera cannot be used: {cause}")]
    BrokenCamera { wanted: String, cause: CameraError },
    #[error(transparent)]
    NoSuchClip(#[from] NoSuchClip),
}

impl From<CameraError> for CameraSpecError {
    fn from(error: CameraError) -> Self {
        Self::Impossible(error)
    }
}

fn flags_to_blame(error: &CameraError) -> &'static str {
    match error {
        CameraError::NotFinite(parameter) | CameraError::ZeroSize(parameter) => match parameter {
            Parameter::Eye => "--eye",
            Parameter::Gaze => "--target",
            Parameter::Up => "--up",
            Parameter::Near => "--near",
            Parameter::Far => "--far",
            Parameter::Window => "--fov, --height, --shift or --intrinsics",
            Parameter::Viewport => "--size",
        },
        CameraError::NearNotBeforeFar { .. } => "--near and --far",
        CameraError::NearNotPositive(_) => "--near",
        CameraError::InfiniteOrthographic => "--far",
        CameraError::FovOutOfRange(_) => "--fov",
        CameraError::EyeAtTarget => "--eye and --target",
    }
}

impl CameraSpec {
    /// Sets the lens from pinhole intrinsics, which are in the pixels of an image of `size`.
    #[must_use]
    pub fn with_intrinsics(self, intrinsics: Intrinsics, size: Viewport) -> Self {
        let window = intrinsics.window_at(1.0, size);
        Self {
            fov: Some(Fov::Vertical(2.0 * (window.size().y / 2.0).atan())),
            shift: Some(window.shift()),
            pixel_aspect: Some(intrinsics.fy / intrinsics.fx),
            framed_aspect: Some(size.aspect()),
            ..self
        }
    }

    /// Rejects values that are invalid for any scene, so that the error comes before a model is loaded.
    pub fn check(&self, viewport: Viewport) -> Result<(), CameraSpecError> {
        if let (Some(eye), Some(target)) = (self.eye, self.target) {
            View::look_at(eye, target, self.up.unwrap_or(DVec3::Y))?;
        }
        if self.camera.is_none() {
            self.check_lens(&self.override_lens(LensSettings::default()), viewport)?;
        }
        Ok(())
    }

    /// Poses the scene and resolves the first view of it. It also returns the warnings about both.
    ///
    /// Call [`Staging::set_cameras`] first.
    pub fn stage(
        &self,
        world: &mut World,
        viewport: Viewport,
        autoplay: Autoplay,
    ) -> Result<(ResolvedCamera, Vec<String>), CameraSpecError> {
        let camera = self.camera.as_ref().map(|wanted| find_camera(world.scene(), wanted)).transpose()?;
        let pose_warnings = self.staging.pose(world, camera, autoplay)?;
        let resolved = self.rig(world, viewport)?.resolve(world, viewport)?;
        Ok((resolved, [pose_warnings, self.warnings(world, &resolved)].concat()))
    }

    /// Returns the index of the file's camera that the view should follow. That is the one named by `camera`, if it is
    /// animated and neither `eye` nor `target` overrides it.
    pub fn ridden(&self, world: &World) -> Option<usize> {
        self.unmoved_camera(world).filter(|&index| Timeline::of(world).is_moving(&world.scene().cameras[index]))
    }

    /// Returns the index of the named camera, if it took a photograph and no field overrides its pose.
    pub fn through(&self, world: &World) -> Option<usize> {
        if self.photograph(world).is_some() && self.up.is_none() { self.unmoved_camera(world) } else { None }
    }

    /// Returns the photograph that the named camera took.
    pub fn photograph<'a>(&self, world: &'a World) -> Option<&'a Photograph> {
        world.scene().cameras[find_camera(world.scene(), self.camera.as_ref()?).ok()?].photograph.as_deref()
    }

    /// Returns the index of the named camera, unless `eye` or `target` overrides it.
    fn unmoved_camera(&self, world: &World) -> Option<usize> {
        if self.eye.is_some() || self.target.is_some() {
            return None;
        }
        find_camera(world.scene(), self.camera.as_ref()?).ok()
    }

    /// Builds the rig, taking what this spec leaves open from the scene.
    pub fn rig(&self, world: &World, viewport: Viewport) -> Result<Rig, CameraSpecError> {
        let base = self.base_rig(world, viewport)?;
        let lens = self.override_lens(base.lens);
        self.check_lens(&lens, viewport)?;

        let mut rig = Rig::new(base.view, base.up, base.distance, lens);
        // An eye that is put on the default target has no direction to it, so it keeps the default gaze.
        let beyond = base.target() + base.distance * base.view.gaze();
        let is_on_target = self.eye.is_some_and(|eye| eye.distance(base.target()) < 1e-5 * base.distance);
        let target = self.target.unwrap_or(if is_on_target { beyond } else { base.target() });
        let eye = self.eye.unwrap_or(target - base.distance * base.view.gaze());
        if self.eye.or(self.target).or(self.up).is_some() && self.ridden(world).is_none() {
            rig.view = View::look_at(eye, target, rig.up)?;
            rig.distance = eye.distance(target);
        }
        let has_own_height = self.camera.is_some() && base.lens.kind == ProjectionKind::Orthographic;
        let aspect = self.framed_aspect.unwrap_or(viewport.aspect());
        let default_height =
            if has_own_height { lens.height } else { lens.perspective_height_at(rig.distance, aspect) };
        rig.lens.height = self.height.unwrap_or(default_height);
        rig.lens.reshape(aspect, viewport.aspect());
        check_fits_gpu(&rig.camera(world, viewport)?)?;
        Ok(rig)
    }

    /// Returns whether the eye is left to be placed where it sees the whole model.
    fn is_framed(&self, world: &World) -> bool {
        self.eye.is_none() && self.camera.is_none() && world.scene().setting.is_none()
    }

    /// Returns whether the eye is left to be placed, and no target or height says how much is seen.
    pub fn leaves_framing_open(&self, world: &World) -> bool {
        self.is_framed(world) && self.target.is_none() && self.height.is_none()
    }

    /// Returns the warnings about `resolved`, the view that was built from this spec.
    fn warnings(&self, world: &World, resolved: &ResolvedCamera) -> Vec<String> {
        let mut warnings = Vec::new();
        // A reconstruction always has outliers, so they are not worth a warning there.
        if self.is_framed(world)
            && Framing::of(world).has_outliers()
            && Reconstruction::of(world).camera_stats().is_none()
        {
            let left_out = "some of it is far from the rest, and is left out of the first view";
            warnings.push(format!("{left_out}; `info` gives the whole bounds"));
        }
        if self.camera.is_some() && self.near.is_none() {
            warnings.extend(resolved.file_camera_fight(world));
        }
        warnings
    }

    /// Builds a camera when there is no scene. By default the eye is at the origin and looks down −Z, with near at 0.1
    /// and far at 100.
    pub fn camera_without_scene(&self, viewport: Viewport) -> Result<Camera, CameraSpecError> {
        let (eye, up) = (self.eye.unwrap_or_default(), self.up.unwrap_or(DVec3::Y));
        let (view, distance) = match self.target {
            Some(target) => (View::look_at(eye, target, up)?, eye.distance(target)),
            None => (View::look_to(eye, DVec3::NEG_Z, up)?, 1.0),
        };
        let mut lens = self.override_lens(LensSettings::default());
        lens.height = self.height.unwrap_or(lens.perspective_height_at(distance, viewport.aspect()));
        let (near, far) = (self.near.unwrap_or(0.1), self.far.unwrap_or(100.0));
        Ok(Rig::new(view, up, distance, lens).camera_between(near, far, viewport)?)
    }

    /// Returns the spec with which to open another model. It keeps the kind of projection and the clip space, and
    /// nothing that depends on the first model's size.
    #[must_use]
    pub fn for_another_model(lens: &LensSettings) -> Self {
        Self { kind: Some(lens.kind), clip: lens.clip, ..Self::default() }
    }

    /// Returns the rig that this spec's fields override: the file's camera, the scene's own first view, or a view of
    /// the whole model.
    fn base_rig(&self, world: &World, viewport: Viewport) -> Result<Rig, CameraSpecError> {
        let scene = world.scene();
        let up = self.up.map_or(Reconstruction::of(world).up(), |up| (up / up.abs().max_element()).normalize());
        let LensSettings { fov, pixel_aspect, .. } = self.override_lens(LensSettings::default());
        let lens = LensSettings { fov, pixel_aspect, ..LensSettings::default() };
        if let Some(wanted) = self.camera.clone() {
            let camera = &scene.cameras[find_camera(scene, &wanted)?];
            let mut rig = Rig::new(View::look_to(DVec3::ZERO, DVec3::NEG_Z, up)?, up, 1.0, lens);
            rig.adopt(world, camera, viewport).map_err(|cause| CameraSpecError::BrokenCamera { wanted, cause })?;
            return Ok(rig);
        }
        Ok(match scene.setting {
            Some(Setting { eye, target, .. }) => {
                Rig::new(View::look_at(eye, target, up)?, up, eye.distance(target), lens)
            }
            None => Rig::framing(world, up, lens, viewport.aspect())?,
        })
    }

    /// Returns `lens` with each setting that this spec gives put in its place.
    fn override_lens(&self, lens: LensSettings) -> LensSettings {
        let keeps_frame = self.fov.is_none() && self.height.is_none();
        LensSettings {
            kind: self.kind.unwrap_or(lens.kind),
            fov: self.fov.unwrap_or(lens.fov),
            height: self.height.unwrap_or(lens.height),
            shift: self.shift.unwrap_or(lens.shift),
            pixel_aspect: self.pixel_aspect.unwrap_or(lens.pixel_aspect),
            framed_aspect: self.framed_aspect.or(if keeps_frame { lens.framed_aspect } else { None }),
            near: self.near.or(lens.near),
            far: self.far.or(lens.far),
            clip: self.clip,
        }
    }

    /// Checks that the lens gives a projection. A rig silently fits a clip distance that its projection cannot have,
    /// but one that the user asked for must be an error.
    fn check_lens(&self, lens: &LensSettings, viewport: Viewport) -> Result<(), CameraError> {
        let is_perspective = lens.kind == ProjectionKind::Perspective;
        // Any valid distance stands in for one that is left to be fitted.
        let (near, far) = match (self.near, self.far) {
            (Some(near), Some(far)) => (near, far),
            (Some(near), None) => (near, near + near.abs().max(1.0)),
            (None, Some(far)) if is_perspective && far <= 0.0 => return Err(CameraError::ZeroSize(Parameter::Far)),
            (None, Some(far)) if is_perspective => (far.min(1.0) / 2.0, far),
            (None, Some(far)) => (2.0 * far.min(0.0) - 1.0, far),
            (None, None) => (1.0, 2.0),
        };
        let view = View::look_to(DVec3::ZERO, DVec3::NEG_Z, DVec3::Y)?;
        Rig::new(view, DVec3::Y, 1.0, *lens).camera_between(near, far, viewport).map(drop)
    }
}

/// Checks that the matrices, which are computed in `f64`, neither overflow nor underflow in the GPU's `f32`.
fn check_fits_gpu(camera: &Camera) -> Result<(), CameraError> {
    let (view, projection) = (camera.view_from_world().as_mat4(), camera.clip_from_view().as_mat4());
    let depth_scale = match camera.projection.kind() {
        ProjectionKind::Perspective => (projection.w_axis.z.is_normal(), Parameter::Near),
        ProjectionKind::Orthographic => (projection.z_axis.z.is_normal(), Parameter::Far),
    };
    let window = (
        projection.x_axis.x.is_normal() && projection.y_axis.y.is_normal() && projection.is_finite(),
        Parameter::Window,
    );
    for (fits, parameter) in [(view.is_finite(), Parameter::Eye), depth_scale, window] {
        if !fits {
            return Err(CameraError::NotFinite(parameter));
        }
    }
    Ok(())
}

impl Rig {
    /// Returns `spec` with this rig's eye, target and up.
    pub fn in_place(&self, spec: CameraSpec) -> CameraSpec {
        CameraSpec { eye: Some(self.view.eye()), target: Some(self.target()), up: Some(self.up_hint()), ..spec }
    }

    /// Builds the rig for `reading`, which is what `explain` made of pasted numbers. A projection alone keeps this
    /// rig's pose, and a view matrix alone keeps this rig's lens.
    pub fn as_read(&self, reading: &Reading, world: &World, viewport: Viewport) -> Result<Self, CameraSpecError> {
        let [eye, target, up] = reading.pose.look_at().map(Some);
        let placed = match reading.direction {
            Some(_) => CameraSpec { eye, target, up, ..CameraSpec::default() },
            None => self.in_place(CameraSpec::default()),
        };
        let mut rig = match &reading.lens {
            Some(lens) => with_lens(placed, lens).rig(world, viewport)?,
            None => Self { lens: self.lens, flatness: self.flatness, ..placed.rig(world, viewport)? },
        };
        rig.focus(world, viewport);
        Ok(rig)
    }
}

/// Returns `placed` with the lens that `explain` recovered.
fn with_lens(placed: CameraSpec, lens: &RecoveredLens) -> CameraSpec {
    if let Some(pinhole) = lens.pinhole {
        return CameraSpec { clip: lens.clip, ..placed }.with_intrinsics(pinhole.intrinsics, pinhole.size);
    }
    let (height, is_perspective) = (lens.height.tidy(), lens.kind == ProjectionKind::Perspective);
    let [near, far] = [lens.near, lens.far].map(|plane| (lens.planes == Planes::Recorded).then(|| plane.tidy()));
    CameraSpec {
        kind: Some(lens.kind),
        fov: is_perspective.then(|| Fov::Vertical(height.to_radians())),
        height: (!is_perspective).then_some(height),
        shift: Some(lens.tidy_shift()),
        framed_aspect: Some(lens.aspect.tidy()),
        near,
        far,
        clip: lens.clip,
        ..placed
    }
}
