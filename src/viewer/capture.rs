//! Takes a RenderDoc capture of the view.
//!
//! RenderDoc must be loaded before the GPU device is created. If the window was started without it, a child process
//! runs `clipspace capture` to draw the same view.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, ensure};

use super::window::{CapturePlace, OpenWindow};
use crate::app::Source;
use crate::platform::files::output::Output;
use crate::platform::process::{self, Command};
use crate::render::RenderDocCapture;

impl OpenWindow {
    pub fn capture(&mut self) {
        let Some(mut renderdoc) = self.renderdoc.take() else {
            let output = Output::numbered("clipspace", "rdc").path().to_owned();
            let arguments = self.capture_arguments();
            return self.loader.start_task("capturing this view", move || capture_in_child_process(arguments, output));
        };
        let saved = self.record_frame(&mut renderdoc);
        self.renderdoc = Some(renderdoc);
        self.report(saved);
    }

    /// Reports a child process's capture. Flags cannot describe hidden objects or a frozen camera, so it lacks those.
    pub fn report_child_capture(&mut self, saved: anyhow::Result<PathBuf>) {
        let session = &self.model.session;
        match saved {
            Ok(path) if session.state.freeze.is_some() || session.world.hidden().count() > 0 => self.notices.info(format!(
                "Saved {}: the camera's view, with nothing hidden or frozen. `clipspace --renderdoc` captures the window itself",
                path.display()
            )),
            saved => self.report(saved),
        }
    }

    fn record_frame(&mut self, renderdoc: &mut RenderDocCapture) -> anyhow::Result<PathBuf> {
        if self.captures == CapturePlace::RenderDocsChoice {
            let (drawn, path) = renderdoc.record_in_place(|| self.redraw_for_capture())?;
            return drawn.map(|()| path);
        }
        let output = Output::numbered("clipspace", "rdc");
        renderdoc.record(|| self.redraw_for_capture())?.save(&output)??;
        Ok(output.path().to_owned())
    }

    /// Returns the arguments with which `clipspace capture` draws this view on the same adapter.
    fn capture_arguments(&self) -> Vec<OsString> {
        let adapter = self.surface.gpu.adapter.get_info();
        let mut arguments: Vec<OsString> =
            shlex::split(&self.model.flags()).into_iter().flatten().map(Into::into).collect();
        arguments.extend(["--backend", adapter.backend.to_str(), "--adapter", &adapter.name].map(Into::into));
        arguments.extend(
            self.model.reload_state().views.imported_from.into_iter().flat_map(|path| ["--views".into(), path.into()]),
        );
        arguments.extend(match &self.model.source {
            Source::File(path) => ["--".into(), path.into()],
            Source::Town { objects } => ["--objects".into(), objects.to_string().into()],
        });
        arguments
    }
}

fn capture_in_child_process(arguments: Vec<OsString>, output: PathBuf) -> anyhow::Result<PathBuf> {
    let run = || {
        Command::new(process::current_executable()?)
            .args(["capture", "-o"])
            .arg(&output)
            .args(arguments)
            .env_remove("RUST_LOG")
            .output()
    };
    let ended = run().context("clipspace could not be started again to take the capture")?;
    let stderr = String::from_utf8_lossy(&ended.stderr);
    ensure!(
        ended.status.success(),
        "No capture was taken: {}",
        stderr.split_once("error: ").map_or(&*stderr, |it| it.1).trim()
    );
    Ok(output)
}
