//! `clipspace render`

use std::path::PathBuf;

use anyhow::Context;
use glam::DVec3;

use super::report::Format;
use super::studio::{Setup, Studio};
use super::values;
use crate::inspect::guides_alone;
use crate::math::CameraError;
use crate::render::{Canvas, Observer, Painter};
use crate::rig::Space;
use crate::session::{Freeze, Selection};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  clipspace render -o town.png
  clipspace render model.glb -o top.png --projection ortho --eye 0,10,0 --target 0,0,0
  clipspace render -o squish.png --near 20 --far 150 --observer 110,90,130 --space squished";

/// Draw one picture; needs no display
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png", value_hint = clap::ValueHint::FilePath)]
    output: PathBuf,
    /// Freeze the camera, and draw its frustum from this point of the world
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    observer: Option<DVec3>,
    /// How far down the frozen camera's chain to carry the scene [default: world]
    #[arg(long, ignore_case = true, requires = "observer")]
    space: Option<Space>,
    /// Mark this point of the world
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    point: Option<DVec3>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let output = args.setup.output(&args.output, "png")?;
    let mut studio = Studio::open(&args.setup)?;
    if let Some(eye) = args.observer {
        studio.frame.observer = Some(observe(&studio, eye, args.space.unwrap_or_default()).context("--observer")?);
    }
    let stats = studio.draw();
    if let Some(cause) = studio.renderer.why_blank(&studio.world, &studio.frame) {
        terminal::warn(&format!("nothing is in view: {cause}"));
    }
    if args.observer.or(args.point).is_some() {
        let guides = guides_alone(&studio.world, &studio.frame, &args.point.map(Selection::at).unwrap_or_default());
        Painter::new(&studio.gpu, Canvas::FORMAT).paint(guides, &studio.canvas.texture);
    }
    studio.canvas.read(&studio.gpu)?.save(&output)?;
    args.format.print(|| studio.json(&stats), || format!("Wrote {}: {}", output.path().display(), studio.text(&stats)))
}

fn observe(studio: &Studio, eye: DVec3, space: Space) -> Result<Observer, CameraError> {
    let mut freeze = Freeze::from_viewpoint(eye, &studio.frame.shot, &studio.world)?;
    freeze.jump_to(space.position());
    freeze.observe(&studio.frame.shot, &studio.world)
}
