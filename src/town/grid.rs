//! The street grid: which block stands where, from the middle outward.

use std::f32::consts::PI;

use fastrand::Rng;
use glam::{DVec3, IVec2};

use super::blocks::{self, PITCH, centre_of};
use super::kit::Kit;
use super::plan::{Draft, Plan, any_of};
use super::site::Site;
use super::{panels, plaza, terraces};
use crate::scene::Scene;

/// The crossroads that the town grows round, in blocks: the middle of the plaza.
const HUB: IVec2 = IVec2::new(0, -1);
const FEWEST_OBJECTS_IN_A_BLOCK: u32 = 14;
/// Leaves the skyline of the plaza to its own landmarks, and the view of the panels clear.
const TOWER_FREE_RADIUS: f64 = 170.0;
const FIRST_CANAL_ROW: i32 = 1;
const ROWS_BETWEEN_CANALS: i32 = 7;

pub fn hub() -> DVec3 {
    DVec3::new(HUB.x.into(), 0.0, HUB.y.into()) * f64::from(PITCH)
}

/// Fills what room is left, and returns the distance from the hub to the last block.
pub fn raise(site: &mut Site, kit: &Kit, random: &mut Rng) -> f32 {
    if site.room() == 0 {
        return 0.0;
    }
    let plans = Plans::new(site.scene, kit, random);
    let mut radius = 0.0;
    for cell in cells_outward(site.room().div_ceil(FEWEST_OBJECTS_IN_A_BLOCK)) {
        radius = centre_of(cell).distance(hub()) as f32;
        if plans.choose(cell, random).raise(site, centre_of(cell), random).is_none() {
            break;
        }
    }
    radius
}

/// At least `count` cells outside the plaza, nearest first. A longer list starts with a shorter one.
fn cells_outward(count: u32) -> Vec<IVec2> {
    const MARGIN: i32 = 3;
    let reach = (count as f32 / PI).sqrt() as i32 + MARGIN;
    let square = (-reach..reach).flat_map(|x| (-reach..reach).map(move |z| (x, z)));
    // In half blocks, a cell's centre is a whole number.
    let mut disc: Vec<_> = square
        .map(|(x, z)| ((2 * x + 1).pow(2) + (2 * z + 1).pow(2), x, z))
        .filter(|&(distance_squared, ..)| distance_squared <= (2 * reach).pow(2))
        .collect();
    disc.sort_unstable();
    disc.into_iter().map(|(_, x, z)| HUB + IVec2::new(x, z)).filter(|&cell| !plaza::covers(cell)).collect()
}

/// A few plans of each kind. Every plan is one more draw, and random paint hides that they repeat.
struct Plans {
    houses: Vec<Plan>,
    towers: Vec<Plan>,
    parks: Vec<Plan>,
    markets: Vec<Plan>,
    canals: Vec<Plan>,
}

impl Plans {
    fn new(scene: &mut Scene, kit: &Kit, random: &mut Rng) -> Self {
        let mut several = |count: u32, name: &str, draft: fn(&Kit, &mut Rng) -> Draft| {
            (0..count).map(|_| draft(kit, random).finish(scene, name)).collect()
        };
        Self {
            houses: several(8, "block", terraces::houses),
            towers: several(4, "block", terraces::houses_with_tower),
            parks: several(2, "park", blocks::park),
            markets: several(1, "market", blocks::market),
            canals: several(2, "canal", blocks::canal),
        }
    }

    fn choose(&self, cell: IVec2, random: &mut Rng) -> &Plan {
        let kind = match random.u32(..100) {
            _ if cell == panels::CELL => &self.parks,
            _ if (cell.y - FIRST_CANAL_ROW).rem_euclid(ROWS_BETWEEN_CANALS) == 0 => &self.canals,
            0..72 => &self.houses,
            72..86 if centre_of(cell).distance(hub()) < TOWER_FREE_RADIUS => &self.houses,
            72..86 => &self.towers,
            86..95 => &self.parks,
            _ => &self.markets,
        };
        any_of(random, kind)
    }
}
