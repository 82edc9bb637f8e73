//! The plans of the town's blocks: parks, markets, canals and houses. Each is laid out round its own centre.
//!
//! A block's tile includes the whole width of the roads on its −X and −Z sides. A block of houses has four terraces
//! (rows of houses), which are laid like a pinwheel round a courtyard.

use std::f32::consts::FRAC_PI_2;

use fastrand::Rng;
use glam::{Affine3A, DVec3, IVec2, Vec2, Vec3};

use super::buildings::{BAY, DEPTH_IN_BAYS, STOREYS};
use super::kit::Kit;
use super::palette::{COBBLES, LAWN, PAVEMENT, PAVING, Rgb, SANDSTONE, WATER};
use super::plan::{PlanBuilder, at, between, choose, random_pose};
use super::props::{CANAL_HALF_WIDTH, WATER_LEVEL};
use super::shape::{Shape, floor, patchwork, wall};
use Lot::{Alley, Garden, House, Tower};

/// The distance from one block's centre to the next.
pub const PITCH: f32 = 48.0;
pub const ROAD_WIDTH: f32 = 6.0;
/// The distance from a block's centre to its kerbs.
const KERB: f32 = (PITCH - ROAD_WIDTH) / 2.0;
const FAR_KERB: f32 = -KERB - ROAD_WIDTH;
/// The distance from a block's centre to the inner edge of its pavement.
const FRONTAGE: f32 = 6.0 * BAY;

/// Lays out four wooded lawns round a fountain.
pub fn park(kit: &Kit, random: &mut Rng) -> PlanBuilder {
    const PATH: f32 = 3.5;
    let on_lawn = |patch: Vec2| patch.abs().min_element() > PATH && patch.abs().max_element() < FRONTAGE;
    let mut builder = paved(&[-FRONTAGE, -PATH, PATH, FRONTAGE], |patch| if on_lawn(patch) { LAWN } else { PAVEMENT });
    builder.put(&kit.furniture.fountain, Affine3A::IDENTITY);
    let rows = [-15.0, -7.5, 7.5, 15.0];
    for spot in rows.iter().flat_map(|&x| rows.map(|z| at(x, z))) {
        let jitter = at(between(random, -2.0, 2.0), between(random, -2.0, 2.0));
        builder.put(kit.trees.any(random), spot * jitter * random_pose(random));
    }
    builder
}

/// Lays out a chapel between cypresses, with a market at its door.
pub fn market(kit: &Kit, random: &mut Rng) -> PlanBuilder {
    let mut builder = paved(&[], |_| PAVING);
    builder.put(&kit.chapel, at(0.0, -5.0));
    for side in [-1.0, 1.0] {
        for z in [-14.0, -8.0, -2.0, 4.0] {
            builder.put(&kit.trees.cypress, at(side * 13.0, z) * random_pose(random));
        }
        for x in [5.0, 10.5, 16.0] {
            builder.put(&kit.furniture.parasol, at(side * x, between(random, 11.0, 17.0)) * random_pose(random));
        }
    }
    builder
}

/// Lays out a canal along X between two avenues, with a bridge for the road that crosses it.
pub fn canal(kit: &Kit, random: &mut Rng) -> PlanBuilder {
    let mut builder = PlanBuilder::new(canal_ground());
    builder.put(&kit.furniture.bridge, at(-KERB - ROAD_WIDTH / 2.0, 0.0));
    for side in [-1.0, 1.0] {
        for x in [-16.0, -8.0, 0.0, 8.0, 16.0] {
            builder.put(&kit.trees.broadleaf, at(x, side * 16.0) * random_pose(random));
        }
        let course = Affine3A::from_rotation_y(FRAC_PI_2 * (1.0 + side) + between(random, -0.3, 0.3));
        builder.put(&kit.furniture.boat, at(between(random, -14.0, 14.0), side * between(random, 2.5, 7.0)) * course);
    }
    builder
}

fn canal_ground() -> Shape {
    const BANK: f32 = CANAL_HALF_WIDTH;
    let land = |patch: Vec2| (patch.y.abs() > BANK).then(|| road_or(patch, PAVEMENT));
    let quay = wall([-PITCH / 2.0, PITCH / 2.0], [WATER_LEVEL, 0.0], SANDSTONE).moved(0.0, 0.0, -BANK);
    patchwork(&[FAR_KERB, -KERB, KERB], &[FAR_KERB, -KERB, -BANK, BANK, KERB], land)
        .and(quay.radial_copies(2).moved(-ROAD_WIDTH / 2.0, 0.0, 0.0))
        .and(floor(Vec2::new(FAR_KERB, -BANK), Vec2::new(KERB, BANK), WATER_LEVEL, WATER))
}

/// Starts a flat tile with its two roads. The block is divided into patches at `inner_cuts`, along both x and z.
fn paved(inner_cuts: &[f32], color: impl Fn(Vec2) -> Rgb) -> PlanBuilder {
    let cuts = [&[FAR_KERB, -KERB], inner_cuts, &[KERB]].concat();
    PlanBuilder::new(patchwork(&cuts, &cuts, |patch| Some(road_or(patch, color(patch)))))
}

