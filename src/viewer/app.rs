//! The event loop's callbacks, which open the window, pass events on to it, and sleep.

use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

use super::Options;
use super::loader::{Loaded, Loader, Purpose};
use super::open_window::{Next, OpenWindow};

enum State {
    /// The model is already being read.
    Starting(Box<Options>, Loader),
    Open(Box<OpenWindow>),
    Closed(anyhow::Result<()>),
}

pub struct App {
    state: State,
}

impl App {
    pub fn new(options: Options, proxy: EventLoopProxy<Loaded>) -> Self {
        let mut loader = Loader::new(proxy);
        loader.start(options.source.clone(), Purpose::First(options.request.clone().into()));
        Self { state: State::Starting(Box::new(options), loader) }
    }

    pub fn outcome(self) -> anyhow::Result<()> {
        if let State::Closed(outcome) = self.state { outcome } else { Ok(()) }
    }

    /// An error closes the window, and ends the program.
    fn with_window(&mut self, act: impl FnOnce(&mut OpenWindow) -> anyhow::Result<()>) {
        let State::Open(window) = &mut self.state else { return };
        let outcome = act(window);
        if outcome.is_err() || matches!(window.next, Next::Close) {
            self.state = State::Closed(outcome);
        }
    }
}

impl ApplicationHandler<Loaded> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.state = match std::mem::replace(&mut self.state, State::Closed(Ok(()))) {
            State::Starting(options, loader) => OpenWindow::new(event_loop, &options, loader)
                .map_or_else(|error| State::Closed(Err(error)), |window| State::Open(Box::new(window))),
            other => other,
        };
    }

    fn new_events(&mut self, _: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, State::Open(window)) = (cause, &mut self.state) {
            window.wake();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, loaded: Loaded) {
        self.with_window(|window| window.receive(loaded));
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
