//! Draws a [`World`]. The window, `render`, `record`, `capture` and `bench` all take the one path in [`Renderer::draw`]:
//!
//! ```text
//! camera → frustum cull → occlusion cull → sorted draws
//!        → shadow cascades → depth prepass → SSAO → transmission → forward pass → FXAA
//! ```

mod batch;
mod cascades;
mod culler;
mod device;
mod draw_list;
mod draw_states;
mod frame;
mod passes;
mod pipelines;
mod resources;
mod setting_flags;
mod settings;
mod shadow_cache;
#[cfg(test)]
mod tests;
mod visibility;

use std::task::{Poll, ready};

use crate::platform::clock::{Duration, Instant};
use crate::text::{counted, grouped};
use crate::world::{Blank, World, why_blank};
use device::queries::{PendingSamples, Timer};
use draw_states::DrawStates;
use passes::Passes;
use passes::commands::Assets;
use passes::encoder::Encoder;
use pipelines::cache::PipelineCache;
use resources::bindings::Layouts;
use resources::deformations::Poses;
use resources::materials::Materials;
use resources::meshes::Meshes;
use resources::textures::EnvironmentTexture;
use visibility::Visibility;

pub use culler::{CullResult, Culler, Rasterizer};
pub use device::adapter::{Backend, Checks, DeviceChoice};
pub use device::capture::RenderDocCapture;
pub use device::faults::{GpuError, is_device_lost, start_logging, surviving_loss};
pub use device::fitness::{Destination, Needs, SurfaceSource, window_format};
pub use device::gpu::Gpu;
pub use device::picture::{OffscreenTarget, Picture};
pub use frame::{CascadeDisplay, Detail, Effects, Frame, GroundGrid, Inset, Observer, Viewpoint};
pub use resources::targets::{Samples, TargetFormat};
pub use resources::uniforms::wgpu_from_clip;
pub use setting_flags::{Flag, GivenFlag};
pub use settings::{Background, Culling, Edges, Grid, Quality, RenderSettings, Shading, Sun};

/// One world's data on the GPU, and what is needed to draw it.
pub struct Renderer {
    gpu: Gpu,
    layouts: Layouts,
    pipelines: PipelineCache,
    meshes: Meshes,
    poses: Poses,
    materials: Materials,
    environment: EnvironmentTexture,
    culler: Culler,
    visibility: Visibility,
    passes: Passes,
    timer: Option<Timer>,
}

