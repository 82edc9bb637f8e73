//! `Shadows` and `Cascade`, in `shadows.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Mat4, Vec3, Vec4};

use super::camera::pixel_from_world;
use crate::math::View;
use crate::render::cascades::{MOST_CASCADES, OVERLAP};
use crate::render::shadow_cache::Slot;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct ShadowsUniform {
    pub cascades: [CascadeUniform; MOST_CASCADES],
    pub eye_plane: Vec4,
    pub right: Vec3,
    pub count: u32,
    pub down: Vec3,
    pub texels: f32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct CascadeUniform {
    pub map_from_world: Mat4,
    pub end: f32,
    pub fade_rate: f32,
    pub texel_size: f32,
    pub texel_depth: f32,
    pub layer: u32,
    padding: Vec3,
}

impl ShadowsUniform {
    /// The matrices are for positions measured from `render_origin`, and the slices are `viewer`'s. Returns `None` if
    /// there are no cascades.
    pub fn new(slots: &[Slot], viewer: &View, render_origin: DVec3) -> Option<Self> {
        let sun = slots.first()?.cascade.camera;
        let absent = CascadeUniform { end: f32::MAX, ..Zeroable::zeroed() };
        Some(Self {
            cascades: std::array::from_fn(|index| {
                slots.get(index).map_or(absent, |slot| CascadeUniform::new(slot, render_origin))
            }),
            eye_plane: viewer.gaze().extend(viewer.distance_to(render_origin)).as_vec4(),
            right: sun.view.right().as_vec3(),
            count: slots.len() as u32,
            down: -sun.view.up().as_vec3(),
            texels: sun.viewport.width() as f32,
        })
    }
}

impl CascadeUniform {
    fn new(Slot { cascade, layer, .. }: &Slot, render_origin: DVec3) -> Self {
        let projection = cascade.camera.projection;
        Self {
            map_from_world: pixel_from_world(&cascade.camera, render_origin).as_mat4(),
            end: cascade.end as f32,
            fade_rate: (OVERLAP * (cascade.end - cascade.start)).recip() as f32,
            texel_size: cascade.texel_size() as f32,
            texel_depth: (cascade.texel_size() / (projection.far() - projection.near())) as f32,
            layer: *layer as u32,
            padding: Vec3::ZERO,
        }
    }
}
