//! The command line. Each subcommand has a file of its name, and `fly` opens the window. They share these:
//!
//! - `flags`, `settings` and `values` declare and parse the common flags, and `pasted` reads them from the clipboard.
//! - `opening` loads a model with a progress bar, and `offscreen` draws it with no window.
//! - `report` prints the answer as text or JSON.
//! - `relaunch` starts the program again under RenderDoc.

mod bench;
mod capture;
mod completions;
mod explain;
mod flags;
mod fly;
mod info;
mod offscreen;
mod opening;
mod pasted;
mod record;
mod relaunch;
mod render;
mod report;
mod settings;
mod trace;
mod values;

use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use crate::app::camera::CameraSpecError;
use crate::platform::terminal;
use crate::render::surviving_loss;

const EXAMPLES: &str = "\
Examples:
  clipspace                                   Fly through the built-in town; F1 lists the keys
  clipspace model.glb --projection ortho      Fly through a model file
  clipspace sparse/0                          A COLMAP model or a transforms.json, with its cameras
  clipspace render model.glb -o model.png     One picture, with no display
  clipspace record model.glb -o model.gif     A turntable, as a GIF, a video or PNGs
  clipspace trace --point 1,1,0 --eye 3,2,5 --target 0,0,0
  clipspace explain '1 0 0 0  0 -1 0 0  0 0 -1.001001 -0.1001001  0 0 -1 0'
  clipspace capture model.glb -o frame.rdc    One frame for RenderDoc";

/// A fly-through 3D viewer that shows its own camera
#[derive(Debug, Parser)]
#[command(name = "clipspace", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    fly: fly::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    Render(render::Args),
    Record(record::Args),
    Info(info::Args),
    Trace(trace::Args),
    Explain(explain::Args),
    Capture(capture::Args),
    Bench(bench::Args),
    Completions(completions::Args),
}

/// Runs the `clipspace` program with this process's arguments.
///
/// The status is 0 when it is done, 1 when it failed, and 2 for wrong usage.
pub fn run() -> ExitCode {
    crate::render::start_logging();
    let handover = relaunch::Handover::receive();
    let parsed = match &handover {
        Some(handover) => Cli::try_parse_from(&handover.arguments),
        None => Cli::try_parse(),
    };
    let cli = parsed.unwrap_or_else(|error| clarified(error).exit());
    let status = match surviving_loss(|| dispatch(cli)) {
        Ok(()) => 0,
        Err(error) => fail(&error),
    };
    if let Some(handover) = handover {
        handover.report(status);
    }
    ExitCode::from(status)
}

/// Rewords the error for two models. clap takes the second for a subcommand, and would complain of that.
fn clarified(error: clap::Error) -> clap::Error {
    if error.kind() != ErrorKind::ArgumentConflict || error.get(ContextKind::InvalidSubcommand).is_none() {
        return error;
    }
    let mut command = Cli::command();
    let names = command.get_subcommands().map(clap::Command::get_name).collect::<Vec<_>>().join(", ");
    command.error(error.kind(), format!("there can be only one MODEL, and a subcommand comes first: one of {names}"))
}

fn dispatch(cli: Cli) -> anyhow::Result<()> {
    let Some(command) = cli.command else { return fly::run(&cli.fly) };
    match command {
        Command::Render(args) => render::run(&args),
        Command::Record(args) => record::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Capture(args) => capture::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    }
}

/// Says what went wrong, and returns the exit status.
fn fail(error: &anyhow::Error) -> u8 {
    if let Some(relaunch::AlreadyReported(status)) = error.downcast_ref() {
        return *status;
    }
    terminal::error(&format!("{error:#}"));
    let is_usage = matches!(error.downcast_ref(), Some(CameraSpecError::Impossible(_)));
    if is_usage { 2 } else { 1 }
}
