//! The uniform buffers, laid out as the WGSL structs of the same names. This is where `f64` becomes `f32`.

mod camera;
mod environment;
mod light;
mod material;
mod prepass;
mod shadows;
#[cfg(test)]
mod tests;

pub use camera::{CameraUniform, SpaceMorphUniform, anchor_distance, far_depth, render_origin, wgpu_from_clip};
pub use environment::{EnvironmentUniform, has_sky, plain_color};
pub use light::{LightUniform, PunctualLightUniform};
pub use material::{ColorRange, LayersUniform, MaterialUniform};
pub use prepass::PrepassUniform;
pub use shadows::ShadowsUniform;

use crate::render::frame::{Frame, Observer, Viewpoint};
use crate::render::shadow_cache::Slot;
use crate::world::World;

/// A view's uniforms. One that is absent is not written, and the view's shaders must not read it.
pub struct ViewUniforms {
    pub camera: CameraUniform,
    pub environment: Option<EnvironmentUniform>,
    pub morph: Option<SpaceMorphUniform>,
    pub light: Option<LightUniform>,
    pub punctual_lights: Vec<PunctualLightUniform>,
    pub shadows: Option<ShadowsUniform>,
    pub prepass: Option<PrepassUniform>,
}

impl ViewUniforms {
    pub fn of(camera: CameraUniform) -> Self {
        Self {
            camera,
            environment: None,
            morph: None,
            light: None,
            punctual_lights: Vec::new(),
            shadows: None,
            prepass: None,
        }
    }

    /// Returns the lighting of `frame`, as seen by `viewpoint`.
    fn lit(world: &World, frame: &Frame, viewpoint: &Viewpoint, shadows: &[Slot]) -> Self {
        Self {
            light: Some(LightUniform::new(frame)),
            punctual_lights: PunctualLightUniform::all(world, frame, render_origin(viewpoint)),
            shadows: ShadowsUniform::new(shadows, &frame.viewpoint.camera.view, render_origin(viewpoint)),
            ..Self::of(CameraUniform::new(&viewpoint.camera, anchor_distance(viewpoint)))
        }
    }
}

pub fn for_camera(
    world: &World,
    frame @ Frame { viewpoint, settings, .. }: &Frame,
    shadows: &[Slot],
    point_share: f64,
) -> ViewUniforms {
    let environment = EnvironmentUniform::new(world, viewpoint, *settings, point_share)
        .with_horizon(viewpoint)
        .outdoors(world, viewpoint, *settings);
    ViewUniforms { environment: Some(environment), ..ViewUniforms::lit(world, frame, viewpoint, shadows) }
}

pub fn for_observer(
    world: &World,
    frame: &Frame,
    observer: &Observer,
    shadows: &[Slot],
    point_share: f64,
) -> ViewUniforms {
    ViewUniforms {
        environment: Some(EnvironmentUniform::new(world, &observer.viewpoint, frame.settings, point_share)),
        morph: Some(SpaceMorphUniform::new(&frame.viewpoint.camera, observer, render_origin(&observer.viewpoint))),
        ..ViewUniforms::lit(world, frame, &observer.viewpoint, shadows)
    }
}
