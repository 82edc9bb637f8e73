//! The open window's state, and the drawing of one frame.
//!
//! The work between frames is in `input`, `loading`, `requests`, `saved_views` and `capture`, which add methods to
//! [`OpenWindow`].

use std::path::PathBuf;
use std::sync::Arc;

use super::adaptive_quality::AdaptiveQuality;
use super::gui::Gui;
use super::keys::Keys;
use super::loader::Loader;
use super::model::OpenModel;
use super::native_window::NativeWindow;
use super::notices::Notices;
use super::pointer::{Mouse, Touches};
use super::state_report;
use super::surface::WindowSurface;
use super::upload::Upload;
use crate::app::camera::CameraSpec;
use crate::app::session::{PastedFlags, Session};
use crate::app::{FrameState, Source};
use crate::math::Viewport;
use crate::platform::clock::{Duration, Instant};
use crate::render::{
    Background, Destination, Detail, DeviceChoice, Gpu, Needs, RenderDocCapture, RenderSettings, Samples, Stats,
    SurfaceSource, TargetFormat,
};
use crate::scene::EnvironmentMap;
use crate::ui::{Loading, Readout};
use crate::world::Blank;

/// The time step of the first frame after the window has been idle.
const FIRST_TIME_STEP: Duration = Duration::from_millis(16);
/// A longer frame is clamped to this time step, so that a stall does not throw the camera far.
const MAX_TIME_STEP: Duration = Duration::from_millis(500);
/// How often the progress bar is redrawn during a load.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Parses the VIEW flags in pasted text. It returns `None` if the text has no such flags.
pub type FlagParser = fn(&str) -> Option<anyhow::Result<PastedFlags>>;

/// What the command line asks the window to show.
pub struct Options {
    pub source: Source,
    /// A RenderDoc capture to search for cameras, which the window then offers to the user.
    pub cameras_from: Option<PathBuf>,
    pub parse_flags: FlagParser,
    pub request: CameraSpec,
    pub settings: RenderSettings,
    pub environment: Option<Arc<EnvironmentMap>>,
    /// The window's size in physical pixels.
    pub size: Option<Viewport>,
    pub samples: Option<Samples>,
    pub device: DeviceChoice,
    pub captures: CapturePlace,
}

/// Where F12 puts a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapturePlace {
    /// The user started RenderDoc, so its own capture path applies.
    RenderDocsChoice,
    WorkingFolder,
}

/// When to draw the next frame, unless an event asks for one sooner.
#[derive(Clone, Copy, Debug)]
pub enum NextFrame {
    /// Something is moving. The next time step is measured from `since`, the start of the last frame.
    Immediately {
        since: Instant,
    },
    At(Instant),
    Idle,
    /// The window is about to close.
    Close,
}

pub struct OpenWindow {
    /// Fields drop in order, so this comes first: dropping it waits for a job that is still using the device.
    pub upload: Option<Upload>,
    pub model: OpenModel,
    pub gui: Gui,
    pub keys: Keys,
    pub mouse: Mouse,
    pub touches: Touches,
    pub loader: Loader,
    pub notices: Notices,
    /// RenderDoc's in-application API, if the program was started under RenderDoc.
    pub renderdoc: Option<RenderDocCapture>,
    pub captures: CapturePlace,
    pub parse_flags: FlagParser,
    pub next: NextFrame,
    pub surface: WindowSurface,
    pub format: TargetFormat,
    pub native: NativeWindow,
    /// How many frames have been presented.
    pub frame_count: u64,
    /// The duration of the last frame. It leaves out acquiring and presenting the texture, which may wait for vsync.
    frame_time: Duration,
    /// Why nothing is in view, if that is the case.
    blank: Option<Blank>,
    adaptive_quality: AdaptiveQuality,
}

impl OpenWindow {
    /// Opens a GPU device, and shows `model` until `loader` delivers another.
    pub fn new(native: NativeWindow, mut model: OpenModel, loader: Loader, options: &Options) -> anyhow::Result<Self> {
        let window: Arc<dyn SurfaceSource> = native.window.clone();
        let needs = Needs { destination: Destination::Window(&window), samples: options.samples.map(|it| it as u32) };
        let surface = WindowSurface::new(native.window.clone(), Gpu::open(&options.device, needs)?)?;
        let format = TargetFormat { color: surface.format, samples: options.samples };
        model.upload(&surface.gpu, format)?;
        Ok(Self {
            upload: None,
            adaptive_quality: AdaptiveQuality::new(&surface.gpu),
            model,
            gui: Gui::new(&surface),
            keys: Keys::default(),
            mouse: Mouse::default(),
            touches: Touches::default(),
            loader,
            notices: Notices::default(),
            renderdoc: RenderDocCapture::attach(),
            captures: options.captures,
            parse_flags: options.parse_flags,
            next: NextFrame::Idle,
            surface,
            format,
            native,
            frame_count: 0,
            frame_time: Duration::ZERO,
            blank: None,
        })
    }

