//! The window: it turns events into changes to a [`Session`](crate::app::session::Session), and draws when there are any.

mod adaptive_quality;
mod app;
mod arrivals;
mod capture_search;
mod capturing;
mod files;
mod first_launch;
mod gui;
mod input;
mod keys;
mod loader;
mod mouse;
mod notices;
mod open_model;
mod open_window;
mod options;
mod requests;
mod screen;
mod scroll;
mod shell;
mod sight;
#[cfg(test)]
mod tests;
mod touch;
mod upload;
mod views;
mod watcher;

use anyhow::Context;
use winit::event_loop::EventLoop;

use crate::platform::guard::without_panic;
use crate::render::RenderDocCapture;
use app::App;
use loader::JobResult;
pub use options::{CapturePlace, Options};
use shell::NoWindow;

const RENDERDOC_NEEDS_X11: &str = "RenderDoc needs X11, and no X server could be reached. On Wayland, turn on XWayland; \
    or use `clipspace capture -o frame.rdc`, which needs no display";

/// Returns when the window is closed.
pub fn run(options: Options) -> anyhow::Result<()> {
    let event_loop = event_loop()?;
    let mut app = App::new(options, event_loop.create_proxy());
    event_loop.run_app(&mut app).context("the connection to the display was lost")?;
    app.outcome()
}

fn event_loop() -> Result<EventLoop<JobResult>, NoWindow> {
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
        // winit's messages begin with a place in its own source.
        NoWindow(error.to_string().rsplit(": ").next().unwrap_or_default().trim_end_matches('.').into())
    })
}

/// RenderDoc's usual builds cannot capture a Wayland window.
fn must_use_x11() -> bool {
    cfg!(all(unix, not(target_vendor = "apple"))) && RenderDocCapture::is_present()
}
