//! The camera as a person holds it.
//!
//! Nothing here knows of a window. Each move is a function of the state, the input and the time that has passed.

mod approach;
mod fighting;
mod file_cameras;
mod find_camera;
mod fit;
mod flags;
mod framing;
mod ground;
mod lens;
mod moves;
mod pasted;
mod pedestal;
mod pilot;
mod request;
mod rig;
mod space;
mod space_morph;
mod staging;
#[cfg(test)]
mod tests;
mod walker;

pub use find_camera::{MOST_CAMERAS_LISTED, camera_selector};
pub use framing::{StandardView, level_axes};
pub use ground::Ground;
pub use lens::Lens;
pub use pedestal::Pedestal;
pub use pilot::{Pace, Pilot, Thrust, ZOOM_PER_NOTCH};
pub use request::{Request, RequestError};
pub use rig::{Rig, Shot};
pub use space::Space;
pub use space_morph::SpaceMorph;
pub use staging::{Autoplay, Staging};
pub use walker::{EYE_HEIGHT, Walker};
