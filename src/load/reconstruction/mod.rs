//! Photogrammetry's cameras and points: COLMAP's models, NeRF's `transforms.json` and Gaussian splatting's `cameras.json`.

pub mod colmap;
mod common;
pub mod photograph;
pub mod splat;
pub mod transforms;
