//! A scene made ready to be culled, drawn and picked.
//!
//! Large meshes are cut into [`Cluster`]s. Each cluster of each node is an object (an instance), which is the unit that
//! culling decides on. A [`World`] holds the objects and a bounding volume hierarchy (BVH) over their boxes.
//! Those boxes are `f32` and measured from [`World::origin`]. Everything else here uses the file's own coordinates.
//!
//! The rest of the work is done by types that borrow the world:
//!
//! | To | Use |
//! |---|---|
//! | Raycast, as for picking | [`RayCaster`] |
//! | Play animation clips, or read their state | [`Animator`], [`Timeline`] |
//! | Frame the scene, without its outliers | [`Framing`] |
//! | Fit the near and far planes | [`DepthRanges`] |
//! | Hide and show nodes | [`NodeVisibility`] |
//! | Draw and pick the gizmos of cameras | [`CameraGizmos`] |
//! | Check the poses of a reconstruction | [`Reconstruction`] |

mod animation;
mod blank;
mod clusters;
mod connected_components;
mod depth_range;
mod duplicate_faces;
mod framing;
mod geometry;
mod gizmos;
mod move_log;
mod objects;
mod outliers;
mod placement;
mod player;
mod raycast;
mod reconstruction;
mod skinned_bounds;
mod split;
mod surface_point;
#[cfg(test)]
pub mod tests;
mod triangles;
mod visibility;

pub use animation::{Animator, Timeline};
pub use blank::{Blank, why_blank};
pub use clusters::Cluster;
pub use connected_components::{MeshSplit, split_into_components, splittable_node};
pub use depth_range::{DepthRanges, LINE_REACH, POINT_REACH, rejecting_planes};
pub use framing::Framing;
pub use geometry::{Triangle, nearest_point};
pub use gizmos::{CameraGizmo, CameraGizmos, GizmoStyle, GizmosFor};
pub use move_log::Revision;
pub use objects::{LARGEST_SPAN, ObjectId, Winding, World, WorldId};
pub use placement::Placement;
pub use player::{Clips, Playlist};
pub use raycast::{Hit, RayCaster, RayQuery};
pub use reconstruction::Reconstruction;
pub use reconstruction::cameras::Reprojection;
pub use reconstruction::findings::PoseOverride;
pub use surface_point::{Deformed, SurfacePoint};
pub use visibility::{NodeKey, NodeVisibility, hidden_node_keys};
