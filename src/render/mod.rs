//! Draws a [`World`]. The window, `render`, `capture` and `bench` all take the one path in [`Renderer::draw`]:
//!
//! ```text
//! camera → frustum cull → occlusion cull → sorted draws → solid → backdrop → blended
//! ```

mod batch;
mod culler;
mod device;
mod draw_list;
mod draw_states;
mod frame;
mod passes;
mod resources;
mod stats;
mod visibility;

use std::time::{Duration, Instant};

use crate::world::{Blank, World};
use device::coverage::Coverage;
use device::timer::Timer;
use draw_states::DrawStates;
use passes::commands::{Bound, Commands};
use passes::pipeline_key::Viewer;
use passes::pipelines::Pipelines;
use resources::bindings::{Layouts, ViewBindings};
use resources::materials::Materials;
use resources::meshes::Meshes;
use resources::targets::Targets;
use resources::uniforms;
use visibility::Visibility;

pub use culler::{CullResult, Culler, Rasterizer};
pub use device::adapter::{Backend, Checks, DeviceChoice};
pub use device::capture::Recorder;
pub use device::faults::{GpuError, is_device_lost, start_logging, surviving_loss};
pub use device::fitness::{Destination, Needs, window_format};
pub use device::gpu::Gpu;
pub use device::output::Output;
pub use device::picture::Canvas;
pub use frame::{Background, Culling, Frame, Inset, Observer, Shading, Style};
pub use passes::ui::{Overlay, UiRenderer};
pub use resources::targets::{Samples, TargetFormat};
pub use resources::uniforms::wgpu_from_clip;
pub use stats::Stats;

/// One world's data on the GPU, and what is needed to draw it.
pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    meshes: Meshes,
    materials: Materials,
    camera_bindings: ViewBindings,
    observer_bindings: ViewBindings,
    culler: Culler,
    visibility: Visibility,
    targets: Targets,
    timer: Option<Timer>,
    coverage: Option<Coverage>,
}

impl Renderer {
    /// Uploads `world`, and takes its images.
    pub fn new(gpu: &Gpu, world: &mut World, format: TargetFormat) -> Result<Self, GpuError> {
        let layouts = Layouts::new(gpu);
        let images = world.take_images();
        let meshes = Meshes::upload(gpu, world.scene());
        let renderer = Self {
            gpu: gpu.clone(),
            materials: Materials::upload(gpu, &layouts, world.scene(), images),
            camera_bindings: ViewBindings::new(gpu, &layouts, "camera"),
            observer_bindings: ViewBindings::new(gpu, &layouts, "observer"),
            pipelines: Pipelines::new(gpu, &layouts, format),
            culler: Culler::new(if gpu.is_software() { Rasterizer::Software } else { Rasterizer::Hardware }),
            visibility: Visibility::new(gpu, DrawStates::new(world, |part| meshes.place(part))),
            meshes,
            targets: Targets::new(format),
            timer: Timer::new(gpu),
            coverage: Coverage::new(gpu),
        };
        gpu.check().map(|()| renderer)
    }

    /// Draws `frame` into `target`, which has the size of its viewport.
    pub fn draw(&mut self, world: &World, frame: &Frame, target: &wgpu::Texture) -> Stats {
        let frame = &frame.with_true_background();
        let started = Instant::now();
        self.culler.cull(world, frame);
        let cull_time = started.elapsed();

        self.visibility.build(&self.gpu, world, frame, &self.culler);
        self.write_uniforms(world, frame);
        let (commands, draw_calls) = self.encode(world, frame, target);
        let encode_time = started.elapsed() - cull_time;

        self.gpu.queue.submit([commands]);
        self.timer.iter_mut().for_each(Timer::submitted);
        let (list, objects, occluded) =
            (&self.visibility.submitted.list, world.objects().len(), self.culler.occluded_count());
        let (visible, triangles, points) = (self.culler.visible().len(), list.triangles(), list.points());
        Stats {
            objects,
            visible,
            occluded,
            draw_calls,
            triangles,
            points,
            point_share: list.point_share(),
            cull_time,
            encode_time,
        }
    }

    /// What became of each object in the latest frame.
    pub fn culler(&self) -> &Culler {
        &self.culler
    }

    /// How long the GPU took over the latest frame that it has finished, where it can tell.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.timer.as_mut()?.latest(&self.gpu)
    }

    /// Why `frame`, the latest, shows none of the scene. `None` if it shows some. It waits for the GPU.
    pub fn why_blank(&self, world: &World, frame: &Frame) -> Option<Blank> {
        let is_all_culled = self.culler.visible().is_empty();
        let has_no_samples = || self.coverage.as_ref().and_then(|coverage| coverage.samples(&self.gpu)) == Some(0);
        let is_blank = frame.observer.is_none() && !world.objects().is_empty() && (is_all_culled || has_no_samples());
        is_blank.then(|| match world.why_blank(&frame.shot.camera) {
            cause if cause >= Blank::FacesAway && frame.style.shading == Shading::Wireframe => Blank::BetweenEdges,
            cause => cause,
        })
    }

    fn write_uniforms(&self, world: &World, frame: &Frame) {
        let point_share = self.visibility.submitted.list.point_share();
        self.camera_bindings.write(&self.gpu, &uniforms::for_camera(world, frame, point_share));
        if let Some(observer) = &frame.observer {
            self.observer_bindings.write(&self.gpu, &uniforms::for_observer(world, frame, observer, point_share));
        }
    }

    /// With how many calls the camera's own view took.
    fn encode(&mut self, world: &World, frame: &Frame, target: &wgpu::Texture) -> (wgpu::CommandBuffer, usize) {
        let mut encoder = self.gpu.encoder("frame");
        let timestamps = self.timer.as_ref().map(Timer::writes);
        let coverage = self.coverage.as_ref().map(|coverage| &coverage.query);
        let pass = self.targets.begin_pass(&self.gpu, &mut encoder, target, frame, timestamps, coverage);
        let Self { gpu, pipelines, meshes, materials, visibility, .. } = self;
        let (states, bound) = (&visibility.states, Bound::default());
        let mut commands = Commands { pass, gpu, world, frame, pipelines, meshes, materials, states, bound };
        let view = if frame.observer.is_some() { &self.observer_bindings } else { &self.camera_bindings };
        commands.pass.set_bind_group(0, &view.group, &[]);
        let draw_calls = match &frame.observer {
            None => passes::scene::draw(&mut commands, Viewer::Camera, &visibility.submitted, coverage),
            Some(observer) => passes::observer::draw(&mut commands, observer, visibility, &self.camera_bindings),
        };
        drop(commands);
        self.timer.iter().for_each(|timer| timer.resolve(&mut encoder));
        (encoder.finish(), draw_calls)
    }
}
