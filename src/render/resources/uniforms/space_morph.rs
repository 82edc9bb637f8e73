//! `SpaceMorph`, in `observer.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec3, Mat4, Vec4};

use super::camera::far_depth;
use crate::math::{Camera, ClipSpace, Convention, DepthOrder};
use crate::render::frame::Observer;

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
    /// For positions that are measured from `origin`.
    pub fn new(frozen: &Camera, observer: &Observer, origin: DVec3) -> Self {
        let shown_from_world = DMat4::from_translation(-origin) * observer.shown_from_world;
        let reversed = frozen.projection.clip_from_view(ClipSpace::new(Convention::WebGpu, DepthOrder::Reversed));
        let frozen_from_world = reversed * frozen.view_from_world();

        // The observer's depth is near / distance. In a flat picture it is multiplied by the frozen camera's depth.
        let query = frozen.corners_at(frozen.projection.near())[0].extend(1.0);
        let w_ratio = (shown_from_world * query).w / (frozen_from_world * query).w;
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
