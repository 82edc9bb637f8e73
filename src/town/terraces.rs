//! Blocks of houses: four terraces laid like a pinwheel round a garden.

use std::f32::consts::FRAC_PI_2;

use fastrand::Rng;
use glam::{Affine3A, Vec2, Vec3};

use super::blocks::{FRONTAGE, KERB, paved};
use super::houses::{BAY, DEPTH_IN_BAYS, STOREYS};
use super::kit::Kit;
use super::palette::{LAWN, PAVEMENT};
use super::plan::{Draft, any_of, any_pose, at, between};
use Lot::{Alley, Garden, House, Tower};

/// From a block's centre to the backs of its houses.
const COURTYARD: f32 = FRONTAGE - DEPTH_IN_BAYS as f32 * BAY;

#[derive(Clone, Copy)]
enum Lot {
    /// This many bays wide.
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

/// Ways to fill nine of a side's twelve bays. The other three are the flank of the next side's first lot.
const TERRACES: [&[Lot]; 7] = [
    &[House(3), House(3), House(3)],
    &[House(4), House(5)],
    &[House(5), House(4)],
    &[House(3), Garden, House(4)],
    &[House(4), House(3), Garden],
    &[House(3), Alley, House(5)],
    &[House(4), Alley, House(4)],
];

pub fn houses(kit: &Kit, random: &mut Rng) -> Draft {
    block([(); 4].map(|()| *any_of(random, &TERRACES)), kit, random)
}

pub fn houses_with_tower(kit: &Kit, random: &mut Rng) -> Draft {
    let [second, third, fourth] = [(); 3].map(|()| *any_of(random, &TERRACES));
    block([&[Tower, House(3), House(3)], second, third, fourth], kit, random)
}

/// The first terrace runs along the +Z side, from +X toward −X.
fn block(terraces: [&[Lot]; 4], kit: &Kit, random: &mut Rng) -> Draft {
    let in_courtyard = |patch: Vec2| patch.abs().max_element() < COURTYARD;
    let mut draft = paved(&[-COURTYARD, COURTYARD], |patch| if in_courtyard(patch) { LAWN } else { PAVEMENT });
    let mut storeys = skyline(terraces.iter().map(|lots| lots.len()).sum(), random).into_iter();
    for (side, lots) in terraces.into_iter().enumerate() {
        let turn = Affine3A::from_rotation_y(-FRAC_PI_2 * side as f32);
        let mut edge = FRONTAGE;
        for (&lot, storeys) in lots.iter().zip(&mut storeys) {
            let place = turn * at(edge - lot.width() / 2.0, (FRONTAGE + COURTYARD) / 2.0);
            fill_lot(&mut draft, lot, storeys, place, kit, random);
            edge -= lot.width();
        }
        let spot = at(between(random, 2.0, 6.5), between(random, 2.0, 6.5));
        draft.put(kit.trees.any(random), turn * spot * any_pose(random));
    }
    for corner in [0.4 - KERB, KERB - 0.4] {
        draft.put(&kit.furniture.lamp, at(corner, corner));
    }
    draft
}

fn fill_lot(draft: &mut Draft, lot: Lot, storeys: usize, place: Affine3A, kit: &Kit, random: &mut Rng) {
    match lot {
        House(bays) => {
            let set_back = at(0.0, -between(random, 0.0, 0.5));
            let stretch = Affine3A::from_scale(Vec3::new(1.0, between(random, 0.95, 1.08), 1.0));
            draft.put(kit.houses.any(bays, storeys, random), place * set_back * stretch);
        }
        Tower => draft.put(any_of(random, &kit.towers), place),
        Garden => draft.put(kit.trees.any(random), place * at(0.0, 2.5) * any_pose(random)),
        Alley => {}
    }
}

/// Storeys for a ring of lots. Neighbours differ, or their overlapping eaves could share a plane.
fn skyline(lots: usize, random: &mut Rng) -> Vec<usize> {
    let mut ring = vec![0; lots];
    for lot in 0..lots {
        let neighbours = [ring[(lot + lots - 1) % lots], ring[(lot + 1) % lots]];
        let choices: Vec<_> = STOREYS.filter(|storeys| !neighbours.contains(storeys)).collect();
        ring[lot] = *any_of(random, &choices);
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
