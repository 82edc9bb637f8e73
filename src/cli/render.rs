//! `clipspace render`

use std::path::PathBuf;

use anyhow::Context;
use glam::DVec3;

use super::report::Format;
use super::studio::{Setup, Studio};
use super::values;
use crate::inspect::guides_alone;
use crate::render::{Canvas, Output, Painter, Stats};
use crate::rig::Space;
use crate::session::{Freeze, Selection};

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
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let output = Output::new(&args.output)?;
    let mut studio = Studio::open(&args.setup)?;
    let stats = match args.observer {
        Some(eye) => draw_observed(&mut studio, eye, args.space.unwrap_or_default()).context("--observer")?,
        None => studio.draw(),
    };
    studio.canvas.read(&studio.gpu)?.save(&output)?;
    args.format.print(|| studio.json(&stats), || format!("Wrote {}: {}", output.path().display(), studio.text(&stats)))
}

fn draw_observed(studio: &mut Studio, eye: DVec3, space: Space) -> anyhow::Result<Stats> {
    let mut freeze = Freeze::from_viewpoint(eye, &studio.frame.shot, &studio.world)?;
    freeze.jump_to(space.position());
    studio.frame.observer = Some(freeze.observe(&studio.frame.shot, &studio.world)?);
    let stats = studio.draw();
    let guides = guides_alone(&studio.world, &studio.frame, &Selection::default());
    Painter::new(&studio.gpu, Canvas::FORMAT).paint(guides, &studio.canvas.texture);
    Ok(stats)
}
