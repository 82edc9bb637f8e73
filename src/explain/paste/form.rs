//! The sizes that a camera's matrix comes in.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Square4,
    /// [R|t], or K[R|t].
    ThreeByFour,
    /// K, or R.
    Square3,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Square4, Self::ThreeByFour, Self::Square3];

    pub fn rows_and_columns(self) -> [usize; 2] {
        [[4, 4], [3, 4], [3, 3]][self as usize]
    }

    pub fn count(self) -> usize {
        self.rows_and_columns().iter().product()
    }
}
