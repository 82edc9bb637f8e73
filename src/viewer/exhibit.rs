//! The model on show: where it came from, the session in it, and its data on the GPU.

use super::Options;
use super::loader::{Finished, Purpose};
use crate::math::Viewport;
use crate::render::{Gpu, Renderer, Stats, TargetFormat};
use crate::rig::Request;
use crate::scene::Scene;
use crate::session::Session;
use crate::world::{Source, World};

pub struct Exhibit {
    pub source: Source,
    pub session: Session,
    pub renderer: Renderer,
    format: TargetFormat,
}

impl Exhibit {
    /// Nothing, under the name of the model that is on its way.
    pub fn empty(gpu: &Gpu, format: TargetFormat, options: &Options) -> anyhow::Result<Self> {
        let (mut world, viewport) = (World::new(Scene::default()), Viewport::new(1, 1)?);
        let request = Request { kind: options.request.kind, ..Request::default() };
        let shot = request.rig(&world, viewport)?.shot(&world, viewport)?;
        let renderer = Renderer::new(gpu, &mut world, format)?;
        Ok(Self { source: options.source.clone(), session: Session::new(world, shot, options.style), renderer, format })
    }

    /// The exhibit that follows this one, drawn in the same style.
    pub fn successor(&self, gpu: &Gpu, finished: Finished, viewport: Viewport) -> anyhow::Result<Self> {
        let Finished { source, purpose, world } = finished;
        let mut world = world?;
        let rig = match purpose {
            Purpose::First(request) => request.rig(&world, viewport)?,
            Purpose::Dropped => Request::for_another_model(&self.session.rig.lens).rig(&world, viewport)?,
            Purpose::Reload => self.session.frame().shot.rig,
        };
        let shot = rig.shot(&world, viewport)?;
        let renderer = Renderer::new(gpu, &mut world, self.format)?;
        Ok(Self { source, session: Session::new(world, shot, self.session.style), renderer, format: self.format })
    }

    pub fn draw(&mut self, target: &wgpu::Texture) -> Stats {
        let frame = *self.session.frame();
        self.renderer.draw(&mut self.session.world, &frame, target)
    }

    pub fn title(&self) -> String {
        format!("{} — {} — clipspace", self.source.name(), self.session.rig.lens.kind)
    }
}
