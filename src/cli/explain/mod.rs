//! `clipspace explain`

mod json;
mod text;

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};

use anyhow::{Context, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args as _, Command, FromArgMatches};
use encoding_rs::UTF_8;
use glam::DVec3;

use super::report::Format;
use super::values::{self, ConventionName};
use crate::explain::{Known, Landing, Layout, explain};
use crate::math::Viewport;
use crate::util::terminal;

const LONGEST_INPUT: usize = 1 << 20;

const EXAMPLES: &str = "\
Paste the matrix as your program or debugger printed it: brackets, type names, row labels and suffixes are passed over.

Examples:
  clipspace explain '1.3 0 0 0  0 -1.7 0 0  0 0 -1.001 -0.1001  0 0 -1 0'
  clipspace explain --clip vulkan --point 1,1,-5 < matrix.txt";

/// Say what camera 16 numbers are, and what is wrong with them; needs no GPU
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A projection, a view matrix or their product; with - or nothing, it is read from standard input
    #[arg(allow_hyphen_values = true)]
    matrix: Vec<String>,
    /// The clip convention that it is used with [default: each that fits]
    #[arg(long, value_name = "CONVENTION", ignore_case = true)]
    clip: Option<ConventionName>,
    /// What each four numbers are [default: whichever makes a camera]
    #[arg(long, value_parser = layout())]
    layout: Option<Layout>,
    /// Say where this point goes, or which plane rejects it
    #[arg(long, value_name = "X,Y,Z", value_parser = values::point, allow_hyphen_values = true)]
    point: Option<DVec3>,
    /// The picture for --point, in pixels [default: one with the matrix's aspect]
    #[arg(long, value_name = "WxH", value_parser = values::size, requires = "point")]
    size: Option<Viewport>,
    #[command(flatten)]
    format: Format,
}

fn layout() -> impl TypedValueParser<Value = Layout> {
    let named = |name: String| if name == Layout::RowMajor.name() { Layout::RowMajor } else { Layout::ColumnMajor };
    PossibleValuesParser::new(Layout::ALL.map(Layout::name)).map(named)
}

pub fn run(args: &Args) -> anyhow::Result<()> {
    let reparsed = args.matrix.iter().any(|word| is_flag(word)).then(parse_with_flags_anywhere);
    let args = reparsed.as_ref().unwrap_or(args);

    let known = Known { convention: args.clip.map(Into::into), layout: args.layout };
    let explanation = explain(&pasted_text(&args.matrix)?, known)?;
    let landing = args.point.zip(explanation.readings.first());
    let landing = landing.map(|(point, reading)| Landing::new(explanation.matrix, reading, point, args.size));
    let landing = landing.as_ref();
    args.format.print(|| json::report(&explanation, landing), || text::report(&explanation, landing))
}

fn is_flag(word: &str) -> bool {
    word == "-h" || word.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// Words such as `-1.0f,` must pass as values, and clap then takes the flags after them for values too. So parse again
/// without that allowance, hiding each minus sign behind a space.
fn parse_with_flags_anywhere() -> Args {
    let hide_minus = |word: OsString| match word.to_str() {
        Some(text) if text.starts_with('-') && text != "--" && !is_flag(text) => format!(" {text}").into(),
        _ => word,
    };
    let command = Args::augment_args(Command::new("explain").bin_name("clipspace explain"));
    let command = command.mut_arg("matrix", |matrix| matrix.allow_hyphen_values(false));
    let matches = command.get_matches_from(env::args_os().skip(1).map(hide_minus));
    Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

fn pasted_text(words: &[String]) -> anyhow::Result<String> {
    let text = words.join(" ");
    if words.is_empty() || text.trim() == "-" { standard_input() } else { Ok(text) }
}

fn standard_input() -> anyhow::Result<String> {
    if io::stdin().is_terminal() {
        terminal::note("paste the matrix, then press Enter and Ctrl+D (Ctrl+Z and Enter on Windows)");
    }
    let mut bytes = Vec::new();
    io::stdin().take(LONGEST_INPUT as u64 + 1).read_to_end(&mut bytes).context("cannot read standard input")?;
    ensure!(bytes.len() <= LONGEST_INPUT, "standard input is over 1 MiB; give only the 16 numbers of the matrix");
    // A byte-order mark selects UTF-16. Without one, UTF-16 digits are ASCII with zeros between.
    Ok(UTF_8.decode(&bytes).0.replace('\0', ""))
}
