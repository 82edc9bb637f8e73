//! Software occlusion culling: occluders are rasterized on the CPU into a small depth buffer, and boxes are tested
//! against it. It is conservative, so it never hides what a GPU would draw.
//!
//! | File | Step |
//! |---|---|
//! | `grid` | The buffer's cells, and the matrix that leads to them |
//! | `clipping` | From an occluder's triangle to a polygon in cells |
//! | `raster` | The hot loop: one triangle against sixteen cells |
//! | `rects` | From sixteen boxes to their rectangles, and a rectangle against the cells |
//! | `buffer` | The two calls: draw an occluder, and test a box |
//! | `walk` | Both in turn, down the BVH from front to back |
//!
//! Depth here is always reversed, whatever the camera's convention: 1 at near and 0 at far, so more is nearer.

mod buffer;
mod clipping;
mod grid;
mod occluder;
mod raster;
mod rects;
mod walk;

pub use buffer::OcclusionBuffer;
pub use occluder::{Faces, Occluder};