    /// Drops the device and everything on it, and returns the parts that a new device can reuse.
    pub fn without_device(self) -> (NativeWindow, Loader) {
        (self.native, self.loader)
    }

    /// Asks for a frame. Any timer is cancelled, because that frame will schedule the next one.
    pub fn request_redraw(&mut self) {
        if let NextFrame::At(_) = self.next {
            self.next = NextFrame::Idle;
        }
        self.surface.window.request_redraw();
    }

    pub fn redraw(&mut self) -> anyhow::Result<()> {
        self.redraw_with(AdaptiveQuality::detail)
    }

    /// Draws a frame that runs every pass and reuses nothing from earlier frames, so that a capture is complete.
    pub fn redraw_for_capture(&mut self) -> anyhow::Result<()> {
        self.model.forget_earlier_frames();
        self.redraw_with(|adaptive_quality, session| Detail {
            most_points: adaptive_quality.detail(session).most_points,
            ..Detail::LIVE
        })
    }

    fn redraw_with(&mut self, detail: fn(&mut AdaptiveQuality, &Session) -> Detail) -> anyhow::Result<()> {
        let started = Instant::now();
        let elapsed = match std::mem::replace(&mut self.next, NextFrame::Idle) {
            NextFrame::Immediately { since } => (started - since).min(MAX_TIME_STEP),
            _ => FIRST_TIME_STEP,
        };
        if let Some(upload) = &self.upload
            && started < upload.grace_period_end()
        {
            self.next = NextFrame::At(upload.grace_period_end());
            return Ok(());
        }
        let Some(viewport) = self.surface.viewport() else { return Ok(()) };
        if self.native.is_hidden() {
            return Ok(());
        }
        let Some(target) = self.surface.acquire(viewport)? else { return Ok(()) };

        let acquired = Instant::now();
        self.model.session.advance(self.keys.take_move_input(), elapsed.as_secs_f64(), viewport);
        let detail = detail(&mut self.adaptive_quality, &self.model.session);
        let stats = self.model.draw(&target.texture, &for_window(self.model.session.frame(), detail));
        let scene_time = acquired.elapsed();
        self.adaptive_quality.record_frame(&self.surface.gpu, &self.model.session, detail, stats.points, acquired);
        self.update_blank_cause(stats);

        let (readout, notice_ends) = self.readout(stats);
        let gui_started = Instant::now();
        let repaint_delay = self.gui.draw(&self.surface.window, &mut self.model, &readout, &target.texture);
        self.frame_time = scene_time + gui_started.elapsed();
        self.surface.present(target, self.model.title());
        self.frame_count += 1;
        state_report::log_frame(self.frame_count, self.frame_time, &self.model.session, detail, &readout);

        let progress = readout.loading.map(|_| Instant::now() + PROGRESS_INTERVAL);
        self.schedule_next_frame(
            started,
            [progress, notice_ends, self.adaptive_quality.refine_at(), Instant::now().checked_add(repaint_delay)],
        );
        Ok(self.surface.gpu.check()?)
    }

    /// Finds out whether the picture is blank, and why. The query stalls the GPU, so while the view moves it runs only
    /// if there is nothing to draw or the last frame was blank.
    fn update_blank_cause(&mut self, stats: Stats) {
        let is_at_rest = !(self.is_moving() || self.mouse.is_dragging() || self.touches.are_down());
        if is_at_rest || stats.visible == 0 || self.blank.is_some() {
            self.blank = self.model.why_blank();
        }
    }

    pub fn loading(&self) -> Option<Loading> {
        self.upload.as_ref().map(Upload::status).or_else(|| self.loader.status())
    }

    fn is_moving(&self) -> bool {
        self.model.session.is_moving() || self.keys.is_flying()
    }

    /// Returns what the HUD shows, and the time at which its notice expires.
    fn readout(&mut self, stats: Stats) -> (Readout, Option<Instant>) {
        let (notice, notice_ends) = self.notices.current().cloned().unzip();
        let readout = Readout {
            stats,
            adapter: self.surface.gpu.name(),
            frame_time: self.frame_time,
            blank: self.blank,
            gpu_time: self.model.gpu_time(),
            loading: self.loading(),
            notice,
        };
        (readout, notice_ends)
    }

    /// Schedules the next frame at once if anything is moving, and otherwise at the earliest of `deadlines`.
    fn schedule_next_frame(&mut self, started: Instant, deadlines: [Option<Instant>; 4]) {
        self.next = deadlines.into_iter().flatten().min().map_or(NextFrame::Idle, NextFrame::At);
        if self.is_moving() {
            self.next = NextFrame::Immediately { since: started };
            self.request_redraw();
        }
    }
}

/// A window has nothing behind it to show, so only its screenshots are transparent.
fn for_window(frame: &FrameState, detail: Detail) -> FrameState {
    let mut frame = FrameState { detail, ..*frame };
    if frame.settings.background == Background::Transparent {
        frame.settings.background = Background::Gradient;
    }
    frame
}
