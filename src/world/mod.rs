//! A scene made ready to be culled, drawn and pointed at.
//!
//! Large meshes are cut into [`Cluster`]s; each part of each node is an [`Object`], the unit that culling decides on; and a
//! hierarchy holds the objects' boxes. Those boxes are `f32` and measured from
//! [`World::origin`]. All else here speaks the file's own coordinates.

mod blank;
mod cameras;
mod clearance;
mod clusters;
mod doubled;
mod element;
mod elements;
mod envelope;
mod find;
mod find_sweeps;
mod findings;
mod gizmos;
mod hidden;
mod hiding;
mod motion;
mod move_log;
mod objects;
mod occluders;
mod outliers;
mod parts;
mod pieces;
mod placement;
mod playback;
mod player;
mod playlist;
mod raycast;
mod side_planes;
mod skeletons;
mod split;
mod subject;
mod surface_point;
mod survey;
mod sweeps;
#[cfg(test)]
pub mod tests;

pub use blank::Blank;
pub use clearance::{LINE_REACH, POINT_REACH};
pub use element::{Element, nearest_point};
pub use findings::PoseOverride;
pub use gizmos::{CameraGizmo, GizmoStyle, GizmosFor};
pub use hiding::{NodeKey, Presence};
pub use move_log::Revision;
pub use objects::{LARGEST_SPAN, ObjectId, Winding, World, WorldId};
pub use parts::Cluster;
pub use pieces::{Pieces, loosen, only_node};
pub use placement::Placement;
pub use playlist::{Clips, Playlist};
pub use raycast::{Hit, RayQuery};
pub use surface_point::{Deformed, SurfacePoint};
pub use survey::Reprojection;
