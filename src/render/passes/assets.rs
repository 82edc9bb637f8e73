//! All that a pass draws from.

use crate::render::device::gpu::Gpu;
use crate::render::draw_states::DrawStates;
use crate::render::frame::Frame;
use crate::render::resources::bindings::Layouts;
use crate::render::resources::materials::Materials;
use crate::render::resources::meshes::Meshes;
use crate::world::World;

#[derive(Clone, Copy)]
pub struct Assets<'a> {
    pub gpu: &'a Gpu,
    pub world: &'a World,
    pub frame: &'a Frame,
    pub layouts: &'a Layouts,
    pub meshes: &'a Meshes,
    pub materials: &'a Materials,
    pub states: &'a DrawStates,
    pub environment: Option<&'a wgpu::TextureView>,
}
