//! `clipspace capture` saves one frame for RenderDoc.

use std::path::PathBuf;

use super::offscreen::{Offscreen, Setup, checked_output};
use super::relaunch;
use super::report::ReportFormat;
use crate::app::camera::Autoplay;
use crate::render::RenderDocCapture;

const EXAMPLES: &str = "\
Examples:
  clipspace capture -o frame.rdc
  clipspace capture model.glb -o frame.rdc --clip opengl --no-cull";

/// Save one frame as a RenderDoc capture; needs no display
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The capture file to write
    #[arg(short, long, value_name = "OUT.rdc", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let Some(mut recorder) = RenderDocCapture::attach() else { return relaunch::under_renderdoc() };
    let output = checked_output(&args.output, "rdc")?;
    let mut offscreen = Offscreen::open(&args.setup, Autoplay::Off)?;
    // With the uploads done first, the capture holds the frame alone.
    offscreen.gpu.wait();
    let recording = recorder.record(|| {
        let stats = offscreen.draw();
        offscreen.gpu.wait();
        stats
    });
    // A lost device is why nothing was recorded.
    offscreen.gpu.check()?;
    let stats = recording?.save(&output)?;
    args.format
        .print(|| offscreen.json(&stats), || format!("Wrote {}: {}", output.path().display(), offscreen.text(&stats)))
}
