//! The passes of a frame, in order. A pass that has nothing to do is not encoded.
//!
//! Each pass has one file, which states its shader, entry points, override constants and pipeline state. `commands`,
//! `encoder`, `depth_only` and `overlay` are the parts that several passes share.

mod camera_gizmos;
pub mod commands;
mod depth_only;
mod edges;
pub mod encoder;
mod forward;
mod fxaa;
mod grid;
mod observer;
mod overlay;
mod prepass;
mod shadows;
mod skybox;
mod ssao;
mod transmission;

use super::device::gpu::Gpu;
use super::device::queries::{OcclusionQuery, PendingSamples};
use super::pipelines::view_key::{LightKey, ViewKey};
use super::resources::bindings::{ViewBindings, ViewMaps};
use super::resources::targets::{TargetFormat, Targets};
use super::resources::uniforms::{self, render_origin};
use super::visibility::Visibility;
use camera_gizmos::CameraGizmoPass;
use commands::{Assets, Commands};
use encoder::{Encoder, Pass};
use grid::GridPass;
use prepass::Prepass;
use shadows::Shadows;
use ssao::Ssao;
use transmission::Transmission;

pub struct Passes {
    shadows: Shadows,
    prepass: Prepass,
    ssao: Ssao,
    transmission: Transmission,
    grid: GridPass,
    camera_gizmos: CameraGizmoPass,
    targets: Targets,
    camera: ViewBindings,
    observer: ViewBindings,
    occlusion_query: Option<OcclusionQuery>,
}

impl Passes {
    pub fn new(gpu: &Gpu, format: TargetFormat) -> Self {
        Self {
            shadows: Shadows::default(),
            prepass: Prepass::new(gpu),
            ssao: Ssao::default(),
            transmission: Transmission::new(gpu),
            grid: GridPass::new(gpu),
            camera_gizmos: CameraGizmoPass::new(gpu),
            targets: Targets::new(format),
            camera: ViewBindings::new(gpu, "camera"),
            observer: ViewBindings::new(gpu, "observer"),
            occlusion_query: OcclusionQuery::new(gpu),
        }
    }

    /// Returns how many calls the camera's own view took.
    pub fn encode(&mut self, encoder: &mut Encoder, visibility: &Visibility, target: &wgpu::Texture) -> usize {
        let (assets, batch) = (encoder.assets, &visibility.submitted);
        self.targets.fit(assets.gpu, assets.frame);
        self.camera_gizmos.upload(assets);
        self.grid.upload(assets);
        self.shadows.draw(encoder);
        self.prepass.draw(encoder, batch);
        self.ssao.draw(encoder, &self.prepass, &self.camera);

        let mut maps = ViewMaps {
            environment: assets.environment,
            shadows: self.shadows.maps(),
            prepass: self.prepass.depth(assets),
            ambient_occlusion: self.ssao.map(assets),
            earlier_picture: None,
        };
        self.write_uniforms(assets, batch.list.point_share());
        let light =
            LightKey::new(assets.gpu, assets.world, assets.frame, &maps, transmission::is_needed(assets, batch));
        let camera = ViewKey::of_camera(assets.world, assets.frame, light);
        if light.refracts {
            let view = assets.view(&self.camera, camera, &maps);
            self.transmission.draw(encoder, &self.targets, &view, &self.camera, batch);
            maps.earlier_picture = self.transmission.picture();
        }

        let picture = target.create_view(&Default::default());
        let calls = self.draw_scene(encoder, visibility, camera, &maps, &picture);
        if let Some(aliased) = self.targets.aliased() {
            fxaa::draw(encoder, &self.camera, aliased, &picture);
        }
        calls
    }

    fn draw_scene(
        &self,
        encoder: &mut Encoder,
        visibility: &Visibility,
        key: ViewKey,
        maps: &ViewMaps,
        picture: &wgpu::TextureView,
    ) -> usize {
        let (assets, aliased) = (encoder.assets, self.targets.aliased());
        let camera = assets.view(&self.camera, key, maps);
        let occlusion_queries = self.occlusion_query.as_ref().map(|it| &it.queries);
        let pass = Pass::scene("scene", &self.targets, aliased.unwrap_or(picture), assets.frame);
        let pass = Pass { occlusion_queries, is_last: aliased.is_none(), ..pass };
        let Some(observer) = &assets.frame.observer else {
            let commands = &mut encoder.begin(pass, &camera);
            let calls = forward::draw(commands, &visibility.submitted, occlusion_queries.is_some());
            self.draw_overlays(commands);
            return calls;
        };
        let outside = assets.view(&self.observer, ViewKey::of_observer(assets.world, assets.frame, key.light), maps);
        let commands = &mut encoder.begin(pass, &outside);
        let calls = forward::draw(commands, &visibility.observed, false);
        self.draw_overlays(commands);
        observer::draw_overlays(commands, visibility);
        match observer.inset {
            Some(inset) => observer::draw_inset(commands, inset, visibility, &camera),
            None => calls,
        }
    }

    fn draw_overlays<'a>(&'a self, commands: &mut Commands<'a>) {
        self.grid.draw(commands);
        self.camera_gizmos.draw(commands);
    }

    pub fn forget_earlier_frames(&mut self) {
        self.shadows = Shadows::default();
        self.ssao = Ssao::default();
        self.prepass.forget();
    }

    pub fn preview_shadows(&mut self, encoder: &mut Encoder) -> wgpu::TextureView {
        self.shadows.preview(encoder, &self.camera)
    }

    /// Starts reading how many samples of the latest frame the scene has covered. Returns `None` if none are counted.
    pub fn start_counting_samples(&self, gpu: &Gpu) -> Option<PendingSamples> {
        Some(self.occlusion_query.as_ref()?.start_read(gpu))
    }

    /// The queue writes the uniforms before any pass runs.
    fn write_uniforms(&self, Assets { gpu, world, frame, .. }: Assets, point_share: f64) {
        let slots = self.shadows.slots();
        let mut camera = uniforms::for_camera(world, frame, slots, point_share);
        camera.prepass = self.prepass.camera().map(|it| self.ssao.uniform(frame, it, render_origin(&frame.viewpoint)));
        self.camera.write(gpu, &camera);
        if let Some(observer) = &frame.observer {
            self.observer.write(gpu, &uniforms::for_observer(world, frame, observer, slots, point_share));
        }
    }
}
