//! The ground of a town block, and the blocks that have no houses. Each is drafted round its own centre.
//!
//! A block's tile includes the whole road on its −X and −Z sides.

use std::f32::consts::FRAC_PI_2;

use fastrand::Rng;
use glam::{Affine3A, DVec3, IVec2, Vec2};

use super::furniture::{CANAL_HALF_WIDTH, WATER_LEVEL};
use super::houses::BAY;
use super::kit::Kit;
use super::palette::{COBBLES, LAWN, PAVEMENT, PAVING, Rgb, SANDSTONE, WATER};
use super::plan::{Draft, any_pose, at, between};
use super::shape::Shape;
use super::solids::{floor, patchwork, wall};

/// From one block to the next.
pub const PITCH: f32 = 48.0;
pub const ROAD_WIDTH: f32 = 6.0;
/// From a block's centre to its kerbs.
pub const KERB: f32 = (PITCH - ROAD_WIDTH) / 2.0;
const FAR_KERB: f32 = -KERB - ROAD_WIDTH;
/// From a block's centre to the inner edge of its pavement.
pub const FRONTAGE: f32 = 6.0 * BAY;

/// Four wooded lawns round a fountain.
pub fn park(kit: &Kit, random: &mut Rng) -> Draft {
    const PATH: f32 = 3.5;
    let on_lawn = |patch: Vec2| patch.abs().min_element() > PATH && patch.abs().max_element() < FRONTAGE;
    let mut draft = paved(&[-FRONTAGE, -PATH, PATH, FRONTAGE], |patch| if on_lawn(patch) { LAWN } else { PAVEMENT });
    draft.put(&kit.furniture.fountain, Affine3A::IDENTITY);
    let rows = [-15.0, -7.5, 7.5, 15.0];
    for spot in rows.iter().flat_map(|&x| rows.map(|z| at(x, z))) {
        let stray = at(between(random, -2.0, 2.0), between(random, -2.0, 2.0));
        draft.put(kit.trees.any(random), spot * stray * any_pose(random));
    }
    draft
}

/// A chapel between cypresses, with a market at its door.
pub fn market(kit: &Kit, random: &mut Rng) -> Draft {
    let mut draft = paved(&[], |_| PAVING);
    draft.put(&kit.chapel, at(0.0, -5.0));
    for side in [-1.0, 1.0] {
        for z in [-14.0, -8.0, -2.0, 4.0] {
            draft.put(&kit.trees.cypress, at(side * 13.0, z) * any_pose(random));
        }
        for x in [5.0, 10.5, 16.0] {
            draft.put(&kit.furniture.parasol, at(side * x, between(random, 11.0, 17.0)) * any_pose(random));
        }
    }
    draft
}

/// A reach of water along X between two avenues, with a bridge for the road that crosses it.
pub fn canal(kit: &Kit, random: &mut Rng) -> Draft {
    let mut draft = Draft::new(canal_ground());
    draft.put(&kit.furniture.bridge, at(-KERB - ROAD_WIDTH / 2.0, 0.0));
    for side in [-1.0, 1.0] {
        for x in [-16.0, -8.0, 0.0, 8.0, 16.0] {
            draft.put(&kit.trees.broadleaf, at(x, side * 16.0) * any_pose(random));
        }
        let course = Affine3A::from_rotation_y(FRAC_PI_2 * (1.0 + side) + between(random, -0.3, 0.3));
        draft.put(&kit.furniture.boat, at(between(random, -14.0, 14.0), side * between(random, 2.5, 7.0)) * course);
    }
    draft
}

fn canal_ground() -> Shape {
    const BANK: f32 = CANAL_HALF_WIDTH;
    let land = |patch: Vec2| (patch.y.abs() > BANK).then(|| road_or(patch, PAVEMENT));
    let quay = wall([-PITCH / 2.0, PITCH / 2.0], [WATER_LEVEL, 0.0], SANDSTONE).moved(0.0, 0.0, -BANK);
    patchwork(&[FAR_KERB, -KERB, KERB], &[FAR_KERB, -KERB, -BANK, BANK, KERB], land)
        .and(quay.around(2).moved(-ROAD_WIDTH / 2.0, 0.0, 0.0))
        .and(floor(Vec2::new(FAR_KERB, -BANK), Vec2::new(KERB, BANK), WATER_LEVEL, WATER))
}

/// A level tile: two roads, and a block that is cut both ways at `inner_cuts`.
pub fn paved(inner_cuts: &[f32], color: impl Fn(Vec2) -> Rgb) -> Draft {
    let cuts = [&[FAR_KERB, -KERB], inner_cuts, &[KERB]].concat();
    Draft::new(patchwork(&cuts, &cuts, |patch| Some(road_or(patch, color(patch)))))
}

fn road_or(patch: Vec2, color: Rgb) -> Rgb {
    if patch.min_element() < -KERB { COBBLES } else { color }
}

/// Cells count blocks along (x, z). Roads run along both world axes, so the origin is at a corner of cell (0, 0).
pub fn centre_of(cell: IVec2) -> DVec3 {
    DVec3::new(f64::from(cell.x) + 0.5, 0.0, f64::from(cell.y) + 0.5) * f64::from(PITCH)
}
