//! A world, a renderer and a canvas: what `render`, `capture` and `bench` need to draw with no window.

use std::path::Path;
use std::thread;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::opening::with_progress;
use super::{flags, report};
use crate::controls::{Request, Shot};
use crate::math::Viewport;
use crate::render::{Canvas, Destination, Frame, Gpu, Needs, Output, Renderer, Stats, TargetFormat, is_device_lost};
use crate::util::terminal;
use crate::world::{Source, World};

/// The arguments that say what to draw, and on what.
#[derive(Debug, clap::Args)]
pub struct Setup {
    #[command(flatten)]
    pub model: flags::Model,
    #[command(flatten)]
    pub view: flags::View,
    #[command(flatten)]
    pub device: flags::Device,
}

impl Setup {
    /// Checks a path that is to get a file of this `extension`, before any work is done.
    pub fn output(&self, path: &Path, extension: &str) -> anyhow::Result<Output> {
        ensure!(path != "-", "-o -: standard output is for the report; give a file's name");
        ensure!(!self.model.is_at(path), "-o {}: that is the model itself", path.display());
        ensure!(!self.view.has_environment_at(path), "-o {}: that is the environment map", path.display());
        if path.extension().is_some_and(|given| !given.eq_ignore_ascii_case(extension)) {
            terminal::warn(&format!("{} will hold a .{extension} file, whatever its name says", path.display()));
        }
        Ok(Output::new(path)?)
    }
}

/// Prints a view's flags if the device has been lost by the time that it is dropped, however the command ends.
struct LastWords(String);

impl Drop for LastWords {
    fn drop(&mut self) {
        if is_device_lost() {
            terminal::note(&format!("The view was:\n{}", self.0));
        }
    }
}

pub struct Offscreen {
    _last_words: LastWords,
    pub world: World,
    pub gpu: Gpu,
    pub canvas: Canvas,
    pub renderer: Renderer,
    pub frame: Frame,
}

impl Offscreen {
    /// Reads and frames the model while the device opens.
    pub fn open(Setup { model, view, device }: &Setup) -> anyhow::Result<Self> {
        let (source, request, viewport) = (model.source(&view.town), view.request()?, view.viewport()?);
        let (framed, environment, gpu) = thread::scope(|scope| {
            let framed = scope.spawn(|| open_and_frame(&source, &request, viewport));
            let needs = Needs { destination: Destination::Picture(viewport), samples: view.msaa.map(|it| it as u32) };
            let gpu = Gpu::open(&device.choice(), needs);
            let environment = view.environment();
            (framed.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), environment, gpu)
        });
        let (mut world, shot) = framed?;
        world.environment = environment?;
        let frame = Frame::new(shot, view.style());
        let _last_words = LastWords(frame.flags(&world));

        let gpu = gpu?;
        let canvas = Canvas::new(&gpu, viewport, Canvas::FORMAT)?;
        let format = TargetFormat { color: Canvas::FORMAT, samples: view.msaa };
        let renderer = Renderer::new(&gpu, &mut world, format).with_context(|| source.name())?;
        Ok(Self { _last_words, world, gpu, canvas, renderer, frame })
    }

    pub fn draw(&mut self) -> Stats {
        self.renderer.draw(&self.world, &self.frame, &self.canvas.texture)
    }

    pub fn json(&self, stats: &Stats) -> Value {
        let camera = &self.frame.shot.camera;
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
            "flags": self.frame.flags(&self.world),
        })
    }

    pub fn text(&self, stats: &Stats) -> String {
        format!("{}; {}", stats.counts().join(", "), self.gpu.name())
    }
}

fn open_and_frame(source: &Source, request: &Request, viewport: Viewport) -> anyhow::Result<(World, Shot)> {
    let world = with_progress(&source.name(), |progress| source.open(progress))?;
    terminal::warn_of(&source.name(), &world.scene().warnings);
    let shot = request.rig(&world, viewport)?.shot(&world, viewport)?;
    terminal::warn_of(&source.name(), &request.warnings(&world, &shot));
    Ok((world, shot))
}
