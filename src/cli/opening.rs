//! Opening a model for a subcommand, with a progress bar on a terminal.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::app::camera::{Autoplay, CameraSpec, ResolvedCamera, Staging};
use crate::app::{OpenError, Source};
use crate::load::reduced_size;
use crate::math::Viewport;
use crate::platform::jobs;
use crate::platform::jobs::progress::{Progress, Stages};
use crate::platform::terminal::warn_of;
use crate::world::{MeshSplit, Reconstruction, World};

const BAR_STEPS: u64 = 1000;
/// The bar is redrawn this often. A load that is quicker than this gets no bar.
const BAR_INTERVAL: Duration = Duration::from_millis(150);

/// The bar is shown only on a terminal, and is cleared when it is dropped.
/// `ending` is in indicatif's template language.
pub fn progress_bar(name: &str, steps: u64, ending: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{prefix}} {{bar:30}} {{percent:>3}}% {ending}"));
    ProgressBar::new(steps)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_prefix(name.to_owned())
}

/// Opens the model, adds any cameras that `staging` names, and prints the warnings of both.
pub fn open(source: &Source, staging: &Staging) -> Result<World, OpenError> {
    let progress = &Progress::default();
    let mut world = with_progress(&source.name(), progress, || source.open(progress, MeshSplit::AsInFile))?;
    warn_of(&source.name(), &world.scene().warnings);
    warn_of(&source.name(), staging.set_cameras(&mut world).as_slice());
    warn_of(&source.name(), Reconstruction::of(&world).diagnosis().map(|it| it.warning()).as_slice());
    Ok(world)
}

#[derive(Clone, Copy)]
pub struct PictureSize {
    pub viewport: Viewport,
    /// If this is set and the camera took a photograph, the picture has the photograph's size instead. It is reduced to
    /// at most this many pixels along a side.
    pub longest_photograph: Option<u32>,
}

impl PictureSize {
    fn for_request(self, request: &CameraSpec, world: &World) -> Viewport {
        let own = request.photograph(world).zip(self.longest_photograph).and_then(|(photograph, longest)| {
            let reduced = reduced_size(photograph.lens.size.size(), longest);
            Viewport::new(reduced.x, reduced.y).ok()
        });
        own.unwrap_or(self.viewport)
    }
}

/// Opens the model, poses it, and works out the first view.
pub fn open_and_stage(
    source: &Source,
    request: &CameraSpec,
    size: PictureSize,
    autoplay: Autoplay,
) -> anyhow::Result<(World, ResolvedCamera)> {
    let mut world = open(source, &request.staging)?;
    let viewport = size.for_request(request, &world);
    let (resolved, warnings) = request.stage(&mut world, viewport, autoplay)?;
    warn_of(&source.name(), &warnings);
    Ok((world, resolved))
}

/// Runs `open` while another thread shows how far it has come.
pub fn with_progress<T>(name: &str, progress: &Progress<impl Stages>, open: impl FnOnce() -> T) -> T {
    let (finished, has_finished) = channel::<()>();
    let show_bar = move || {
        let bar = progress_bar(name, BAR_STEPS, "{msg}");
        while has_finished.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            bar.set_position((progress.fraction() * BAR_STEPS as f32) as u64);
            bar.set_message(progress.stage().to_string());
        }
    };
    let ((), opened) = jobs::side_by_side(show_bar, || {
        let opened = open();
        drop(finished);
        opened
    });
    opened
}
