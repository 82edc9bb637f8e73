//! The street grid, which places blocks from the middle outward, and the ring of hills that gives the town a horizon.

use std::f32::consts::{PI, TAU};

use fastrand::Rng;
use glam::{DAffine3, DVec3, IVec2, Vec3};

use super::blocks::{self, PITCH, centre_of};
use super::kit::Kit;
use super::palette::FIELDS;
use super::plan::{Plan, PlanBuilder, Site, choose};
use super::props::WATER_LEVEL;
use super::shape::{Shape, polar, share_of_turn};
use super::{exhibits, plaza};
use crate::scene::{MaterialId, Scene};

/// The crossroads that the town grows round, counted in blocks. It is the middle of the plaza.
const HUB: IVec2 = IVec2::new(0, -1);
const FEWEST_OBJECTS_IN_A_BLOCK: u32 = 14;
/// No tower stands this close to the hub. That leaves the plaza's skyline to its landmarks, and keeps the view of the
/// panels clear.
const TOWER_FREE_RADIUS: f64 = 170.0;
const FIRST_CANAL_ROW: i32 = 1;
const ROWS_BETWEEN_CANALS: i32 = 7;

fn hub() -> DVec3 {
    DVec3::new(HUB.x.into(), 0.0, HUB.y.into()) * f64::from(PITCH)
}

/// Places blocks until the site is full. Returns the distance from the hub to the last block.
pub fn place_blocks(site: &mut Site, kit: &Kit, random: &mut Rng) -> f32 {
    if site.remaining() == 0 {
        return 0.0;
    }
    let plans = Plans::new(site.scene, kit, random);
    let mut radius = 0.0;
    for cell in cells_outward(site.remaining().div_ceil(FEWEST_OBJECTS_IN_A_BLOCK)) {
        radius = centre_of(cell).distance(hub()) as f32;
        if plans.for_cell(cell, random).place(site, centre_of(cell), random).is_none() {
            break;
        }
    }
    radius
}

/// Returns at least `count` cells outside the plaza, nearest first. A longer list begins with the shorter one, so a
/// larger town has the same middle.
fn cells_outward(count: u32) -> Vec<IVec2> {
    const MARGIN: i32 = 3;
    let reach = (count as f32 / PI).sqrt() as i32 + MARGIN;
    let square = (-reach..reach).flat_map(|x| (-reach..reach).map(move |z| (x, z)));
    // Measured in half blocks, a cell's centre has whole coordinates, so the sort is exact.
    let mut disc: Vec<_> = square
        .map(|(x, z)| ((2 * x + 1).pow(2) + (2 * z + 1).pow(2), x, z))
        .filter(|&(distance_squared, ..)| distance_squared <= (2 * reach).pow(2))
        .collect();
    disc.sort_unstable();
    disc.into_iter().map(|(_, x, z)| HUB + IVec2::new(x, z)).filter(|&cell| !plaza::covers(cell)).collect()
}

/// A few plans of each kind. Every plan costs one more draw call, and random colours hide that they repeat.
struct Plans {
    houses: Vec<Plan>,
    towers: Vec<Plan>,
    parks: Vec<Plan>,
    markets: Vec<Plan>,
    canals: Vec<Plan>,
}

impl Plans {
    fn new(scene: &mut Scene, kit: &Kit, random: &mut Rng) -> Self {
        let mut several = |count: u32, name: &str, design: fn(&Kit, &mut Rng) -> PlanBuilder| {
            (0..count).map(|_| design(kit, random).finish(scene, name)).collect()
        };
        Self {
            houses: several(8, "block", blocks::houses),
            towers: several(4, "block", blocks::houses_with_tower),
            parks: several(2, "park", blocks::park),
            markets: several(1, "market", blocks::market),
            canals: several(2, "canal", blocks::canal),
        }
    }

    fn for_cell(&self, cell: IVec2, random: &mut Rng) -> &Plan {
        let kind = match random.u32(..100) {
            _ if cell == exhibits::PANELS_CELL => &self.parks,
            _ if (cell.y - FIRST_CANAL_ROW).rem_euclid(ROWS_BETWEEN_CANALS) == 0 => &self.canals,
            0..72 => &self.houses,
            72..86 if centre_of(cell).distance(hub()) < TOWER_FREE_RADIUS => &self.houses,
            72..86 => &self.towers,
            86..95 => &self.parks,
            _ => &self.markets,
        };
        choose(random, kind)
    }
}

/// The ring of hills is cut into this many objects, so that the hills behind the eye are culled.
pub const HILL_SECTORS: u32 = 8;
const STEPS_IN_A_SECTOR: u32 = 14;
const HILL_RINGS: u32 = 9;
/// The width of the ring of hills, as a fraction of the town's radius.
const HILL_BREADTH: f32 = 0.7;
/// The height of the hills, as a fraction of the town's radius.
const HILL_HEIGHT: f32 = 0.15;
/// The fields start under the town's ragged edge, well below its canals.
const FIELD_LEVEL: f32 = WATER_LEVEL - 1.0;

pub fn place_hills(site: &mut Site, matt: MaterialId, town_radius: f32) {
    for sector in 0..site.remaining().min(HILL_SECTORS) {
        let mesh = sector_shape(sector, town_radius).add_to(site.scene, "hills", matt);
        site.place(mesh, None, DAffine3::from_translation(hub()));
    }
}

fn sector_shape(sector: u32, town_radius: f32) -> Shape {
    let mut random = Rng::with_seed(sector.into());
    let steps = sector * STEPS_IN_A_SECTOR..(sector + 1) * STEPS_IN_A_SECTOR;
    let field = |(step, ring): (u32, u32)| {
        let [a, b, c, d] =
            [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(on, out)| hill_vertex(step + on, ring + out, town_radius));
        let crop = *choose(&mut random, &FIELDS);
        Shape::face(&[a, b, c], crop).and(Shape::face(&[a, c, d], crop))
    };
    steps.flat_map(|step| (0..HILL_RINGS).map(move |ring| (step, ring))).map(field).collect()
}

/// Returns a vertex of the terrain. Ring 0 is under the town, and ring 1 is just outside it. From there the land rises
/// to a ridge and falls again.
fn hill_vertex(step: u32, ring: u32, town_radius: f32) -> Vec3 {
    const STEPS: u32 = HILL_SECTORS * STEPS_IN_A_SECTOR;
    let angle = share_of_turn(step % STEPS, STEPS);
    if ring == 0 {
        return polar(town_radius - PITCH, angle, FIELD_LEVEL);
    }
    let outward = (ring - 1) as f32 / (HILL_RINGS - 1) as f32;
    let wave = |crests: f32, drift: f32| (crests * angle + drift * TAU * outward).sin();
    let relief = 0.55 + 0.22 * wave(5.0, 0.5) + 0.16 * wave(11.0, -0.9) + 0.08 * wave(23.0, 1.4);
    let ridge = (PI * outward * outward).sin();
    polar(
        town_radius * (1.0 + HILL_BREADTH * outward) + PITCH,
        angle,
        FIELD_LEVEL + HILL_HEIGHT * town_radius * ridge * relief,
    )
}
