//! A display of the test's own, and the program's real window on it.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use clipspace::glam::DVec3;

use crate::support::{Sandbox, succeed};

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Ends a process however the test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Desktop {
    pub sandbox: Sandbox,
    /// Standard output and error, kept apart from what the program saves.
    logs: Sandbox,
    program: Running,
    display: String,
    window: String,
    _server: Running,
}

impl Desktop {
    /// Starts `command`, and waits until its window has drawn the model.
    pub fn open(sandbox: Sandbox, command: impl FnOnce(&Sandbox) -> Command) -> Self {
        let (server, display) = start_server();
        let (logs, mut command) = (Sandbox::new(), command(&sandbox));
        let log = |name| File::create(logs.path(name)).unwrap();
        command.env("DISPLAY", &display).env("RUST_LOG", "clipspace=trace").stdout(log("out")).stderr(log("err"));
        let program = Running(command.spawn().unwrap());
        let mut desktop = Self { sandbox, logs, program, display, window: String::new(), _server: server };
        desktop
            .wait_for("the model", |it| it.errors().lines().any(|line| is_frame(line) && !line.contains(" 0 objects")));
        desktop.window = desktop.xdotool("search --name clipspace$").trim().to_owned();
        desktop.xdotool("windowfocus --sync WINDOW");
        desktop
    }

    /// `WINDOW` stands for the window.
    pub fn xdotool(&self, line: &str) -> String {
        succeed(
            Command::new("xdotool").env("DISPLAY", &self.display).args(line.replace("WINDOW", &self.window).split(' ')),
        )
    }

    pub fn title(&self) -> String {
        self.xdotool("getwindowname WINDOW").trim().to_owned()
    }

    pub fn errors(&self) -> String {
        fs::read_to_string(self.logs.path("err")).unwrap()
    }

    pub fn mebibytes(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.program.0.id())).unwrap();
        status.split_whitespace().skip_while(|word| *word != "VmRSS:").nth(1).unwrap().parse::<u64>().unwrap() / 1024
    }

    pub fn frames(&self) -> usize {
        self.errors().lines().filter(|line| is_frame(line)).count()
    }

    #[track_caller]
    pub fn wait_for(&self, what: &str, mut is_done: impl FnMut(&Self) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(started.elapsed() < PATIENCE, "gave up waiting for {what}:\n{}", self.errors());
            sleep(Duration::from_millis(30));
        }
    }

    /// The flags that Ctrl+C prints.
    pub fn view(&self) -> Flags {
        let printed = || fs::read_to_string(self.logs.path("out")).unwrap();
        let before = printed();
        self.xdotool("key ctrl+c");
        self.wait_for("the view's flags", |_| printed() != before && printed().ends_with('\n'));
        Flags(printed().lines().last().unwrap().to_owned())
    }

    /// The view, once it is no longer `before` and has stopped changing from frame to frame.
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

    /// Quits by the keyboard, which must succeed.
    pub fn quit(mut self) -> Sandbox {
        self.xdotool("key ctrl+q");
        let started = Instant::now();
        while self.program.0.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE {
            sleep(Duration::from_millis(30));
        }
        assert!(self.program.0.try_wait().unwrap().is_some_and(|status| status.success()), "{}", self.errors());
        self.sandbox
    }
}

fn is_frame(line: &str) -> bool {
    line.contains("drew a frame")
}

/// Xvfb picks a free display, and prints its number when it is ready.
fn start_server() -> (Running, String) {
    let arguments = "-displayfd 1 -screen 0 1400x900x24 -nolisten tcp -noreset".split(' ');
    let server = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut server = Running(server.expect("Xvfb is installed"));
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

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
