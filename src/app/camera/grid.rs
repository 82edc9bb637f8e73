//! Places the ground grid under a model.

use glam::DVec3;

use crate::math::level_axes;
use crate::render::GroundGrid;
use crate::world::{Framing, World};

/// A ground grid, with what is needed to tell when it must be placed again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedGrid {
    pub grid: GroundGrid,
    /// Set if part of the model was hidden when the grid was placed.
    is_provisional: bool,
}

impl PlacedGrid {
    /// Places a grid just below the model's lowest point. Returns `None` for an empty scene, and for one that has its
    /// own ground, as the town does.
    pub fn under(world: &World, up: DVec3) -> Option<Self> {
        /// The gap below the model, as a fraction of its size. It keeps the grid from z-fighting with a floor.
        const CLEARANCE: f64 = 1e-3;

        if world.scene().setting.is_some() || world.scene().nodes.is_empty() {
            return None;
        }
        let bounds = Framing::of(world).bounds();
        let size = 2.0 * bounds.half_size().length();
        let lowest =
            Framing::of(world).hull_points().map(|point| (point - bounds.centre()).dot(up)).fold(0.0, f64::min);
        // The spacing is the power of ten that puts from 10 to 100 cells along the model's diagonal.
        let step = 10_f64.powf((size / 10.0).log10().floor());
        let centre = bounds.centre() + (lowest - CLEARANCE * size) * up;
        let grid = GroundGrid { axes: level_axes(up), centre, radius: 1.3 * size, step };
        Some(Self { grid, is_provisional: world.hidden().count() > 0 })
    }

    /// Returns whether the up axis has changed, or all that was hidden at placing is shown again. Hiding a part does
    /// not move the grid.
    pub fn is_outdated(&self, world: &World, up: DVec3) -> bool {
        self.grid.axes.y_axis != up || (self.is_provisional && world.hidden().count() == 0)
    }
}
