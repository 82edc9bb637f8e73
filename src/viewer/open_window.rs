//! A window that is open: what it owns, and one frame of it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::keys::Keys;
use super::loader::{Finished, Loaded, Loader, Purpose};
use super::mouse::Mouse;
use super::notices::Notices;
use super::screen::Screen;
use super::{CapturePlace, NoWindow, Options};
use crate::inspect::{Inspector, Readout};
use crate::math::Viewport;
use crate::render::{Gpu, Overlay, Painter, Renderer, Stats, TargetFormat};
use crate::rig::Request;
use crate::scene::Scene;
use crate::session::Session;
use crate::world::{Source, World};

/// The time that the first frame after a rest stands for, and the most that any does.
const USUAL_FRAME: Duration = Duration::from_millis(16);
const LONGEST_FRAME: Duration = Duration::from_millis(500);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub struct OpenWindow {
    pub session: Session,
    pub source: Source,
    pub renderer: Renderer,
    pub format: TargetFormat,
    pub painter: Painter,
    pub egui: egui_winit::State,
    pub inspector: Inspector,
    pub readout: Readout,
    pub keys: Keys,
    pub mouse: Mouse,
    pub loader: Loader,
    pub notices: Notices,
    pub captures: CapturePlace,
    /// When the last frame began, if it asked for another at once.
    last_frame: Option<Instant>,
    /// When to draw again if nothing happens first.
    pub alarm: Option<Instant>,
    pub is_closing: bool,
    title: String,
    pub screen: Screen,
}

impl OpenWindow {
    /// Shows an empty world until `loader` has finished.
    pub fn new(event_loop: &ActiveEventLoop, options: &Options, loader: Loader) -> anyhow::Result<Self> {
        let window = create_window(event_loop, options.size)?;
        let screen = Screen::new(window.clone(), Gpu::open(&options.device, Some(&window))?)?;
        let format = TargetFormat::new(&screen.gpu, screen.format, options.samples);
        let (mut world, viewport) = (World::new(Scene::default()), Viewport::new(1, 1)?);
        let shot = Request { kind: options.request.kind, ..Request::default() }
            .rig(&world, viewport)?
            .shot(&world, viewport)?;
        let context = egui::Context::default();
        Ok(Self {
            renderer: Renderer::new(&screen.gpu, &mut world, format)?,
            session: Session::new(world, shot, options.style),
            source: options.source.clone(),
            format,
            painter: Painter::new(&screen.gpu, screen.format),
            inspector: Inspector::new(&context),
            egui: egui_winit::State::new(context, egui::ViewportId::ROOT, &window, None, None, None),
            readout: Readout::default(),
            keys: Keys::default(),
            mouse: Mouse::default(),
            loader,
            notices: Notices::default(),
            captures: options.captures,
            last_frame: None,
            alarm: None,
            is_closing: false,
            title: String::new(),
            screen,
        })
    }

    pub fn wake(&mut self) {
        self.alarm = None;
        self.screen.window.request_redraw();
    }

    /// A model that fails leaves the scene that was there, unless there was none.
    pub fn receive(&mut self, loaded: Loaded) -> anyhow::Result<()> {
        let Some(finished) = self.loader.accept(loaded) else { return Ok(()) };
        let is_first = matches!(finished.purpose, Purpose::First(_));
        self.wake();
        match self.enter(finished) {
            Err(error) if !is_first => self.notices.trouble(format!("{error:#}")),
            outcome => outcome?,
        }
        Ok(())
    }

