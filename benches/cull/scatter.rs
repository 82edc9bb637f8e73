//! The scene of the culling benchmarks: turned and stretched cubes, scattered in a cube around a turning camera.

use std::f64::consts::TAU;

use clipspace::cull::Aabb;
use clipspace::glam::{Affine3A, DVec3, Quat, Vec3};
use clipspace::math::{Camera, ClipSpace, Convention, DepthOrder, Fov, Projection, View, Viewport};

/// The bounds of every object, in model space.
pub const CUBE: Aabb = Aabb { centre: Vec3::ZERO, half_size: Vec3::splat(0.5) };
/// The distance from the camera to each face of the cube that holds the objects.
const REACH: f32 = 500.0;
/// Bevy tests no far plane, so there is none. The camera then sees about a tenth of the cube.
const FAR: f64 = f64::INFINITY;
const VIEWS: u32 = 32;

/// The `world_from_model` of each object, in no spatial order.
pub fn objects(count: usize) -> Vec<Affine3A> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut vector = move || Vec3::new(random.f32(), random.f32(), random.f32()) * 2.0 - 1.0;
    let object = |_| {
        let (scale, rotation) = (1.25 + 0.75 * vector(), Quat::from_scaled_axis(2.0 * vector()));
        Affine3A::from_scale_rotation_translation(scale, rotation, REACH * vector())
    };
    (0..count).map(object).collect()
}

pub fn world_boxes(objects: &[Affine3A]) -> impl Iterator<Item = Aabb> {
    objects.iter().map(|world_from_model| CUBE.transformed(world_from_model))
}

/// One full turn of a 60° camera, which pitches up and down as it goes.
pub fn cameras() -> Vec<Camera> {
    let viewport = Viewport::new(1280, 720).unwrap();
    let projection = Projection::perspective(Fov::Vertical(60_f64.to_radians()), viewport.aspect(), 0.1, FAR).unwrap();
    let clip = ClipSpace::new(Convention::WebGpu, DepthOrder::Reversed);
    let camera = |view| {
        let turn = TAU * f64::from(view) / f64::from(VIEWS);
        let gaze = DVec3::new(turn.sin(), 0.3 * (3.0 * turn).sin(), -turn.cos());
        Camera::new(View::look_to(DVec3::ZERO, gaze, DVec3::Y).unwrap(), projection, clip, viewport)
    };
    (0..VIEWS).map(camera).collect()
}
