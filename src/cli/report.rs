//! A command's answer on standard output, as text or JSON.

use std::io::{self, Write};

use anyhow::Context;
use serde_json::{Value, json};

use crate::math::Camera;
use crate::platform::terminal;
use crate::text::rows;

#[derive(Debug, clap::Args)]
pub struct ReportFormat {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long)]
    json: bool,
}

impl ReportFormat {
    /// Prints whichever form was asked for. The JSON gains the `warnings` that the command has printed.
    /// A closed pipe is no error, because its reader wants no more.
    pub fn print(&self, json: impl FnOnce() -> Value, text: impl FnOnce() -> String) -> anyhow::Result<()> {
        let answer = if self.json {
            let mut report = json();
            let warnings = terminal::warnings();
            if !warnings.is_empty() {
                report["warnings"] = warnings.into();
            }
            report.to_string()
        } else {
            text()
        };
        match writeln!(io::stdout(), "{}", answer.trim_end()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written.context("cannot write to standard output"),
        }
    }
}

pub fn matrices(camera: &Camera) -> Value {
    json!({ "view_from_world": rows(camera.view_from_world()), "clip_from_view": rows(camera.clip_from_view()) })
}

/// Formats lines of a label and a value, with the values in one column.
pub fn table<'a>(lines: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let lines: Vec<_> = lines.into_iter().collect();
    let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    lines.iter().map(|(label, value)| format!("{label:width$}  {value}\n")).collect()
}
