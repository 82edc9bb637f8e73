//! The passes of a frame, and their pipelines.

mod backdrop;
pub mod commands;
pub mod observer;
pub mod pipeline_key;
pub mod pipelines;
pub mod scene;
pub mod ui;
