//! What the numbers may not tell.

use crate::math::{Axes, Direction};
use crate::math::{ClipSpace, Convention, DepthOrder, Viewport};

/// What each four consecutive numbers are, in a matrix that multiplies column vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    RowMajor,
    ColumnMajor,
}

impl Layout {
    pub const ALL: [Self; 2] = [Self::RowMajor, Self::ColumnMajor];

    pub fn other(self) -> Self {
        Self::ALL[1 - self as usize]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::RowMajor => "row-major",
            Self::ColumnMajor => "column-major",
        }
    }
}

/// What the user, a file's format or a capture says.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    pub convention: Option<Convention>,
    pub depth_order: Option<DepthOrder>,
    pub layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub axes: Option<Axes>,
    /// Of the picture.
    pub size: Option<Viewport>,
    /// For a lens that has none of its own.
    pub near: Option<f64>,
    pub far: Option<f64>,
}

impl Known {
    /// With `other` filling in what this leaves open.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            convention: self.convention.or(other.convention),
            depth_order: self.depth_order.or(other.depth_order),
            layout: self.layout.or(other.layout),
            direction: self.direction.or(other.direction),
            axes: self.axes.or(other.axes),
            size: self.size.or(other.size),
            near: self.near.or(other.near),
            far: self.far.or(other.far),
        }
    }

    /// Near and far for a lens that records neither.
    pub fn planes(self) -> [f64; 2] {
        let near = self.near.unwrap_or_else(|| self.far.map_or(0.1, |far| (far / 1000.0).min(0.1)));
        [near, self.far.unwrap_or((1000.0 * near).max(100.0))]
    }

    /// The clip space for a lens that records none.
    pub fn clip(self) -> ClipSpace {
        ClipSpace::new(self.convention.unwrap_or_default(), self.depth_order.unwrap_or_default())
    }

    pub(super) fn allows(self, clip: ClipSpace) -> bool {
        self.convention.is_none_or(|it| it == clip.convention)
            && self.depth_order.is_none_or(|it| it == clip.depth_order)
    }
}
