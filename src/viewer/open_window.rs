//! A window that is open, and one frame of it. `input` and `actions` hold what it does between frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::exhibit::Exhibit;
use super::gui::Gui;
use super::keys::Keys;
use super::loader::{Loaded, Loader, Purpose};
use super::mouse::Mouse;
use super::notices::Notices;
use super::screen::Screen;
use super::{CapturePlace, NoWindow, Options};
use crate::inspect::Readout;
use crate::math::Viewport;
use crate::render::{Gpu, Recorder, Stats, TargetFormat};

/// The time that the first frame after a rest stands for, and the most that any does.
const USUAL_FRAME: Duration = Duration::from_millis(16);
const LONGEST_FRAME: Duration = Duration::from_millis(500);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// When to draw again, if nothing happens first.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// Something is moving, and has been since the last frame began.
    AtOnce {
        since: Instant,
    },
    At(Instant),
    Never,
    /// The window is to close.
    Close,
}

pub struct OpenWindow {
    pub exhibit: Exhibit,
    pub gui: Gui,
    pub keys: Keys,
    pub mouse: Mouse,
    pub loader: Loader,
    pub notices: Notices,
    pub recorder: Option<Recorder>,
    pub captures: CapturePlace,
    pub next: Next,
    pub screen: Screen,
    /// Of the last frame, from its start until it was presented.
    frame_time: Duration,
}

impl OpenWindow {
    /// Shows an empty world until `loader` has finished.
    pub fn new(event_loop: &ActiveEventLoop, options: &Options, loader: Loader) -> anyhow::Result<Self> {
        let window = create_window(event_loop, options.size)?;
        let screen = Screen::new(window.clone(), Gpu::open(&options.device, Some(&window))?)?;
        let format = TargetFormat::new(&screen.gpu, screen.format, options.samples);
        Ok(Self {
            exhibit: Exhibit::empty(&screen.gpu, format, options)?,
            gui: Gui::new(&screen),
            keys: Keys::default(),
            mouse: Mouse::default(),
            loader,
            notices: Notices::default(),
            recorder: Recorder::attach(),
            captures: options.captures,
            next: Next::Never,
            screen,
            frame_time: Duration::ZERO,
        })
    }

    /// Asks for a frame, which will set its own alarm.
    pub fn wake(&mut self) {
        if let Next::At(_) = self.next {
            self.next = Next::Never;
        }
        self.screen.window.request_redraw();
    }

    /// A model that fails leaves the scene that was there, unless there was none.
    pub fn receive(&mut self, loaded: Loaded) -> anyhow::Result<()> {
        let Some(finished) = self.loader.accept(loaded) else { return Ok(()) };
        let is_first = matches!(finished.purpose, Purpose::First(_));
        let viewport = self.screen.viewport().unwrap_or(self.exhibit.session.viewport());
        match self.exhibit.successor(&self.screen.gpu, finished, viewport) {
            Ok(exhibit) => self.show(exhibit),
            Err(error) if is_first => return Err(error),
            Err(error) => self.notices.trouble(format!("{error:#}")),
        }
        self.wake();
        Ok(())
    }

    fn show(&mut self, exhibit: Exhibit) {
        self.notices.warnings(&exhibit.source.name(), &exhibit.session.world.scene().warnings);
        self.exhibit = exhibit;
        self.gui.inspector.reset();
        self.mouse.let_go_of_scene();
    }

    pub fn redraw(&mut self) -> anyhow::Result<()> {
        let started = Instant::now();
        let elapsed = match std::mem::replace(&mut self.next, Next::Never) {
            Next::AtOnce { since } => (started - since).min(LONGEST_FRAME),
            _ => USUAL_FRAME,
        };
        let Some(viewport) = self.screen.viewport() else { return Ok(()) };
        let Some(target) = self.screen.acquire(viewport)? else { return Ok(()) };

        self.exhibit.session.advance(self.keys.take_thrust(), elapsed.as_secs_f64(), viewport);
        let stats = self.exhibit.draw(&target.texture);
        let (readout, notice_ends) = self.readout(stats);
        let repaint_delay = self.gui.draw(&self.screen.window, &mut self.exhibit.session, &readout, &target.texture);
        self.screen.present(target, self.exhibit.title());
        self.frame_time = started.elapsed();
        log::trace!("drew a frame of {} objects", stats.objects);

        let progress = readout.loading.map(|_| Instant::now() + PROGRESS_INTERVAL);
        self.plan_next_frame(started, [progress, notice_ends, Instant::now().checked_add(repaint_delay)]);
        Ok(self.screen.gpu.check()?)
    }

    /// With the time at which its notice is to come down.
    fn readout(&mut self, stats: Stats) -> (Readout, Option<Instant>) {
        let (notice, notice_ends) = self.notices.current().cloned().unzip();
        let (gpu_time, loading) = (self.exhibit.renderer.gpu_time(), self.loader.status());
        (Readout { stats, frame_time: self.frame_time, gpu_time, loading, notice }, notice_ends)
    }

    fn plan_next_frame(&mut self, started: Instant, alarms: [Option<Instant>; 3]) {
        self.next = alarms.into_iter().flatten().min().map_or(Next::Never, Next::At);
        if self.exhibit.session.is_moving() || self.keys.is_flying() {
            self.next = Next::AtOnce { since: started };
            self.wake();
        }
    }
}

/// 1280×720 at the display's scale, or as much of that as fits.
fn usual_size(event_loop: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let room = monitor
        .map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()))
        .filter(|room| room.height > 0.0);
    let share = room.map_or(1.0, |room| (room.width / 1280.0).min(room.height / 720.0).min(1.0));
    LogicalSize::new(1280.0 * share, 720.0 * share)
}

fn create_window(event_loop: &ActiveEventLoop, size: Option<Viewport>) -> Result<Arc<Window>, NoWindow> {
    let physical = |size: Viewport| Size::from(PhysicalSize::new(size.width(), size.height()));
    let attributes = Window::default_attributes().with_title("clipspace");
    let attributes = attributes.with_inner_size(size.map_or_else(|| usual_size(event_loop).into(), physical));
    event_loop.create_window(attributes).map(Arc::new).map_err(|error| NoWindow(error.to_string()))
}
