//! The uniform buffers, laid out as the WGSL structs of the same names. This is where `f64` becomes `f32`.

mod camera;
mod environment;
mod material;
mod space_morph;
#[cfg(test)]
mod tests;

pub use camera::{CameraUniform, anchor, far_depth, wgpu_from_clip};
pub use environment::{EnvironmentUniform, has_sky, linear_color};
pub use material::{ColorRange, MaterialUniform};
pub use space_morph::SpaceMorphUniform;

use crate::render::frame::{Frame, Observer};
use crate::world::World;

pub struct ViewUniforms {
    pub camera: CameraUniform,
    pub environment: EnvironmentUniform,
    pub morph: Option<SpaceMorphUniform>,
}

pub fn for_camera(world: &World, frame: &Frame, point_share: f64) -> ViewUniforms {
    ViewUniforms {
        camera: CameraUniform::new(&frame.shot),
        environment: EnvironmentUniform::new(world, &frame.shot, frame.style, point_share).outdoors(
            world,
            &frame.shot,
            frame.style,
        ),
        morph: None,
    }
}

pub fn for_observer(world: &World, frame: &Frame, observer: &Observer, point_share: f64) -> ViewUniforms {
    ViewUniforms {
        camera: CameraUniform::new(&observer.shot),
        environment: EnvironmentUniform::new(world, &observer.shot, frame.style, point_share),
        morph: Some(SpaceMorphUniform::new(&frame.shot.camera, observer, anchor(&observer.shot))),
    }
}
