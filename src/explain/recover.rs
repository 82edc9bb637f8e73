//! Recovers a camera from its matrix and an assumed convention. This is the inverse of the builders in `math`.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::estimate::{Estimate, Uncertain, axis};
use super::fov_units::{FovUnitError, XDirection};
use super::known::Known;
use super::pinhole::Pinhole;
use super::reading::{Planes, Reading, RecoveredLens, RecoveredPose};
use super::shape::Shape;
use crate::math::{Axes, ClipSpace, Direction, ProjectionKind};

/// Infinite projections often stop a little short of the far depth, so that rounding clips nothing.
const INFINITY_MARGIN: f64 = 1e-5;

/// Returns every camera that `matrix` could be, in no particular order. `known` supplies only what the matrix does not
/// record.
pub fn readings(matrix: &Uncertain<DMat4>, shape: Shape, known: Known) -> Vec<Reading> {
    let in_space = |clip| match shape {
        Shape::Projection(ProjectionKind::Orthographic) => {
            Some(orthographic(&matrix.map(|m| box_at_origin(m, clip)), clip))
        }
        Shape::Product(ProjectionKind::Orthographic) => {
            Some(orthographic(&matrix.map(|m| box_in_world(m, clip)), clip))
        }
        _ => perspective(&matrix.map(|m| frustum(m, clip)), clip, known),
    };
    let readings: Vec<Reading> = match shape {
        Shape::View => {
            Direction::ALL.into_iter().flat_map(|way| Axes::ALL.map(|axes| view(matrix, way, axes))).collect()
        }
        Shape::Intrinsics | Shape::CameraMatrix => pinhole(matrix, known).into_iter().collect(),
        _ => ClipSpace::all().filter_map(in_space).collect(),
    };
    readings.into_iter().filter(Reading::is_finite).map(|reading| labelled(reading, shape, known)).collect()
}

/// Fills in what follows from the recovered camera and the matrix's shape: the picture's size, any error in the unit of
/// the field of view, the direction and the axes.
fn labelled(mut reading: Reading, shape: Shape, known: Known) -> Reading {
    let Some(lens) = &mut reading.lens else { return reading };
    lens.picture = lens.pinhole.map(|pinhole| pinhole.size).or(known.size);
    let across = match shape {
        Shape::Projection(_) if reading.pose.right.value().x < 0.0 => XDirection::Negated,
        Shape::Projection(_) => XDirection::Usual,
        _ => XDirection::Unknown,
    };
    if shape.projection_kind() == Some(ProjectionKind::Perspective) {
        lens.fov_unit_error = FovUnitError::in_fov(lens.height, lens.horizontal_fov(), across);
    }
    reading.direction = shape.includes_view().then_some(Direction::ViewFromWorld);
    reading.axes = match shape {
        Shape::CameraMatrix => Some(Axes::OpenCv),
        Shape::Product(_) => None,
        _ => Axes::with_right_up_gaze(reading.pose.right_up_gaze()),
    };
    reading
}

/// An eye, and the directions that the picture shows as right, up and forward.
#[derive(Clone, Copy)]
struct CameraBasis {
    eye: DVec3,
    right: DVec3,
    up: DVec3,
    gaze: DVec3,
}

/// A frustum or an orthographic box, as plain numbers without error bars.
struct ViewVolume {
    basis: CameraBasis,
    /// The window's width and height. In perspective, they are measured one unit from the eye.
    size: DVec2,
    shift: DVec2,
    near: f64,
    far: f64,
    /// The `B` in the perspective depth `A + B/d`, where `d` is the distance in front of the eye.
    depth_offset: f64,
}

/// Intersects three planes. The rows form `[A | b]`, so the point that they all map to zero is `−A⁻¹b`.
fn intersect_planes(rows: [DVec4; 3]) -> DVec3 {
    let linear = DMat3::from_cols(rows[0].truncate(), rows[1].truncate(), rows[2].truncate()).transpose();
    -(linear.inverse() * DVec3::from(rows.map(|row| row.w)))
}

