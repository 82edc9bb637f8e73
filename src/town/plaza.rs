//! The middle of town: a paved square round the origin, and a garden that leads along −Z to the basilica.

use fastrand::Rng;
use glam::{Affine3A, IVec2, Vec2};

use super::blocks::{PITCH, ROAD_WIDTH};
use super::kit::Kit;
use super::palette::{COBBLES, FLAGSTONES, INLAY, LAWN, PAVEMENT, PAVING, Rgb, SLATE, WATER};
use super::plan::{Draft, Model, Plan, any_of, any_pose, at, between};
use super::shape::Shape;
use super::solids::{lathe, patchwork};
use super::{basilica, colonnade, towers};
use crate::scene::Scene;

/// From the origin to the kerbs at ±X and +Z.
const KERB: f32 = PITCH - ROAD_WIDTH / 2.0;
const GARDEN_START: f32 = -21.0;
const GARDEN_END: f32 = -103.0;
const BACK_KERB: f32 = -KERB - 2.0 * PITCH;
/// The court round the origin is sunk, so that the X and Z arrows lie clear of its floor.
const COURT_HALF_WIDTH: f32 = 15.0;
const COURT_DEPTH: f32 = 0.9;

pub fn covers(cell: IVec2) -> bool {
    (-1..=0).contains(&cell.x) && (-3..=0).contains(&cell.y)
}

pub fn plan(scene: &mut Scene, kit: &Kit, random: &mut Rng) -> Plan {
    let mut draft = Draft::new(square().and(court()).and(garden()));
    colonnade::put(&mut draft, scene, kit.materials.matt);

    let basilica = Model::new(scene, "basilica", kit.materials.masonry, basilica::basilica());
    draft.put(&basilica, at(0.0, GARDEN_END - 3.0 - basilica::LENGTH / 2.0));
    draft.put(&Model::new(scene, "campanile", kit.materials.masonry, towers::campanile()), at(37.0, -110.0));

    plant_garden(&mut draft, kit, random);
    furnish_square(&mut draft, kit, random);
    add_people(&mut draft, kit, random);
    draft.finish(scene, "plaza")
}

/// Flagstones between pale bands, whose grid shows the projection.
fn square() -> Shape {
    const MODULE: f32 = 6.0;
    const HALF_BAND: f32 = 0.25;
    let cuts = |from: f32| {
        let lines = (1..((KERB - from) / MODULE) as u32).map(move |line| from + line as f32 * MODULE);
        [from].into_iter().chain(lines.flat_map(|line| [line - HALF_BAND, line + HALF_BAND])).chain([KERB])
    };
    let x_cuts: Vec<_> = [-KERB - ROAD_WIDTH].into_iter().chain(cuts(-KERB)).collect();
    let on_band = |at: f32| (at + KERB + HALF_BAND).rem_euclid(MODULE) < 2.0 * HALF_BAND;
    let color = |patch: Vec2| match patch {
        _ if patch.x < -KERB => Some(COBBLES),
        _ if patch.abs().max_element() < COURT_HALF_WIDTH + 2.0 * HALF_BAND => None,
        _ if on_band(patch.x) || on_band(patch.y) => Some(INLAY),
        _ => Some(flagstone(patch)),
    };
    let rim = lathe(&[(COURT_HALF_WIDTH + HALF_BAND, 0.0), (COURT_HALF_WIDTH, 0.0)], 4, INLAY);
    patchwork(&x_cuts, &cuts(GARDEN_START).collect::<Vec<_>>(), color).and(rim)
}

/// One of a few close shades, chosen by where the stone lies.
fn flagstone(middle: Vec2) -> Rgb {
    let seed = u64::from(middle.x.to_bits()) << 32 | u64::from(middle.y.to_bits());
    *any_of(&mut Rng::with_seed(seed), &FLAGSTONES)
}

