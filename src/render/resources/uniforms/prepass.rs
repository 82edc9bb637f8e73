//! `Prepass`, in `prepass.wgsl`.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec2, DVec3, Mat4, Vec2, Vec3};

use super::camera::pixel_from_world;
use crate::math::{Camera, ProjectionKind};
use crate::render::frame::Frame;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct PrepassUniform {
    pub view_from_pixel: Mat4,
    pub occlusion_from_world: Mat4,
    pub pixel_depth: Vec2,
    pub per_pixel: u32,
    pub per_occlusion_pixel: u32,
    pub occlusion_strength: f32,
    padding: Vec3,
}

impl PrepassUniform {
    /// `camera` is the prepass's, and `stride` pixels of the picture span one of the ambient occlusion.
    pub fn new(frame: &Frame, camera: &Camera, stride: u32) -> Self {
        let (picture, projection) = (frame.viewpoint.camera.viewport, camera.projection);
        let per_pixel = (camera.viewport.height() / picture.height()).max(1);
        let (near, far) = (projection.near(), projection.far());
        // With reverse-Z, perspective depth is near/(far − near) · (far/distance − 1).
        let (pixel_depth, typical_distance) = match projection.kind() {
            ProjectionKind::Perspective => {
                (DVec2::new(1.0, near / (far - near)), frame.viewpoint.focus_distance.clamp(near, far))
            }
            ProjectionKind::Orthographic => (DVec2::new(0.0, 1.0 / (far - near)), 0.0),
        };
        let shrink = DMat4::from_scale(DVec3::splat(projection.window_at(typical_distance).size().y.recip()));
        let view_from_pixel = shrink * (camera.pixel_from_ndc() * camera.clip_from_view()).inverse();
        Self {
            view_from_pixel: (view_from_pixel / view_from_pixel.row(3).abs().max_element()).as_mat4(),
            pixel_depth: (pixel_depth * projection.window_at(1.0).size().y / picture.size().y).as_vec2(),
            per_pixel,
            per_occlusion_pixel: per_pixel * stride,
            occlusion_strength: frame.detail.ambient_occlusion,
            ..Self::zeroed()
        }
    }

    /// `source` is the camera of the prepass that the ambient occlusion was worked out from.
    pub fn with_occlusion_from(self, source: &Camera, render_origin: DVec3) -> Self {
        let shrink = DMat4::from_scale(DVec2::splat(f64::from(self.per_occlusion_pixel).recip()).extend(1.0));
        Self { occlusion_from_world: (shrink * pixel_from_world(source, render_origin)).as_mat4(), ..self }
    }
}
