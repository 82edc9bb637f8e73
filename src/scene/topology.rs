//! What a list of indices makes.

use glam::{DMat3, DVec3};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Topology {
    Points,
    Lines,
    #[default]
    Triangles,
}

impl Topology {
    /// How many indices make one point, line or triangle.
    pub const fn corners(self) -> usize {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles => 3,
        }
    }

    /// Whether `to_from` scales these to nothing, which is a common way to hide them. Triangles need two dimensions.
    pub fn collapses_under(self, to_from: DMat3) -> bool {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = to_from;
        let are_parallel = |(a, b): (DVec3, DVec3)| a.cross(b).length_squared() <= 1e-28 * a.dot(a) * b.dot(b);
        match self {
            Self::Triangles => [(x, y), (y, z), (z, x)].into_iter().all(are_parallel),
            Self::Points | Self::Lines => to_from == DMat3::ZERO,
        }
    }
}
