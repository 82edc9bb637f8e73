//! The grid that a model stands on.

use glam::{DMat3, DVec3};

use super::framing::level_axes;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// Right, up and front.
    pub axes: DMat3,
    /// Under the model's middle.
    pub centre: DVec3,
    /// Where it has faded out.
    pub radius: f64,
    /// Between its fine lines: a power of ten.
    pub step: f64,
    /// Some of the model was hidden when it was laid.
    is_provisional: bool,
}

impl Ground {
    /// `None` for a place, which has its own, and for nothing.
    pub fn under(world: &World, up: DVec3) -> Option<Self> {
        /// Of the model's size, so that it does not z-fight with a floor.
        const CLEARANCE: f64 = 1e-3;
        let extent =
            Some(world.extent()).filter(|_| world.scene().setting.is_none() && !world.scene().nodes.is_empty())?;
        let (size, lowest) = (
            2.0 * extent.half_size().length(),
            world.outline().map(|point| (point - extent.centre()).dot(up)).fold(0.0, f64::min),
        );
        let step = 10_f64.powf((size / 10.0).log10().floor());
        Some(Self {
            axes: level_axes(up),
            centre: extent.centre() + (lowest - CLEARANCE * size) * up,
            radius: 1.3 * size,
            step,
            is_provisional: world.hidden().count() > 0,
        })
    }

    /// Hiding a part does not move it.
    pub fn is_outdated(&self, world: &World, up: DVec3) -> bool {
        self.axes.y_axis != up || (self.is_provisional && world.hidden().count() == 0)
    }
}
