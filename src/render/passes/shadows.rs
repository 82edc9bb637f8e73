//! The shadow pass, which draws the sun's cascaded shadow maps (CSM). Each cascade's camera culls the scene and draws
//! its depth. The PCF filter that reads the maps is in `shadows.wgsl`.

use glam::{DVec2, UVec2};
use wgpu::{LoadOp, TextureFormat, TextureView, TextureViewDescriptor, TextureViewDimension};

use super::commands::Assets;
use super::depth_only::{DepthPipeline, DepthTarget};
use super::encoder::{Encoder, Pass};
use crate::math::{Camera, Projection, Window};
use crate::render::batch::Batch;
use crate::render::cascades::MOST_CASCADES;
use crate::render::culler::cull_to_frustum;
use crate::render::device::gpu::Gpu;
use crate::render::pipelines::description::{Description, Pipeline, TargetKey};
use crate::render::pipelines::shaders::Shader;
use crate::render::pipelines::surface_key::{GeometryKey, MaterialKey};
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::targets::{DEPTH_FORMAT, readable_descriptor, readable_target};
use crate::render::resources::uniforms::{CameraUniform, ViewUniforms};
use crate::render::settings::Shading;
use crate::render::shadow_cache::{Redraw, ShadowCache, Slot};
use crate::scene::{Material, Topology};
use crate::world::ObjectId;

/// This matches `shadow_preview.wgsl`.
const PREVIEW_SIDE: u32 = 256;

/// Clears the scissor rectangle of a shadow map. A load operation could only clear the whole map.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ClearPipeline;

impl Pipeline for ClearPipeline {
    fn label(self) -> String {
        "clear what has moved".into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        Description { tests_depth: false, ..Description::new(Shader::new("fullscreen"), "fullscreen_vertex", None) }
    }
}

/// Draws the shadow maps as a picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PreviewPipeline;

impl Pipeline for PreviewPipeline {
    fn label(self) -> String {
        "shadow previews".into()
    }

    fn describe(self, _: ViewKey, _: TargetKey) -> Description {
        Description::fullscreen(Shader::new("shadow_preview"), "shadow_preview_fragment")
    }
}

#[derive(Default)]
pub struct Shadows {
    maps: Option<Maps>,
    /// These are the cascades of the latest frame.
    slots: Vec<Slot>,
    previews: Option<TextureView>,
}

struct Maps {
    all: TextureView,
    layers: Vec<Layer>,
    cache: ShadowCache,
}

struct Layer {
    map: TextureView,
    bindings: ViewBindings,
    casters: Vec<ObjectId>,
    batch: Batch,
}

impl Shadows {
    pub fn draw(&mut self, encoder: &mut Encoder) {
        let Assets { gpu, world, frame, .. } = encoder.assets;
        let cascades = frame.cascades(world);
        let Some(texels) = cascades.first().map(|first| first.camera.viewport.width()) else {
            self.slots.clear();
            return;
        };
        self.maps.take_if(|maps| maps.all.texture().width() != texels || maps.layers.len() < cascades.len());
        let maps = self.maps.get_or_insert_with(|| Maps::new(gpu, texels, cascades.len()));
        self.slots = maps.cache.update(world, &cascades, frame.detail.effects);
        for (index, slot) in self.slots.iter().enumerate().filter(|(_, slot)| slot.redraw != Redraw::Nothing) {
            maps.layers[slot.layer].draw(encoder, &format!("shadow cascade {index}"), slot);
        }
    }

    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// Returns `None` if the latest frame has no shadows.
    pub fn maps(&self) -> Option<&TextureView> {
        if self.slots.is_empty() { None } else { self.maps.as_ref().map(|maps| &maps.all) }
    }

