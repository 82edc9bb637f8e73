//! What a frame came to.

use std::time::Duration;

use crate::text::{counted, grouped};

/// The counts are of the camera's own picture, whoever is watching it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub objects: usize,
    pub visible: usize,
    /// In the frustum, but hidden.
    pub occluded: usize,
    /// A multi-draw is one.
    pub draw_calls: usize,
    pub triangles: u64,
    /// Before any thinning.
    pub points: u64,
    /// How much of each cloud was drawn.
    pub point_share: f64,
    /// From the camera to the visible list.
    pub cull_time: Duration,
    /// From the visible list to finished commands.
    pub encode_time: Duration,
}

impl Stats {
    /// The objects, the draws and the triangles, in words.
    pub fn counts(&self) -> [String; 3] {
        let objects = format!("{} of {}", grouped(self.visible as u64), counted(self.objects as u64, "object"));
        let objects =
            if self.occluded > 0 { format!("{objects} ({} occluded)", grouped(self.occluded as u64)) } else { objects };
        [objects, counted(self.draw_calls as u64, "draw"), counted(self.triangles, "triangle")]
    }
}
