//! The harness for window tests. It runs the program on a private X server, drives it with xdotool, and reads the state
//! that the window reports after each frame.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use clipspace::glam::DVec3;
use serde::Deserialize;

use crate::support::{Sandbox, succeed};

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

/// The logger writes this before each JSON state report.
const STATE_PREFIX: &str = "[TRACE clipspace::state] ";

/// What the window reports after each frame. `src/viewer/state_report.rs` describes the fields.
#[derive(Debug, Deserialize)]
pub struct WindowState {
    pub frame: usize,
    pub milliseconds: f64,
    pub objects: usize,
    pub point_share: f64,
    pub has_all_effects: bool,
    pub shading: String,
    pub space: Option<String>,
    pub blank: Option<String>,
    pub notice: Option<Notice>,
}

#[derive(Debug, Deserialize)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// A child process that is killed when the test ends, even by a panic.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    pub sandbox: Sandbox,
    /// This folder holds standard output and error, apart from the files that the program saves.
    logs: Sandbox,
    program: Running,
    display: String,
    window: String,
    _servers: Vec<Running>,
}

impl Desktop {
    /// Starts `command`, and waits until its window has drawn the model.
    pub fn open(sandbox: Sandbox, command: impl FnOnce(&Sandbox) -> Command) -> Self {
        let logs = Sandbox::new();
        let ((server, display), mut command) = (start_server(&logs), command(&sandbox));
        command.env("DISPLAY", &display);
        Self::start(sandbox, logs, command, display, vec![server]).focused("--name clipspace$")
    }

    /// Starts another program, which has no window of ours to wait for.
    pub fn run(sandbox: Sandbox, line: &str) -> Self {
        let logs = Sandbox::new();
        let ((server, display), mut words) = (start_server(&logs), line.split(' '));
        let mut command = sandbox.program(words.next().unwrap());
        command.args(words).env("DISPLAY", &display);
        Self::start(sandbox, logs, command, display, vec![server])
    }

    /// Like `open`, but under Wayland, with no X server for the program to find. `WINDOW` is the compositor's screen.
    pub fn open_in_weston(sandbox: Sandbox, scale: u32, mut command: Command) -> Self {
        let logs = Sandbox::new();
        let (server, display) = start_server(&logs);
        let mut weston = logs.program("weston");
        // Do not add `--use-pixman`, with which weston 10 crashes when a client's shared memory grows.
        weston.args("--backend=x11-backend.so --no-config --socket=wayland --idle-time=0".split(' '));
        weston.args([
            format!("--width={}", 1200 / scale),
            format!("--height={}", 800 / scale),
            format!("--scale={scale}"),
        ]);
        weston.env("DISPLAY", &display).env("XDG_RUNTIME_DIR", logs.path("")).stderr(Stdio::null());
        let (weston, started) = (Running(weston.spawn().expect("weston is installed")), Instant::now());
        while !logs.path("wayland").exists() {
            assert!(started.elapsed() < TIMEOUT, "weston did not start");
            sleep(Duration::from_millis(30));
        }
        // If the focus came after the program's window, weston could take the keyboard from that and not give it back.
        let focus = "search --sync --class Weston windowfocus --sync".split(' ');
        succeed(Command::new("xdotool").env("DISPLAY", &display).args(focus));
        command.env("WAYLAND_DISPLAY", logs.path("wayland")).env("XDG_RUNTIME_DIR", logs.path(""));
        Self::start(sandbox, logs, command, display, vec![weston, server]).focused("--class Weston")
    }

    fn start(sandbox: Sandbox, logs: Sandbox, mut command: Command, display: String, _servers: Vec<Running>) -> Self {
        let log = |name| File::create(logs.path(name)).unwrap();
        if command.get_envs().all(|(name, _)| name != "XDG_DATA_HOME") {
            command.env("XDG_DATA_HOME", logs.path(""));
        }
        if command.get_envs().all(|(name, _)| name != "XDG_STATE_HOME") {
            command.env("XDG_STATE_HOME", logs.path(""));
        }
        command.env("RUST_LOG", "clipspace=trace").stdout(log("out")).stderr(log("err"));
        Self { sandbox, program: Running(command.spawn().unwrap()), logs, display, window: String::new(), _servers }
    }

