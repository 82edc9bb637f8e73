//! Says where a point lands under a camera, and which planes reject it.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::reading::{Planes, Reading, RecoveredLens};
use crate::math::{Camera, Frustum, ProjectionKind, Side, Viewport};
use crate::text::short;

/// A point in each coordinate space that the pasted matrix reaches.
#[derive(Clone, Debug)]
pub struct ProjectedPoint {
    pub point: DVec3,
    /// The point in view space. It is set only for a view matrix or a pose.
    pub view: Option<DVec4>,
    /// The point in clip space. It is set for every matrix that includes a lens.
    pub clip: Option<DVec4>,
    /// The distance along the gaze, which is negative behind the eye.
    pub distance: f64,
    /// Normalised device coordinates. They are `None` for a view matrix, and where `w` is zero.
    pub ndc: Option<DVec3>,
    /// The pixel, and the size of the picture that it is in.
    pub pixel: Option<(DVec2, Viewport)>,
    /// The frustum planes that reject the point, each with the point's distance outside it.
    pub outside: Vec<(Side, f64)>,
}

impl ProjectedPoint {
    /// If `size` is `None`, the picture has the size that the reading's flags give.
    pub fn new(matrix: DMat4, reading: &Reading, point: DVec3, size: Option<Viewport>) -> Self {
        let matrix = from_world(matrix, reading);
        let output = matrix * point.extend(1.0);
        let (view, clip) = if reading.lens.is_some() { (None, Some(output)) } else { (Some(output), None) };
        let ndc = clip.filter(|clip| clip.w != 0.0).map(|clip| clip.truncate() / clip.w);
        let pixel = reading.lens.zip(ndc).and_then(|(lens, ndc)| {
            let size = size.or_else(|| lens.viewport())?;
            Some((size.pixel_from_ndc(lens.clip).transform_point3(ndc).truncate(), size))
        });
        let distance = (point - reading.pose.eye.tidy()).dot(reading.pose.gaze.value());
        let outside = reading.lens.map(|lens| rejections(matrix, &lens, point)).unwrap_or_default();
        Self { point, view, clip, distance, ndc, pixel, outside }
    }
}

/// Returns the matrix to apply to a world point. A pose is inverted, and a pinhole camera, which has no depth row, is
/// rebuilt with the reading's near and far.
fn from_world(matrix: DMat4, reading: &Reading) -> DMat4 {
    match reading.lens {
        None if reading.is_pose() => matrix.inverse(),
        Some(lens) if lens.pinhole.is_some() => {
            lens.projection().map_or(matrix, |it| it.clip_from_view(lens.clip) * reading.pose.view_from_world())
        }
        _ => matrix,
    }
}

fn rejections(mut matrix: DMat4, lens: &RecoveredLens, point: DVec3) -> Vec<(Side, f64)> {
    // Rounding must not make an orthographic matrix look like a perspective one, or give an infinite projection a far
    // plane.
    if lens.kind == ProjectionKind::Orthographic {
        matrix.x_axis.w = 0.0;
        matrix.y_axis.w = 0.0;
        matrix.z_axis.w = 0.0;
    }
    let frustum = Frustum::new(matrix, DMat4::IDENTITY, lens.clip);
    let exists = |side: &Side| match (side, lens.planes) {
        (Side::Far, planes) => planes != Planes::Assumed && lens.far.value.is_finite(),
        (Side::Near, Planes::Assumed) => {
            lens.pinhole.is_some() && (matrix * point.extend(1.0)).w * lens.clip.perspective_w_sign() <= 0.0
        }
        _ => true,
    };
    let sides = frustum.rejecting(point).filter(exists);
    sides.map(|side| (side, -frustum.plane(side).distance(point))).collect()
}

/// Returns a sentence that says whether `camera` sees `point`, and if not, why. The terminal and the window both use
/// it.
pub fn verdict(camera: &Camera, point: DVec3) -> String {
    let frustum = camera.frustum();
    let rejections = frustum.rejecting(point).map(|side| (side, -frustum.plane(side).distance(point)));
    whereabouts(camera, point, rejections)
        .map_or("The point is in view.".into(), |place| format!("The point is {place}."))
}

/// Returns a phrase such as `outside the left plane by 2.5` for a point or a box at `centre`, or `None` if no plane
/// rejects it.
pub fn whereabouts(camera: &Camera, centre: DVec3, rejections: impl Iterator<Item = (Side, f64)>) -> Option<String> {
    let mut rejections: Vec<_> = rejections.collect();
    // The side planes cross at the eye, so most of them reject anything behind it. Only the near plane is then worth
    // naming.
    let is_behind = camera.projection.kind() == ProjectionKind::Perspective
        && camera.view.distance_to(centre) < 0.0
        && rejections.iter().any(|&(side, _)| side == Side::Near);
    rejections.retain(|&(side, _)| !is_behind || side == Side::Near);

    let planes: Vec<_> =
        rejections.iter().map(|&(side, distance)| format!("the {side} plane by {}", short(distance))).collect();
    let behind = if is_behind { "behind the eye, and " } else { "" };
    (!planes.is_empty()).then(|| format!("{behind}outside {}", planes.join(", and ")))
}
