//! Running the program in a folder of its own, and reading what it leaves.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use clipspace::glam::{DMat4, DVec2};
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_clipspace");

/// An empty folder in which commands run. A command line is split at spaces.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// An environment map, from the radiance at each share of the way across and down it.
    pub fn write_environment(&self, name: &str, radiance: impl Fn(f32, f32) -> [f32; 3]) {
        let texel = |x, y| image::Rgb(radiance((x as f32 + 0.5) / 64.0, (y as f32 + 0.5) / 32.0));
        image::Rgb32FImage::from_fn(64, 32, texel).save(self.path(name)).unwrap();
    }

    /// The names of the files here, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Any program, with no display.
    pub fn program(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(PROGRAM);
        command.args(line.split_whitespace());
        command
    }

    /// Standard output of a command that must succeed.
    pub fn text(&self, line: &str) -> String {
        succeed(&mut self.command(line))
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    /// Standard error of a command that must exit with `status`.
    pub fn error(&self, status: i32, line: &str) -> String {
        fail(status, &mut self.command(line))
    }

    /// Runs `render` under the validation layer, with [`samples`] unless `arguments` say otherwise.
    pub fn render(&self, arguments: &str) -> Picture {
        let msaa = if arguments.contains("--msaa") { String::new() } else { format!("--msaa {}", samples()) };
        let mut command = self.command(&format!("render -o picture.png --validate --json {msaa} {arguments}"));
        let (report, warnings) = outputs(&mut command);
        let pixels = image::open(self.path("picture.png")).unwrap().into_rgb8();
        Picture { pixels, report: serde_json::from_str(&report).unwrap(), warnings }
    }
}

/// Set where the picture tests are run again as a GPU would run them.
pub const MULTISAMPLED: &str = "CLIPSPACE_TEST_MULTISAMPLED";

/// How many samples a pixel has in this run of the tests.
pub fn samples() -> u32 {
    if std::env::var_os(MULTISAMPLED).is_some() { 4 } else { 1 }
}

pub fn succeed(command: &mut Command) -> String {
    outputs(command).0
}

/// Standard output and standard error of a command that must succeed.
fn outputs(command: &mut Command) -> (String, String) {
    let Output { status, stdout, stderr } = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(status.success(), "{command:?} ended with {status}:\n{stdout}{stderr}");
    (stdout, stderr)
}

pub fn fail(expected: i32, command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(expected), "{command:?}:\n{stderr}");
    assert!(stdout.is_empty(), "{command:?} failed, and yet printed an answer");
    stderr
}

pub struct Picture {
    pub pixels: image::RgbImage,
    pub report: Value,
    pub warnings: String,
}

impl Picture {
    pub fn at(&self, pixel: DVec2) -> [u8; 3] {
        self.pixels.get_pixel(pixel.x as u32, pixel.y as u32).0
    }

    /// The linear light in a pixel's green.
    pub fn light(&self, pixel: DVec2) -> f64 {
        linear(self.at(pixel)[1])
    }

    /// The most that any channel of any pixel differs by.
    pub fn greatest_difference(&self, other: &Self) -> u8 {
        self.pixels.iter().zip(other.pixels.iter()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }

    pub fn count(&self, color: [u8; 3]) -> usize {
        self.pixels.pixels().filter(|pixel| pixel.0 == color).count()
    }

    /// How many pixels differ.
    pub fn differences(&self, other: &Self) -> usize {
        self.pixels.pixels().zip(other.pixels.pixels()).filter(|(a, b)| a != b).count()
    }

    pub fn middle(&self) -> [u8; 3] {
        self.pixels.get_pixel(self.pixels.width() / 2, self.pixels.height() / 2).0
    }
}

#[track_caller]
pub fn assert_color(actual: [u8; 3], expected: [u8; 3]) {
    assert!(actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= 2), "{actual:?} is not {expected:?}");
}

pub fn linear(byte: u8) -> f64 {
    let encoded = f64::from(byte) / 255.0;
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

/// Both projections in each of the four conventions, half of them with reverse-Z.
pub fn every_camera() -> impl Iterator<Item = String> {
    let conventions = ["vulkan", "webgpu", "opengl", "textbook"].into_iter().enumerate();
    conventions.flat_map(|(index, clip)| {
        let order = move |turn| if index % 2 == turn { "--reverse-z" } else { "" };
        [format!("--clip {clip} {}", order(1)), format!("--clip {clip} --projection ortho {}", order(0))]
    })
}

pub fn numbers(array: &Value) -> Vec<f64> {
    serde_json::from_value(array.clone()).unwrap()
}

/// From an array of four rows.
pub fn matrix(rows: &Value) -> DMat4 {
    DMat4::from_cols_array_2d(&serde_json::from_value(rows.clone()).unwrap()).transpose()
}