/// Steps down to a chequered floor.
fn court() -> Shape {
    const STEPS: u32 = 3;
    const TILE: f32 = 2.0;
    let step = |step: u32| {
        let (edge, rise) = (COURT_HALF_WIDTH - step as f32, COURT_DEPTH / STEPS as f32);
        let (top, bottom) = (-rise * step as f32, -rise * (step + 1) as f32);
        lathe(&[(edge, top), (edge, bottom)], 4, SLATE).and(lathe(&[(edge, bottom), (edge - 1.0, bottom)], 4, INLAY))
    };
    let tiles = ((COURT_HALF_WIDTH - STEPS as f32) / TILE) as i32;
    let cuts: Vec<_> = (-tiles..=tiles).map(|cut| cut as f32 * TILE).collect();
    let is_pale = |patch: Vec2| (patch / TILE).floor().element_sum().rem_euclid(2.0) == 0.0;
    let floor = patchwork(&cuts, &cuts, |patch| Some(if is_pale(patch) { INLAY } else { SLATE }));
    (0..STEPS).map(step).collect::<Shape>().and(floor.moved(0.0, -COURT_DEPTH, 0.0))
}

/// Long strips, mirrored about the colonnade. Each is its outer edge and its colour.
const GARDEN_STRIPS: [(f32, Rgb); 8] = [
    (1.6, INLAY),
    (9.5, PAVING),
    (16.0, WATER),
    (17.0, INLAY),
    (28.0, LAWN),
    (30.5, PAVEMENT),
    (42.0, LAWN),
    (KERB, PAVEMENT),
];

fn garden() -> Shape {
    let edges = GARDEN_STRIPS.map(|(edge, _)| edge);
    let x_cuts: Vec<_> = [-KERB - ROAD_WIDTH].into_iter().chain(edges.iter().rev().map(|x| -x)).chain(edges).collect();
    let (near, far) = (GARDEN_START - 3.0, GARDEN_END + 3.0);
    let color = |patch: Vec2| match GARDEN_STRIPS.iter().find(|(edge, _)| patch.x.abs() < *edge) {
        Some(&(_, strip)) if (far..near).contains(&patch.y) => Some(strip),
        Some(_) if patch.y > BACK_KERB => Some(PAVEMENT),
        _ => Some(COBBLES),
    };
    patchwork(&x_cuts, &[BACK_KERB - ROAD_WIDTH, BACK_KERB, far, near, GARDEN_START], color)
}

fn plant_garden(draft: &mut Draft, kit: &Kit, random: &mut Rng) {
    let trees = &kit.trees;
    for (tree, x, count) in [(&trees.cypress, 20.0, 10), (&trees.almond, 25.5, 7), (&trees.pine, 37.0, 5)] {
        for step in 0..count {
            let z = GARDEN_START - 5.0 - 68.0 * (step as f32 + 0.5) / count as f32;
            draft.put(tree, at(-x, z) * any_pose(random));
            draft.put(tree, at(x, z) * any_pose(random));
        }
    }
}

fn furnish_square(draft: &mut Draft, kit: &Kit, random: &mut Rng) {
    draft.put(&kit.furniture.fountain, at(27.0, -12.0));
    for z in [-15.0, -3.0, 9.0, 21.0, 33.0] {
        for side in [-1.0, 1.0] {
            draft.put(&kit.trees.broadleaf, at(side * 42.0, z + 3.0) * any_pose(random));
            draft.put(&kit.furniture.lamp, at(side * 39.0, z));
        }
        for x in [27.0, 34.0].into_iter().filter(|_| z > -9.0) {
            draft.put(&kit.furniture.parasol, at(x, z + between(random, -3.0, 3.0)) * any_pose(random));
        }
    }
}

/// In twos and threes, wherever there is level paving.
fn add_people(draft: &mut Draft, kit: &Kit, random: &mut Rng) {
    let strolls =
        [([17.0, 38.0], [-7.0, 25.0], 9), ([-38.0, -17.0], [2.0, 16.0], 4), ([-3.0, 3.0], [-100.0, -38.0], 5)];
    for ([west, east], [north, south], groups) in strolls {
        for _ in 0..groups {
            let meeting = at(between(random, west, east), between(random, north, south)) * any_pose(random);
            for member in 0..random.u32(1..=3) {
                draft.put(
                    &kit.furniture.person,
                    meeting * Affine3A::from_rotation_y(2.1 * member as f32) * at(0.6, 0.0),
                );
            }
        }
    }
}
