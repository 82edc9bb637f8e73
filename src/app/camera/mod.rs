//! The camera as a person holds it.
//!
//! Nothing here knows of a window. Each move is a function of the state, the input and the time that has passed.

mod approach;
mod fighting;
mod file_cameras;
mod find_camera;
mod fit;
mod flags;
mod fly_controller;
mod framing;
mod ground;
mod lens;
mod moves;
mod observer_stage;
mod pasted;
mod request;
mod rig;
mod space;
mod space_morph;
mod staging;
#[cfg(test)]
mod tests;
mod walker;

pub use find_camera::{MOST_CAMERAS_LISTED, camera_selector};
pub use fly_controller::{FlyController, MoveInput, Pace, ZOOM_PER_NOTCH};
pub use framing::StandardView;
pub use ground::PlacedGrid;
pub use lens::LensSettings;
pub use observer_stage::ObserverStage;
pub use request::{CameraSpec, CameraSpecError};
pub use rig::{ResolvedCamera, Rig};
pub use space::Space;
pub use space_morph::SpaceMorph;
pub use staging::{Autoplay, Staging};
pub use walker::{EYE_HEIGHT, Walker};
