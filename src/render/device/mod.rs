//! The adapter and its faults, timing, reading pictures back, and RenderDoc.

pub mod adapter;
pub mod capture;
pub mod coverage;
pub mod faults;
pub mod fitness;
pub mod gpu;
pub mod picture;
pub mod renderdoc_api;
pub mod search;
pub mod timer;