    /// Draws the maps side by side, in the order of the cascades in `camera`'s uniforms.
    pub fn preview(&mut self, encoder: &mut Encoder, camera: &ViewBindings) -> TextureView {
        let maps = ViewMaps { shadows: self.maps(), ..ViewMaps::default() };
        let view = encoder.assets.view(camera, ViewKey::unshaded(), &maps);
        let size = UVec2::new(MOST_CASCADES as u32, 1) * PREVIEW_SIDE;
        let create = || readable_target(encoder.assets.gpu, "shadow previews", size, TextureFormat::Rgba8Unorm);
        let previews = self.previews.get_or_insert_with(create);
        encoder.begin(Pass::fullscreen("shadow previews", previews), &view).draw_fullscreen(PreviewPipeline);
        previews.clone()
    }
}

impl Maps {
    fn new(gpu: &Gpu, texels: u32, cascades: usize) -> Self {
        // OpenGL takes a texture of one layer to be no array.
        let count = cascades.next_multiple_of(2);
        let size = wgpu::Extent3d { width: texels, height: texels, depth_or_array_layers: count as u32 };
        let texture = gpu.device.create_texture(&readable_descriptor("shadow maps", size, DEPTH_FORMAT));
        let layer = |index| Layer {
            map: texture.create_view(&TextureViewDescriptor {
                dimension: Some(TextureViewDimension::D2),
                base_array_layer: index,
                array_layer_count: Some(1),
                ..Default::default()
            }),
            bindings: ViewBindings::new(gpu, &format!("shadow camera {index}")),
            casters: Vec::new(),
            batch: Batch::new(gpu),
        };
        let layers = (0..count as u32).map(layer).collect();
        Self { all: texture.create_view(&Default::default()), layers, cache: ShadowCache::new(count) }
    }
}

impl Layer {
    fn draw(&mut self, encoder: &mut Encoder, label: &str, slot: &Slot) {
        let (assets @ Assets { gpu, world, states, .. }, camera) = (encoder.assets, &slot.cascade.camera);
        let region = if let Redraw::Region(region) = slot.redraw { Some(region) } else { None };
        self.cull(assets, region.map_or(*camera, |region| cropped(camera, region)));
        self.batch.list.build(world, states, &self.casters, camera, None);
        self.batch.upload(gpu, world, states, Shading::Lit, camera.view.eye());
        self.bindings.write(gpu, &ViewUniforms::of(CameraUniform::new(camera, 0.0)));

        let view = assets.view(&self.bindings, ViewKey::unshaded(), &ViewMaps::default());
        let load = if region.is_some() { LoadOp::Load } else { LoadOp::Clear(0.0) };
        let mut commands = encoder.begin(Pass::depth(label, &self.map, load), &view);
        if let Some([min, max]) = region {
            commands.pass.set_scissor_rect(min.x, min.y, max.x - min.x, max.y - min.y);
            commands.draw_fullscreen(ClearPipeline);
        }
        commands.draw_batch(&self.batch, caster);
    }

    fn cull(&mut self, Assets { world, frame, .. }: Assets, mut camera: Camera) {
        camera.view = camera.view.relative_to(world.origin());
        cull_to_frustum(world, &camera.frustum(), frame.settings.culling, &mut self.casters);
    }
}

/// Points and lines have a width only in screen space, so they cast no shadow.
fn caster(geometry: GeometryKey, surface: MaterialKey, material: &Material) -> Option<DepthPipeline> {
    let geometry = GeometryKey { sides: material.casting_sides(), ..geometry };
    (geometry.topology == Topology::Triangles).then(|| DepthPipeline::new(DepthTarget::ShadowMap, geometry, surface))
}

/// Returns a camera that sees only the texels of `region`.
fn cropped(camera: &Camera, region: [UVec2; 2]) -> Camera {
    let (projection, window) = (camera.projection, camera.projection.window());
    let step = window.size() / camera.viewport.size() * DVec2::new(1.0, -1.0);
    let [min, max] = region.map(|texel| DVec2::new(window.left, window.top) + step * texel.as_dvec2());
    let window = Window { left: min.x, right: max.x, bottom: max.y, top: min.y };
    let cropped = Projection::orthographic_off_centre(window, projection.near(), projection.far());
    Camera { projection: cropped.unwrap_or(projection), ..*camera }
}
