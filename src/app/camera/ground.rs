//! The grid that a model stands on.

use glam::DVec3;

use crate::math::level_axes;
use crate::render::GroundGrid;
use crate::world::World;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedGrid {
    pub grid: GroundGrid,
    /// Some of the model was hidden when it was laid.
    is_provisional: bool,
}

impl PlacedGrid {
    /// `None` for a place, which has its own, and for nothing.
    pub fn under(world: &World, up: DVec3) -> Option<Self> {
        /// Of the model's size, so that it does not z-fight with a floor.
        const CLEARANCE: f64 = 1e-3;
        let bounds =
            Some(world.bounds()).filter(|_| world.scene().setting.is_none() && !world.scene().nodes.is_empty())?;
        let (size, lowest) = (
            2.0 * bounds.half_size().length(),
            world.outline().map(|point| (point - bounds.centre()).dot(up)).fold(0.0, f64::min),
        );
        let step = 10_f64.powf((size / 10.0).log10().floor());
        let centre = bounds.centre() + (lowest - CLEARANCE * size) * up;
        let grid = GroundGrid { axes: level_axes(up), centre, radius: 1.3 * size, step };
        Some(Self { grid, is_provisional: world.hidden().count() > 0 })
    }

    /// Hiding a part does not move it.
    pub fn is_outdated(&self, world: &World, up: DVec3) -> bool {
        self.grid.axes.y_axis != up || (self.is_provisional && world.hidden().count() == 0)
    }
}
