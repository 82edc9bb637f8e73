//! With no subcommand, `clipspace` opens the window.

use super::offscreen::Setup;
use super::pasted;
use super::relaunch::{self, Handover};
use crate::render::RenderDocCapture;
use crate::viewer::{self, CapturePlace, Options};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Start under RenderDoc, so that F12 saves a capture in this folder
    #[arg(long)]
    renderdoc: bool,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(Args { renderdoc, setup: Setup { model, view, device } }: &Args) -> anyhow::Result<()> {
    if *renderdoc && !RenderDocCapture::is_present() {
        return relaunch::under_renderdoc();
    }
    viewer::run(Options {
        source: if model.capture().is_some() { view.town.source() } else { model.source(&view.town) },
        cameras_from: model.capture().map(Into::into),
        parse_flags: pasted::flags,
        request: view.request()?,
        settings: view.settings(),
        environment: view.environment()?,
        size: view.size,
        samples: view.msaa,
        device: device.choice(),
        captures: if Handover::receive().is_some() {
            CapturePlace::WorkingFolder
        } else {
            CapturePlace::RenderDocsChoice
        },
    })
}