    fn enter(&mut self, Finished { source, purpose, world }: Finished) -> anyhow::Result<()> {
        let (mut world, viewport) = (world?, self.screen.viewport().unwrap_or(self.session.viewport()));
        let rig = match purpose {
            Purpose::First(request) => request.rig(&world, viewport)?,
            Purpose::Dropped => Request::for_another_model(&self.session.rig.lens).rig(&world, viewport)?,
            Purpose::Reload => self.session.frame().shot.rig,
        };
        let shot = rig.shot(&world, viewport)?;
        self.renderer = Renderer::new(&self.screen.gpu, &mut world, self.format)?;
        self.notices.warnings(&source.name(), &world.scene().warnings);
        (self.session, self.source) = (Session::new(world, shot, self.session.style), source);
        self.inspector.reset();
        self.mouse.cancel();
        Ok(())
    }

    pub fn redraw(&mut self) -> anyhow::Result<()> {
        let started = Instant::now();
        let elapsed = self.last_frame.take().map_or(USUAL_FRAME, |last| (started - last).min(LONGEST_FRAME));
        let Some(viewport) = self.screen.viewport() else { return Ok(()) };
        let Some(target) = self.screen.acquire(viewport)? else { return Ok(()) };

        self.session.advance(self.keys.take_thrust(), elapsed.as_secs_f64(), viewport);
        self.readout.stats = self.draw_scene(&target.texture);
        let (overlay, repaint_delay) = self.lay_out();
        self.painter.paint(overlay, &target.texture);
        self.screen.present(target);
        self.readout.frame_time = started.elapsed();
        log::trace!("drew a frame of {} objects", self.readout.stats.objects);

        self.retitle();
        self.plan_next_frame(started, repaint_delay);
        Ok(self.screen.gpu.check()?)
    }

    pub fn draw_scene(&mut self, target: &wgpu::Texture) -> Stats {
        let frame = *self.session.frame();
        self.renderer.draw(&mut self.session.world, &frame, target)
    }

    /// Runs egui. Returns what it drew, and how soon it wants to draw again.
    fn lay_out(&mut self) -> (Overlay, Duration) {
        self.readout.gpu_time = self.renderer.gpu_time();
        self.readout.loading = self.loader.status();
        self.readout.notice = self.notices.current().map(|(notice, _)| notice.clone());

        let (context, input) = (self.egui.egui_ctx().clone(), self.egui.take_egui_input(&self.screen.window));
        let mut output = context.run_ui(input, |ui| self.inspector.show(ui.ctx(), &mut self.session, &self.readout));
        let overlay = Overlay::new(&context, &mut output);
        self.egui.handle_platform_output(&self.screen.window, output.platform_output);
        (overlay, output.viewport_output.get(&egui::ViewportId::ROOT).map_or(Duration::MAX, |root| root.repaint_delay))
    }

    /// When nothing is changing, there is none.
    fn plan_next_frame(&mut self, started: Instant, repaint_delay: Duration) {
        let loading = self.readout.loading.as_ref().map(|_| Instant::now() + PROGRESS_INTERVAL);
        // A notice whose time ran out during this frame must still be wiped off.
        let notice = self.readout.notice.as_ref().map(|_| self.notices.current().map_or(started, |(_, until)| *until));
        self.alarm = [loading, notice, Instant::now().checked_add(repaint_delay)].into_iter().flatten().min();
        if self.session.is_moving() || self.keys.is_flying() {
            self.last_frame = Some(started);
            self.wake();
        }
    }

    fn retitle(&mut self) {
        let title = format!("{} — {} — clipspace", self.source.name(), self.session.rig.lens.kind);
        if title != self.title {
            self.screen.window.set_title(&title);
            self.title = title;
        }
    }
}

fn create_window(event_loop: &ActiveEventLoop, size: Option<Viewport>) -> Result<Arc<Window>, NoWindow> {
    let physical = |size: Viewport| Size::from(PhysicalSize::new(size.width(), size.height()));
    let attributes = Window::default_attributes().with_title("clipspace");
    let attributes = attributes.with_inner_size(size.map_or(LogicalSize::new(1280, 720).into(), physical));
    event_loop.create_window(attributes).map(Arc::new).map_err(|error| NoWindow(error.to_string()))
}
