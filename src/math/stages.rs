//! The two stages that every projection is made of.

use glam::{DMat4, DVec3};

/// A box, by two opposite corners that are named as the picture shows them.
///
/// Neither corner need be the smaller: a box whose top is below its bottom is how Y-down is written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corners {
    /// The corner at the picture's bottom left, on the near plane.
    pub left_bottom_near: DVec3,
    /// The corner at the picture's top right, on the far plane.
    pub right_top_far: DVec3,
}

impl Corners {
    /// The signed extent along each axis.
    pub fn size(self) -> DVec3 {
        self.right_top_far - self.left_bottom_near
    }

    /// All eight corners: near then far, each as bottom left, bottom right, top right, top left.
    pub fn all(self) -> [DVec3; 8] {
        let (a, b) = (self.left_bottom_near, self.right_top_far);
        let ring = [(a.x, a.y), (b.x, a.y), (b.x, b.y), (a.x, b.y)];
        std::array::from_fn(|i| DVec3::new(ring[i % 4].0, ring[i % 4].1, if i < 4 { a.z } else { b.z }))
    }
}

/// The matrix that maps one box onto another. It moves a corner to the origin, scales, and moves to the new corner.
///
/// From `[l, r] × [b, t] × [−n, −f]` onto Vulkan's box, this is the orthographic projection:
///
/// ```text
/// | 2/(r−l)   0          0         −(r+l)/(r−l) |
/// | 0        −2/(t−b)    0          (t+b)/(t−b) |
/// | 0         0         −1/(f−n)   −n/(f−n)     |
/// | 0         0          0          1           |
/// ```
pub fn box_map(from: Corners, to: Corners) -> DMat4 {
    DMat4::from_translation(to.left_bottom_near)
        * DMat4::from_scale(to.size() / from.size())
        * DMat4::from_translation(-from.left_bottom_near)
}

/// Squishes the view frustum into the box behind its near window.
///
/// The near plane and the far plane's centre stay in place, all between them is pushed toward far, and `w` becomes
/// the distance in front of the eye.
///
/// ```text
/// | n  0   0    0  |
/// | 0  n   0    0  |
/// | 0  0  n+f  n·f |
/// | 0  0  −1    0  |
/// ```
///
/// An infinite `far` cannot stay in place. It is brought in to twice `near`, so the third row is `0 0 2n n²`.
///
/// ```
/// use clipspace::{glam::DVec3, math::squish};
///
/// let halfway = squish(1.0, 10.0).project_point3(DVec3::new(0.0, 0.0, -5.5));
/// assert!((halfway.z + 9.18).abs() < 0.01);
/// ```
#[rustfmt::skip]
pub fn squish(near: f64, far: f64) -> DMat4 {
    let n = near;
    let f = if far.is_finite() { far } else { near };
    from_rows([
        [n,   0.0,  0.0,   0.0  ],
        [0.0, n,    0.0,   0.0  ],
        [0.0, 0.0,  n + f, n * f],
        [0.0, 0.0, -1.0,   0.0  ],
    ])
}

/// The distance at which [`squish`] leaves the far plane.
pub(super) fn squished_far(near: f64, far: f64) -> f64 {
    if far.is_finite() { far } else { 2.0 * near }
}

/// Builds a matrix from its rows, as it is written on paper. glam stores columns.
pub(super) fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}
