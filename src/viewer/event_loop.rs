//! The winit event loop, which opens the window, forwards events to it and sleeps between frames.

use anyhow::Context;
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use super::loader::{JobResult, LoadPurpose, Loader};
use super::loading::UploadFailure;
use super::model::OpenModel;
use super::native_window::{NativeWindow, NoWindow};
use super::window::{NextFrame, OpenWindow, Options};
use crate::platform::jobs::guard::without_panic;
use crate::render::{GpuError, RenderDocCapture, is_device_lost, surviving_loss};

const RENDERDOC_NEEDS_X11: &str = "RenderDoc needs X11, and no X server could be reached. On Wayland, turn on XWayland; \
    or use `clipspace capture -o frame.rdc`, which needs no display";

/// Opens the window, and returns when it is closed.
pub fn run(options: Options) -> anyhow::Result<()> {
    let event_loop = build_event_loop()?;
    let mut app = App::new(options, event_loop.create_proxy());
    event_loop.run_app(&mut app).context("the connection to the display was lost")?;
    app.outcome()
}

fn build_event_loop() -> Result<EventLoop<JobResult>, NoWindow> {
    let build = || {
        let mut builder = EventLoop::with_user_event();
        #[cfg(all(unix, not(target_vendor = "apple")))]
        if must_use_x11() {
            winit::platform::x11::EventLoopBuilderExtX11::with_x11(&mut builder);
        }
        builder.build()
    };
    // winit panics when a keyboard library is missing.
    let built = without_panic(build).ok_or_else(|| NoWindow("a keyboard library is missing".into()))?;
    built.map_err(|error| {
        if must_use_x11() {
            return NoWindow(RENDERDOC_NEEDS_X11.into());
        }
        // winit's messages begin with a location in its own source, which is of no use to the user.
        NoWindow(error.to_string().rsplit(": ").next().unwrap_or_default().trim_end_matches('.').into())
    })
}

/// RenderDoc's usual builds cannot capture a Wayland window.
fn must_use_x11() -> bool {
    cfg!(all(unix, not(target_vendor = "apple"))) && RenderDocCapture::is_present()
}

enum State {
    /// The window is not open yet, but the model is already loading.
    Starting(Box<Loader>),
    Open(Box<OpenWindow>),
    Closed(anyhow::Result<()>),
}

struct App {
    options: Options,
    state: State,
}

impl App {
    fn new(options: Options, proxy: EventLoopProxy<JobResult>) -> Self {
        let mut loader = Loader::new(proxy, options.source.clone());
        loader.start(options.source.clone(), LoadPurpose::First(options.request.clone().into()));
        if let Some(path) = &options.cameras_from {
            loader.start_capture(path);
        }
        Self { options, state: State::Starting(loader.into()) }
    }

    fn outcome(self) -> anyhow::Result<()> {
        if let State::Closed(outcome) = self.state { outcome } else { Ok(()) }
    }

    fn open(&self, event_loop: &ActiveEventLoop, loader: Loader) -> anyhow::Result<OpenWindow> {
        let Options { source, request, settings, environment, size, .. } = &self.options;
        let model = OpenModel::empty(source.clone(), request.kind, *settings, environment.clone())?;
        OpenWindow::new(NativeWindow::new(event_loop, *size)?, model, loader, &self.options)
    }

    fn take_state(&mut self) -> State {
        std::mem::replace(&mut self.state, State::Closed(Ok(())))
    }

    /// Runs `act` on the open window. An error closes the window and ends the program, except for a GPU error during an
    /// upload, which counts as a failure of that upload.
    fn with_window<T>(&mut self, act: impl FnOnce(&mut OpenWindow) -> anyhow::Result<T>) -> Option<T> {
        let State::Open(window) = &mut self.state else { return None };
        match surviving_loss(|| act(window)) {
            Err(error) if error.is::<GpuError>() && window.upload.is_some() => window.defer_gpu_error(error),
            Ok(value) if !matches!(window.next, NextFrame::Close) => return Some(value),
            outcome => self.close(outcome.map(drop)),
        }
        None
    }

    fn close(&mut self, outcome: anyhow::Result<()>) {
        let State::Open(mut window) = self.take_state() else { return };
        window.export_changed_views();
        let flags = window.model.flags();
        self.state = State::Closed(outcome.and(drop_window(window)).map_err(|error| with_view(error, &flags)));
    }

    fn recover(&mut self, failure: UploadFailure) {
        let State::Open(window) = self.take_state() else { return };
        let flags = window.model.flags();
        self.state =
            surviving_loss(|| window.recover(failure, &self.options)).map_err(|it| with_view(it, &flags)).into();
    }
}

impl From<anyhow::Result<OpenWindow>> for State {
    fn from(opened: anyhow::Result<OpenWindow>) -> Self {
        opened.map_or_else(|error| Self::Closed(Err(error)), |window| Self::Open(Box::new(window)))
    }
}

/// Drops the window, without panicking if its device has been lost.
fn drop_window(window: Box<OpenWindow>) -> anyhow::Result<()> {
    if is_device_lost() {
        // wgpu panics on dropping a surface whose last texture it could not present.
        std::mem::forget(window);
        return Ok(());
    }
    surviving_loss(|| {
        drop(window);
        Ok(())
    })
}

/// Adds the view's flags to a GPU error, so that the user can return to the same view after a device failure.
fn with_view(error: anyhow::Error, flags: &str) -> anyhow::Error {
    if error.is::<GpuError>() { anyhow::anyhow!("{error:#}. The view was:\n{flags}") } else { error }
}

impl ApplicationHandler<JobResult> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.state = match self.take_state() {
            State::Starting(loader) => surviving_loss(|| self.open(event_loop, *loader)).into(),
            other => other,
        };
    }

    fn new_events(&mut self, _: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, State::Open(window)) = (cause, &mut self.state) {
            window.request_redraw();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, result: JobResult) {
        if let Some(failure) = self.with_window(|window| window.receive(result)).flatten() {
            self.recover(failure);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_window(|window| window.handle(&event));
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (DeviceEvent::MouseMotion { delta }, State::Open(window)) = (event, &mut self.state) {
            window.raw_motion(delta.into());
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        match &self.state {
            State::Open(window) => event_loop.set_control_flow(if let NextFrame::At(alarm) = window.next {
                ControlFlow::WaitUntil(alarm)
            } else {
                ControlFlow::Wait
            }),
            State::Closed(_) => event_loop.exit(),
            State::Starting(..) => {}
        }
    }
}
