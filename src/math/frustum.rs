//! Frustum plane extraction: the six planes around what a camera sees, read from the rows of its matrices.

use std::fmt;

use glam::{DMat4, DVec3, DVec4};

use super::convention::ClipSpace;

/// A side of the frustum, named as the picture shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Left,
    Right,
    Bottom,
    Top,
    Near,
    Far,
}

impl Side {
    /// All six, in pairs along x, y and z.
    pub const ALL: [Self; 6] = [Self::Left, Self::Right, Self::Bottom, Self::Top, Self::Near, Self::Far];

    /// The name in lower case.
    pub const fn name(self) -> &'static str {
        ["left", "right", "bottom", "top", "near", "far"][self as usize]
    }

    /// The NDC axis that this side cuts, where it cuts it, and where the opposite side does.
    fn in_ndc(self, clip: ClipSpace) -> (usize, f64, f64) {
        let (axis, ndc) = (self as usize / 2, clip.ndc_box());
        let (first, second) = (ndc.left_bottom_near[axis], ndc.right_top_far[axis]);
        match self {
            Self::Left | Self::Bottom | Self::Near => (axis, first, second),
            Self::Right | Self::Top | Self::Far => (axis, second, first),
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The half-space `normal · p + offset ≥ 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plane {
    /// The unit normal, which points inward. An infinite far plane has a zero normal, and rejects nothing.
    pub normal: DVec3,
    /// The origin's distance inside the plane.
    pub offset: f64,
    /// The size of the terms that a GPU adds up to clip against this plane, which bounds its rounding error.
    pub(crate) term_sizes: DVec4,
}

impl Plane {
    /// The signed distance of `point` from the plane: positive inside, and negative outside.
    pub fn distance(&self, point: DVec3) -> f64 {
        self.normal.dot(point) + self.offset
    }

    /// The signed distance of an axis-aligned box's innermost corner. It is negative when the whole box is outside.
    pub fn box_distance(&self, centre: DVec3, half_size: DVec3) -> f64 {
        self.distance(centre) + self.normal.abs().dot(half_size)
    }

    fn normalized(equation: DVec4, term_sizes: DVec4) -> Self {
        let length = equation.truncate().length();
        if length == 0.0 {
            return Self { normal: DVec3::ZERO, offset: 1.0, term_sizes: DVec4::ZERO };
        }
        Self { normal: equation.truncate() / length, offset: equation.w / length, term_sizes: term_sizes / length }
    }
}

/// The view frustum: the volume that a camera sees, as six planes in world space. Frustum culling tests against these.
///
/// ```
/// use clipspace::glam::{DMat4, DVec3};
/// use clipspace::math::{ClipSpace, Fov, Frustum, Projection, Side};
///
/// let clip = ClipSpace::VULKAN;
/// let clip_from_view = Projection::perspective(Fov::Vertical(1.0), 1.0, 1.0, 10.0)?.clip_from_view(clip);
/// let frustum = Frustum::new(clip_from_view, DMat4::IDENTITY, clip);
///
/// assert!(frustum.contains(DVec3::new(0.0, 0.0, -5.0)));
/// assert!(frustum.rejecting(DVec3::new(0.0, 9.0, -5.0)).eq([Side::Top]));
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frustum {
    planes: [Plane; 6],
}

impl Frustum {
    /// Extracts the planes of `clip_from_view · view_from_world`, by the Gribb–Hartmann method. If you have only the
    /// product, pass it first and the identity second.
    ///
    /// A point is inside the left side when `x/w ≥ −1`, that is `x + w ≥ 0`; and as `x` and `w` are the point's dot
    /// products with the rows `r0` and `r3`, the plane is `r0 + r3`. So for any side at `edge` along an axis it is
    /// `±(r[axis] − edge · r3)`, with the sign that faces the opposite side. In Vulkan that gives
    ///
    /// ```text
    /// left r3 + r0    right r3 − r0    bottom r3 − r1    top r3 + r1    near r2    far r3 − r2
    /// ```
    #[doc(alias = "plane_extraction")]
    pub fn new(clip_from_view: DMat4, view_from_world: DMat4, clip: ClipSpace) -> Self {
        let w_row = clip_from_view.row(3);
        let is_perspective = w_row.truncate() != DVec3::ZERO;
        let w_sign = if is_perspective { clip.perspective_w_sign() } else { 1.0 };
        // A plane is a row vector, so the transpose carries it from view space to the world.
        let to_world = view_from_world.transpose();

        let planes = Side::ALL.map(|side| {
            let (axis, edge, opposite) = side.in_ndc(clip);
            let (row, edge_row) = (clip_from_view.row(axis), edge * w_row);
            let inward = (opposite - edge).signum() * w_sign;
            Plane::normalized(to_world * (row - edge_row) * inward, to_world.abs() * (row.abs() + edge_row.abs()))
        });
        Self { planes }
    }

    /// The plane on `side`.
    pub fn plane(&self, side: Side) -> Plane {
        self.planes[side as usize]
    }

    /// Whether `point` is inside all six planes, or on one.
    pub fn contains(&self, point: DVec3) -> bool {
        self.rejecting(point).next().is_none()
    }

    /// The sides that `point` is outside of.
    pub fn rejecting(&self, point: DVec3) -> impl Iterator<Item = Side> {
        Side::ALL.into_iter().filter(move |&side| {
            let plane = self.plane(side);
            // A point on a plane is inside, even if rounding has put it just beyond.
            let reach = DVec3::splat(point.abs().max_element()).extend(1.0);
            let rounding = 16.0 * f64::EPSILON * plane.term_sizes.dot(reach);
            plane.distance(point) < -rounding
        })
    }
}
