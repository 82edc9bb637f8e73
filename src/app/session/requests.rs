//! What a session asks of the window, because it needs a file, the GPU, the clipboard or the user's attention.

use std::path::PathBuf;

use crate::scene::SavedView;

/// These wait in [`Session::requests`](super::Session::requests) until the window takes them.
#[derive(Clone, Debug, PartialEq)]
pub enum WindowRequest {
    ChooseFile,
    Open(PathBuf),
    /// Opens the model so many places after this one in its folder.
    StepFile(i8),
    Reload,
    LoadEnvironment(PathBuf),
    Screenshot,
    Capture,
    CopyFlags,
    Paste,
    /// Writes a view that has been saved into the user's data folder.
    StoreView(SavedView),
    /// Removes a view that has been forgotten from the user's data folder.
    RemoveView(SavedView),
    ExportViews,
    ToggleInspector,
    ToggleHelp,
    /// Undoes the topmost thing: a held cursor, the help, or something of the session's.
    BackOut,
    /// The first-launch hint has done its work, and need not be shown again.
    EndHints,
    /// A short confirmation, for the window alone.
    Hint(String),
    Refuse(Refusal),
    /// A warning about the model or the view, for the window and the terminal.
    Warn(String),
    /// An error, for the window and the terminal.
    Fail(String),
    Quit,
}

/// Why a click or a key did nothing. That is no fault of the file, so only the window says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("There is no surface there")]
    NoSurface,
    #[error("There is no floor under that point. If the model lies on its side, choose another up")]
    NoFloor,
    #[error("Walking needs triangles to stand on, and this model has none")]
    NoTriangles,
    #[error("This model is all one piece, so it has no part to hide")]
    OnePiece,
}
