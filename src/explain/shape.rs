//! Classifies a matrix as a view, a projection, their product or a pinhole camera, from its zeros and the angles
//! between its rows.

use glam::{DMat3, DMat4, DVec3};

use super::estimate::{Estimate, Uncertain, axis};
use super::findings::Problem;
use super::paste::Form;
use super::pinhole;
use crate::math::ProjectionKind;

/// An entry smaller than this is taken for a zero that `f32` arithmetic has disturbed.
const ZERO_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A view matrix, or its inverse.
    View,
    /// A projection alone, whose input is view space.
    Projection(ProjectionKind),
    /// A projection times a view matrix, whose input is the world.
    Product(ProjectionKind),
    /// The intrinsic matrix K, which maps view space to pixels.
    Intrinsics,
    /// `K[R|t]`, which maps the world to pixels.
    CameraMatrix,
}

impl Shape {
    /// Returns `None` if the matrix is not a camera.
    pub(super) fn of(matrix: &Uncertain<DMat4>, form: Form) -> Option<Self> {
        let m = &matrix.value;
        let is_pinhole = |units| form != Form::Square4 || pinhole::rules_out_orthographic(matrix, units);
        if is_affine(m) && pinhole::units(matrix).is_some_and(is_pinhole) {
            return Some(if pinhole::is_k(m) { Self::Intrinsics } else { Self::CameraMatrix });
        }
        match form {
            Form::Square4 => Self::of_square(matrix),
            // These forms are too small to hold a projection. Almost any numbers could pass for a skewed view, so a
            // rotation is required.
            Form::ThreeByFour | Form::Square3 => is_roughly_a_rotation(m).then_some(Self::View),
        }
    }

    fn of_square(matrix: &Uncertain<DMat4>) -> Option<Self> {
        let m = &matrix.value;
        let (kind, has_no_view) = if is_affine(m) {
            if is_meant_as_view(matrix) {
                return Some(Self::View);
            }
            (ProjectionKind::Orthographic, is_diagonal(m) && (m.x_axis.x > 0.0 || is_mirrored_lens(m)))
        } else {
            // Almost any sixteen numbers define an eye and six planes. An oblique near plane together with a skew or a
            // scale is therefore taken for chance.
            let flaws = perspective_flaws(matrix);
            if flaws.contains(&Problem::ObliqueNearPlane) && flaws.len() > 1 {
                return None;
            }
            (ProjectionKind::Perspective, has_projection_zeros(m) && m.w_axis.w.abs() < ZERO_TOLERANCE)
        };
        Some(if has_no_view { Self::Projection(kind) } else { Self::Product(kind) })
    }

    /// Returns `None` unless the matrix outputs clip coordinates.
    pub fn projection_kind(self) -> Option<ProjectionKind> {
        match self {
            Self::View | Self::Intrinsics | Self::CameraMatrix => None,
            Self::Projection(kind) | Self::Product(kind) => Some(kind),
        }
    }

    /// Whether the matrix places a camera in the world.
    pub fn includes_view(self) -> bool {
        matches!(self, Self::View | Self::Product(_) | Self::CameraMatrix)
    }
}

fn is_affine(matrix: &DMat4) -> bool {
    axis(matrix, 3).length() < ZERO_TOLERANCE
}

/// A rotation satisfies `M·Mᵀ = I`. Dividing by `|det M|^(2/3)` allows for a uniform scale.
fn is_roughly_a_rotation(matrix: &DMat4) -> bool {
    let linear = DMat3::from_mat4(*matrix);
    let gram = linear * linear.transpose() / linear.determinant().abs().powf(2.0 / 3.0);
    gram.abs_diff_eq(DMat3::IDENTITY, 0.25)
}

/// Whether the matrix is affine with orthonormal rows, so that it preserves distances.
pub fn is_rigid(matrix: &Uncertain<DMat4>) -> bool {
    let has_unit_rows = row_lengths(matrix).iter().all(|length| length.is_about(1.0));
    is_affine(&matrix.value) && has_unit_rows && skew_angle(matrix).is_none()
}

/// Whether a perspective matrix has the zeros of a projection with no view in it. The last entry is not checked.
pub fn has_projection_zeros(m: &DMat4) -> bool {
    let zeros = [m.y_axis.x, m.x_axis.y, m.w_axis.x, m.w_axis.y, m.x_axis.w, m.y_axis.w];
    zeros.iter().all(|entry| entry.abs() < ZERO_TOLERANCE)
}

