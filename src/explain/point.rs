//! Where a point goes: under the pasted matrix itself, as far as that leads from the world to clip space.

use glam::{DMat4, DVec2, DVec3, DVec4};

use super::reading::{Lens, Planes, Reading};
use crate::math::{Frustum, ProjectionKind, Side, Viewport};

#[derive(Clone, Debug)]
pub struct Landing {
    pub point: DVec3,
    /// What a view matrix, or the inverse of a pose, makes of it.
    pub view: Option<DVec4>,
    /// What any other matrix makes of it.
    pub clip: Option<DVec4>,
    /// Along the gaze; negative behind the eye.
    pub distance: f64,
    /// `None` for a view matrix, and where `w` is zero.
    pub ndc: Option<DVec3>,
    /// With the size of the picture that it is in.
    pub pixel: Option<(DVec2, Viewport)>,
    /// The planes that reject the point, each with how far outside it is.
    pub outside: Vec<(Side, f64)>,
}

impl Landing {
    /// Without a `size`, the picture is that of the reading's flags.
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

/// A pose has to be inverted, and a matrix with no depth of its own is given that of the reading.
fn from_world(matrix: DMat4, reading: &Reading) -> DMat4 {
    match reading.lens {
        None if reading.is_pose() => matrix.inverse(),
        Some(lens) if lens.pinhole.is_some() => {
            lens.projection().map_or(matrix, |it| it.clip_from_view(lens.clip) * reading.pose.view_from_world())
        }
        _ => matrix,
    }
}

fn rejections(mut matrix: DMat4, lens: &Lens, point: DVec3) -> Vec<(Side, f64)> {
    // Rounding must not make an orthographic matrix look like perspective, nor give infinity a plane.
    if lens.kind == ProjectionKind::Orthographic {
        (matrix.x_axis.w, matrix.y_axis.w, matrix.z_axis.w) = (0.0, 0.0, 0.0);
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
