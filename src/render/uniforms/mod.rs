//! The uniform buffers, laid out as the WGSL structs of the same names. This is where `f64` becomes `f32`.

mod camera;
mod carry;
mod environment;
mod material;
#[cfg(test)]
mod tests;

pub use camera::{CameraUniform, far_depth, wgpu_from_clip};
pub use carry::CarryUniform;
pub use environment::{EnvironmentUniform, linear_color};
pub use material::{ColorRange, MaterialUniform};

use super::frame::{Frame, Observer};
use crate::world::World;

pub struct ViewUniforms {
    pub camera: CameraUniform,
    pub environment: EnvironmentUniform,
    pub carry: Option<CarryUniform>,
}

pub fn for_camera(world: &World, frame: &Frame) -> ViewUniforms {
    ViewUniforms {
        camera: CameraUniform::new(&frame.shot.camera, world.origin()),
        environment: EnvironmentUniform::new(world, &frame.shot, frame.style).outdoors(world, &frame.shot, frame.style),
        carry: None,
    }
}

pub fn for_observer(world: &World, frame: &Frame, observer: &Observer) -> ViewUniforms {
    ViewUniforms {
        camera: CameraUniform::new(&observer.shot.camera, world.origin()),
        environment: EnvironmentUniform::new(world, &observer.shot, frame.style),
        carry: Some(CarryUniform::new(&frame.shot.camera, observer, world.origin())),
    }
}
