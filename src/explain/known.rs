//! Facts about a matrix that its numbers alone may not reveal.

use crate::math::{Axes, ClipSpace, Convention, DepthOrder, Direction, Viewport};

/// Whether each run of four numbers is a row or a column, in a matrix that multiplies column vectors.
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

/// The facts that the user, a file format or a capture has stated. `None` leaves a fact to be guessed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    pub convention: Option<Convention>,
    pub depth_order: Option<DepthOrder>,
    pub layout: Option<Layout>,
    pub direction: Option<Direction>,
    pub axes: Option<Axes>,
    /// The size of the picture, in pixels.
    pub size: Option<Viewport>,
    /// The near and far distances to use for a lens that records none, such as K.
    pub near: Option<f64>,
    pub far: Option<f64>,
}

impl Known {
    /// Fills in the facts that `self` leaves open from `other`.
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

    /// Returns the near and far distances to use for a lens that records neither.
    pub fn planes(self) -> [f64; 2] {
        let near = self.near.unwrap_or_else(|| self.far.map_or(0.1, |far| (far / 1000.0).min(0.1)));
        [near, self.far.unwrap_or((1000.0 * near).max(100.0))]
    }

    /// Returns the clip space to use for a lens that records none.
    pub fn clip(self) -> ClipSpace {
        ClipSpace::new(self.convention.unwrap_or_default(), self.depth_order.unwrap_or_default())
    }

    pub(super) fn allows(self, clip: ClipSpace) -> bool {
        self.convention.is_none_or(|it| it == clip.convention)
            && self.depth_order.is_none_or(|it| it == clip.depth_order)
    }
}