/// A view matrix has the camera's axes in its rows, and maps the eye to the origin. A pose has the axes in its first
/// three columns, and the eye in the fourth.
fn view(matrix: &Uncertain<DMat4>, direction: Direction, axes: Axes) -> Reading {
    let basis = matrix.map(|m| {
        let (columns, eye) = match direction {
            Direction::ViewFromWorld => (m.transpose(), intersect_planes([m.row(0), m.row(1), m.row(2)])),
            Direction::WorldFromView => (*m, m.w_axis.truncate()),
        };
        let [right, up, gaze] = axes.right_up_gaze().map(|own| (DMat3::from_mat4(columns) * own).normalize());
        CameraBasis { eye, right, up, gaze }
    });
    Reading { direction: Some(direction), axes: Some(axes), ..Reading::new(pose(&basis), None) }
}

fn pinhole(matrix: &Uncertain<DMat4>, known: Known) -> Option<Reading> {
    let (pinhole, for_vulkan) = Pinhole::of(matrix, known.size)?;
    let volume = for_vulkan.map(|m| frustum(m, ClipSpace::VULKAN));
    let lens = RecoveredLens { pinhole: Some(pinhole), ..without_depth(&volume, known.clip(), known) };
    Some(Reading::new(pose(&volume.map(|volume| volume.basis)), Some(lens)))
}

/// Recovers the frustum of a perspective matrix. Once the matrix is scaled so that `w` is the distance `d` in front of
/// the eye, its rows are
///
/// ```text
/// x = 2/width · right − 2·shift.x · gaze      depth = A + B/d
/// y = 2/height · up   − 2·shift.y · gaze      w     = gaze
/// ```
///
/// So the w row is the gaze. The parts of the x and y rows that are perpendicular to it give right, up and the window's
/// size, and their parts along it give the shift. The eye is the point where x, y and w are all zero. Solving for
/// `d = B/(depth − A)` at the two ends of the depth range gives near and far.
fn frustum(matrix: &DMat4, clip: ClipSpace) -> ViewVolume {
    let m = *matrix * (clip.perspective_w_sign() / axis(matrix, 3).length());
    let ndc = clip.ndc_box();
    let (x, y, gaze) = (axis(&m, 0), axis(&m, 1) * ndc.right_top_far.y, axis(&m, 3));
    let (across, upward) = (x.reject_from_normalized(gaze), y.reject_from_normalized(gaze));
    let eye = intersect_planes([m.row(0), m.row(1), m.row(3)]);
    let (a, b) = (axis(&m, 2).dot(gaze), m.row(2).dot(eye.extend(1.0)));
    ViewVolume {
        basis: CameraBasis { eye, right: across.normalize(), up: upward.normalize(), gaze },
        size: 2.0 / DVec2::new(across.length(), upward.length()),
        shift: DVec2::new(x.dot(gaze), y.dot(gaze)) / -2.0,
        near: b / (ndc.left_bottom_near.z - a),
        far: b / (ndc.right_top_far.z - a),
        depth_offset: b,
    }
}

/// Recovers an orthographic box, with the eye taken to be at the origin. The x row is `2/width · right` and ends in
/// `−2·shift.x`, and the y row is alike. Depth is linear in distance, so near and far are where it reaches the ends of
/// its range.
fn box_at_origin(matrix: &DMat4, clip: ClipSpace) -> ViewVolume {
    let m = *matrix * matrix.w_axis.w.recip();
    let ndc = clip.ndc_box();
    let (x, y) = (m.row(0), m.row(1) * ndc.right_top_far.y);
    let gaze = axis(&m, 2).normalize() * ndc.size().z.signum();
    let distance_at = |depth: f64| (depth - m.w_axis.z) / axis(&m, 2).dot(gaze);
    ViewVolume {
        basis: CameraBasis { eye: DVec3::ZERO, right: x.truncate().normalize(), up: y.truncate().normalize(), gaze },
        size: 2.0 / DVec2::new(x.truncate().length(), y.truncate().length()),
        shift: DVec2::new(x.w, y.w) / -2.0,
        near: distance_at(ndc.left_bottom_near.z),
        far: distance_at(ndc.right_top_far.z),
        depth_offset: 0.0,
    }
}

/// Recovers an orthographic box times a view matrix. The product does not record the eye, so the centre of the near
/// plane stands in for it.
fn box_in_world(m: &DMat4, clip: ClipSpace) -> ViewVolume {
    let ViewVolume { basis, size, near, far, .. } = box_at_origin(m, clip);
    let near_plane = m.row(2) - clip.ndc_box().left_bottom_near.z * m.row(3);
    let eye = intersect_planes([m.row(0), m.row(1), near_plane]);
    ViewVolume {
        basis: CameraBasis { eye, ..basis },
        size,
        shift: DVec2::ZERO,
        near: 0.0,
        far: far - near,
        depth_offset: 0.0,
    }
}

