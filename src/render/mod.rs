//! Draws a [`World`]. The window, `render`, `capture` and `bench` all take the one path in [`Renderer::draw`]:
//!
//! ```text
//! Camera → Frustum → visible list → draw list → uniform buffers → WGSL → picture
//! ```

mod device;
mod draw_list;
mod frame;
mod passes;
mod resources;
mod visibility;

use std::time::{Duration, Instant};

use crate::util::text::{counted, grouped};
use crate::world::{Blank, World};
use device::coverage::Coverage;
use device::timer::Timer;
use passes::pipelines::Pipelines;
use passes::scene::ScenePass;
use resources::bindings::{Layouts, ViewBindings};
use resources::materials::Materials;
use resources::meshes::Meshes;
use resources::targets::Targets;
use resources::transforms::Transforms;
use resources::uniforms;
use visibility::Visibility;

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
pub use visibility::culling_keeps;

/// What a frame came to. The counts are of the camera's own picture, whoever is watching it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub objects: usize,
    pub visible: usize,
    pub draw_calls: usize,
    pub triangles: u64,
    /// From the camera to the visible list.
    pub cull_time: Duration,
    /// From the visible list to finished commands.
    pub encode_time: Duration,
}

impl Stats {
    /// The objects, the draws and the triangles, in words.
    pub fn counts(&self) -> [String; 3] {
        let objects = format!("{} of {}", grouped(self.visible as u64), counted(self.objects as u64, "object"));
        [objects, counted(self.draw_calls as u64, "draw"), counted(self.triangles, "triangle")]
    }
}

/// One world's data on the GPU, and what is needed to draw it.
pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    meshes: Meshes,
    materials: Materials,
    transforms: Transforms,
    camera_bindings: ViewBindings,
    observer_bindings: ViewBindings,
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
        let transforms = Transforms::upload(gpu, world)?;
        let renderer = Self {
            gpu: gpu.clone(),
            materials: Materials::upload(gpu, &layouts, world.scene(), images),
            meshes: Meshes::upload(gpu, world.scene()),
            camera_bindings: ViewBindings::new(gpu, &layouts, &transforms, "camera"),
            observer_bindings: ViewBindings::new(gpu, &layouts, &transforms, "observer"),
            transforms,
            pipelines: Pipelines::new(gpu, &layouts, format),
            visibility: Visibility::new(gpu, world),
            targets: Targets::new(format),
            timer: Timer::new(gpu),
            coverage: Coverage::new(gpu),
        };
        gpu.check().map(|()| renderer)
    }

    /// Draws `frame` into `target`, which has the size of its viewport.
    pub fn draw(&mut self, world: &mut World, frame: &Frame, target: &wgpu::Texture) -> Stats {
        let frame = &frame.with_true_background();
        let started = Instant::now();
        self.visibility.cull(world, frame);
        let cull_time = started.elapsed();

        self.visibility.build_draw_lists(&self.gpu, world, frame);
        self.transforms.update(&self.gpu, world);
        self.write_uniforms(world, frame);
        let commands = self.encode(world, frame, target);
        let encode_time = started.elapsed() - cull_time;

        self.gpu.queue.submit([commands]);
        self.timer.iter_mut().for_each(Timer::submitted);
        let kept = &self.visibility.kept.list;
        let (visible, draw_calls, triangles) = (kept.instances().len(), kept.draw_calls(world), kept.triangles());
        Stats { objects: world.objects().len(), visible, draw_calls, triangles, cull_time, encode_time }
    }

    /// How long the GPU took over the latest frame that it has finished, where it can tell.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.timer.as_mut()?.latest(&self.gpu)
    }

    /// Why `frame`, the latest, shows none of the scene. `None` if it shows some. It waits for the GPU.
    pub fn why_blank(&self, world: &World, frame: &Frame) -> Option<Blank> {
        let is_all_culled = self.visibility.kept.list.instances().is_empty();
        let has_no_samples = || self.coverage.as_ref().and_then(|coverage| coverage.samples(&self.gpu)) == Some(0);
        let is_blank = frame.observer.is_none() && !world.objects().is_empty() && (is_all_culled || has_no_samples());
        is_blank.then(|| match world.why_blank(&frame.shot.camera) {
            cause if cause >= Blank::FacesAway && frame.style.shading == Shading::Wireframe => Blank::BetweenEdges,
            cause => cause,
        })
    }

    fn write_uniforms(&self, world: &World, frame: &Frame) {
        self.camera_bindings.write(&self.gpu, &uniforms::for_camera(world, frame));
        if let Some(observer) = &frame.observer {
            self.observer_bindings.write(&self.gpu, &uniforms::for_observer(world, frame, observer));
        }
    }

    fn encode(&mut self, world: &World, frame: &Frame, target: &wgpu::Texture) -> wgpu::CommandBuffer {
        let mut encoder = self.gpu.encoder("frame");
        let timestamps = self.timer.as_ref().map(Timer::writes);
        let coverage = self.coverage.as_ref().map(|coverage| &coverage.query);
        let pass = self.targets.begin_pass(&self.gpu, &mut encoder, target, frame, timestamps, coverage);
        let Self { gpu, pipelines, meshes, materials, visibility, .. } = self;
        let mut pass = ScenePass { pass, gpu, world, frame, pipelines, meshes, materials, visibility, coverage };
        match &frame.observer {
            None => pass.draw_camera_view(&self.camera_bindings),
            Some(observer) => pass.draw_observed(observer, &self.observer_bindings, &self.camera_bindings),
        }
        drop(pass);
        self.timer.iter().for_each(|timer| timer.resolve(&mut encoder));
        encoder.finish()
    }
}
