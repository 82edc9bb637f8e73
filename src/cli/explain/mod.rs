//! The `clipspace explain` subcommand.

mod input;
mod json;
mod text;

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, ensure};
use clap::{Args as _, Command, FromArgMatches};
use glam::DVec3;

use self::input::{Input, Queries};
use super::opening::with_progress;
use super::report::ReportFormat;
use super::values::{self, one_of};
use crate::app::camera::CameraSpecError;
use crate::explain::capture::{self, Capture};
use crate::explain::{Known, Layout, Planes, Tool, explain};
use crate::math::{Axes, Convention, DepthOrder, Direction, Fov, Projection, Viewport};
use crate::platform::process::{self, interruption};
use crate::platform::terminal;

const EXAMPLES: &str = "\
Paste a matrix as your program or debugger printed it: brackets, type names, row labels and suffixes are passed over.

Examples:
  clipspace explain '1.3 0 0 0  0 -1.7 0 0  0 0 -1.001 -0.1001  0 0 -1 0'
  clipspace explain '800 0 320  0 800 240  0 0 1' --size 640x480 --to opengl
  clipspace explain mine.txt reference.txt
  clipspace explain frame.rdc";

/// Say what camera a matrix is and what is wrong with it, compare two, or find those of a RenderDoc capture; needs no GPU
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A projection, view matrix, pose, K or K[R|t], or a file that holds one; or two of those; or a .rdc. With - or
    /// nothing, standard input is read
    #[arg(allow_hyphen_values = true)]
    matrix: Vec<String>,
    /// The clip convention that it is used with [default: each that fits]
    #[arg(long, value_name = "CONVENTION", ignore_case = true, value_parser = values::choice::<Convention>())]
    clip: Option<Convention>,
    /// Near has the larger depth
    #[arg(long)]
    reverse_z: bool,
    /// Near has the smaller depth
    #[arg(long, conflicts_with = "reverse_z")]
    no_reverse_z: bool,
    /// What each four numbers are [default: whichever makes a camera]
    #[arg(long, value_parser = one_of(Layout::ALL, |it| it.name().into()))]
    layout: Option<Layout>,
    /// Which way a rigid matrix maps; also w2c or c2w [default: both]
    #[arg(long, ignore_case = true, value_parser = one_of(Direction::ALL, values::direction_name))]
    direction: Option<Direction>,
    /// The camera's own axes in a rigid matrix [default: each]
    #[arg(long, ignore_case = true, value_parser = one_of(Axes::ALL, values::axes_name))]
    axes: Option<Axes>,
    /// The picture, in pixels [default: one that suits the matrix]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<Viewport>,
    /// For intrinsics, which have no near plane [default: 0.1]
    #[arg(long, value_name = "N", value_parser = values::positive, allow_hyphen_values = true)]
    near: Option<f64>,
    /// For intrinsics, which have no far plane [default: 100]
    #[arg(long, value_name = "F|inf", value_parser = values::number_or_infinity, allow_hyphen_values = true)]
    far: Option<f64>,
    /// Say where this point goes, or which plane rejects it
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    point: Option<DVec3>,
    /// Which of a capture's cameras to explain in full, and to use for --point and --to [default: 0]
    #[arg(long, value_name = "INDEX")]
    camera: Option<usize>,
    /// Print the same camera for this, ready to paste
    #[arg(long, value_name = "TOOL", ignore_case = true, value_parser = values::choice::<Tool>())]
    to: Option<Tool>,
    /// Your world's up, for --to [default: the one that the camera is most nearly level about]
    #[arg(long, value_name = "y|z|-y|-z", value_parser = world_up, allow_hyphen_values = true, requires = "to")]
    up: Option<DVec3>,
    #[command(flatten)]
    format: ReportFormat,
}