/// Returns `None` if near would be the further plane, because the reading with the other depth order covers that case.
fn perspective(volume: &Uncertain<ViewVolume>, clip: ClipSpace, known: Known) -> Option<Reading> {
    let lens = if volume.estimate(|volume| volume.depth_offset).could_be(0.0) {
        (clip.depth_order == known.clip().depth_order).then(|| without_depth(volume, clip, known))
    } else {
        with_depth(volume, clip)
    };
    Some(Reading::new(pose(&volume.map(|volume| volume.basis)), Some(lens?)))
}

fn with_depth(volume: &Uncertain<ViewVolume>, clip: ClipSpace) -> Option<RecoveredLens> {
    // Far is estimated through `1/far`. As the entries change, far jumps from +∞ to −∞, while its reciprocal passes
    // smoothly through zero.
    let (near_over_far, inverse) = (volume.estimate(|v| v.near / v.far), volume.estimate(|v| v.far.recip()));
    let far = if is_infinite(near_over_far) { Estimate::exact(f64::INFINITY) } else { inverse.reciprocal() };
    let far_range = [inverse.value + inverse.error, inverse.value - inverse.error].map(|it| it.max(0.0).recip());
    (near_over_far.value.abs() <= 1.0).then(|| RecoveredLens { far, far_range, ..perspective_lens(volume, clip) })
}

/// Builds the lens of a matrix that records no near or far, and takes those from `known`.
fn without_depth(volume: &Uncertain<ViewVolume>, clip: ClipSpace, known: Known) -> RecoveredLens {
    let [near, far] = known.planes().map(Estimate::exact);
    let planes = if known.near.or(known.far).is_some() { Planes::Given } else { Planes::Assumed };
    RecoveredLens { near, far, far_range: [far.value; 2], planes, ..perspective_lens(volume, clip) }
}

/// The vertical field of view is `2·atan(height/2)`, where the window's height is measured one unit from the eye.
fn perspective_lens(volume: &Uncertain<ViewVolume>, clip: ClipSpace) -> RecoveredLens {
    let height = volume.estimate(|volume| 2.0 * (volume.size.y / 2.0).atan().to_degrees());
    RecoveredLens { kind: ProjectionKind::Perspective, height, ..orthographic_lens(volume, clip) }
}

/// `near_over_far` is `near/far`, which is zero for an infinite far plane. The z and w rows of an infinite projection round
/// alike, so only a quarter of the error is allowed on the side of a finite far plane.
fn is_infinite(near_over_far: Estimate) -> bool {
    (-near_over_far.error.max(INFINITY_MARGIN)..=near_over_far.error / 4.0).contains(&near_over_far.value)
}

fn orthographic(volume: &Uncertain<ViewVolume>, clip: ClipSpace) -> Reading {
    Reading::new(pose(&volume.map(|volume| volume.basis)), Some(orthographic_lens(volume, clip)))
}

/// Reads the volume as a box. `perspective_lens` starts from this too, and replaces the fields that differ.
fn orthographic_lens(volume: &Uncertain<ViewVolume>, clip: ClipSpace) -> RecoveredLens {
    let far = volume.estimate(|volume| volume.far);
    RecoveredLens {
        kind: ProjectionKind::Orthographic,
        clip,
        near: volume.estimate(|volume| volume.near),
        far,
        far_range: [far.value - far.error, far.value + far.error],
        planes: Planes::Recorded,
        fov_unit_error: None,
        pinhole: None,
        picture: None,
        height: volume.estimate(|volume| volume.size.y),
        aspect: volume.estimate(|volume| volume.size.x / volume.size.y),
        shift: [0, 1].map(|axis| volume.estimate(|volume| volume.shift[axis])),
    }
}

fn pose(basis: &Uncertain<CameraBasis>) -> RecoveredPose {
    RecoveredPose {
        eye: basis.estimate_vector(|basis| basis.eye),
        right: basis.estimate_vector(|basis| basis.right),
        up: basis.estimate_vector(|basis| basis.up),
        gaze: basis.estimate_vector(|basis| basis.gaze),
    }
}
