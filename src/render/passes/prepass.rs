//! The depth prepass, which draws the camera's depth ahead of its picture for SSAO, edges and eye-dome lighting.
//!
//! The picture's own buffer would come too late, and has whatever precision the user's convention leaves it. This one
//! always has reverse-Z.

use std::ops::Range;

use wgpu::{LoadOp, TextureView};

use super::commands::Assets;
use super::depth_only::{DepthPipeline, DepthTarget};
use super::edges;
use super::encoder::{Encoder, Pass};
use crate::math::{Camera, ClipSpace, Convention, DepthOrder, Projection, ProjectionKind, Viewport};
use crate::render::batch::Batch;
use crate::render::device::gpu::Gpu;
use crate::render::frame::{Effects, Viewpoint};
use crate::render::pipelines::view_key::ViewKey;
use crate::render::resources::bindings::{ViewBindings, ViewMaps};
use crate::render::resources::targets::{DEPTH_FORMAT, fitted};
use crate::render::resources::uniforms::{
    CameraUniform, EnvironmentUniform, ViewUniforms, anchor_distance, render_origin,
};
use crate::scene::Topology;
use crate::world::{DepthRanges, Revision, World};

/// All that the depth depends on. The prepass is skipped while this stays the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contents {
    pub camera: Camera,
    revision: Revision,
    point_share: f64,
}

pub struct Prepass {
    bindings: ViewBindings,
    depth: Option<TextureView>,
    contents: Option<Contents>,
}

impl Prepass {
    pub fn new(gpu: &Gpu) -> Self {
        Self { bindings: ViewBindings::new(gpu, "prepass camera"), depth: None, contents: None }
    }

    pub fn draw(&mut self, encoder: &mut Encoder, batch: &Batch) {
        let assets @ Assets { gpu, world, frame, .. } = encoder.assets;
        if !is_needed(assets) {
            return;
        }
        let ((camera, anchor_distance), point_share) = (camera(assets), batch.list.point_share());
        let contents = Contents { camera, revision: world.moves().revision(), point_share };
        if self.contents.replace(contents) == Some(contents) {
            return;
        }
        let environment = Some(EnvironmentUniform::new(world, &frame.viewpoint, frame.settings, point_share));
        self.bindings.write(
            gpu,
            &ViewUniforms { environment, ..ViewUniforms::of(CameraUniform::new(&camera, anchor_distance)) },
        );
        let depth = fitted(&mut self.depth, gpu, "prepass depth", camera.viewport.size().as_uvec2(), DEPTH_FORMAT);
        let view = assets.view(&self.bindings, ViewKey::unshaded(), &ViewMaps::default());
        let mut commands = encoder.begin(Pass::depth("depth prepass", depth, LoadOp::Clear(0.0)), &view);
        commands.draw_batch(batch, |geometry, surface, material| {
            if geometry.topology == Topology::Lines {
                return None;
            }
            Some(DepthPipeline::new(DepthTarget::Prepass, geometry, surface.solid_part(material)?))
        });
    }

    pub fn forget(&mut self) {
        self.contents = None;
    }

    /// Returns `None` if this frame has no prepass.
    pub fn depth(&self, assets: Assets) -> Option<&TextureView> {
        if is_needed(assets) { self.depth.as_ref() } else { None }
    }

    pub fn contents(&self) -> Option<Contents> {
        self.contents
    }

    pub fn camera(&self) -> Option<&Camera> {
        self.contents.as_ref().map(|contents| &contents.camera)
    }
}

fn is_needed(assets @ Assets { world, frame, .. }: Assets) -> bool {
    let occludes = frame.shades_surfaces(world) && frame.detail.effects == Effects::All;
    let has_eye_dome = frame.settings.has_effects() && world.has(Topology::Points);
    edges::are_drawn(assets) || frame.observer.is_none() && (occludes || has_eye_dome)
}

/// Returns the prepass's camera, which sees what the frame's camera does, and how far ahead of its eye the render
/// origin is.
fn camera(assets @ Assets { gpu, world, frame, .. }: Assets) -> (Camera, f64) {
    let (viewpoint, clip) = (&frame.viewpoint, ClipSpace::new(Convention::Vulkan, DepthOrder::Reversed));
    let viewport = viewpoint.camera.viewport;
    let fits = |finer: &Viewport| finer.width().max(finer.height()) <= gpu.device.limits().max_texture_dimension_2d;
    let finer = Viewport::new(2 * viewport.width(), 2 * viewport.height())
        .ok()
        .filter(|it| edges::are_drawn(assets) && fits(it));
    let camera = Camera { clip, viewport: finer.unwrap_or(viewport), ..viewpoint.camera };
    match tight_orthographic(world, viewpoint) {
        Some(projection) => (
            Camera {
                view: camera.view.relative_to(camera.view.eye() - render_origin(viewpoint)),
                projection,
                ..camera
            },
            0.0,
        ),
        None => (camera, anchor_distance(viewpoint)),
    }
}

/// Orthographic depth is as coarse as its range is long, so this projection spans only what is in view. Its planes are
/// measured from the render origin.
fn tight_orthographic(world: &World, viewpoint @ Viewpoint { camera, .. }: &Viewpoint) -> Option<Projection> {
    let projection = Some(camera.projection).filter(|it| it.kind() == ProjectionKind::Orthographic)?;
    let Range { start: nearest, end: farthest } = DepthRanges::of(world).in_view(camera)?;
    let margin = 0.05 * (farthest - nearest + projection.window().size().y);
    let [near, far] = [projection.near().max(nearest - margin), projection.far().min(farthest + margin)];
    Projection::orthographic_off_centre(
        projection.window(),
        near - anchor_distance(viewpoint),
        far - anchor_distance(viewpoint),
    )
    .ok()
}
