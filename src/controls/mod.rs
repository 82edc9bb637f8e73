//! The camera as a person holds it.
//!
//! Nothing here knows of a window. Each move is a function of the state, the input and the time that has passed.

mod fighting;
mod file_cameras;
mod find_camera;
mod fit;
mod flags;
mod framing;
mod lens;
mod moves;
mod pasted;
mod pilot;
mod request;
mod rig;
mod space_morph;
mod staging;
#[cfg(test)]
mod tests;

pub use find_camera::MOST_CAMERAS_LISTED;
pub use framing::{StandardView, level_axes};
pub use lens::Lens;
pub use pilot::{Pace, Pilot, Thrust, ZOOM_PER_NOTCH};
pub use request::{Request, RequestError};
pub use rig::{Rig, Shot};
pub use space_morph::{Pedestal, Space, SpaceMorph};
pub use staging::{Autoplay, Staging};
