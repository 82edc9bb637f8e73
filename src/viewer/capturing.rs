//! Taking a RenderDoc capture of the view.
//!
//! RenderDoc must be in a program before its device is. A window that began without it has `clipspace capture` draw
//! the same view.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, ensure};

use super::open_window::OpenWindow;
use super::options::CapturePlace;
use crate::app::Source;
use crate::platform::output::Output;
use crate::render::RenderDocCapture;

impl OpenWindow {
    pub fn capture(&mut self) {
        let Some(mut recorder) = self.recorder.take() else {
            let (output, arguments) =
                (Output::numbered("clipspace", "rdc").path().to_owned(), self.capture_arguments());
            return self.loader.start_task("capturing this view", move || capture_apart(arguments, output));
        };
        let saved = self.record_frame(&mut recorder);
        self.recorder = Some(recorder);
        self.report(saved);
    }

    pub fn report_capture_apart(&mut self, saved: anyhow::Result<PathBuf>) {
        let session = &self.model.session;
        match saved {
            Ok(path) if session.state.freeze.is_some() || session.world.hidden().count() > 0 => self.notices.news(format!(
                "Saved {}: the camera's view, with nothing hidden or frozen. `clipspace --renderdoc` captures the window itself",
                path.display()
            )),
            saved => self.report(saved),
        }
    }

    fn record_frame(&mut self, recorder: &mut RenderDocCapture) -> anyhow::Result<PathBuf> {
        if self.captures == CapturePlace::RenderDocsChoice {
            let (drawn, path) = recorder.record_in_place(|| self.redraw_for_capture())?;
            return drawn.map(|()| path);
        }
        let output = Output::numbered("clipspace", "rdc");
        recorder.record(|| self.redraw_for_capture())?.save(&output)??;
        Ok(output.path().to_owned())
    }

    fn capture_arguments(&self) -> Vec<OsString> {
        let adapter = self.screen.gpu.adapter.get_info();
        let mut arguments: Vec<OsString> =
            shlex::split(&self.model.flags()).into_iter().flatten().map(Into::into).collect();
        arguments.extend(["--backend", adapter.backend.to_str(), "--adapter", &adapter.name].map(Into::into));
        arguments
            .extend(self.model.kept().views.imported_from.into_iter().flat_map(|path| ["--views".into(), path.into()]));
        arguments.extend(match &self.model.source {
            Source::File(path) => ["--".into(), path.into()],
            Source::Town { objects } => ["--objects".into(), objects.to_string().into()],
        });
        arguments
    }
}

fn capture_apart(arguments: Vec<OsString>, output: PathBuf) -> anyhow::Result<PathBuf> {
    let run = || {
        Command::new(std::env::current_exe()?)
            .args(["capture", "-o"])
            .arg(&output)
            .args(arguments)
            .env_remove("RUST_LOG")
            .output()
    };
    let ended = run().context("clipspace could not be started again to take the capture")?;
    let said = String::from_utf8_lossy(&ended.stderr);
    ensure!(
        ended.status.success(),
        "No capture was taken: {}",
        said.split_once("error: ").map_or(&*said, |it| it.1).trim()
    );
    Ok(output)
}
