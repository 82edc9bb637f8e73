//! Runs the builders backward: from a matrix and a guess at its convention to the camera that made it.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::estimate::{Estimate, Uncertain, axis};
use super::known::Known;
use super::pinhole::Pinhole;
use super::reading::{Lens, Planes, Pose, Reading};
use super::shape::Shape;
use super::slip::{Across, Slip};
use crate::math::{Axes, Direction};
use crate::math::{ClipSpace, ProjectionKind};

/// Infinite projections often stop a little short of the far depth, so that rounding clips nothing.
const INFINITY_MARGIN: f64 = 1e-5;

/// Every camera that `matrix` could be, in no particular order. `known` gives only what the matrix cannot.
pub fn readings(matrix: &Uncertain<DMat4>, shape: Shape, known: Known) -> Vec<Reading> {
    let in_space = |clip| match shape {
        Shape::Projection(ProjectionKind::Orthographic) => {
            Some(orthographic(&matrix.map(|m| box_at_origin(m, clip)), clip))
        }
        Shape::Product(ProjectionKind::Orthographic) => {
            Some(orthographic(&matrix.map(|m| box_in_world(m, clip)), clip))
        }
        _ => perspective(&matrix.map(|m| pyramid(m, clip)), clip, known),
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

fn labelled(mut reading: Reading, shape: Shape, known: Known) -> Reading {
    let Some(lens) = &mut reading.lens else { return reading };
    lens.picture = lens.pinhole.map(|pinhole| pinhole.size).or(known.size);
    let across = match shape {
        Shape::Projection(_) if reading.pose.right.value().x < 0.0 => Across::Negated,
        Shape::Projection(_) => Across::Usual,
        _ => Across::Unknown,
    };
    if shape.projection_kind() == Some(ProjectionKind::Perspective) {
        lens.slip = Slip::in_fov(lens.height, lens.horizontal_fov(), across);
    }
    reading.direction = shape.includes_view().then_some(Direction::ViewFromWorld);
    reading.axes = match shape {
        Shape::CameraMatrix => Some(Axes::OpenCv),
        Shape::Product(_) => None,
        _ => Axes::with_right_up_gaze(reading.pose.right_up_gaze()),
    };
    reading
}

/// An eye, and the directions that the picture shows as right, up and ahead.
#[derive(Clone, Copy)]
struct Frame {
    eye: DVec3,
    right: DVec3,
    up: DVec3,
    gaze: DVec3,
}

struct Volume {
    frame: Frame,
    /// The window's width and height; in perspective, one unit from the eye.
    size: DVec2,
    shift: DVec2,
    near: f64,
    far: f64,
    /// The B of a perspective depth, `A + B/d`.
    depth_offset: f64,
}

/// The point that all three rows take to zero.
fn common_zero(rows: [DVec4; 3]) -> DVec3 {
    let linear = DMat3::from_cols(rows[0].truncate(), rows[1].truncate(), rows[2].truncate()).transpose();
    -(linear.inverse() * DVec3::from(rows.map(|row| row.w)))
}

/// A view matrix has the camera's axes in its rows. A pose has them in its columns, and the eye beside them.
fn view(matrix: &Uncertain<DMat4>, direction: Direction, axes: Axes) -> Reading {
    let frame = matrix.map(|m| {
        let (columns, eye) = match direction {
            Direction::ViewFromWorld => (m.transpose(), common_zero([m.row(0), m.row(1), m.row(2)])),
            Direction::WorldFromView => (*m, m.w_axis.truncate()),
        };
        let [right, up, gaze] = axes.right_up_gaze().map(|own| (DMat3::from_mat4(columns) * own).normalize());
        Frame { eye, right, up, gaze }
    });
    Reading { direction: Some(direction), axes: Some(axes), ..Reading::new(pose(&frame), None) }
}

fn pinhole(matrix: &Uncertain<DMat4>, known: Known) -> Option<Reading> {
    let (pinhole, for_vulkan) = Pinhole::of(matrix, known.size)?;
    let volume = for_vulkan.map(|m| pyramid(m, ClipSpace::VULKAN));
    let lens = Lens { pinhole: Some(pinhole), ..without_depth(&volume, known.clip(), known) };
    Some(Reading::new(pose(&volume.map(|volume| volume.frame)), Some(lens)))
}

/// Once the matrix is scaled so that `w` is the distance `d` in front of the eye, its rows are
///
/// ```text
/// x = 2/width · right − 2·shift.x · gaze      depth = A + B/d
/// y = 2/height · up   − 2·shift.y · gaze      w     = gaze
/// ```
///
/// and the eye is where x, y and w are all zero.
fn pyramid(matrix: &DMat4, clip: ClipSpace) -> Volume {
    let m = *matrix * (clip.perspective_w_sign() / axis(matrix, 3).length());
    let ndc = clip.ndc_box();
    let (x, y, gaze) = (axis(&m, 0), axis(&m, 1) * ndc.right_top_far.y, axis(&m, 3));
    let (across, upward) = (x.reject_from_normalized(gaze), y.reject_from_normalized(gaze));
    let eye = common_zero([m.row(0), m.row(1), m.row(3)]);
    let (a, b) = (axis(&m, 2).dot(gaze), m.row(2).dot(eye.extend(1.0)));
    Volume {
        frame: Frame { eye, right: across.normalize(), up: upward.normalize(), gaze },
        size: 2.0 / DVec2::new(across.length(), upward.length()),
        shift: DVec2::new(x.dot(gaze), y.dot(gaze)) / -2.0,
        near: b / (ndc.left_bottom_near.z - a),
        far: b / (ndc.right_top_far.z - a),
        depth_offset: b,
    }
}

/// An orthographic box as seen from the origin.
fn box_at_origin(matrix: &DMat4, clip: ClipSpace) -> Volume {
    let m = *matrix * matrix.w_axis.w.recip();
    let ndc = clip.ndc_box();
    let (x, y) = (m.row(0), m.row(1) * ndc.right_top_far.y);
    let gaze = axis(&m, 2).normalize() * ndc.size().z.signum();
    let distance_at = |depth: f64| (depth - m.w_axis.z) / axis(&m, 2).dot(gaze);
    Volume {
        frame: Frame { eye: DVec3::ZERO, right: x.truncate().normalize(), up: y.truncate().normalize(), gaze },
        size: 2.0 / DVec2::new(x.truncate().length(), y.truncate().length()),
        shift: DVec2::new(x.w, y.w) / -2.0,
        near: distance_at(ndc.left_bottom_near.z),
        far: distance_at(ndc.right_top_far.z),
        depth_offset: 0.0,
    }
}

/// An orthographic product keeps no trace of its eye, so the middle of the near plane stands in for it.
fn box_in_world(m: &DMat4, clip: ClipSpace) -> Volume {
    let Volume { frame, size, near, far, .. } = box_at_origin(m, clip);
    let near_plane = m.row(2) - clip.ndc_box().left_bottom_near.z * m.row(3);
    let eye = common_zero([m.row(0), m.row(1), near_plane]);
    Volume { frame: Frame { eye, ..frame }, size, shift: DVec2::ZERO, near: 0.0, far: far - near, depth_offset: 0.0 }
}

/// `None` when near would be the further plane: that is the other depth order, misnamed.
fn perspective(volume: &Uncertain<Volume>, clip: ClipSpace, known: Known) -> Option<Reading> {
    let lens = if volume.estimate(|volume| volume.depth_offset).could_be(0.0) {
        (clip.depth_order == known.clip().depth_order).then(|| without_depth(volume, clip, known))
    } else {
        with_depth(volume, clip)
    };
    Some(Reading::new(pose(&volume.map(|volume| volume.frame)), Some(lens?)))
}

fn with_depth(volume: &Uncertain<Volume>, clip: ClipSpace) -> Option<Lens> {
    // Far runs off to infinity and comes back negative, while its reciprocal passes smoothly through zero.
    let (nearness, inverse) = (volume.estimate(|v| v.near / v.far), volume.estimate(|v| v.far.recip()));
    let far = if is_infinite(nearness) { Estimate::exact(f64::INFINITY) } else { inverse.reciprocal() };
    let far_range = [inverse.value + inverse.error, inverse.value - inverse.error].map(|it| it.max(0.0).recip());
    (nearness.value.abs() <= 1.0).then(|| Lens { far, far_range, ..pyramid_lens(volume, clip) })
}

fn without_depth(volume: &Uncertain<Volume>, clip: ClipSpace, known: Known) -> Lens {
    let [near, far] = known.planes().map(Estimate::exact);
    let planes = if known.near.or(known.far).is_some() { Planes::Given } else { Planes::Assumed };
    Lens { near, far, far_range: [far.value; 2], planes, ..pyramid_lens(volume, clip) }
}

fn pyramid_lens(volume: &Uncertain<Volume>, clip: ClipSpace) -> Lens {
    let height = volume.estimate(|volume| 2.0 * (volume.size.y / 2.0).atan().to_degrees());
    Lens { kind: ProjectionKind::Perspective, height, ..box_lens(volume, clip) }
}

/// `nearness` is near over far. An infinite projection has two rows that round alike, so only a small part of the error
/// is allowed toward a finite far plane.
fn is_infinite(nearness: Estimate) -> bool {
    (-nearness.error.max(INFINITY_MARGIN)..=nearness.error / 4.0).contains(&nearness.value)
}

fn orthographic(volume: &Uncertain<Volume>, clip: ClipSpace) -> Reading {
    Reading::new(pose(&volume.map(|volume| volume.frame)), Some(box_lens(volume, clip)))
}

fn box_lens(volume: &Uncertain<Volume>, clip: ClipSpace) -> Lens {
    let far = volume.estimate(|volume| volume.far);
    Lens {
        kind: ProjectionKind::Orthographic,
        clip,
        near: volume.estimate(|volume| volume.near),
        far,
        far_range: [far.value - far.error, far.value + far.error],
        planes: Planes::Recorded,
        slip: None,
        pinhole: None,
        picture: None,
        height: volume.estimate(|volume| volume.size.y),
        aspect: volume.estimate(|volume| volume.size.x / volume.size.y),
        shift: [0, 1].map(|axis| volume.estimate(|volume| volume.shift[axis])),
    }
}

fn pose(frame: &Uncertain<Frame>) -> Pose {
    Pose {
        eye: frame.estimate_vector(|frame| frame.eye),
        right: frame.estimate_vector(|frame| frame.right),
        up: frame.estimate_vector(|frame| frame.up),
        gaze: frame.estimate_vector(|frame| frame.gaze),
    }
}
