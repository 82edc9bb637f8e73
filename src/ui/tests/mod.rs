//! Tests that click and type in the interface, with no window and no GPU.

mod controls;
mod harness;
mod imported_cameras;
mod panel;
mod playback;
mod reconstruction;
mod small_windows;
mod trace;
