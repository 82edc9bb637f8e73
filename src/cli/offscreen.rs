//! A session, a renderer and an offscreen target: what `render`, `record`, `capture` and `bench` need to draw with no window.

use std::path::Path;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::opening::open_and_stage;
use super::{flags, report};
use crate::app::FrameState;
use crate::app::camera::{Autoplay, CameraSpec, Rig};
use crate::app::session::{LONGEST_PHOTOGRAPH, Session};
use crate::math::CameraError;
use crate::platform::files::output::Output;
use crate::platform::{jobs, terminal};
use crate::render::{Destination, Gpu, Needs, OffscreenTarget, Renderer, Stats, TargetFormat, is_device_lost};
use crate::world::Blank;

/// The arguments that say what to draw, and on what.
#[derive(Debug, clap::Args)]
pub struct Setup {
    #[command(flatten)]
    pub model: flags::Model,
    #[command(flatten)]
    pub view: flags::ViewFlags,
    #[command(flatten)]
    pub device: flags::DeviceFlags,
}

pub fn refuse_standard_output(path: &Path) -> anyhow::Result<()> {
    ensure!(path != "-", "-o -: standard output is for the report; give a file's name");
    Ok(())
}

/// Checks a path that is to get a file of this `extension`, before any work is done.
pub fn checked_output(path: &Path, extension: &str) -> anyhow::Result<Output> {
    refuse_standard_output(path)?;
    if path.extension().is_some_and(|given| !given.eq_ignore_ascii_case(extension)) {
        terminal::warn(&format!("{} will hold a .{extension} file, whatever its name says", path.display()));
    }
    Ok(Output::new(path)?)
}

/// Prints a view's flags if the device has been lost by the time that it is dropped, however the command ends.
struct DeviceLossNote(String);

impl Drop for DeviceLossNote {
    fn drop(&mut self) {
        if is_device_lost() {
            terminal::note(&format!("The view was:\n{}", self.0));
        }
    }
}

pub struct Offscreen {
    _device_loss_note: DeviceLossNote,
    pub session: Session,
    pub gpu: Gpu,
    pub target: OffscreenTarget,
    pub renderer: Renderer,
    /// The session's frame, without the grid, and with whatever the command has changed in it.
    pub frame: FrameState,
    pub request: CameraSpec,
}

impl Offscreen {
    /// Reads and frames the model while the device opens.
    pub fn open(Setup { model, view, device }: &Setup, autoplay: Autoplay) -> anyhow::Result<Self> {
        let (source, request, viewport) = (model.source(&view.town), view.request()?, view.viewport()?);
        let size = view.picture_size(LONGEST_PHOTOGRAPH)?;
        let needs = Needs { destination: Destination::Picture(viewport), samples: view.msaa.map(|it| it as u32) };
        let (framed, (gpu, environment)) = jobs::side_by_side(
            || open_and_stage(&source, &request, size, autoplay),
            || (Gpu::open(&device.choice(), needs), view.environment()),
        );
        let (mut world, resolved) = framed?;
        world.environment = environment?;
        let mut session = Session::new(world, resolved, view.settings());
        session.follow_requested(&request);
        let frame = FrameState { ground: None, ..*session.frame() };
        let _device_loss_note = DeviceLossNote(frame.flags(&session.world));

        let gpu = gpu?;
        let target = OffscreenTarget::new(&gpu, resolved.camera.viewport, OffscreenTarget::FORMAT)?;
        let format = TargetFormat { color: OffscreenTarget::FORMAT, samples: view.msaa };
        let renderer = Renderer::new(&gpu, &mut session.world, format).with_context(|| source.name())?;
        Ok(Self { _device_loss_note, request, session, gpu, target, renderer, frame })
    }

    /// Takes the next frame from `rig`, unless a moving camera is being followed.
    pub fn move_to(&mut self, rig: Rig) -> Result<(), CameraError> {
        self.session.fly_to(rig)?;
        self.frame = FrameState { resolved: self.session.frame().resolved, through: None, ..self.frame };
        Ok(())
    }

    /// Says why the latest frame shows nothing, if it does.
    pub fn why_blank(&self) -> Option<Blank> {
        self.renderer.why_blank(&self.session.world, &self.frame.for_renderer())
    }

    pub fn draw(&mut self) -> Stats {
        self.renderer.draw(&self.session.world, &self.frame.for_renderer(), &self.target.texture)
    }

    pub fn json(&self, stats: &Stats) -> Value {
        let camera = &self.frame.resolved.camera;
        json!({
            "objects": stats.objects,
            "visible": stats.visible,
            "occluded": stats.occluded,
            "draw_calls": stats.draw_calls,
            "triangles_drawn": stats.triangles,
            "adapter": self.gpu.name(),
            "matrices": report::matrices(camera),
            "near": camera.projection.near(),
            "far": camera.projection.far(),
            "flags": self.frame.flags(&self.session.world),
        })
    }

    pub fn text(&self, stats: &Stats) -> String {
        format!("{}; {}", stats.counts().join(", "), self.gpu.name())
    }
}

pub fn warn_of_blank(cause: Option<Blank>) {
    if let Some(cause) = cause {
        terminal::warn(&format!("nothing is in view: {cause}"));
    }
}
