//! The passes of a frame, in order, and their pipelines. One that has nothing to do is not encoded.

mod ambient_occlusion;
mod anti_alias;
pub mod assets;
mod backdrop;
mod behind_glass;
mod commands;
pub mod encoder;
mod markings;
mod observer;
mod pipeline_key;
mod pipeline_state;
pub mod pipelines;
mod prepass;
mod scene;
#[cfg(test)]
mod shader_tests;
mod shadows;
pub mod surface_key;
mod view_key;

use super::device::coverage::Coverage;
use super::device::gpu::Gpu;
use super::resources::bindings::{ViewBindings, ViewMaps};
use super::resources::targets::{TargetFormat, Targets};
use super::resources::uniforms::{self, anchor};
use super::visibility::Visibility;
use ambient_occlusion::AmbientOcclusion;
use assets::Assets;
use behind_glass::BehindGlass;
use encoder::{Encoder, Pass};
use markings::Markings;
use prepass::Prepass;
use shadows::Shadows;
use view_key::{LightKey, ViewKey};

pub struct Passes {
    shadows: Shadows,
    prepass: Prepass,
    ambient_occlusion: AmbientOcclusion,
    behind_glass: BehindGlass,
    markings: Markings,
    targets: Targets,
    camera: ViewBindings,
    observer: ViewBindings,
    coverage: Option<Coverage>,
}

impl Passes {
    pub fn new(gpu: &Gpu, format: TargetFormat) -> Self {
        Self {
            shadows: Shadows::default(),
            prepass: Prepass::new(gpu),
            ambient_occlusion: AmbientOcclusion::default(),
            behind_glass: BehindGlass::new(gpu),
            markings: Markings::new(gpu),
            targets: Targets::new(format),
            camera: ViewBindings::new(gpu, "camera"),
            observer: ViewBindings::new(gpu, "observer"),
            coverage: Coverage::new(gpu),
        }
    }

    /// Returns how many calls the camera's own view took.
    pub fn encode(&mut self, encoder: &mut Encoder, visibility: &Visibility, target: &wgpu::Texture) -> usize {
        let (assets, batch) = (encoder.assets, &visibility.submitted);
        self.targets.fit(assets.gpu, assets.frame);
        self.markings.upload(assets);
        self.shadows.draw(encoder);
        self.prepass.draw(encoder, batch);
        self.ambient_occlusion.draw(encoder, &self.prepass, &self.camera);

        let mut maps = ViewMaps {
            environment: assets.environment,
            shadows: self.shadows.maps(),
            prepass: self.prepass.depth(assets),
            ambient_occlusion: self.ambient_occlusion.map(assets),
            earlier_picture: None,
        };
        self.write_uniforms(assets, batch.list.point_share());
        let light = LightKey::new(assets, &maps, behind_glass::is_needed(assets, batch));
        let camera = ViewKey::of_camera(assets, light);
        if light.refracts {
            let view = assets.view(&self.camera, camera, &maps);
            self.behind_glass.draw(encoder, &self.targets, &view, &self.camera, batch);
            maps.earlier_picture = self.behind_glass.picture();
        }

        let picture = target.create_view(&Default::default());
        let calls = self.draw_scene(encoder, visibility, camera, &maps, &picture);
        self.targets.jagged().inspect(|jagged| anti_alias::draw(encoder, &self.camera, jagged, &picture));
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
        let (assets, jagged) = (encoder.assets, self.targets.jagged());
        let (camera, coverage) = (assets.view(&self.camera, key, maps), self.coverage.as_ref().map(|it| &it.query));
        let pass = Pass::scene("scene", &self.targets, jagged.unwrap_or(picture), assets.frame);
        let pass = Pass { coverage, is_last: jagged.is_none(), ..pass };
        let Some(observer) = &assets.frame.observer else {
            let commands = &mut encoder.begin(pass, &camera);
            let calls = scene::draw(commands, &visibility.submitted, coverage);
            self.markings.draw(commands);
            return calls;
        };
        let outside = assets.view(&self.observer, ViewKey::of_observer(assets, key.light), maps);
        observer::draw(&mut encoder.begin(pass, &outside), observer, visibility, &self.markings, &camera)
    }

    pub fn forget_earlier_frames(&mut self) {
        (self.shadows, self.ambient_occlusion) = Default::default();
        self.prepass.forget();
    }

    pub fn preview_shadows(&mut self, encoder: &mut Encoder) -> wgpu::TextureView {
        self.shadows.preview(encoder, &self.camera)
    }

    /// How many samples of the latest frame the scene has covered, where that can be told. It waits for the GPU.
    pub fn samples_drawn(&self, gpu: &Gpu) -> Option<u64> {
        self.coverage.as_ref()?.samples(gpu)
    }

    /// The queue writes them before any pass runs.
    fn write_uniforms(&self, Assets { gpu, world, frame, .. }: Assets, point_share: f64) {
        let slots = self.shadows.slots();
        let mut camera = uniforms::for_camera(world, frame, slots, point_share);
        camera.prepass =
            self.prepass.camera().map(|it| self.ambient_occlusion.uniform(frame, it, anchor(&frame.viewpoint)));
        self.camera.write(gpu, &camera);
        if let Some(observer) = &frame.observer {
            self.observer.write(gpu, &uniforms::for_observer(world, frame, observer, slots, point_share));
        }
    }
}
