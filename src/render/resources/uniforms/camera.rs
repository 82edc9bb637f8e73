//! `Camera`, in `spaces.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec3, Mat4};

use crate::math::{Camera, ClipSpace, Convention, DepthOrder};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct CameraUniform {
    pub view_from_world: Mat4,
    pub clip_from_view: Mat4,
    pub wgpu_from_clip: Mat4,
}

impl CameraUniform {
    /// For positions that are measured from `origin`.
    pub fn new(camera: &Camera, origin: DVec3) -> Self {
        Self {
            view_from_world: camera.view.relative_to(origin).view_from_world().as_mat4(),
            clip_from_view: camera.clip_from_view().as_mat4(),
            wgpu_from_clip: wgpu_from_clip(camera).as_mat4(),
        }
    }
}

/// wgpu takes WebGPU's clip space on every backend, so a true Vulkan matrix would draw upside down.
///
/// A GPU keeps `−w ≤ x ≤ w`, which nothing with a negative `w` passes. Negating all four coordinates mends that, and
/// names the same point.
pub fn wgpu_from_clip(camera: &Camera) -> DMat4 {
    let wgpu = ClipSpace::new(Convention::WebGpu, camera.clip.depth_order);
    camera.clip.map_to(wgpu) * camera.projection.w_sign(camera.clip)
}

/// What the depth buffer holds at the far plane, and so is cleared to.
pub fn far_depth(order: DepthOrder) -> f32 {
    ClipSpace::new(Convention::WebGpu, order).ndc_box().right_top_far.z as f32
}
