//! A window that is open, and one frame of it. `input`, `requests`, `views` and `arrivals` hold what it does
//! between frames.

use crate::render::SurfaceSource;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::adaptive_quality::AdaptiveQuality;
use super::gui::Gui;
use super::keys::Keys;
use super::loader::Loader;
use super::mouse::Mouse;
use super::notices::Notices;
use super::open_model::OpenModel;
use super::options::{CapturePlace, FlagParser, Options};
use super::screen::Screen;
use super::shell::AppWindow;
use super::touch::Fingers;
use super::upload::Upload;
use crate::app::FrameState;
use crate::app::session::Session;
use crate::render::{Background, Destination, Detail, Effects, Gpu, Needs, RenderDocCapture, Stats, TargetFormat};
use crate::ui::{Loading, Readout};
use crate::world::Blank;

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
    pub upload: Option<Upload>,
    pub model: OpenModel,
    pub gui: Gui,
    pub keys: Keys,
    pub mouse: Mouse,
    pub fingers: Fingers,
    pub loader: Loader,
    pub notices: Notices,
    pub recorder: Option<RenderDocCapture>,
    pub captures: CapturePlace,
    pub parse_flags: FlagParser,
    pub next: Next,
    pub screen: Screen,
    pub format: TargetFormat,
    pub shell: AppWindow,
    /// The work of the last frame, between acquiring its texture and presenting it, either of which may wait.
    frame_time: Duration,
    blank: Option<Blank>,
    adaptive_quality: AdaptiveQuality,
}

impl OpenWindow {
    /// Opens a device, and shows `model` until `loader` has another.
    pub fn new(shell: AppWindow, mut model: OpenModel, loader: Loader, options: &Options) -> anyhow::Result<Self> {
        let window: Arc<dyn SurfaceSource> = shell.window.clone();
        let needs = Needs { destination: Destination::Window(&window), samples: options.samples.map(|it| it as u32) };
        let screen = Screen::new(shell.window.clone(), Gpu::open(&options.device, needs)?)?;
        let format = TargetFormat { color: screen.format, samples: options.samples };
        model.upload(&screen.gpu, format)?;
        Ok(Self {
            upload: None,
            adaptive_quality: AdaptiveQuality::new(&screen.gpu),
            model,
            gui: Gui::new(&screen),
            keys: Keys::default(),
            mouse: Mouse::default(),
            fingers: Fingers::default(),
            loader,
            notices: Notices::default(),
            recorder: RenderDocCapture::attach(),
            captures: options.captures,
            parse_flags: options.parse_flags,
            next: Next::Never,
            screen,
            format,
            shell,
            frame_time: Duration::ZERO,
            blank: None,
        })
    }

    pub fn without_device(self) -> (AppWindow, Loader) {
        (self.shell, self.loader)
    }

    /// Asks for a frame, which will set its own alarm.
    pub fn wake(&mut self) {
        if let Next::At(_) = self.next {
            self.next = Next::Never;
        }
        self.screen.window.request_redraw();
    }

    pub fn redraw(&mut self) -> anyhow::Result<()> {
        self.redraw_with(AdaptiveQuality::detail)
    }

    /// With every pass, and nothing kept from the frame before.
    pub fn redraw_for_capture(&mut self) -> anyhow::Result<()> {
        self.model.forget_earlier_frames();
        self.redraw_with(|adaptive_quality, session| Detail {
            most_points: adaptive_quality.detail(session).most_points,
            ..Detail::LIVE
        })
    }

    fn redraw_with(&mut self, detail: fn(&mut AdaptiveQuality, &Session) -> Detail) -> anyhow::Result<()> {
        let started = Instant::now();
        let elapsed = match std::mem::replace(&mut self.next, Next::Never) {
            Next::AtOnce { since } => (started - since).min(LONGEST_FRAME),
            _ => USUAL_FRAME,
        };
        if let Some(noticed) = self.upload.as_ref().map(Upload::noticed_at).filter(|&noticed| started < noticed) {
            self.next = Next::At(noticed);
            return Ok(());
        }
        let Some(viewport) = self.screen.viewport().filter(|_| !self.shell.is_hidden()) else { return Ok(()) };
        let Some(target) = self.screen.acquire(viewport)? else { return Ok(()) };

        let acquired = Instant::now();
        self.model.session.advance(self.keys.take_move_input(), elapsed.as_secs_f64(), viewport);
        let detail = detail(&mut self.adaptive_quality, &self.model.session);
        let stats = self.model.draw(&target.texture, &for_window(self.model.session.frame(), detail));
        let scene_time = acquired.elapsed();
        self.adaptive_quality.learn(&self.screen.gpu, &self.model.session, detail, stats.points, acquired);
        self.look_for_blank(stats);
        let ((readout, notice_ends), gui_started) = (self.readout(stats), Instant::now());
        let repaint_delay = self.gui.draw(&self.screen.window, &mut self.model, &readout, &target.texture);
        self.frame_time = scene_time + gui_started.elapsed();
        self.screen.present(target, self.model.title());
        let (milliseconds, share) = (self.frame_time.as_millis(), 100.0 * stats.point_share);
        let (objects, effects) = (stats.objects, if detail.effects == Effects::All { "all" } else { "fewer" });
        log::trace!(
            "drew a frame of {objects} objects, with {share:.0}% of any points and {effects} effects, in {milliseconds} ms"
        );

        if let Some(freeze) = self.model.session.state.freeze {
            log::trace!("the scene is in {} space", freeze.space().name());
        }

        let progress = readout.loading.map(|_| Instant::now() + PROGRESS_INTERVAL);
        self.plan_next_frame(
            started,
            [progress, notice_ends, self.adaptive_quality.alarm(), Instant::now().checked_add(repaint_delay)],
        );
        Ok(self.screen.gpu.check()?)
    }

    /// Asking stalls the GPU, so in motion it is asked only while there is nothing for it to draw.
    fn look_for_blank(&mut self, stats: Stats) {
        let is_at_rest = !(self.is_moving() || self.mouse.is_dragging() || self.fingers.are_down());
        if is_at_rest || stats.visible == 0 || self.blank.is_some() {
            let before = std::mem::replace(&mut self.blank, self.model.why_blank());
            self.blank.filter(|_| self.blank != before).inspect(|cause| log::trace!("nothing is in view: {cause}"));
        }
    }

    pub fn loading(&self) -> Option<Loading> {
        self.upload.as_ref().map(Upload::status).or_else(|| self.loader.status())
    }

    fn is_moving(&self) -> bool {
        self.model.session.is_moving() || self.keys.is_flying()
    }

    /// With the time at which its notice is to come down.
    fn readout(&mut self, stats: Stats) -> (Readout, Option<Instant>) {
        let (notice, notice_ends) = self.notices.current().cloned().unzip();
        let (adapter, gpu_time, loading) = (self.screen.gpu.name(), self.model.gpu_time(), self.loading());
        (
            Readout { stats, adapter, frame_time: self.frame_time, blank: self.blank, gpu_time, loading, notice },
            notice_ends,
        )
    }

    fn plan_next_frame(&mut self, started: Instant, alarms: [Option<Instant>; 4]) {
        self.next = alarms.into_iter().flatten().min().map_or(Next::Never, Next::At);
        if self.is_moving() {
            self.next = Next::AtOnce { since: started };
            self.wake();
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
