//! A scene made ready to be culled, drawn and pointed at.
//!
//! Large meshes are cut into [`Part`]s; each part of each node is an [`Object`], the unit that culling decides on; and a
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
mod glyphs;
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
mod probe;
mod side_planes;
mod skeletons;
mod source;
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
pub use findings::Rereading;
pub use glyphs::{Glyph, GlyphStyle, GlyphsFor};
pub use hiding::{NodeKey, Presence};
pub use move_log::Revision;
pub use objects::{ObjectId, Winding, World, WorldId};
pub use parts::Part;
pub use pieces::{Pieces, only_node};
pub use placement::Placement;
pub use playlist::{Clips, Playlist};
pub use probe::{Hit, Probe};
pub use source::{OpenError, Source};
pub use surface_point::{Deformed, SurfacePoint};
pub use survey::Sighting;