/// A negative x scale means either a mirrored lens or a camera that has turned round. Turning round would also make the
/// z scale positive, and a camera that has stepped back has the origin somewhere inside its box. A lens alone has the
/// origin in front of the box, or exactly midway.
fn is_mirrored_lens(orthographic: &DMat4) -> bool {
    let depth_of_origin = orthographic.w_axis.z;
    orthographic.z_axis.z < 0.0 && (depth_of_origin <= 0.0 || depth_of_origin == 0.5)
}

fn is_diagonal(matrix: &DMat4) -> bool {
    (0..3).all(|row| is_along(axis(matrix, row), DVec3::AXES[row]))
}

fn is_along(vector: DVec3, direction: DVec3) -> bool {
    vector.cross(direction).length() <= ZERO_TOLERANCE * vector.length()
}

pub fn row_lengths(matrix: &Uncertain<DMat4>) -> [Estimate; 3] {
    [0, 1, 2].map(|row| matrix.estimate(|m| axis(m, row).length()))
}

/// Returns the angle, in degrees, between the two rows of an affine matrix that are furthest from perpendicular.
/// Returns `None` if all three are perpendicular.
pub fn skew_angle(matrix: &Uncertain<DMat4>) -> Option<f64> {
    let cosine = |(a, b)| matrix.estimate(|m| axis(m, a).normalize().dot(axis(m, b).normalize()));
    let skewed = [(0, 1), (0, 2), (1, 2)].map(cosine).into_iter().filter(|cosine| !cosine.is_about(0.0));
    skewed.map(|cosine| cosine.value).max_by(|a, b| a.abs().total_cmp(&b.abs())).map(degrees_from_cosine)
}

fn degrees_from_cosine(cosine: f64) -> f64 {
    cosine.clamp(-1.0, 1.0).acos().to_degrees()
}

/// A view matrix that is not rigid has the same form as an orthographic camera. The lengths of the rows tell them
/// apart: an orthographic matrix shrinks a deep box to a depth of 1 or 2, and a view matrix, even a faulty one, does
/// not.
fn is_meant_as_view(matrix: &Uncertain<DMat4>) -> bool {
    let (m, lengths) = (&matrix.value, row_lengths(matrix));
    let sizes = DVec3::from(lengths.map(|length| length.value));
    let is_unit = lengths.iter().all(|length| length.is_about(1.0));
    let is_uniform =
        [0, 1].iter().all(|&row| matrix.estimate(|m| axis(m, row).length() / axis(m, 2).length()).is_about(1.0));
    let mirrors = DMat3::from_mat4(*m).determinant() < 0.0;

    if is_diagonal(m) {
        let turns_no_axis = (0..3).all(|row| m.col(row)[row] > 0.0);
        let is_unit_cube_projection = mirrors && m.w_axis.truncate() == DVec3::ZERO;
        (is_unit && !is_unit_cube_projection) || (turns_no_axis && (is_uniform || sizes.min_element() >= 1.0))
    } else {
        // A 2D camera also leaves depth unscaled, but it looks along Z.
        let keeps_depth = lengths[2].is_about(1.0) && !is_along(axis(m, 2), DVec3::Z);
        let is_sheared = skew_angle(matrix).is_some() && sizes.max_element() < 4.0 * sizes.min_element();
        sizes.min_element() > 0.5 || (is_uniform && !mirrors) || keeps_depth || is_sheared
    }
}

/// Lists the ways in which a perspective matrix is not a plain projection times a rigid view. In a plain one the w row
/// has unit length, the x and y rows are perpendicular once their parts along it are removed, and the z row is parallel
/// to it.
pub fn perspective_flaws(matrix: &Uncertain<DMat4>) -> Vec<Problem> {
    let across = |m: &DMat4, row| axis(m, row).reject_from(axis(m, 3)).normalize();
    let scale = matrix.estimate(|m| axis(m, 3).length());
    let skew = matrix.estimate(|m| across(m, 0).dot(across(m, 1)));
    let tilt = |row| matrix.estimate(|m| axis(m, 2).dot(across(m, row)) / axis(m, 3).length());
    let flaws = [
        (!scale.is_about(1.0)).then_some(Problem::ScaledProduct(scale.tidy())),
        (!skew.is_about(0.0)).then(|| Problem::SkewedProduct(degrees_from_cosine(skew.value))),
        (!tilt(0).is_about(0.0) || !tilt(1).is_about(0.0)).then_some(Problem::ObliqueNearPlane),
    ];
    flaws.into_iter().flatten().collect()
}
