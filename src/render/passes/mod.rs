//! The passes of a frame, and their pipelines.

pub mod pipeline_key;
pub mod pipelines;
pub mod scene;
pub mod ui;
