//! The window as the desktop knows it: its name and its size.

use std::sync::Arc;

use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::sight::Visibility;
use crate::math::Viewport;

const NAME: &str = "clipspace";

pub struct AppWindow {
    pub window: Arc<Window>,
    sight: Visibility,
    /// From `--size`, until the window is given another. Wayland tells a window its scale only once it is shown.
    pinned_size: Option<PhysicalSize<u32>>,
}

impl AppWindow {
    pub fn new(event_loop: &ActiveEventLoop, size: Option<Viewport>) -> Result<Self, NoWindow> {
        let pinned_size = size.map(|size| PhysicalSize::new(size.width(), size.height()));
        let size = pinned_size.map_or_else(|| usual_size(event_loop).into(), Size::from);
        let attributes = Window::default_attributes().with_title(NAME).with_inner_size(size);
        // This is X11's class too.
        #[cfg(all(unix, not(target_vendor = "apple")))]
        let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, NAME, NAME);
        let window = event_loop.create_window(attributes).map_err(|error| NoWindow(error.to_string()))?;
        Ok(Self { sight: Visibility::new(&window), window: Arc::new(window), pinned_size })
    }

    pub fn is_hidden(&self) -> bool {
        self.sight.is_hidden(&self.window)
    }

    pub fn on_event(&mut self, event: &WindowEvent) {
        match (event, self.pinned_size) {
            (WindowEvent::Occluded(is_covered), _) => self.sight.is_covered = *is_covered,
            (WindowEvent::ScaleFactorChanged { inner_size_writer, .. }, Some(pinned)) => {
                _ = inner_size_writer.clone().request_inner_size(pinned);
            }
            (WindowEvent::Resized(size), Some(pinned)) => {
                // A size is rounded to whole points.
                let change = size.width.abs_diff(pinned.width).max(size.height.abs_diff(pinned.height));
                self.pinned_size.take_if(|_| f64::from(change) > self.window.scale_factor());
            }
            _ => {}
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

#[derive(Debug, thiserror::Error)]
#[error(
    "cannot open a window: {0}.\n\
     With no display, `clipspace render -o picture.png` draws to a file. With one, on Debian or Ubuntu, \
     `apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2` installs what a window needs"
)]
pub struct NoWindow(pub String);
