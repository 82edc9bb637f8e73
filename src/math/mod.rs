//! The camera: every matrix between a model's vertex and its pixel.
//!
//! ```text
//! pixel = pixel_from_ndc · divide_by_w( clip_from_view · view_from_world · world_from_model · p )
//!         └─ Viewport ─┘                └─ Projection ┘  └──── View ───┘   └── Transform ──┘
//! ```
//!
//! Vectors are columns, and a matrix is named `to_from`, so that a product checks itself. Angles are in radians,
//! and everything is `f64`. [`Camera`] holds the whole chain.
//!
//! ```
//! use clipspace::glam::DVec3;
//! use clipspace::math::{Camera, ClipSpace, Fov, Projection, View, Viewport};
//!
//! let viewport = Viewport::new(800, 600)?;
//! let camera = Camera::new(
//!     View::look_at(DVec3::new(3.0, 2.0, 5.0), DVec3::ZERO, DVec3::Y)?,
//!     Projection::perspective(Fov::Vertical(60_f64.to_radians()), viewport.aspect(), 1.0, 10.0)?,
//!     ClipSpace::VULKAN,
//!     viewport,
//! );
//!
//! let pixel = camera.project(DVec3::new(1.0, 1.0, 0.0)).expect("the point is in front of the eye");
//! assert_eq!((pixel.x.floor(), pixel.y.floor()), (483.0, 224.0));
//! # Ok::<(), clipspace::math::CameraError>(())
//! ```

mod camera;
mod cascade;
mod convention;
mod depth;
mod error;
mod frustum;
mod intrinsics;
mod projection;
mod stages;
mod trace;
mod transform;
mod view;
mod viewport;
mod window;

pub use camera::{Camera, Ray};
pub use cascade::Cascade;
pub use convention::{ClipSpace, Convention, DepthOrder};
pub use depth::DepthFormat;
pub use error::{CameraError, Parameter};
pub use frustum::{Frustum, Plane, Side};
pub use intrinsics::Intrinsics;
pub use projection::{Factors, Projection, ProjectionKind};
pub use stages::{Corners, box_map, squish};
pub use trace::Trace;
pub use transform::{Rotation, Shear, Transform, mirrors, normal_matrix};
pub use view::View;
pub use viewport::Viewport;
pub use window::{Fov, Window};

// The program uses these too. They are not part of the public library.
#[cfg(feature = "explain")]
mod axes;
#[cfg(feature = "explain")]
mod camera_model;
#[cfg(feature = "explain")]
mod distortion;
#[cfg(feature = "explain")]
pub(crate) use {
    axes::{Axes, Direction, level_axes},
    camera_model::CameraModel,
    distortion::Distortion,
};
