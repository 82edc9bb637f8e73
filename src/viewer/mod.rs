//! The interactive window. It turns input events into changes to a [`Session`](crate::app::session::Session), and
//! draws a frame only when something has changed.
//!
//! - [`event_loop`] starts winit, and forwards its events to the [`window`], which draws each frame.
//! - [`input`] routes events to the [`gui`], to the [`keys`] and to the [`pointer`](mod@pointer) gestures.
//! - [`loader`] and [`upload`] run background jobs, and [`loading`] swaps their results into the window's [`model`].
//! - [`requests`], [`saved_views`] and [`capture`] do the work that the session cannot do without a window.
//! - [`state_report`] logs each frame as JSON, for tests and scripts.

mod adaptive_quality;
mod capture;
mod event_loop;
mod gui;
mod input;
mod keys;
mod loader;
mod loading;
mod model;
mod native_window;
mod notices;
mod pointer;
mod requests;
mod saved_views;
mod state_report;
mod surface;
mod upload;
mod window;

pub use event_loop::run;
pub use window::{CapturePlace, Options};
