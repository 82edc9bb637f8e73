//! A machine-readable report of each frame, which the window tests and `scripts/soak` read.
//!
//! With `RUST_LOG=clipspace::state=trace`, the window logs one JSON object on one line after each frame.

use serde::Serialize;

use crate::app::session::Session;
use crate::platform::clock::Duration;
use crate::render::{Detail, Effects};
use crate::ui::{Notice, Readout};

const LOG_TARGET: &str = "clipspace::state";

#[derive(Serialize)]
struct StateReport<'a> {
    /// The number of this frame, counting from 1.
    frame: u64,
    /// The time that the frame took, without its waits for the display.
    milliseconds: f64,
    /// How many objects the model has, whether or not they are in view.
    objects: usize,
    /// The fraction of each point cloud that was drawn, from 0 to 1.
    point_share: f64,
    /// This is false while effects are reduced to keep the frame rate up.
    has_all_effects: bool,
    /// The shading mode, as `--shading` spells it.
    shading: &'static str,
    /// The coordinate space in which the scene is shown while the camera is frozen.
    space: Option<&'static str>,
    /// Why nothing is in view, as the name of a [`Blank`](crate::world::Blank) variant.
    blank: Option<String>,
    notice: Option<NoticeReport<'a>>,
}

/// The message that the window is showing.
#[derive(Serialize)]
struct NoticeReport<'a> {
    text: &'a str,
    is_error: bool,
}

/// Logs the frame that was just presented. Nothing is built or serialised unless the log target is enabled.
pub fn log_frame(frame: u64, frame_time: Duration, session: &Session, detail: Detail, readout: &Readout) {
    if !log::log_enabled!(target: LOG_TARGET, log::Level::Trace) {
        return;
    }
    let report = StateReport {
        frame,
        milliseconds: 1000.0 * frame_time.as_secs_f64(),
        objects: readout.stats.objects,
        point_share: readout.stats.point_share,
        has_all_effects: detail.effects == Effects::All,
        shading: session.state.settings.shading.name(),
        space: session.state.freeze.map(|freeze| freeze.space().name()),
        blank: readout.blank.map(|cause| format!("{cause:?}")),
        notice: readout.notice.as_ref().map(|notice| match notice {
            Notice::News(text) => NoticeReport { text, is_error: false },
            Notice::Trouble(text) => NoticeReport { text, is_error: true },
        }),
    };
    if let Ok(json) = serde_json::to_string(&report) {
        log::trace!(target: LOG_TARGET, "{json}");
    }
}
