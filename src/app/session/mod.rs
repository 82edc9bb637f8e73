//! A visit to one world: everything that the window shows and changes, with no window and no GPU in it.
//!
//! [`Session`] holds the world and a [`ViewState`](state::ViewState), and makes each frame. The other files add the user's actions to it.

mod freeze;
mod navigation;
mod pasting;
mod photo;
mod picking;
mod playback;
mod reload;
mod requests;
mod selection;
mod state;
#[cfg(test)]
pub mod tests;
mod views;
mod visit;

pub use freeze::Freeze;
pub use pasting::PastedFlags;
pub use photo::{LONGEST_PHOTOGRAPH, NoPhoto, Photo, PhotoRequest};
pub use reload::ReloadState;
pub use requests::{Refusal, WindowRequest};
pub use selection::{PickedNode, Selection};
pub use state::{Clock, Hiding, Tool, next_in};
pub use visit::Session;