fn road_or(patch: Vec2, color: Rgb) -> Rgb {
    if patch.min_element() < -KERB { COBBLES } else { color }
}

/// Returns the world position of a block. Cells count blocks along (x, z). Roads run along both world axes, so the
/// origin is at a corner of cell (0, 0).
pub fn centre_of(cell: IVec2) -> DVec3 {
    DVec3::new(f64::from(cell.x) + 0.5, 0.0, f64::from(cell.y) + 0.5) * f64::from(PITCH)
}

/// The distance from a block's centre to the backs of its houses.
const COURTYARD: f32 = FRONTAGE - DEPTH_IN_BAYS as f32 * BAY;

/// One plot of land in a terrace.
#[derive(Clone, Copy)]
enum Lot {
    /// A house that is this many bays wide.
    House(usize),
    Tower,
    Garden,
    Alley,
}

impl Lot {
    fn width(self) -> f32 {
        let bays = match self {
            House(bays) => bays,
            Tower => 3,
            Garden => 2,
            Alley => 1,
        };
        bays as f32 * BAY
    }
}

/// The ways to fill nine of a side's twelve bays. The other three are the flank of the next side's first lot.
const TERRACES: [&[Lot]; 7] = [
    &[House(3), House(3), House(3)],
    &[House(4), House(5)],
    &[House(5), House(4)],
    &[House(3), Garden, House(4)],
    &[House(4), House(3), Garden],
    &[House(3), Alley, House(5)],
    &[House(4), Alley, House(4)],
];

pub fn houses(kit: &Kit, random: &mut Rng) -> PlanBuilder {
    house_block([(); 4].map(|()| *choose(random, &TERRACES)), kit, random)
}

pub fn houses_with_tower(kit: &Kit, random: &mut Rng) -> PlanBuilder {
    let [second, third, fourth] = [(); 3].map(|()| *choose(random, &TERRACES));
    house_block([&[Tower, House(3), House(3)], second, third, fourth], kit, random)
}

/// Lays out four terraces round a courtyard. The first runs along the +Z side, from +X toward −X.
fn house_block(terraces: [&[Lot]; 4], kit: &Kit, random: &mut Rng) -> PlanBuilder {
    let in_courtyard = |patch: Vec2| patch.abs().max_element() < COURTYARD;
    let mut builder = paved(&[-COURTYARD, COURTYARD], |patch| if in_courtyard(patch) { LAWN } else { PAVEMENT });
    let mut storeys = skyline(terraces.iter().map(|lots| lots.len()).sum(), random).into_iter();
    for (side, lots) in terraces.into_iter().enumerate() {
        let turn = Affine3A::from_rotation_y(-FRAC_PI_2 * side as f32);
        let mut edge = FRONTAGE;
        for (&lot, storeys) in lots.iter().zip(&mut storeys) {
            let place = turn * at(edge - lot.width() / 2.0, (FRONTAGE + COURTYARD) / 2.0);
            fill_lot(&mut builder, lot, storeys, place, kit, random);
            edge -= lot.width();
        }
        let spot = at(between(random, 2.0, 6.5), between(random, 2.0, 6.5));
        builder.put(kit.trees.any(random), turn * spot * random_pose(random));
    }
    for corner in [0.4 - KERB, KERB - 0.4] {
        builder.put(&kit.furniture.lamp, at(corner, corner));
    }
    builder
}

fn fill_lot(builder: &mut PlanBuilder, lot: Lot, storeys: usize, place: Affine3A, kit: &Kit, random: &mut Rng) {
    match lot {
        House(bays) => {
            let set_back = at(0.0, -between(random, 0.0, 0.5));
            let stretch = Affine3A::from_scale(Vec3::new(1.0, between(random, 0.95, 1.08), 1.0));
            builder.put(kit.houses.any(bays, storeys, random), place * set_back * stretch);
        }
        Tower => builder.put(choose(random, &kit.towers), place),
        Garden => builder.put(kit.trees.any(random), place * at(0.0, 2.5) * random_pose(random)),
        Alley => {}
    }
}

/// Chooses the number of storeys for each lot in a ring. Neighbours always differ, because their overlapping eaves
/// could otherwise z-fight.
fn skyline(lots: usize, random: &mut Rng) -> Vec<usize> {
    let mut ring = vec![0; lots];
    for lot in 0..lots {
        let neighbours = [ring[(lot + lots - 1) % lots], ring[(lot + 1) % lots]];
        let choices: Vec<_> = STOREYS.filter(|storeys| !neighbours.contains(storeys)).collect();
        ring[lot] = *choose(random, &choices);
    }
    ring
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_terrace_reaches_the_next_corner() {
        for lots in TERRACES {
            let length: f32 = lots.iter().map(|lot| lot.width()).sum();
            assert!((length - (FRONTAGE + COURTYARD)).abs() < 1e-3, "{length}");
        }
    }

    #[test]
    fn neighbours_differ_in_height_all_the_way_round() {
        for seed in 0..50 {
            let ring = skyline(8 + seed as usize % 5, &mut Rng::with_seed(seed));
            assert!(ring.iter().zip(ring.iter().cycle().skip(1)).all(|(one, next)| one != next), "{ring:?}");
        }
    }
}
