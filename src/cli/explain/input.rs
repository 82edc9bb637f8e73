//! The input of `explain`: matrices from arguments, files or standard input, and the queries about them.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use encoding_rs::UTF_8;
use glam::DVec3;

use crate::explain::{Explanation, ProjectedPoint, Tool, capture};
use crate::math::Viewport;
use crate::platform::{files, terminal};

const LONGEST_INPUT: usize = 1 << 20;
const TEXT_EXTENSIONS: [&str; 4] = ["txt", "json", "csv", "log"];

pub enum Input {
    Texts(Vec<String>),
    Capture(PathBuf),
}

impl Input {
    pub fn of(words: &[String]) -> anyhow::Result<Self> {
        let is_capture = |word: &String| capture::is_capture(Path::new(word));
        match words {
            [] => Ok(Self::Texts(vec![standard_input()?])),
            [word] if is_capture(word) => Ok(Self::Capture(word.into())),
            [_, _] if words.iter().any(is_capture) => bail!("give one capture, and nothing beside it"),
            [_] | [_, _] => words.iter().map(|word| text_of(word)).collect::<Result<_, _>>().map(Self::Texts),
            _ => Ok(Self::Texts(words.to_vec())),
        }
    }
}

/// Returns the contents of the file that `word` names, or else `word` itself as the text of a matrix.
fn text_of(word: &str) -> anyhow::Result<String> {
    let path = Path::new(word);
    let has_text_extension = path.extension().is_some_and(|it| TEXT_EXTENSIONS.iter().any(|known| it == *known));
    if word.trim() == "-" {
        standard_input()
    } else if (files::exists(path) && word.parse::<f64>().is_err()) || (has_text_extension && !word.contains(' ')) {
        read(files::open(path).with_context(|| format!("cannot open {word}"))?, word)
    } else {
        Ok(word.to_owned())
    }
}

fn standard_input() -> anyhow::Result<String> {
    if io::stdin().is_terminal() {
        terminal::note("paste the matrix, then press Enter and Ctrl+D (Ctrl+Z and Enter on Windows)");
    }
    read(io::stdin(), "standard input")
}

fn read(source: impl Read, name: &str) -> anyhow::Result<String> {
    let mut bytes = Vec::new();
    source.take(LONGEST_INPUT as u64 + 1).read_to_end(&mut bytes).with_context(|| format!("cannot read {name}"))?;
    ensure!(!bytes.starts_with(capture::MAGIC), "{name} is a RenderDoc capture; give its path");
    ensure!(bytes.len() <= LONGEST_INPUT, "{name} is over 1 MiB; give only the numbers of the matrix");
    // A byte-order mark selects UTF-16. Without one, UTF-16 digits are ASCII with zero bytes between them, so those are
    // dropped.
    Ok(UTF_8.decode(&bytes).0.replace('\0', ""))
}

/// What `--point` and `--to` ask about the likeliest reading.
#[derive(Clone, Copy)]
pub struct Queries {
    pub point: Option<DVec3>,
    pub size: Option<Viewport>,
    pub tool: Option<Tool>,
    pub up: Option<DVec3>,
}

/// The answers to the [`Queries`].
#[derive(Default)]
pub struct QueryResults {
    pub projected: Option<ProjectedPoint>,
    pub converted: Option<String>,
}

impl Queries {
    pub fn answer(self, explanation: &Explanation) -> anyhow::Result<QueryResults> {
        let reading = explanation.readings.first();
        let projected =
            self.point.zip(reading).map(|(point, it)| ProjectedPoint::new(explanation.matrix, it, point, self.size));
        let convert = |tool: Tool| {
            Ok::<_, anyhow::Error>(tool.source(reading.context("there is no camera to convert")?, self.up)?)
        };
        Ok(QueryResults { projected, converted: self.tool.map(convert).transpose().context("--to")? })
    }
}
