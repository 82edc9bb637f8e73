//! Frustum culling and software occlusion culling: which of many boxes might a camera see?
//!
//! [`Boxes`] tests every box with SIMD instructions, which suits things that all move. [`Hierarchy`] is a BVH (bounding
//! volume hierarchy) over the same kernel, whose time depends on how much is visible. Both are conservative: they may
//! keep a box that is just outside, but never drop one that a GPU would draw a pixel of. Neither allocates, once the
//! list that it fills has grown.
//!
//! [`Hierarchy::cull_occluded`] also leaves out what is hidden, by an [`OcclusionBuffer`], and keeps the same promise.
//!
//! ```
//! use clipspace::cull::{Aabb, Hierarchy};
//! use clipspace::glam::{DMat4, Vec3};
//! use clipspace::math::{ClipSpace, Fov, Frustum, Projection};
//!
//! let ahead = Aabb::new(Vec3::new(0.0, 0.0, -5.0), Vec3::ONE);
//! let behind = Aabb::new(Vec3::new(0.0, 0.0, 5.0), Vec3::ONE);
//! let hierarchy = Hierarchy::new(&[behind, ahead]);
//!
//! let projection = Projection::perspective(Fov::Vertical(1.0), 1.5, 0.1, 100.0)?;
//! let frustum = Frustum::new(projection.clip_from_view(ClipSpace::VULKAN), DMat4::IDENTITY, ClipSpace::VULKAN);
//! let mut visible = Vec::new();
//! hierarchy.cull(&frustum, &mut visible);
//! assert_eq!(visible, [1]);
//! # Ok::<(), clipspace::math::CameraError>(())
//! ```

mod aabb;
mod boxes;
mod hierarchy;
mod kernel;
mod occlusion;
pub(crate) mod partition;
#[cfg(feature = "viewer")]
mod search;
#[cfg(test)]
mod tests;
mod walk;

pub use aabb::Aabb;
pub use boxes::Boxes;
pub use hierarchy::Hierarchy;
pub use occlusion::{Faces, Occluder, OcclusionBuffer};