fn world_up(text: &str) -> Result<DVec3, &'static str> {
    values::direction(text).ok().filter(|up| [DVec3::Y, DVec3::Z].contains(&up.abs())).ok_or("expected y, z, -y or -z")
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let reparsed = args.matrix.iter().any(|word| is_flag(word)).then(parse_with_flags_anywhere);
    let args = reparsed.as_ref().unwrap_or(args);
    match Input::of(&args.matrix)? {
        Input::Texts(texts) => explain_texts(&texts, args),
        Input::Capture(path) => explain_capture(&path, args),
    }
}

fn explain_texts(texts: &[String], args: &Args) -> anyhow::Result<()> {
    ensure!(args.camera.is_none(), "--camera chooses among the cameras of a capture, and this is none");
    let answer = explain(&texts.iter().map(String::as_str).collect::<Vec<_>>(), args.known()?)?;
    let has_queries = args.point.is_some() || args.to.is_some();
    ensure!(answer.camera().is_some() || !has_queries, "--point and --to take one camera, and these are two");
    let lens = answer.camera().and_then(|camera| camera.readings.first()?.lens);
    if args.near.or(args.far).is_some() && lens.is_none_or(|lens| lens.planes == Planes::Recorded) {
        terminal::warn("--near and --far are for a lens that records neither, and do nothing here");
    }
    let results = answer.camera().map(|camera| args.queries().answer(camera)).transpose()?.unwrap_or_default();
    args.format.print(|| json::answer(&answer, &results), || text::answer(&answer, &results))
}

fn explain_capture(path: &Path, args: &Args) -> anyhow::Result<()> {
    let (capture, chosen) = (read_capture(path, args.known()?)?, args.camera.unwrap_or(0));
    let last = capture.cameras.len() - 1;
    let camera =
        capture.cameras.get(chosen).with_context(|| format!("--camera {chosen}: the last camera is {last}"))?;
    let results = args.queries().answer(&camera.explanation)?;
    args.format.print(|| json::capture(&capture, chosen, &results), || text::capture(&capture, chosen, &results))
}

impl Args {
    fn queries(&self) -> Queries {
        Queries { point: self.point, size: self.size, tool: self.to, up: self.up }
    }

    fn known(&self) -> Result<Known, CameraSpecError> {
        let orders = [(self.reverse_z, DepthOrder::Reversed), (self.no_reverse_z, DepthOrder::Standard)];
        let Self { layout, direction, axes, size, near, far, .. } = *self;
        let depth_order = orders.into_iter().find_map(|(is_given, order)| is_given.then_some(order));
        let known = Known { convention: self.clip, depth_order, layout, direction, axes, size, near, far };
        let [near, far] = known.planes();
        Projection::perspective(Fov::Vertical(1.0), 1.0, near, far)?;
        Ok(known)
    }
}

/// Catches Ctrl+C while reading, so that the temporary files, which are as large as the capture, are removed.
fn read_capture(path: &Path, known: Known) -> anyhow::Result<Capture> {
    let progress = capture::Progress::stopped_by(interruption::listen().context("cannot listen for Ctrl+C")?);
    Ok(with_progress(&path.to_string_lossy(), &progress, || capture::read(path, known, &progress))?)
}

fn is_flag(word: &str) -> bool {
    word == "-h" || word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// Words such as `-1.0f,` must be accepted as values, but clap then takes the flags after them for values too. This
/// parses the command line again without that allowance, and hides each minus sign behind a space.
fn parse_with_flags_anywhere() -> Args {
    let hide_minus = |word: OsString| match word.to_str() {
        Some(text) if text.starts_with('-') && text != "--" && !is_flag(text) => format!(" {text}").into(),
        _ => word,
    };
    let command = Args::augment_args(Command::new("explain").bin_name("clipspace explain"));
    let command = command.mut_arg("matrix", |matrix| matrix.allow_hyphen_values(false));
    let matches = command.get_matches_from(process::arguments().skip(1).map(hide_minus));
    Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}
