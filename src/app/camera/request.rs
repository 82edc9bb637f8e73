//! From the VIEW flags to a rig: what they leave open, the scene decides.

use glam::{DVec2, DVec3};

use super::find_camera::{NoSuchCamera, find_camera};
use super::lens::LensSettings;
use super::rig::{ResolvedCamera, Rig};
use super::staging::{Autoplay, NoSuchClip, Staging};
use crate::math::{Camera, CameraError, ClipSpace, Fov, Intrinsics, Parameter, ProjectionKind, View, Viewport};
use crate::scene::{Photograph, Setting};
use crate::world::World;

#[derive(Clone, Debug, Default)]
pub struct CameraSpec {
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub up: Option<DVec3>,
    /// The name or the number of a camera in the file.
    pub camera: Option<String>,
    pub kind: Option<ProjectionKind>,
    pub fov: Option<Fov>,
    pub height: Option<f64>,
    pub shift: Option<DVec2>,
    pub pixel_aspect: Option<f64>,
    /// Of the picture that the lens is given for, where that may not be the one that is drawn.
    pub framed_aspect: Option<f64>,
    pub near: Option<f64>,
    pub far: Option<f64>,
    pub clip: ClipSpace,
    pub staging: Staging,
}

#[derive(Debug, thiserror::Error)]
pub enum CameraSpecError {
    #[error("{}: {}", flags_behind(.0), .0)]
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

fn flags_behind(error: &CameraError) -> &'static str {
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
    /// With this lens, which is in the pixels of a picture of `size`.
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

    /// Refuses what no scene could make sense of, so that none need be loaded first.
    pub fn check(&self, viewport: Viewport) -> Result<(), CameraSpecError> {
        if let (Some(eye), Some(target)) = (self.eye, self.target) {
            View::look_at(eye, target, self.up.unwrap_or(DVec3::Y))?;
        }
        if self.camera.is_none() {
            self.check_lens(&self.lens_over(LensSettings::default()), viewport)?;
        }
        Ok(())
    }

    /// Poses the scene, whose cameras have been set, and takes the first view of it. With that come the warnings about either.
    pub fn stage(
        &self,
        world: &mut World,
        viewport: Viewport,
        autoplay: Autoplay,
    ) -> Result<(ResolvedCamera, Vec<String>), CameraSpecError> {
        let camera = self.camera.as_ref().map(|wanted| find_camera(world.scene(), wanted)).transpose()?;
        let of_pose = self.staging.pose(world, camera, autoplay)?;
        let resolved = self.rig(world, viewport)?.resolve(world, viewport)?;
        Ok((resolved, [of_pose, self.warnings(world, &resolved)].concat()))
    }

    /// The number of the camera that was asked for, if it is moving and the view has not been put elsewhere.
    pub fn ridden(&self, world: &World) -> Option<usize> {
        self.camera_in_place(world).filter(|&index| world.is_moving(&world.scene().cameras[index]))
    }

    /// The same, if it took a photograph.
    pub fn through(&self, world: &World) -> Option<usize> {
        self.camera_in_place(world).filter(|_| self.photograph(world).is_some() && self.up.is_none())
    }