impl Renderer {
    /// Uploads `world`, and takes its images.
    pub fn new(gpu: &Gpu, world: &mut World, format: TargetFormat) -> Result<Self, GpuError> {
        let layouts = Layouts::new(gpu);
        let images = world.take_images();
        let poses = Poses::upload(gpu, world);
        let meshes = Meshes::upload(gpu, &layouts, &poses, world.scene());
        let renderer = Self {
            gpu: gpu.clone(),
            materials: Materials::upload(gpu, &layouts, world.scene(), images),
            environment: EnvironmentTexture::default(),
            pipelines: PipelineCache::new(gpu, &layouts),
            culler: Culler::new(if gpu.is_software() { Rasterizer::Software } else { Rasterizer::Hardware }),
            visibility: Visibility::new(
                gpu,
                DrawStates::new(world, poses.starts.clone(), |cluster| meshes.location(cluster)),
            ),
            meshes,
            poses,
            passes: Passes::new(gpu, format),
            timer: Timer::new(gpu),
            layouts,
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
        self.poses.follow(&self.gpu, world);
        self.environment.follow(&self.gpu, world);
        let (mut encoder, passes, visibility) = self.encoder(world, frame);
        let draw_calls = passes.encode(&mut encoder, visibility, target);
        let commands = encoder.finish();
        let encode_time = started.elapsed() - cull_time;

        self.gpu.queue.submit([commands]);
        if let Some(timer) = &mut self.timer {
            timer.submitted();
        }
        let list = &self.visibility.submitted.list;
        Stats {
            objects: world.objects().len(),
            visible: self.culler.visible().len(),
            occluded: self.culler.occluded_count(),
            draw_calls,
            triangles: list.triangles(),
            points: list.points(),
            point_share: list.point_share(),
            cull_time,
            encode_time,
        }
    }

    /// Makes the next frame redraw all that it could have cached, so that a capture of it has every pass.
    pub fn forget_earlier_frames(&mut self) {
        self.passes.forget_earlier_frames();
    }

    /// Draws the shadow maps of `frame`, which must be the latest, as a picture for the inspector.
    pub fn shadow_previews(&mut self, world: &World, frame: &Frame) -> wgpu::TextureView {
        let (mut encoder, passes, _) = self.encoder(world, frame);
        encoder.timer = None;
        let previews = passes.preview_shadows(&mut encoder);
        let commands = encoder.finish();
        self.gpu.queue.submit([commands]);
        previews
    }

    /// Returns the culling result of each object in the latest frame.
    pub fn culler(&self) -> &Culler {
        &self.culler
    }

    /// Returns the GPU time of the latest frame that has finished, if the device can measure it.
    pub fn gpu_time(&mut self) -> Option<Duration> {
        self.timer.as_mut()?.latest(&self.gpu)
    }

    /// Starts finding out whether `frame`, which must be the latest, shows none of the scene.
    pub fn start_blank_check(&self, world: &World, frame: &Frame) -> BlankCheck {
        if frame.observer.is_some() || world.objects().is_empty() {
            BlankCheck::Known(false)
        } else if self.culler.visible().is_empty() {
            BlankCheck::Known(true)
        } else {
            self.passes.start_counting_samples(&self.gpu).map_or(BlankCheck::Known(false), BlankCheck::Counting)
        }
    }

    /// Returns why `frame`, which must be the latest, shows none of the scene, or `None` if it shows some. This blocks
    /// until [`Self::start_blank_check`] has its answer.
    pub fn why_blank(&self, world: &World, frame: &Frame) -> Option<Blank> {
        let check = self.start_blank_check(world, frame);
        self.gpu.wait_until(|| check.poll(&self.gpu, world, frame))
    }

    fn encoder<'a>(&'a mut self, world: &'a World, frame: &'a Frame) -> (Encoder<'a>, &'a mut Passes, &'a Visibility) {
        let Self { gpu, layouts, pipelines, meshes, materials, visibility, passes, .. } = self;
        let (states, environment) = (&visibility.states, self.environment.view());
        let assets = Assets { gpu, world, frame, layouts, meshes, materials, states, environment };
        (Encoder::new(assets, pipelines, self.timer.as_ref()), passes, visibility)
    }
}

/// The answer to [`Renderer::start_blank_check`], which may have to wait for an occlusion query.
pub enum BlankCheck {
    /// Whether the frame is blank.
    Known(bool),
    Counting(PendingSamples),
}

impl BlankCheck {
    /// The answer is why `frame` is blank, or `None` if it is not. Do not poll again once it is ready.
    pub fn poll(&self, gpu: &Gpu, world: &World, frame: &Frame) -> Poll<Option<Blank>> {
        let is_blank = match self {
            Self::Known(is_blank) => *is_blank,
            Self::Counting(samples) => ready!(samples.poll(gpu)) == Some(0),
        };
        Poll::Ready(is_blank.then(|| match why_blank(world, &frame.viewpoint.camera) {
            cause if cause >= Blank::FacesAway && frame.settings.shading == Shading::Wireframe => Blank::BetweenEdges,
            cause => cause,
        }))
    }
}

/// A frame's counts and times. They are of the camera's own picture, even when an observer is watching.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub objects: usize,
    pub visible: usize,
    /// These objects are in the frustum, but hidden behind others.
    pub occluded: usize,
    /// A multi-draw counts as one call.
    pub draw_calls: usize,
    pub triangles: u64,
    /// Points are counted before any thinning.
    pub points: u64,
    /// This is the share of each point cloud that was drawn.
    pub point_share: f64,
    /// This is the CPU time spent on culling.
    pub cull_time: Duration,
    /// This is the CPU time from the visible list to finished commands.
    pub encode_time: Duration,
}

impl Stats {
    /// Returns the objects, the draws and the triangles, in words.
    pub fn counts(&self) -> [String; 3] {
        let objects = format!("{} of {}", grouped(self.visible as u64), counted(self.objects as u64, "object"));
        let objects =
            if self.occluded > 0 { format!("{objects} ({} occluded)", grouped(self.occluded as u64)) } else { objects };
        [objects, counted(self.draw_calls as u64, "draw"), counted(self.triangles, "triangle")]
    }
}
