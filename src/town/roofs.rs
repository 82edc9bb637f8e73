//! Tiled roofs, for buildings with a [`facades`](super::facades) material.

use std::f32::consts::FRAC_PI_2;

use glam::{Vec2, Vec3, vec3};

use super::facades::ROOF_ROW;
use super::palette::{Rgb, SOFFIT};
use super::shape::Shape;

/// Rise over run.
const PITCH: f32 = 0.48;
const OVERHANG: f32 = 0.6;
/// Keeps the tops of the walls from showing through the tiles.
const CLEARANCE: f32 = 0.05;
const METRES_PER_CELL: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub enum Ends {
    Hipped,
    /// Closed by walls of this colour.
    Gabled(Rgb),
}

/// Rests on walls whose top is at y = 0. The ridge runs along X, so a hipped roof is at least as wide as deep.
pub fn roof(width: f32, depth: f32, ends: Ends, tiles: Rgb) -> Shape {
    let (eaves, run) = (width / 2.0 + OVERHANG, depth / 2.0 + OVERHANG);
    let half = match ends {
        Ends::Hipped => {
            let hip = slope(run, 0.0, run, tiles).moved(0.0, 0.0, eaves - run).turned(FRAC_PI_2);
            slope(eaves, eaves - run, run, tiles).and(hip)
        }
        Ends::Gabled(wall) => {
            let foot = depth / 2.0;
            let gable = Shape::face(&[Vec3::X * -foot, Vec3::X * foot, Vec3::Y * foot * PITCH], wall);
            slope(eaves, eaves, run, tiles).and(gable.moved(0.0, 0.0, width / 2.0).turned(FRAC_PI_2))
        }
    };
    half.around(2)
}

/// Both faces of a plane that falls toward +Z from a ridge at z = 0. `eaves` and `ridge` are half lengths.
fn slope(eaves: f32, ridge: f32, run: f32, tiles: Rgb) -> Shape {
    let low = CLEARANCE - OVERHANG * PITCH;
    let high = low + run * PITCH;
    let mut corners =
        vec![vec3(-eaves, low, run), vec3(eaves, low, run), vec3(ridge, high, 0.0), vec3(-ridge, high, 0.0)];
    corners.dedup();
    // Stopping short of the cell's edges keeps the neighbouring rows out of the smaller mipmaps.
    let uv = |corner: Vec3| Vec2::new(corner.x / METRES_PER_CELL, ROOF_ROW as f32 + 0.05 + 0.75 * corner.z / run);
    let top = Shape::face(&corners, tiles).mapped(uv).shaded_upward([low, 0.8], [high, 1.0]);
    corners.reverse();
    top.and(Shape::face(&corners, SOFFIT))
}