    pub fn photograph<'a>(&self, world: &'a World) -> Option<&'a Photograph> {
        world.scene().cameras[find_camera(world.scene(), self.camera.as_ref()?).ok()?].photograph.as_deref()
    }

    fn camera_in_place(&self, world: &World) -> Option<usize> {
        find_camera(world.scene(), self.camera.as_ref()?).ok().filter(|_| self.eye.or(self.target).is_none())
    }

    pub fn rig(&self, world: &World, viewport: Viewport) -> Result<Rig, CameraSpecError> {
        let start = self.start(world, viewport)?;
        let lens = self.lens_over(start.lens);
        self.check_lens(&lens, viewport)?;

        let mut rig = Rig::new(start.view, start.up, start.distance, lens);
        // An eye that is put on the usual target looks on the same way.
        let beyond = start.target() + start.distance * start.view.gaze();
        let is_on_target = self.eye.is_some_and(|eye| eye.distance(start.target()) < 1e-5 * start.distance);
        let target = self.target.unwrap_or(if is_on_target { beyond } else { start.target() });
        let eye = self.eye.unwrap_or(target - start.distance * start.view.gaze());
        if self.eye.or(self.target).or(self.up).is_some() && self.ridden(world).is_none() {
            (rig.view, rig.distance) = (View::look_at(eye, target, rig.up)?, eye.distance(target));
        }
        let has_own_height = self.camera.is_some() && start.lens.kind == ProjectionKind::Orthographic;
        let aspect = self.framed_aspect.unwrap_or(viewport.aspect());
        let usual_height = if has_own_height { lens.height } else { lens.perspective_height_at(rig.distance, aspect) };
        rig.lens.height = self.height.unwrap_or(usual_height);
        rig.lens.reshape(aspect, viewport.aspect());
        check_fits_gpu(&rig.camera(world, viewport)?)?;
        Ok(rig)
    }

    /// Whether it leaves the eye to be put where the whole model is seen.
    fn is_framed(&self, world: &World) -> bool {
        self.eye.is_none() && self.camera.is_none() && world.scene().setting.is_none()
    }

    /// The same, and it says nothing else about how much is seen.
    pub fn leaves_framing_open(&self, world: &World) -> bool {
        self.is_framed(world) && self.target.is_none() && self.height.is_none()
    }

    /// What is worth knowing about `resolved`, the view that this request has led to.
    fn warnings(&self, world: &World, resolved: &ResolvedCamera) -> Vec<String> {
        let mut warnings = Vec::new();
        // Every reconstruction has outliers.
        if self.is_framed(world) && world.has_outliers() && world.survey().is_none() {
            let left_out = "some of it is far from the rest, and is left out of the first view";
            warnings.push(format!("{left_out}; `info` gives the whole bounds"));
        }
        if self.camera.is_some() && self.near.is_none() {
            warnings.extend(resolved.file_camera_fight(world));
        }
        warnings
    }

    /// With no scene, the eye is at the origin looking down −Z, and sees from 0.1 to 100.
    pub fn camera_without_scene(&self, viewport: Viewport) -> Result<Camera, CameraSpecError> {
        let (eye, up) = (self.eye.unwrap_or_default(), self.up.unwrap_or(DVec3::Y));
        let (view, distance) = match self.target {
            Some(target) => (View::look_at(eye, target, up)?, eye.distance(target)),
            None => (View::look_to(eye, DVec3::NEG_Z, up)?, 1.0),
        };
        let mut lens = self.lens_over(LensSettings::default());
        lens.height = self.height.unwrap_or(lens.perspective_height_at(distance, viewport.aspect()));
        let (near, far) = (self.near.unwrap_or(0.1), self.far.unwrap_or(100.0));
        Ok(Rig::new(view, up, distance, lens).camera_between(near, far, viewport)?)
    }

    /// What is left of this request for another model: the lens, but nothing that was measured in the first.
    #[must_use]
    pub fn for_another_model(lens: &LensSettings) -> Self {
        Self { kind: Some(lens.kind), clip: lens.clip, ..Self::default() }
    }

    /// The file's camera, the place's own first view, or a view of the whole model.
    fn start(&self, world: &World, viewport: Viewport) -> Result<Rig, CameraSpecError> {
        let scene = world.scene();
        let up = self.up.map_or(world.up(), |up| (up / up.abs().max_element()).normalize());
        let LensSettings { fov, pixel_aspect, .. } = self.lens_over(LensSettings::default());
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

    fn lens_over(&self, lens: LensSettings) -> LensSettings {
        let keeps_frame = self.fov.is_none() && self.height.is_none();
        LensSettings {
            kind: self.kind.unwrap_or(lens.kind),
            fov: self.fov.unwrap_or(lens.fov),
            height: self.height.unwrap_or(lens.height),
            shift: self.shift.unwrap_or(lens.shift),
            pixel_aspect: self.pixel_aspect.unwrap_or(lens.pixel_aspect),
            framed_aspect: self.framed_aspect.or(lens.framed_aspect.filter(|_| keeps_frame)),
            near: self.near.or(lens.near),
            far: self.far.or(lens.far),
            clip: self.clip,
        }
    }

    /// A rig would fit a clip distance that its projection cannot have, but one that was asked for is an error.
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

/// The camera works in `f64`, but a GPU gets its matrices as `f32`.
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
    let unfit = [(view.is_finite(), Parameter::Eye), depth_scale, window].into_iter().find(|&(fits, _)| !fits);
    unfit.map_or(Ok(()), |(_, parameter)| Err(CameraError::NotFinite(parameter)))
}
