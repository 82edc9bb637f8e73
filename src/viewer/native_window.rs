//! The operating system's window: its name, its size and whether it is visible.

use std::sync::Arc;

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::math::Viewport;

const NAME: &str = "clipspace";

pub struct NativeWindow {
    pub window: Arc<Window>,
    /// Whether other windows cover this one completely.
    is_occluded: bool,
    x11: Option<x11::Mapping>,
    /// The size from `--size`, until the window is resized. Wayland reports the scale factor only after the window is
    /// shown, so the size must be requested again then.
    pinned_size: Option<PhysicalSize<u32>>,
}

impl NativeWindow {
    pub fn new(event_loop: &ActiveEventLoop, size: Option<Viewport>) -> Result<Self, NoWindow> {
        let pinned_size = size.map(|size| PhysicalSize::new(size.width(), size.height()));
        let size = pinned_size.map_or_else(|| default_size(event_loop).into(), Size::from);
        let attributes = Window::default_attributes().with_title(NAME).with_inner_size(size);
        // This sets both Wayland's application ID and X11's window class.
        #[cfg(all(unix, not(target_vendor = "apple")))]
        let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, NAME, NAME);
        let window = event_loop.create_window(attributes).map_err(|error| NoWindow(error.to_string()))?;
        Ok(Self { is_occluded: false, x11: x11::Mapping::of(&window), window: Arc::new(window), pinned_size })
    }

    /// Whether none of the window can be seen. A window that reappears gets a redraw event, so this needs no polling.
    ///
    /// Wayland needs no such check, because a compositor sends no frame callbacks to a hidden window.
    pub fn is_hidden(&self) -> bool {
        let is_minimized =
            || self.window.is_minimized() == Some(true) || self.x11.as_ref().is_some_and(|it| it.is_unmapped());
        // The query costs a round trip to the display server, and a focused window cannot be minimized.
        self.is_occluded || (!self.window.has_focus() && is_minimized())
    }

    pub fn on_event(&mut self, event: &WindowEvent) {
        match (event, self.pinned_size) {
            (WindowEvent::Occluded(is_occluded), _) => self.is_occluded = *is_occluded,
            (WindowEvent::ScaleFactorChanged { inner_size_writer, .. }, Some(pinned)) => {
                _ = inner_size_writer.clone().request_inner_size(pinned);
            }
            (WindowEvent::Resized(size), Some(pinned)) => {
                // Sizes are rounded to whole logical pixels, so a change of up to one of those is not a resize.
                let change = size.width.abs_diff(pinned.width).max(size.height.abs_diff(pinned.height));
                if f64::from(change) > self.window.scale_factor() {
                    self.pinned_size = None;
                }
            }
            _ => {}
        }
    }
}

/// Returns 1280×720 logical pixels, scaled down if the monitor is smaller.
fn default_size(event_loop: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let room = monitor
        .map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()))
        .filter(|room| room.height > 0.0);
    let share = room.map_or(1.0, |room| (room.width / 1280.0).min(room.height / 720.0).min(1.0));
    LogicalSize::new(1280.0 * share, 720.0 * share)
}

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot open a window: {0}.\n\
     With no display, `clipspace render -o picture.png` draws to a file. With one, on Debian or Ubuntu, \
     `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2` installs what a window needs"
)]
pub struct NoWindow(pub String);

#[cfg(all(unix, not(target_vendor = "apple")))]
mod x11 {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use winit::window::Window;
    use x11rb::protocol::xproto::{ConnectionExt, MapState};
    use x11rb::rust_connection::RustConnection;

    /// winit does not report that a window is unmapped, so this asks the X server directly.
    pub struct Mapping {
        server: RustConnection,
        window: u32,
    }

    impl Mapping {
        pub fn of(window: &Window) -> Option<Self> {
            let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
            Some(Self { server: RustConnection::connect(None).ok()?.0, window: handle.window as u32 })
        }

        pub fn is_unmapped(&self) -> bool {
            let attributes = self.server.get_window_attributes(self.window).ok().and_then(|asked| asked.reply().ok());
            attributes.is_some_and(|attributes| attributes.map_state != MapState::VIEWABLE)
        }
    }
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod x11 {
    use winit::window::Window;

    pub enum Mapping {}

    impl Mapping {
        pub fn of(_: &Window) -> Option<Self> {
            None
        }

        pub fn is_unmapped(&self) -> bool {
            match *self {}
        }
    }
}
