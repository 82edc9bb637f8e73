//! A reading made exact, and carried into a tool's world.

use glam::{DMat3, DMat4, DVec3};

use super::world::WorldAxes;
use crate::explain::estimate::figure;
use crate::explain::reading::{Handedness, Reading};
use crate::math::{DepthOrder, Intrinsics, Projection, Viewport};

pub struct ToolCamera {
    /// `None` for a lens alone.
    pub frame: Option<Frame>,
    /// `None` for a view alone.
    pub lens: Option<ToolLens>,
}

/// The picture's directions, which are at right angles.
#[derive(Clone, Copy)]
pub struct Frame {
    pub eye: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    pub gaze: DVec3,
}

#[derive(Clone, Copy)]
pub struct ToolLens {
    pub projection: Projection,
    pub depth_order: DepthOrder,
    pub size: Viewport,
}

impl ToolCamera {
    /// `None` for an impossible camera.
    pub fn new(reading: &Reading, own: WorldAxes, world: WorldAxes) -> Option<Self> {
        let lens = match &reading.lens {
            None => None,
            Some(lens) => Some(ToolLens {
                projection: lens.projection()?,
                depth_order: lens.clip.depth_order,
                size: lens.viewport()?,
            }),
        };
        let (pose, map) = (&reading.pose, world.map_from(own));
        let gaze = (map * pose.gaze.tidy()).try_normalize()?;
        let up = (map * pose.up.tidy()).reject_from_normalized(gaze).try_normalize()?;
        let right = if world.handedness == Handedness::Right { gaze.cross(up) } else { up.cross(gaze) };
        Some(Self { frame: reading.direction.map(|_| Frame { eye: map * pose.eye.tidy(), right, up, gaze }), lens })
    }
}

impl Frame {
    /// With OpenGL's axes.
    pub fn world_from_view(self) -> DMat4 {
        DMat4::from_mat3_translation(DMat3::from_cols(self.right, self.up, -self.gaze), self.eye)
    }
}

impl ToolLens {
    pub fn intrinsics(self) -> Option<Intrinsics> {
        Intrinsics::from_projection(&self.projection, self.size)
    }
}

/// With `suffix` after each, and `between` between them.
pub fn literals(values: &[f64], suffix: &str, between: &str) -> String {
    values.iter().map(|&value| figure(without_noise(value), 9) + suffix).collect::<Vec<_>>().join(between)
}

/// Turns what the rounding of a paste has left of a zero back into one.
pub fn without_noise(value: f64) -> f64 {
    if value.abs() < 2e-7 { 0.0 } else { value }
}
