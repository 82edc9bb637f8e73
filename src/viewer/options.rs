//! What the window is asked to show.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::Source;
use crate::app::camera::CameraSpec;
use crate::app::session::PastedFlags;
use crate::math::Viewport;
use crate::render::{DeviceChoice, RenderSettings, Samples};
use crate::scene::EnvironmentMap;

/// The view that a text's VIEW flags ask for. `None` if it has none.
pub type FlagParser = fn(&str) -> Option<anyhow::Result<PastedFlags>>;

pub struct Options {
    pub source: Source,
    /// A RenderDoc capture, whose cameras are to be offered.
    pub cameras_from: Option<PathBuf>,
    pub parse_flags: FlagParser,
    pub request: CameraSpec,
    pub settings: RenderSettings,
    pub environment: Option<Arc<EnvironmentMap>>,
    /// In the display's own pixels.
    pub size: Option<Viewport>,
    pub samples: Option<Samples>,
    pub device: DeviceChoice,
    pub captures: CapturePlace,
}

/// Where F12 puts a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CapturePlace {
    /// Whoever started RenderDoc has chosen.
    RenderDocsChoice,
    WorkingFolder,
}
