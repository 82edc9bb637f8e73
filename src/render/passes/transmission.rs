//! The transmission pass, for screen-space refraction. It draws the scene without the glass that bends or blurs light,
//! and builds mipmaps of that picture for the glass to sample.

use std::cell::OnceCell;

use wgpu::{TextureView, TextureViewDescriptor};

use super::commands::{Assets, BoundView};
use super::encoder::{Encoder, Pass};
use super::forward;
use crate::render::batch::Batch;
use crate::render::device::gpu::Gpu;
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::surface_key::MaterialKey;
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::targets::{Targets, extent, readable_descriptor};
use crate::render::resources::uniforms::render_origin;
use crate::render::settings::Shading;
use crate::world::{ObjectId, World, rejecting_planes};

/// Computes one mipmap from the one before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct DownsamplePipeline;

impl Pipeline for DownsamplePipeline {
    fn label(self) -> String {
        "halve".into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        Description::fullscreen(Shader::new("downsample"), "downsample_fragment")
    }
}

pub struct Transmission {
    picture: Option<Mipmapped>,
    /// These are the transparent objects that do not refract, and lie beyond the nearest one that does.
    transparent: Batch,
    /// These are all the world's refracting objects, which are found when first needed.
    refracting: OnceCell<Vec<ObjectId>>,
}

struct Mipmapped {
    all: TextureView,
    levels: Vec<TextureView>,
}

/// Without this pass, glass only tints what is behind it.
pub fn is_needed(Assets { world, frame, .. }: Assets, batch: &Batch) -> bool {
    let is_possible = frame.settings.has_effects() && frame.observer.is_none();
    is_possible && batch.list.transparent().iter().any(|&(_, id)| refracts(world, id))
}

fn refracts(world: &World, id: ObjectId) -> bool {
    let material = world.material(world.cluster_of(world.object(id)));
    material.is_glass() && MaterialKey::new(material, Shading::Lit).can_refract()
}

impl Transmission {
    pub fn new(gpu: &Gpu) -> Self {
        Self { picture: None, transparent: Batch::new(gpu), refracting: OnceCell::new() }
    }

    /// `view` is the camera's, as are `bindings`.
    pub fn draw(
        &mut self,
        encoder: &mut Encoder,
        targets: &Targets,
        view: &BoundView,
        bindings: &ViewBindings,
        batch: &Batch,
    ) {
        let assets @ Assets { gpu, frame, .. } = encoder.assets;
        let size = extent(frame.viewpoint.camera.viewport.size().as_uvec2());
        self.gather_transparent(assets, batch);
        self.picture.take_if(|picture| picture.all.texture().size() != size);
        let Mipmapped { levels, .. } =
            self.picture.get_or_insert_with(|| Mipmapped::new(gpu, size, targets.format.color));
        forward::draw_for_transmission(
            &mut encoder.begin(Pass::scene("behind glass", targets, &levels[0], frame), view),
            batch,
            &self.transparent,
        );
        for [larger, smaller] in levels.array_windows() {
            let maps = ViewMaps { earlier_picture: Some(larger), ..ViewMaps::default() };
            let view = assets.view(bindings, ViewKey::unshaded(), &maps);
            encoder.begin(Pass::fullscreen("behind glass: mipmap", smaller), &view).draw_fullscreen(DownsamplePipeline);
        }
    }

    /// What is nearer than the glass is drawn over it later. Which glass counts does not depend on what was culled.
    fn gather_transparent(&mut self, Assets { gpu, world, frame, states, .. }: Assets, batch: &Batch) {
        let (camera, frustum) = (&frame.viewpoint.camera, frame.viewpoint.camera.frustum());
        let all = self
            .refracting
            .get_or_init(|| (0..world.objects().len() as u32).filter(|&id| refracts(world, id)).collect());
        let in_view = all.iter().filter(|&&id| rejecting_planes(world, id, &frustum).next().is_none());
        let nearest =
            in_view.map(|&id| camera.view.distance_to(world.object_bounds(id).centre())).fold(f64::INFINITY, f64::min);
        let beyond =
            batch.list.transparent().iter().filter(|&&(distance, id)| distance >= nearest && !refracts(world, id));
        let ids: Vec<_> = beyond.map(|&(_, id)| id).collect();
        self.transparent.list.build(world, states, &ids, camera, frame.detail.most_points);
        self.transparent.upload(gpu, world, states, Shading::Lit, render_origin(&frame.viewpoint));
    }

    pub fn picture(&self) -> Option<&TextureView> {
        self.picture.as_ref().map(|picture| &picture.all)
    }
}

impl Mipmapped {
    fn new(gpu: &Gpu, size: wgpu::Extent3d, format: wgpu::TextureFormat) -> Self {
        let mip_level_count = size.max_mips(wgpu::TextureDimension::D2);
        let descriptor =
            wgpu::TextureDescriptor { mip_level_count, ..readable_descriptor("behind glass", size, format) };
        let texture = gpu.device.create_texture(&descriptor);
        let level = |base_mip_level| {
            texture.create_view(&TextureViewDescriptor {
                base_mip_level,
                mip_level_count: Some(1),
                ..Default::default()
            })
        };
        Self { all: texture.create_view(&Default::default()), levels: (0..mip_level_count).map(level).collect() }
    }
}
