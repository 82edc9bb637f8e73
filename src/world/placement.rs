//! Where a node's mesh stands.

use glam::{DAffine3, DVec3, Mat3, Vec4};

/// An affine map whose translation keeps all its digits. `f32` is good only to 8 mm at 100 km.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    linear: Mat3,
    translation: DVec3,
}

impl Placement {
    pub fn new(matrix: DAffine3) -> Self {
        Self { linear: matrix.matrix3.as_mat3(), translation: matrix.translation }
    }

    pub fn measured_from(&self, point: DVec3) -> DAffine3 {
        DAffine3::from_mat3_translation(self.linear.as_dmat3(), self.translation - point)
    }

    /// The three rows that a vertex shader gets. The two large numbers cancel before anything is rounded.
    pub fn rows_from(&self, anchor: DVec3) -> [Vec4; 3] {
        let translation = (self.translation - anchor).as_vec3();
        [0, 1, 2].map(|row| self.linear.row(row).extend(translation[row]))
    }
}
