//! How much of a file is read.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Everything,
    /// With their nodes and their animations.
    Cameras,
}