    fn focused(mut self, search: &str) -> Self {
        self.wait_for_state("the model", |state| state.objects > 0);
        self.window = self.xdotool(&format!("search {search}")).trim().to_owned();
        self.xdotool("windowfocus --sync WINDOW");
        self
    }

    /// Puts the cursor at each of `pixels` as a tablet or a remote desktop does, whose raw motion is a position.
    pub fn point_absolutely(&self, pixels: &[[i32; 2]]) {
        let script = format!(
            "import ctypes as c, time\nx, test = c.CDLL('libX11.so.6'), c.CDLL('libXtst.so.6')\n\
             x.XOpenDisplay.restype = c.c_void_p\ndisplay = c.c_void_p(x.XOpenDisplay(None))\n\
             for at in {pixels:?}: test.XTestFakeMotionEvent(display, 0, *at, 0); x.XSync(display, 0); time.sleep(0.05)"
        );
        succeed(Command::new("/usr/bin/python3").env("DISPLAY", &self.display).args(["-c", &script]));
    }

    /// Runs xdotool. The word `WINDOW` in `line` is replaced by the window's ID.
    pub fn xdotool(&self, line: &str) -> String {
        succeed(
            Command::new("xdotool").env("DISPLAY", &self.display).args(line.replace("WINDOW", &self.window).split(' ')),
        )
    }

    /// Puts `text` on the clipboard. xclip keeps running to serve it, until the X server ends.
    pub fn copy(&self, text: &str) {
        self.logs.write("clipboard", text);
        let mut xclip = self.logs.program("xclip");
        xclip.args(["-selection", "clipboard", "clipboard"]).env("DISPLAY", &self.display);
        assert!(xclip.stdout(Stdio::null()).stderr(Stdio::null()).status().expect("xclip is installed").success());
        let mut paste = Command::new("xclip");
        paste.args(["-selection", "clipboard", "-o"]).env("DISPLAY", &self.display);
        self.wait_for("the clipboard", |_| paste.output().unwrap().stdout == text.as_bytes());
    }

    pub fn title(&self) -> String {
        self.xdotool("getwindowname WINDOW").trim().to_owned()
    }

    /// Returns what the program has printed on standard error, without the state reports, which repeat its notices.
    pub fn errors(&self) -> String {
        let log = self.log();
        let lines = log.split_inclusive('\n');
        lines.map(|line| line.split_once(STATE_PREFIX).map_or(line, |(before, _)| before)).collect()
    }

    /// Returns the state after every frame so far, oldest first.
    pub fn states(&self) -> Vec<WindowState> {
        self.log().split_inclusive('\n').filter_map(parse_state).collect()
    }

    /// Returns the state after the latest frame, or `None` before the first.
    pub fn state(&self) -> Option<WindowState> {
        self.log().split_inclusive('\n').rev().find_map(parse_state)
    }

    fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.logs.path("err")).unwrap()).into_owned()
    }

    /// Returns the program's resident memory.
    pub fn mebibytes(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.program.0.id())).unwrap();
        status.split_whitespace().skip_while(|word| *word != "VmRSS:").nth(1).unwrap().parse::<u64>().unwrap() / 1024
    }

    pub fn frames(&self) -> usize {
        self.state().map_or(0, |state| state.frame)
    }

    #[track_caller]
    pub fn wait_for(&self, what: &str, mut is_done: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(
                started.elapsed() < TIMEOUT,
                "gave up waiting for {what}, at {:?}:\n{}",
                self.state(),
                self.errors()
            );
            sleep(Duration::from_millis(30));
        }
    }

    /// Waits until any frame, including an earlier one, has a state that `is_wanted` accepts.
    #[track_caller]
    pub fn wait_for_state(&self, what: &str, is_wanted: impl Fn(&WindowState) -> bool) {
        self.wait_for(what, |it| it.states().iter().any(&is_wanted));
    }

    /// Returns a pixel of the screen, panels included. There is no window manager, so the window is at the origin.
    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        // An XWD file has a header, a colour table, and then rows of blue, green, red and a spare byte.
        let file = fs::read(self.logs.path("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(file.as_chunks().0[index]) as usize;
        let start = field(0) + 12 * field(19) + y * field(12) + 4 * x;
        [2, 1, 0].map(|channel| file[start + channel])
    }

    /// Moves the cursor, gives the window time to see that, clicks, and waits until the result is drawn.
    pub fn click(&self, x: usize, y: usize) {
        self.xdotool(&format!("mousemove --window WINDOW {x} {y} sleep 0.2"));
        let frames = self.frames();
        self.xdotool("click 1");
        self.wait_for("the click", |it| it.frames() > frames);
        self.wait_for_rest();
    }

    /// Waits until the window stops drawing frames.
    pub fn wait_for_rest(&self) {
        self.wait_for("rest", |it| {
            let frames = it.frames();
            sleep(Duration::from_millis(700));
            it.frames() == frames
        });
    }

    /// Presses F2 and returns the picture. `name` must be the file name that the program will choose.
    pub fn screenshot(&self, name: &str) -> image::RgbImage {
        self.xdotool("key F2");
        self.wait_for("the screenshot", |it| it.errors().contains(name));
        image::open(self.sandbox.path(name)).unwrap().into_rgb8()
    }

    /// Presses Ctrl+C and returns the flags that it prints. This also replaces the clipboard's text.
    pub fn view(&self) -> Flags {
        let printed = || fs::read_to_string(self.logs.path("out")).unwrap();
        let before = printed();
        self.xdotool("key ctrl+c");
        self.wait_for("the view's flags", |_| printed() != before && printed().ends_with('\n'));
        Flags(printed().lines().last().unwrap().to_owned())
    }

    /// Returns the view once it differs from `before` and has stopped changing.
    pub fn view_after(&self, before: &Flags) -> Flags {
        let mut latest = before.clone();
        self.wait_for("the camera to move and come to rest", |it| {
            let frames = it.frames();
            let previous = std::mem::replace(&mut latest, it.view());
            it.wait_for("a frame", |it| it.frames() > frames + 1);
            latest != *before && latest == previous
        });
        latest
    }

    /// Presses Ctrl+Q, and expects the program to exit successfully.
    pub fn quit(self) -> Sandbox {
        self.xdotool("key ctrl+q");
        self.end()
    }

    /// Ends the program with SIGKILL, which leaves it no time to write anything.
    pub fn kill(self) -> Sandbox {
        self.sandbox
    }

    pub fn set_keyboard_layout(&self, layout: &str) {
        succeed(Command::new("setxkbmap").env("DISPLAY", &self.display).arg(layout));
    }

    /// Waits for the program to exit successfully.
    pub fn end(mut self) -> Sandbox {
        self.expect_status(0);
        self.sandbox
    }

    /// Waits for the program to exit with an error, and returns its standard error.
    pub fn failure(mut self) -> String {
        self.expect_status(1);
        self.errors()
    }

    fn expect_status(&mut self, expected: i32) {
        let started = Instant::now();
        while self.program.0.try_wait().unwrap().is_none() && started.elapsed() < TIMEOUT {
            sleep(Duration::from_millis(30));
        }
        let status = self.program.0.try_wait().unwrap().and_then(|status| status.code());
        assert_eq!(status, Some(expected), "{}", self.errors());
    }
}

/// Returns `None` for a line that is not a state report, or that is still being written.
fn parse_state(line: &str) -> Option<WindowState> {
    let (_, json) = line.strip_suffix('\n')?.split_once(STATE_PREFIX)?;
    Some(serde_json::from_str(json).unwrap_or_else(|error| panic!("{error} in {json}")))
}

/// Xvfb picks a free display, and prints its number when it is ready. It keeps its screen in a file.
fn start_server(logs: &Sandbox) -> (Running, String) {
    let arguments = "-displayfd 1 -screen 0 1400x900x24 -nolisten tcp -noreset -fbdir .".split(' ');
    let server = logs.program("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut server = Running(server.expect("Xvfb is installed"));
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

/// The command-line flags that describe a view.
#[derive(Clone, Debug, PartialEq)]
pub struct Flags(pub String);

impl Flags {
    pub fn value(&self, flag: &str) -> &str {
        self.0.split(' ').skip_while(|word| *word != flag).nth(1).unwrap_or_else(|| panic!("no {flag} in {}", self.0))
    }

    pub fn point(&self, flag: &str) -> DVec3 {
        DVec3::from_slice(&self.value(flag).split(',').map(|number| number.parse().unwrap()).collect::<Vec<_>>())
    }

    pub fn eye(&self) -> DVec3 {
        self.point("--eye")
    }

    pub fn gaze(&self) -> DVec3 {
        (self.point("--target") - self.eye()).normalize()
    }
}
