//! The model on show: where it came from, the session in it, and its data on the GPU.

use std::sync::Arc;
use std::time::Duration;

use glam::DVec3;

use super::loader::{Finished, Purpose};
use crate::app::FrameState;
use crate::app::Source;
use crate::app::camera::{Autoplay, CameraSpec};
use crate::app::session::{Clock, ReloadState, Session};
use crate::math::{ProjectionKind, Viewport};
use crate::render::{Culler, Gpu, GpuError, RenderSettings, Renderer, Stats, TargetFormat, surviving_loss};
use crate::save::ViewStore;
use crate::scene::{EnvironmentMap, Scene};
use crate::world::{Animator, Blank, Clips, Reconstruction, Timeline, World};

pub struct OpenModel {
    pub source: Source,
    pub session: Session,
    /// In an empty one, the last frame of the model that it stands in for, and what that was showing.
    pub left_at: Option<(FrameState, ReloadState)>,
    /// `None` while it is not on the GPU.
    renderer: Option<Renderer>,
}

impl OpenModel {
    /// Nothing, under the name of the model that is on its way.
    pub fn empty(
        source: Source,
        kind: Option<ProjectionKind>,
        settings: RenderSettings,
        environment: Option<Arc<EnvironmentMap>>,
    ) -> anyhow::Result<Self> {
        let (mut world, viewport) = (World::new(Scene::default()), Viewport::new(1, 1)?);
        world.environment = environment;
        let resolved = CameraSpec { kind, ..CameraSpec::default() }.rig(&world, viewport)?.resolve(&world, viewport)?;
        Ok(Self { source, session: Session::new(world, resolved, settings), left_at: None, renderer: None })
    }

    /// Nothing, until this model has been read again.
    pub fn stand_in(&self) -> anyhow::Result<Self> {
        let Session { state, world, .. } = &self.session;
        let empty =
            Self::empty(self.source.clone(), Some(state.rig.lens.kind), state.settings, world.environment.clone())?;
        Ok(Self { left_at: Some((*self.view(), self.kept())), ..empty })
    }

    /// The model that follows this one, drawn in the same style.
    pub fn successor(&self, finished: Finished, viewport: Viewport) -> anyhow::Result<Self> {
        let Finished { source, purpose, world } = finished;
        let session = match purpose {
            Purpose::First(request) => self.first_visit(world?, &request, viewport)?,
            Purpose::Dropped => {
                self.first_visit(world?, &CameraSpec::for_another_model(&self.session.state.rig.lens), viewport)?
            }
            Purpose::Reload | Purpose::Restore => self.same_visit(world?, viewport)?,
        };
        Ok(Self { source, session, left_at: None, renderer: None })
    }

    fn first_visit(&self, mut world: World, request: &CameraSpec, viewport: Viewport) -> anyhow::Result<Session> {
        let of_cameras = request.staging.set_cameras(&mut world);
        let of_store = restore_views(&mut world, request);
        let (resolved, warnings) = request.stage(&mut world, viewport, Autoplay::FirstClip)?;
        let mut session = Session::new(world, resolved, self.session.state.settings);
        session.follow_requested(request);
        session.warn(of_cameras.into_iter().chain(of_store).chain(warnings));
        session.state.clock = if request.staging.time.is_some() { Clock::Paused } else { Clock::Running };
        Ok(session)
    }

    fn same_visit(&self, world: World, viewport: Viewport) -> anyhow::Result<Session> {
        let resolved = self.view().resolved.rig.resolve(&world, viewport)?;
        let mut session = Session::new(world, resolved, self.session.state.settings);
        session.resume(self.kept());
        Ok(session)
    }

    /// Works once, as the images are not kept.
    pub fn upload(&mut self, gpu: &Gpu, format: TargetFormat) -> Result<(), GpuError> {
        self.renderer = Some(surviving_loss(|| Renderer::new(gpu, &mut self.session.world, format))?);
        Ok(())
    }

    /// Gives way to its own stand-in, and returns when its memory on the GPU is free.
    pub fn make_room(&mut self, gpu: &Gpu, format: TargetFormat) -> anyhow::Result<()> {
        if !self.session.world.scene().nodes.is_empty() {
            *self = self.stand_in()?;
            gpu.wait();
            self.upload(gpu, format)?;
        }
        Ok(())
    }

    pub fn draw(&mut self, target: &wgpu::Texture, frame: &FrameState) -> Stats {
        self.renderer.as_mut().map(|it| it.draw(&self.session.world, &frame.for_renderer(), target)).unwrap_or_default()
    }

    pub fn forget_earlier_frames(&mut self) {
        self.renderer.iter_mut().for_each(Renderer::forget_earlier_frames);
    }

    pub fn shadow_previews(&mut self) -> Option<wgpu::TextureView> {
        Some(self.renderer.as_mut()?.shadow_previews(&self.session.world, &self.session.frame().for_renderer()))
    }

    /// What the inspector changes, and what the latest frame culled.
    pub fn inspected(&mut self) -> (&mut Session, Option<&Culler>) {
        (&mut self.session, self.renderer.as_ref().map(Renderer::culler))
    }

    /// It waits for the GPU.
    pub fn why_blank(&self) -> Option<Blank> {
        self.renderer.as_ref()?.why_blank(&self.session.world, &self.session.frame().for_renderer())
    }

    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.renderer.as_mut()?.gpu_time()
    }

    /// The latest frame of the model.
    fn view(&self) -> &FrameState {
        self.left_at.as_ref().map_or(self.session.frame(), |(frame, _)| frame)
    }

    pub fn kept(&self) -> ReloadState {
        self.left_at.as_ref().map_or_else(|| self.session.reload_state(), |(_, state)| state.clone())
    }

    pub fn flags(&self) -> String {
        let world = &self.session.world;
        // Left to itself, a window would play the first.
        let is_stopped =
            Timeline::of(world).playlist().clips == Clips::None && Timeline::of(world).first_own_clip() != Clips::None;
        // A stand-in has none of the model's cameras.
        let through = self.view().through.filter(|_| self.left_at.is_none());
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
