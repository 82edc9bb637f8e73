//! `Camera`, in `spaces.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec3, Mat4};

use crate::math::{Camera, ClipSpace, Convention, DepthOrder, ProjectionKind};
use crate::render::frame::Viewpoint;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct CameraUniform {
    pub view_from_world: Mat4,
    pub clip_from_view: Mat4,
    pub wgpu_from_clip: Mat4,
    pub anchor_distance: f32,
    padding: [f32; 3],
}

/// How far along the gaze the point is that a frame measures positions from. Floats are finest about zero, so it is as
/// near as anything can be seen. Orthographic sight lines start nowhere, and there it is on the target, or
/// as near to that as can be seen.
pub fn anchor_distance(Viewpoint { camera, focus_distance, .. }: &Viewpoint) -> f64 {
    match camera.projection.kind() {
        ProjectionKind::Perspective => camera.projection.near(),
        ProjectionKind::Orthographic => focus_distance.clamp(camera.projection.near(), camera.projection.far()),
    }
}

pub fn anchor(viewpoint: &Viewpoint) -> DVec3 {
    viewpoint.camera.view.eye() + anchor_distance(viewpoint) * viewpoint.camera.view.gaze()
}

impl CameraUniform {
    pub fn new(camera: &Camera, anchor_distance: f64) -> Self {
        Self {
            anchor_distance: anchor_distance as f32,
            padding: [0.0; 3],
            view_from_world: camera.view_from_world().as_mat4(),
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

/// To `camera`'s pixels and depth, before the divide, from positions that are measured from `anchor`.
pub fn pixel_from_world(camera: &Camera, anchor: DVec3) -> DMat4 {
    camera.pixel_from_ndc() * camera.clip_from_view() * camera.view.relative_to(anchor).view_from_world()
}
