//! The event loop's callbacks, which open the window, pass events on to it, and sleep.

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

use super::arrivals::UploadFailure;
use super::loader::{JobResult, Loader, Purpose};
use super::open_model::OpenModel;
use super::open_window::{Next, OpenWindow};
use super::options::Options;
use super::shell::AppWindow;
use crate::render::{GpuError, is_device_lost, surviving_loss};

enum State {
    /// The model is already being read.
    Starting(Box<Loader>),
    Open(Box<OpenWindow>),
    Closed(anyhow::Result<()>),
}

pub struct App {
    options: Options,
    state: State,
}

impl App {
    pub fn new(options: Options, proxy: EventLoopProxy<JobResult>) -> Self {
        let mut loader = Loader::new(proxy, options.source.clone());
        loader.start(options.source.clone(), Purpose::First(options.request.clone().into()));
        options.cameras_from.iter().for_each(|path| loader.start_capture(path));
        Self { options, state: State::Starting(loader.into()) }
    }

    pub fn outcome(self) -> anyhow::Result<()> {
        if let State::Closed(outcome) = self.state { outcome } else { Ok(()) }
    }

    fn open(&self, event_loop: &ActiveEventLoop, loader: Loader) -> anyhow::Result<OpenWindow> {
        let Options { source, request, settings, environment, size, .. } = &self.options;
        let model = OpenModel::empty(source.clone(), request.kind, *settings, environment.clone())?;
        OpenWindow::new(AppWindow::new(event_loop, *size)?, model, loader, &self.options)
    }

    fn take_state(&mut self) -> State {
        std::mem::replace(&mut self.state, State::Closed(Ok(())))
    }

    /// An error closes the window, and ends the program.
    fn with_window<T>(&mut self, act: impl FnOnce(&mut OpenWindow) -> anyhow::Result<T>) -> Option<T> {
        let State::Open(window) = &mut self.state else { return None };
        match surviving_loss(|| act(window)) {
            Err(error) if error.is::<GpuError>() && window.upload.is_some() => window.blame_upload(error),
            Ok(value) if !matches!(window.next, Next::Close) => return Some(value),
            outcome => self.close(outcome.map(drop)),
        }
        None
    }

    fn close(&mut self, outcome: anyhow::Result<()>) {
        let State::Open(mut window) = self.take_state() else { return };
        window.export_changed_views();
        let flags = window.model.flags();
        self.state = State::Closed(outcome.and(put_away(window)).map_err(|error| with_view(error, &flags)));
    }

    fn recover(&mut self, setback: UploadFailure) {
        let State::Open(window) = self.take_state() else { return };
        let flags = window.model.flags();
        self.state =
            surviving_loss(|| window.recover(setback, &self.options)).map_err(|it| with_view(it, &flags)).into();
    }
}

impl From<anyhow::Result<OpenWindow>> for State {
    fn from(opened: anyhow::Result<OpenWindow>) -> Self {
        opened.map_or_else(|error| Self::Closed(Err(error)), |window| Self::Open(Box::new(window)))
    }
}

fn put_away(window: Box<OpenWindow>) -> anyhow::Result<()> {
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

/// A device that fails should not cost the place that one has flown to.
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
            window.wake();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, arrival: JobResult) {
        if let Some(setback) = self.with_window(|window| window.receive(arrival)).flatten() {
            self.recover(setback);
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
            State::Open(window) => event_loop.set_control_flow(if let Next::At(alarm) = window.next {
                ControlFlow::WaitUntil(alarm)
            } else {
                ControlFlow::Wait
            }),
            State::Closed(_) => event_loop.exit(),
            State::Starting(..) => {}
        }
    }
}
