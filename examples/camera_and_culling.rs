//! The library alone: build a camera, frustum cull a field of boxes with a BVH, and find the pixel of each one kept.
//!
//! `cargo run --example camera_and_culling --no-default-features`

use clipspace::cull::{Aabb, Hierarchy};
use clipspace::glam::{DVec3, Vec3};
use clipspace::math::{Camera, CameraError, ClipSpace, Fov, Projection, View, Viewport};

fn main() -> Result<(), CameraError> {
    let viewport = Viewport::new(800, 600)?;
    let camera = Camera::new(
        View::look_at(DVec3::new(0.0, 4.0, 9.0), DVec3::ZERO, DVec3::Y)?,
        Projection::perspective(Fov::Vertical(60_f64.to_radians()), viewport.aspect(), 0.5, 14.0)?,
        ClipSpace::VULKAN,
        viewport,
    );
    // glam prints a matrix column by column, which is also how a uniform buffer takes it.
    println!("clip_from_world: {:.3}", camera.clip_from_world().as_mat4());

    let spots = (-50..50).flat_map(|x| (-50..50).map(move |z| 4.0 * Vec3::new(x as f32, 0.0, z as f32)));
    let boxes: Vec<Aabb> = spots.map(|centre| Aabb::new(centre, Vec3::splat(0.5))).collect();
    let hierarchy = Hierarchy::new(&boxes);

    let mut visible = Vec::new();
    hierarchy.cull(&camera.frustum(), &mut visible);
    println!("{} of {} boxes might be seen", visible.len(), boxes.len());

    for centre in visible.iter().map(|&id| boxes[id as usize].centre) {
        if let Some(pixel) = camera.project(centre.as_dvec3()) {
            println!("{centre} is at pixel {:.0}, depth {:.3}", pixel.truncate(), pixel.z);
        }
    }
    Ok(())
}
