//! `clipspace render`

use std::path::PathBuf;

use super::report::Format;
use super::studio::{Setup, Studio};
use crate::render::Output;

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
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let output = Output::new(&args.output)?;
    let mut studio = Studio::open(&args.setup)?;
    let stats = studio.draw();
    studio.canvas.read(&studio.gpu)?.save(&output)?;
    args.format.print(|| studio.json(&stats), || format!("Wrote {}: {}", output.path().display(), studio.text(&stats)))
}
