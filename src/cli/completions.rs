//! `clipspace completions` prints a shell's completion script.

use serde_json::json;

use super::report::ReportFormat;

const EXAMPLES: &str = "\
Examples:
  source <(clipspace completions bash)
  clipspace completions fish > ~/.config/fish/completions/clipspace.fish";

/// Print a script that makes a shell complete clipspace's commands and flags
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    shell: clap_complete::Shell,
    #[command(flatten)]
    format: ReportFormat,
}

pub fn run(args: &Args, mut command: clap::Command) -> anyhow::Result<()> {
    let mut bytes = Vec::new();
    clap_complete::generate(args.shell, &mut command, "clipspace", &mut bytes);
    let script = String::from_utf8(bytes)?;
    args.format.print(|| json!({ "shell": args.shell.to_string(), "script": script }), || script.clone())
}
