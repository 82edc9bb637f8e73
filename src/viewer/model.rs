//! The model that the window shows: its source, its session and its renderer.

use std::sync::Arc;

use glam::DVec3;

use super::loader::{FinishedLoad, LoadPurpose};
use crate::app::camera::{Autoplay, CameraSpec};
use crate::app::session::{Clock, ReloadState, Session};
use crate::app::{FrameState, Source};
use crate::math::{ProjectionKind, Viewport};
use crate::platform::clock::Duration;
use crate::render::{Culler, Gpu, GpuError, RenderSettings, Renderer, Stats, TargetFormat, surviving_loss};
use crate::save::ViewStore;
use crate::scene::{EnvironmentMap, Scene};
use crate::world::{Animator, Blank, Clips, Reconstruction, Timeline, World};

pub struct OpenModel {
    pub source: Source,
    pub session: Session,
    /// In a placeholder, this holds the last frame and the state of the model that it replaced.
    pub replaced: Option<(FrameState, ReloadState)>,
    /// This is `None` until the model has been uploaded to the GPU.
    renderer: Option<Renderer>,
}

impl OpenModel {
    /// Returns an empty scene that has the name of the model being loaded.
    pub fn empty(
        source: Source,
        kind: Option<ProjectionKind>,
        settings: RenderSettings,
        environment: Option<Arc<EnvironmentMap>>,
    ) -> anyhow::Result<Self> {
        let viewport = Viewport::new(1, 1)?;
        let mut world = World::new(Scene::default());
        world.environment = environment;
        let resolved = CameraSpec { kind, ..CameraSpec::default() }.rig(&world, viewport)?.resolve(&world, viewport)?;
        Ok(Self { source, session: Session::new(world, resolved, settings), replaced: None, renderer: None })
    }

    /// Returns an empty scene that remembers this model's view, so that a reload can restore it.
    pub fn placeholder(&self) -> anyhow::Result<Self> {
        let Session { state, world, .. } = &self.session;
        let empty =
            Self::empty(self.source.clone(), Some(state.rig.lens.kind), state.settings, world.environment.clone())?;
        Ok(Self { replaced: Some((*self.view(), self.reload_state())), ..empty })
    }

    /// Builds the model that will replace this one from a finished load. It inherits the render settings.
    pub fn successor(&self, finished: FinishedLoad, viewport: Viewport) -> anyhow::Result<Self> {
        let FinishedLoad { source, purpose, world } = finished;
        let session = match purpose {
            LoadPurpose::First(request) => self.new_session(world?, &request, viewport)?,
            LoadPurpose::Opened => {
                self.new_session(world?, &CameraSpec::for_another_model(&self.session.state.rig.lens), viewport)?
            }
            LoadPurpose::Reload | LoadPurpose::Restore => self.resumed_session(world?, viewport)?,
        };
        Ok(Self { source, session, replaced: None, renderer: None })
    }

    fn new_session(&self, mut world: World, request: &CameraSpec, viewport: Viewport) -> anyhow::Result<Session> {
        let camera_warnings = request.staging.set_cameras(&mut world);
        let store_warnings = restore_views(&mut world, request);
        let (resolved, warnings) = request.stage(&mut world, viewport, Autoplay::FirstClip)?;
        let mut session = Session::new(world, resolved, self.session.state.settings);
        session.follow_requested(request);
        session.warn(camera_warnings.into_iter().chain(store_warnings).chain(warnings));
        session.state.clock = if request.staging.time.is_some() { Clock::Paused } else { Clock::Running };
        Ok(session)
    }

    fn resumed_session(&self, world: World, viewport: Viewport) -> anyhow::Result<Session> {
        let resolved = self.view().resolved.rig.resolve(&world, viewport)?;
        let mut session = Session::new(world, resolved, self.session.state.settings);
        session.resume(self.reload_state());
        Ok(session)
    }

    /// Uploads the model to the GPU. This works only once, because the upload frees the images in main memory.
    pub fn upload(&mut self, gpu: &Gpu, format: TargetFormat) -> Result<(), GpuError> {
        self.renderer = Some(surviving_loss(|| Renderer::new(gpu, &mut self.session.world, format))?);
        Ok(())
    }

    /// Replaces this model with its placeholder, and waits until its GPU memory is free.
    pub fn unload(&mut self, gpu: &Gpu, format: TargetFormat) -> anyhow::Result<()> {
        if !self.session.world.scene().nodes.is_empty() {
            *self = self.placeholder()?;
            gpu.wait();
            self.upload(gpu, format)?;
        }
        Ok(())
    }

    pub fn draw(&mut self, target: &wgpu::Texture, frame: &FrameState) -> Stats {
        self.renderer.as_mut().map(|it| it.draw(&self.session.world, &frame.for_renderer(), target)).unwrap_or_default()
    }

    pub fn forget_earlier_frames(&mut self) {
        if let Some(renderer) = &mut self.renderer {
            renderer.forget_earlier_frames();
        }
    }

    pub fn shadow_previews(&mut self) -> Option<wgpu::TextureView> {
        Some(self.renderer.as_mut()?.shadow_previews(&self.session.world, &self.session.frame().for_renderer()))
    }

    /// Returns the session for the inspector to edit, and the culling results of the latest frame.
    pub fn inspected(&mut self) -> (&mut Session, Option<&Culler>) {
        (&mut self.session, self.renderer.as_ref().map(Renderer::culler))
    }

    /// Returns why the picture is blank, if it is. This waits for the GPU.
    pub fn why_blank(&self) -> Option<Blank> {
        self.renderer.as_ref()?.why_blank(&self.session.world, &self.session.frame().for_renderer())
    }

    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.renderer.as_mut()?.gpu_time()
    }

    /// Returns the latest frame of this model, or of the one that this placeholder replaced.
    fn view(&self) -> &FrameState {
        self.replaced.as_ref().map_or(self.session.frame(), |(frame, _)| frame)
    }

    /// Returns the state that a reload should restore.
    pub fn reload_state(&self) -> ReloadState {
        self.replaced.as_ref().map_or_else(|| self.session.reload_state(), |(_, state)| state.clone())
    }

    /// Returns the command-line flags that reproduce the current view.
    pub fn flags(&self) -> String {
        let world = &self.session.world;
        // A window plays the first animation by default, so the flags must say if none is playing.
        let is_stopped =
            Timeline::of(world).playlist().clips == Clips::None && Timeline::of(world).first_own_clip() != Clips::None;
        // A placeholder has none of the model's cameras, so the flags cannot name one.
        let through = if self.replaced.is_none() { self.view().through } else { None };
        FrameState { through, ..*self.view() }.flags(world) + if is_stopped { " --animation none" } else { "" }
    }

    pub fn title(&self) -> String {
        format!("{} — {} — clipspace", self.source.name(), self.session.state.rig.lens.kind)
    }
}

/// Adds the views that were saved for this model earlier. Returns a warning for each that cannot be read.
fn restore_views(world: &mut World, request: &CameraSpec) -> Vec<String> {
    let Ok(store) = ViewStore::of(world.scene().path.as_deref()) else { return Vec::new() };
    let (views, errors) = store.read();
    if !views.is_empty() {
        let up = request.up.and_then(DVec3::try_normalize).unwrap_or_else(|| Reconstruction::of(world).up());
        let views = world.views().joined_by(views, up);
        Animator::new(world).set_views(views);
    }
    errors.iter().map(|error| format!("a saved view is left out: {error}")).collect()
}
