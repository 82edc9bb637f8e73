//! Two rows of equal columns along −Z. In perspective their lines meet; in orthographic they stay parallel.

use super::palette::{BRICK, MARBLE, Rgb, TRAVERTINE};
use super::plan::{Draft, Model, at};
use super::shape::Shape;
use super::solids::{block, lathe, round};
use crate::scene::{MaterialId, Scene};

const FIRST_Z: f32 = -24.0;
const PAIRS: u32 = 17;
const SPACING: f32 = 4.8;
const HALF_WIDTH: f32 = 5.0;
const COLUMN_HEIGHT: f32 = 8.4;

pub fn put(draft: &mut Draft, scene: &mut Scene, matt: MaterialId) {
    let column = Model::new(scene, "column", matt, column());
    let beams = Model::new(scene, "beams", matt, beams());
    for pair in 0..PAIRS {
        let z = FIRST_Z - pair as f32 * SPACING;
        draft.put(&column, at(-HALF_WIDTH, z));
        draft.put(&column, at(HALF_WIDTH, z));
        draft.put(&beams, at(0.0, z));
    }
}

fn column() -> Shape {
    const ABACUS: f32 = COLUMN_HEIGHT - 0.3;
    let shaft = [(0.7, 0.4), (0.7, 0.6), (0.55, 0.8), (0.44, ABACUS - 0.45), (0.7, ABACUS)];
    block(1.6, 0.4, 1.6, TRAVERTINE)
        .and(round(&shaft, 12, MARBLE))
        .and(beam(1.5, COLUMN_HEIGHT - ABACUS, 1.5, MARBLE).moved(0.0, ABACUS, 0.0))
        .grounded(0.75, 3.0)
}

/// One bay of both architraves, and the rafter across them. The roof is open, so the floor is striped with shadow.
fn beams() -> Shape {
    const ARCHITRAVE: f32 = 1.0;
    let architraves = beam(1.1, ARCHITRAVE, SPACING, MARBLE).moved(HALF_WIDTH, 0.0, 0.0).around(2);
    let rafter = beam(2.0 * HALF_WIDTH + 3.0, 0.5, 0.7, BRICK).moved(0.0, ARCHITRAVE, 0.0);
    architraves.and(rafter).moved(0.0, COLUMN_HEIGHT, 0.0)
}

/// A box that is closed below, too.
fn beam(width: f32, height: f32, depth: f32, color: Rgb) -> Shape {
    lathe(&[(0.0, 0.0), (0.5, 0.0), (0.5, 1.0), (0.0, 1.0)], 4, color).scaled(width, height, depth)
}
