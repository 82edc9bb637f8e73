//! Why a click or a key did nothing. That is no fault of the file, so it is said in the window alone.

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("There is no surface there. Esc gives up")]
    NoSurface,
    #[error("There is no floor under that point. If the model lies on its side, choose another up")]
    NoFloor,
    #[error("Walking needs triangles to stand on, and this model has none")]
    NoTriangles,
    #[error("This model is all one piece, so it has no part to hide")]
    OnePiece,
}
