//! The flags that several commands share.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use glam::{DVec2, DVec3};

use super::opening::PictureSize;
use super::settings::SettingFlags;
use super::values::{self, one_of};
use crate::app::Source;
use crate::app::camera::{CameraSpec, CameraSpecError, Staging};
use crate::explain::capture::is_capture;
use crate::load::{environment, model_format_names, open_cameras};
use crate::math::{Axes, ClipSpace, Convention, DepthOrder, Direction, Fov, Intrinsics, ProjectionKind, Viewport};
use crate::platform::terminal;
use crate::render::{Backend, Checks, DeviceChoice, Edges, RenderSettings, Samples, Shading};
use crate::scene::{EnvironmentMap, Views};
use crate::town;
use crate::world::PoseOverride;

#[derive(Debug, clap::Args)]
pub struct Model {
    #[arg(value_hint = clap::ValueHint::AnyPath, help = model_help())]
    model: Option<PathBuf>,
}

fn model_help() -> String {
    format!(
        "A {} file; a COLMAP model, transforms.json or cameras.json; or a folder or ZIP archive that holds one \
         [default: the built-in town]",
        model_format_names("or")
    )
}

impl Model {
    pub fn is_given(&self) -> bool {
        self.model.is_some()
    }

    pub fn source(&self, size: &TownSize) -> Source {
        if self.model.is_some() && size.objects.is_some() {
            terminal::warn("--objects sizes the built-in town, so it does nothing to a model");
        }
        self.model.clone().map_or(size.source(), Source::File)
    }

    /// Returns the path if it is that of a RenderDoc capture, and not of a model.
    pub fn capture(&self) -> Option<&Path> {
        self.model.as_deref().filter(|path| is_capture(path))
    }
}

#[derive(Debug, clap::Args)]
pub struct TownSize {
    /// Size of the built-in town [default: 10000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=2_000_000))]
    objects: Option<u32>,
}

impl TownSize {
    pub fn source(&self) -> Source {
        Source::Town { objects: self.objects.unwrap_or(town::DEFAULT_OBJECTS) }
    }
}

#[derive(Debug, clap::Args)]
pub struct AnimationFlags {
    /// The clip; or all, or none [default: the first in the window and for record, and otherwise none]
    #[arg(long, value_name = "NAME|INDEX|all|none", allow_negative_numbers = true)]
    animation: Option<String>,
    /// The moment in that clip, or in the first. The window starts paused there [default: its first key]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_hyphen_values = true)]
    time: Option<f64>,
    /// Add the cameras of a reconstruction, or of a glTF file such as saved views, with their animations
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::AnyPath)]
    views: Option<PathBuf>,
    /// Which way a reconstruction's poses map; also w2c or c2w [default: as their format says]
    #[arg(long, ignore_case = true, value_parser = one_of(Direction::ALL, values::direction_name))]
    direction: Option<Direction>,
    /// The axes of a reconstruction's cameras [default: as their format says]
    #[arg(long, ignore_case = true, value_parser = one_of([Axes::OpenGl, Axes::OpenCv], values::axes_name))]
    axes: Option<Axes>,
}

impl AnimationFlags {
    pub fn staging(&self) -> anyhow::Result<Staging> {
        let read = |path: &Path| {
            let cameras = open_cameras(path).context("--views")?;
            for warning in &cameras.warnings {
                terminal::warn(&format!("--views: {warning}"));
            }
            anyhow::Ok(Views::read(cameras, path))
        };
        let views = self.views.as_deref().map(read).transpose()?;
        let pose_override = PoseOverride { direction: self.direction, axes: self.axes };
        Ok(Staging { views, pose_override, animation: self.animation.clone(), time: self.time })
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "View")]
pub struct ViewFlags {
    /// Where the camera is, in the model's own coordinates [default: a view of the whole model]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    eye: Option<DVec3>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    target: Option<DVec3>,
    /// Up hint; also x, y or z [default: y; z for STL]
    #[arg(long, value_name = "X,Y,Z", value_parser = values::direction, allow_hyphen_values = true)]
    up: Option<DVec3>,
    /// Start from a camera in the file, and ride it if it is animated
    #[arg(long, value_name = "NAME|INDEX")]
    camera: Option<String>,
    #[command(flatten)]
    animation: AnimationFlags,
    /// Also persp or ortho [default: perspective]
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = values::choice::<ProjectionKind>())]
    projection: Option<ProjectionKind>,
    /// Vertical field of view [default: 60]
    #[arg(long, value_name = "DEG", value_parser = values::field_of_view, allow_hyphen_values = true)]
    fov: Option<f64>,
    /// Horizontal field of view
    #[arg(long, value_name = "DEG", value_parser = values::field_of_view, allow_hyphen_values = true, conflicts_with = "fov")]
    fov_x: Option<f64>,
    /// Height of the orthographic window [default: what --fov shows at the target]
    #[arg(long, value_name = "H", value_parser = values::positive, allow_hyphen_values = true)]
    height: Option<f64>,
    /// Off-centre lens, in window widths and heights
    #[arg(long, value_name = "X,Y", value_parser = values::pair, allow_hyphen_values = true, default_value = "0,0")]
    shift: DVec2,
    /// A pinhole lens in pixels of --size, whose top left corner is (0, 0)
    #[arg(long, value_name = "FX,FY,CX,CY", value_parser = values::intrinsics, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["fov", "fov_x", "shift"])]
    intrinsics: Option<Intrinsics>,
    /// Near clip distance; orthographic may be zero or negative [default: fitted to the scene]
    #[arg(long, value_name = "N", value_parser = values::number, allow_hyphen_values = true)]
    near: Option<f64>,
    /// Far clip distance [default: fitted to the scene]
    #[arg(long, value_name = "F|inf", value_parser = values::number_or_infinity, allow_hyphen_values = true)]
    far: Option<f64>,
    /// Clip convention
    #[arg(long, value_name = "CONVENTION", ignore_case = true, default_value = "vulkan", value_parser = values::choice::<Convention>())]
    clip: Convention,
    /// Swap the depths of near and far
    #[arg(long)]
    reverse_z: bool,
    /// Pixels [default: 1280x720; with no window, that of --camera's photograph]
    #[arg(long, value_name = "WxH", value_parser = values::size, allow_hyphen_values = true)]
    pub size: Option<Viewport>,
    #[command(flatten)]
    pub options: SettingFlags,
    /// An equirectangular .hdr or .exr to light the scene with [default: a sky for the town, and a studio for a model]
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub environment: Option<PathBuf>,
    /// Samples for each pixel [default: 4; on a software adapter, 1 but for a saved picture at full quality]
    #[arg(long, value_name = "SAMPLES", value_parser = values::choice::<Samples>())]
    pub msaa: Option<Samples>,
    #[command(flatten)]
    pub town: TownSize,
}

