//! The `Camera` uniform of `spaces.wgsl` and the `SpaceMorph` uniform of `space_morph.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec3, Mat4, Vec4};

use crate::math::{Camera, ClipSpace, Convention, DepthOrder, ProjectionKind};
use crate::render::frame::{Observer, Viewpoint};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct CameraUniform {
    pub view_from_world: Mat4,
    pub clip_from_view: Mat4,
    pub wgpu_from_clip: Mat4,
    pub anchor_distance: f32,
    padding: [f32; 3],
}

/// Returns how far along the gaze the render origin is. Rendering is camera-relative: a frame measures all positions
/// from that point. Floats are finest about zero, so in perspective it is on the near plane. In orthographic it
/// is at the focus distance, clamped to near and far.
pub fn anchor_distance(Viewpoint { camera, focus_distance, .. }: &Viewpoint) -> f64 {
    match camera.projection.kind() {
        ProjectionKind::Perspective => camera.projection.near(),
        ProjectionKind::Orthographic => focus_distance.clamp(camera.projection.near(), camera.projection.far()),
    }
}

/// Returns the origin of camera-relative rendering, which captures call the anchor.
pub fn render_origin(viewpoint: &Viewpoint) -> DVec3 {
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

/// Returns what the depth buffer holds at the far plane, and so is cleared to.
pub fn far_depth(order: DepthOrder) -> f32 {
    ClipSpace::new(Convention::WebGpu, order).ndc_box().right_top_far.z as f32
}

/// Returns the matrix to `camera`'s pixels and depth, before the divide, from positions measured from `render_origin`.
pub fn pixel_from_world(camera: &Camera, render_origin: DVec3) -> DMat4 {
    camera.pixel_from_ndc() * camera.clip_from_view() * camera.view.relative_to(render_origin).view_from_world()
}

const GHOST_OPACITY: f64 = 0.25;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct SpaceMorphUniform {
    pub shown_from_world: Mat4,
    pub frozen_from_world: Mat4,
    pub corners: [Vec4; 8],
    pub clipping: f32,
    pub flat_depth_scale: f32,
    pub ghost_opacity: f32,
    pub depth_at_near: f32,
}

impl SpaceMorphUniform {
    /// The matrices are for positions that are measured from `origin`.
    pub fn new(frozen: &Camera, observer: &Observer, origin: DVec3) -> Self {
        let shown_from_world = DMat4::from_translation(-origin) * observer.shown_from_world;
        let reversed = frozen.projection.clip_from_view(ClipSpace::new(Convention::WebGpu, DepthOrder::Reversed));
        let frozen_from_world = reversed * frozen.view_from_world();

        // The observer's depth is near / distance. In a flat picture it is multiplied by the frozen camera's depth.
        let corner = frozen.corners_at(frozen.projection.near())[0].extend(1.0);
        let w_ratio = (shown_from_world * corner).w / (frozen_from_world * corner).w;
        let flat_depth_scale =
            if observer.is_flat { observer.viewpoint.camera.projection.near() * w_ratio } else { 0.0 };
        Self {
            shown_from_world: (shown_from_world * DMat4::from_translation(origin)).as_mat4(),
            frozen_from_world: (reversed * frozen.view.relative_to(origin).view_from_world()).as_mat4(),
            corners: observer.frustum_corners.map(|corner| (corner - origin).as_vec3().extend(1.0)),
            clipping: observer.clipping as f32,
            flat_depth_scale: flat_depth_scale as f32,
            ghost_opacity: (GHOST_OPACITY * (1.0 - observer.clipping)) as f32,
            depth_at_near: 1.0 - far_depth(frozen.clip.depth_order),
        }
    }
}
