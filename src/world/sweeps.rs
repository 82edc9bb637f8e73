//! A box around everywhere that each moving object goes.
//!
//! Near, far and the shadow cascades are fitted to these as well as to the scene, and so hold still while it moves.
//! They come from a sample of moments, so they only ever widen a fit, and culling does not use them.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::cull::Hierarchy;
use crate::scene::{Bounds, NodeId};

#[derive(Debug)]
pub struct Sweeps {
    /// Their ids, in order.
    pub objects: Vec<u32>,
    /// One for each of those.
    pub boxes: Hierarchy,
    /// Points that they pass through, for framing, as a box's corners would leave too much room.
    pub outline: Vec<DVec3>,
    /// Around the eye of each moving camera, by its node.
    pub paths: BTreeMap<NodeId, Bounds>,
    /// A light moves, or something goes too far to have a box here.
    pub is_unbounded: bool,
}

impl Default for Sweeps {
    fn default() -> Self {
        Self {
            objects: Vec::new(),
            boxes: Hierarchy::new(&[]),
            outline: Vec::new(),
            paths: BTreeMap::new(),
            is_unbounded: false,
        }
    }
}