impl ViewFlags {
    pub fn viewport(&self) -> Result<Viewport, CameraSpecError> {
        Ok(self.size.map_or_else(|| Viewport::new(1280, 720), Ok)?)
    }

    /// Returns the size of a picture. If the flags leave it open, a photograph's size may be used, reduced to `longest`.
    pub fn picture_size(&self, longest: u32) -> Result<PictureSize, CameraSpecError> {
        let is_open = self.size.is_none() && self.intrinsics.is_none();
        Ok(PictureSize { viewport: self.viewport()?, longest_photograph: is_open.then_some(longest) })
    }

    /// Returns the camera that was asked for, checked as far as it can be without a scene.
    pub fn request(&self) -> anyhow::Result<CameraSpec> {
        let depth_order = if self.reverse_z { DepthOrder::Reversed } else { DepthOrder::Standard };
        let request = CameraSpec {
            eye: self.eye,
            target: self.target,
            up: self.up,
            camera: self.camera.clone(),
            kind: self.projection,
            fov: self.fov.map(Fov::Vertical).or(self.fov_x.map(Fov::Horizontal)),
            height: self.height,
            shift: Some(self.shift).filter(|&shift| shift != DVec2::ZERO),
            near: self.near,
            far: self.far,
            clip: ClipSpace::new(self.clip, depth_order),
            staging: self.animation.staging()?,
            ..CameraSpec::default()
        };
        let request = match self.intrinsics {
            Some(intrinsics) => request.with_intrinsics(intrinsics, self.viewport()?),
            None => request,
        };
        self.warn_of_likely_mistakes();
        request.check(self.viewport()?)?;
        Ok(request)
    }

    /// Warns of flags that are valid, but are unlikely to do what was meant.
    fn warn_of_likely_mistakes(&self) {
        if self.height.is_some() && self.camera.is_none() && self.projection != Some(ProjectionKind::Orthographic) {
            terminal::warn("--height does nothing without --projection orthographic");
        }
        let looks_like_radians = |degrees: f64| degrees < PI && (degrees - degrees.round()).abs() > 1e-9;
        if self.fov.or(self.fov_x).map(f64::to_degrees).is_some_and(looks_like_radians) {
            terminal::warn("the field of view is in degrees, and this looks like radians");
        }
        if self.intrinsics.is_some() && self.size.is_none() {
            terminal::warn("--intrinsics are in pixels of --size, which is 1280x720 unless it is given");
        }
    }

    pub fn settings(&self) -> RenderSettings {
        let settings = self.options.settings;
        if settings.edges == Edges::Drawn && settings.shading != Shading::Lit {
            terminal::warn(&format!(
                "--edges does nothing with --shading {}, which stays exact",
                settings.shading.name()
            ));
        }
        settings
    }

    pub fn environment(&self) -> anyhow::Result<Option<Arc<EnvironmentMap>>> {
        self.environment
            .as_deref()
            .map(|path| environment::open(path).map(Arc::new))
            .transpose()
            .context("--environment")
    }

    pub fn drop_views(&mut self) {
        self.animation.views = None;
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Device")]
pub struct DeviceFlags {
    /// Graphics API [default: WGPU_BACKEND, or the best there is]
    #[arg(long, value_name = "API", ignore_case = true, value_parser = values::choice::<Backend>())]
    backend: Option<Backend>,
    /// Part of an adapter's name, or its number [default: WGPU_ADAPTER_NAME, or the fastest]
    #[arg(long, value_name = "NAME|INDEX")]
    adapter: Option<String>,
    /// Turn on the Vulkan validation layer, and fail on what it finds
    #[arg(long)]
    validate: bool,
}

impl DeviceFlags {
    pub fn choice(&self) -> DeviceChoice {
        let checks = if self.validate { Checks::Validate } else { Checks::Usual };
        DeviceChoice { backend: self.backend, adapter: self.adapter.clone(), checks }
    }
}
