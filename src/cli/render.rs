//! `clipspace render` saves one picture as a PNG.

use std::path::PathBuf;

use anyhow::Context;
use glam::DVec3;

use super::offscreen::{Offscreen, Setup, checked_output, warn_of_blank};
use super::report::ReportFormat;
use super::values;
use crate::app::Observer;
use crate::app::camera::{Autoplay, Space};
use crate::app::session::{Freeze, Photo, PhotoRequest, Selection};
use crate::math::CameraError;
use crate::platform::terminal;
use crate::render::{CascadeDisplay, OffscreenTarget};
use crate::ui::UiRenderer;
use crate::ui::guides_alone;

const EXAMPLES: &str = "\
Examples:
  clipspace render -o town.png
  clipspace render model.glb -o top.png --projection ortho --eye 0,10,0 --target 0,0,0
  clipspace render model.glb -o cut-out.png --environment studio.hdr --sun none --background transparent
  clipspace render sparse/0 -o check.png --camera IMG_0001.JPG --photo 0.5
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
    #[arg(long, ignore_case = true, requires = "observer", value_parser = values::choice::<Space>())]
    space: Option<Space>,
    /// Mark this point of the world
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    point: Option<DVec3>,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    setup: Setup,
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let output = checked_output(&args.output, "png")?;
    let mut offscreen = Offscreen::open(&args.setup, Autoplay::Off)?;
    if let Some(eye) = args.observer {
        offscreen.frame.cascade_display = CascadeDisplay::Boxes;
        offscreen.frame.observer =
            Some(observe(&offscreen, eye, args.space.unwrap_or_default()).context("--observer")?);
    }
    let stats = offscreen.draw();
    warn_of_blank(offscreen.why_blank());
    let photo = photo(&offscreen);
    if args.observer.or(args.point).is_some() || photo.is_some() {
        let selection = args.point.map(|point| Selection::at(&offscreen.session.world, point)).unwrap_or_default();
        let guides = guides_alone(&offscreen.session.world, &offscreen.frame, &selection, photo.as_ref());
        UiRenderer::new(&offscreen.gpu, OffscreenTarget::FORMAT).paint(guides, &offscreen.target.texture);
    }
    offscreen.target.read(&offscreen.gpu, offscreen.frame.settings.background)?.save(&output)?;
    args.format
        .print(|| offscreen.json(&stats), || format!("Wrote {}: {}", output.path().display(), offscreen.text(&stats)))
}

/// Reads the camera's photograph. If it cannot be read, there is a warning, and the scene is drawn without it.
fn photo(Offscreen { session, frame, .. }: &Offscreen) -> Option<Photo> {
    match PhotoRequest::of(&session.world, frame)?.open() {
        Ok(photo) => Some(photo),
        Err(cause) => {
            terminal::warn(&cause.to_string());
            None
        }
    }
}

fn observe(offscreen: &Offscreen, eye: DVec3, space: Space) -> Result<Observer, CameraError> {
    let mut freeze = Freeze::from_viewpoint(eye, &offscreen.frame.resolved, &offscreen.session.world)?;
    freeze.jump_to(space.position());
    freeze.observe(&offscreen.frame.resolved, &offscreen.session.world)
}
