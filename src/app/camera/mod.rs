//! The camera rig, and the controllers that move it.
//!
//! Start with [`Rig`]. It holds a view, a target and [`LensSettings`], and each frame it resolves them into a
//! [`Camera`](crate::math::Camera), whose matrices the renderer uses. Everything else here makes a rig or changes one.
//! Nothing knows of a window: each move is a function of the state, the input and the time that has passed.
//!
//! | File | What it holds |
//! |---|---|
//! | `rig`, `lens` | The camera's state, and the dolly zoom between perspective and orthographic |
//! | `near_far`, `z_fighting` | Fitting the clip planes to the scene, and detecting that they are set badly |
//! | `orbit` | The mouse's moves: orbit, look, pan and zoom |
//! | `fly_controller`, `walker` | Free flight with smoothing, and first-person walking with collisions |
//! | `framing`, `grid` | Zoom to fit, the standard views, and the place of the ground grid |
//! | `camera_spec`, `flags`, `staging` | From command-line flags to a rig and a posed scene, and back to flags |
//! | `file_cameras` | From a glTF camera to a rig, and back |
//! | `space`, `space_morph`, `observer_stage` | Showing the scene in each coordinate space of a frozen camera |
//!
//! Angles are in radians, times in seconds and lengths in the scene's units, unless a comment says otherwise.

mod camera_spec;
mod file_cameras;
mod flags;
mod fly_controller;
mod framing;
mod grid;
mod lens;
mod near_far;
mod observer_stage;
mod orbit;
mod rig;
mod space;
mod space_morph;
mod staging;
#[cfg(test)]
mod tests;
mod walker;
mod z_fighting;

pub use camera_spec::{CameraSpec, CameraSpecError};
pub use file_cameras::{MOST_CAMERAS_LISTED, camera_selector};
pub use fly_controller::{FlyController, MoveInput, Pace, ZOOM_PER_NOTCH};
pub use framing::StandardView;
pub use grid::PlacedGrid;
pub use lens::LensSettings;
pub use observer_stage::ObserverStage;
pub use rig::{ResolvedCamera, Rig};
pub use space::Space;
pub use space_morph::SpaceMorph;
pub use staging::{Autoplay, Staging};
pub use walker::{EYE_HEIGHT, Walker};
