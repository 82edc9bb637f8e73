//! What a right matrix must do. The property tests show that ours pass, and `wrong_forms` that the checks can fail.

use clipspace::glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use clipspace::math::{Camera, ClipSpace, Convention, DepthOrder, Fov, Projection, Side, View, Viewport};

/// A matrix as it is written on paper.
pub fn rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

pub fn rows3(rows: [[f64; 3]; 3]) -> DMat3 {
    DMat3::from_cols_array_2d(&rows).transpose()
}

/// Equal but for rounding, which grows with the size of the numbers.
pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b.abs().max(1.0)
}

pub fn same_matrix(a: DMat4, b: DMat4) -> bool {
    a.to_cols_array().into_iter().zip(b.to_cols_array()).all(|(a, b)| close(a, b))
}

pub fn same_point(a: DVec3, b: DVec3) -> bool {
    a.distance(b) <= 1e-7 * b.length().max(1.0)
}

/// The eye at (3, 2, 5) looks at the origin: 60°, 800×600, near 1 and far 10.
pub fn example_camera(convention: Convention) -> Camera {
    let viewport = Viewport::new(800, 600).unwrap();
    Camera::new(
        View::look_at(DVec3::new(3.0, 2.0, 5.0), DVec3::ZERO, DVec3::Y).unwrap(),
        Projection::perspective(Fov::Vertical(60_f64.to_radians()), viewport.aspect(), 1.0, 10.0).unwrap(),
        ClipSpace::new(convention, DepthOrder::Standard),
        viewport,
    )
}

/// The NDC y of the picture's top and the depths of near and far, written out apart from the library's own table.
pub fn top_near_far(clip: ClipSpace) -> (f64, f64, f64) {
    let (top, near, far) = match clip.convention {
        Convention::Vulkan => (-1.0, 0.0, 1.0),
        Convention::WebGpu => (1.0, 0.0, 1.0),
        Convention::OpenGl => (1.0, -1.0, 1.0),
        Convention::Textbook => (1.0, 1.0, -1.0),
        other => panic!("{other} needs a row in this table"),
    };
    match clip.depth_order {
        DepthOrder::Standard => (top, near, far),
        DepthOrder::Reversed => (top, far, near),
    }
}

/// The far distance, or a stand-in for an infinite one.
pub fn finite_far(projection: &Projection) -> f64 {
    if projection.far().is_finite() { projection.far() } else { 1e3 * projection.near() }
}

pub fn is_rotation(matrix: DMat3) -> bool {
    (matrix.transpose() * matrix).abs_diff_eq(DMat3::IDENTITY, 1e-12) && close(matrix.determinant(), 1.0)
}

/// A rigid motion that takes the eye to the origin and the gaze to −Z.
pub fn is_view_from(view_from_world: DMat4, eye: DVec3, gaze: DVec3) -> bool {
    is_rotation(DMat3::from_mat4(view_from_world))
        && same_point(view_from_world.transform_point3(eye), DVec3::ZERO)
        && same_point(view_from_world.transform_vector3(gaze.normalize()), DVec3::NEG_Z)
}

/// The corners of what `projection` sees land on the corners of the visible box of `clip`.
pub fn fills_the_box(clip_from_view: DMat4, projection: &Projection, clip: ClipSpace) -> bool {
    let (top, near_depth, far_depth) = top_near_far(clip);
    // Where far is infinite, this is far enough for depth to have reached its limit.
    let far = projection.far().min(1e12);
    [(projection.near(), near_depth), (far, far_depth)].into_iter().all(|(distance, depth)| {
        let window = projection.window_at(distance);
        let lands = |x, y, ndc| same_point(clip_from_view.project_point3(DVec3::new(x, y, -distance)), ndc);
        lands(window.left, window.bottom, DVec3::new(-1.0, -top, depth))
            && lands(window.left, window.top, DVec3::new(-1.0, top, depth))
            && lands(window.right, window.top, DVec3::new(1.0, top, depth))
    })
}

/// A world point just beyond `side`, and inside the other five.
pub fn point_beyond(camera: &Camera, side: Side) -> DVec3 {
    let (near, far) = (camera.projection.near(), finite_far(&camera.projection));
    let middle = near.midpoint(far);
    let near_step = 0.1 * near.abs().max(1e-3);
    let (right, up, distance) = match side {
        Side::Left => (-0.6, 0.0, middle),
        Side::Right => (0.6, 0.0, middle),
        Side::Bottom => (0.0, -0.6, middle),
        Side::Top => (0.0, 0.6, middle),
        Side::Near => (0.0, 0.0, near - near_step),
        Side::Far => (0.0, 0.0, far + 0.1 * (far - near)),
    };
    let window = camera.projection.window_at(distance);
    let across = window.centre() + window.size() * DVec2::new(right, up);
    camera.view.world_from_view().transform_point3(across.extend(-distance))
}

/// The plane rejects the point beyond `side`, and none of the points beyond the other sides.
pub fn is_plane_of(plane: DVec4, camera: &Camera, side: Side) -> bool {
    let rejects = |other| plane.dot(point_beyond(camera, other).extend(1.0)) < 0.0;
    Side::ALL.into_iter().all(|other| rejects(other) == (other == side))
}
