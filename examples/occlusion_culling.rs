//! Software occlusion culling with the library alone: from a street, the nearest few cubes hide most of a city of them.
//!
//! `cargo run --example occlusion_culling --no-default-features`

use std::time::Duration;

use clipspace::cull::{Aabb, Faces, Hierarchy, Occluder, OcclusionBuffer};
use clipspace::glam::{DAffine3, DVec3, UVec2, Vec3};
use clipspace::math::{Camera, CameraError, ClipSpace, Fov, Projection, View, Viewport};

/// Each face winds anticlockwise from outside. A corner's number has a bit for each of x, y and z.
const CUBE_FACES: [[u32; 4]; 6] = [[1, 3, 7, 5], [0, 4, 6, 2], [2, 6, 7, 3], [0, 1, 5, 4], [4, 5, 7, 6], [0, 2, 3, 1]];
const HALF_SIZE: f32 = 4.0;

fn main() -> Result<(), CameraError> {
    let viewport = Viewport::new(1280, 720)?;
    let camera = Camera::new(
        View::look_to(DVec3::new(6.0, -2.0, 2.0), DVec3::new(0.3, 0.1, -1.0), DVec3::Y)?,
        Projection::perspective(Fov::Vertical(60_f64.to_radians()), viewport.aspect(), 0.1, 2000.0)?,
        ClipSpace::VULKAN,
        viewport,
    );

    let corner = |at: u32| HALF_SIZE * (2.0 * Vec3::new((at & 1) as f32, (at >> 1 & 1) as f32, (at >> 2) as f32) - 1.0);
    let positions: Vec<Vec3> = (0..8).map(corner).collect();
    let indices: Vec<u32> = CUBE_FACES.into_iter().flat_map(|[a, b, c, d]| [a, b, c, a, c, d]).collect();
    let spots = (-100..100).flat_map(|x| (-100..100).map(move |z| 12.0 * Vec3::new(x as f32, 0.0, z as f32)));
    let boxes: Vec<Aabb> = spots.map(|centre| Aabb::new(centre, Vec3::splat(HALF_SIZE))).collect();
    let hierarchy = Hierarchy::new(&boxes);

    // The BVH traversal asks for the triangles of each visible box, and says how many are worth drawing at its size.
    let occluder = |id: u32, most_triangles: usize| {
        let world_from_model = DAffine3::from_translation(boxes[id as usize].centre.as_dvec3());
        (most_triangles >= 12).then(|| Occluder::new(&positions, &indices, world_from_model, Faces::Anticlockwise))
    };
    let (mut buffer, mut in_frustum, mut visible) = (OcclusionBuffer::new(&camera, 320 * 180), Vec::new(), Vec::new());
    hierarchy.cull(&camera.frustum(), &mut in_frustum);
    hierarchy.cull_occluded(&mut buffer, Duration::from_millis(1), occluder, &mut visible);
    println!("Of {} cubes, {} are in the frustum and {} might be seen.", boxes.len(), in_frustum.len(), visible.len());

    let shade = |distance: f64| b"@%#*+=-:."[((distance / 4.0).log2() * 1.5).clamp(0.0, 8.0) as usize] as char;
    for y in (0..buffer.size().y).step_by(8) {
        let cells = (0..buffer.size().x).step_by(4).map(|x| buffer.distance(UVec2::new(x, y)));
        println!("{}", cells.map(|distance| distance.map_or(' ', shade)).collect::<String>());
    }
    Ok(())
}
