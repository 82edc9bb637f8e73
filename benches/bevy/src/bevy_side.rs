//! Bevy's side: its own types and tests, over plain arrays in place of its entity storage.

use bevy_camera::primitives::{Aabb, Frustum, Sphere};
use bevy_math::primitives::ViewFrustum;
use bevy_math::{Affine3A, Mat4};
use bevy_transform::components::GlobalTransform;
use clipspace::math::Camera;

use crate::scatter::CUBE;

pub struct Scene {
    boxes: Vec<Aabb>,
    transforms: Vec<GlobalTransform>,
}

impl Scene {
    /// Bevy has a glam of its own, so numbers cross as arrays.
    pub fn new(objects: &[clipspace::glam::Affine3A]) -> Self {
        let cube = Aabb { center: CUBE.centre.to_array().into(), half_extents: CUBE.half_size.to_array().into() };
        let transforms = objects.iter().map(|object| Affine3A::from_cols_array(&object.to_cols_array()).into());
        Self { boxes: vec![cube; objects.len()], transforms: transforms.collect() }
    }

    /// A sphere first, and then the turned box, with the near plane and without the far one.
    pub fn cull(&self, camera: &Camera, visible: &mut Vec<u32>) {
        let clip_from_world = Mat4::from_cols_array(&camera.clip_from_world().as_mat4().to_cols_array());
        let frustum = Frustum(ViewFrustum::from_clip_from_world(&clip_from_world));
        visible.clear();
        for (id, (aabb, transform)) in (0..).zip(self.boxes.iter().zip(&self.transforms)) {
            let affine = transform.affine();
            let (center, radius) = (affine.transform_point3a(aabb.center), transform.radius_vec3a(aabb.half_extents));
            if frustum.intersects_sphere(&Sphere { center, radius }, false)
                && frustum.intersects_obb(aabb, &affine, true, false)
            {
                visible.push(id);
            }
        }
    }
}
