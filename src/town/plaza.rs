//! The middle of the town: a paved square round the origin, and a garden whose colonnade leads along −Z to the
//! basilica.

use fastrand::Rng;
use glam::{Affine3A, IVec2, Vec2};

use super::blocks::{PITCH, ROAD_WIDTH};
use super::buildings;
use super::kit::Kit;
use super::palette::{
    BRICK, COBBLES, FLAGSTONES, INLAY, LAWN, MARBLE, PAVEMENT, PAVING, Rgb, SLATE, TRAVERTINE, WATER,
};
use super::plan::{Model, Plan, PlanBuilder, at, between, choose, random_pose};
use super::shape::{Shape, block, lathe, patchwork, smooth_lathe};
use crate::scene::{MaterialId, Scene};

/// The distance from the origin to the kerbs at ±X and +Z.
const KERB: f32 = PITCH - ROAD_WIDTH / 2.0;
const GARDEN_START: f32 = -21.0;
const GARDEN_END: f32 = -103.0;
const BACK_KERB: f32 = -KERB - 2.0 * PITCH;
/// The court round the origin is sunken, so that the X and Z arrows lie clear of its floor.
const COURT_HALF_WIDTH: f32 = 15.0;
const COURT_DEPTH: f32 = 0.9;

/// Returns whether the plaza takes the place of the block at `cell`.
pub fn covers(cell: IVec2) -> bool {
    (-1..=0).contains(&cell.x) && (-3..=0).contains(&cell.y)
}

pub fn plan(scene: &mut Scene, kit: &Kit, random: &mut Rng) -> Plan {
    let mut builder = PlanBuilder::new(square().and(court()).and(garden()));
    add_colonnade(&mut builder, scene, kit.materials.matt);

    let basilica = Model::new(scene, "basilica", kit.materials.masonry, buildings::basilica());
    builder.put(&basilica, at(0.0, GARDEN_END - 3.0 - buildings::BASILICA_LENGTH / 2.0));
    builder.put(&Model::new(scene, "campanile", kit.materials.masonry, buildings::campanile()), at(37.0, -110.0));

    plant_garden(&mut builder, kit, random);
    furnish_square(&mut builder, kit, random);
    add_people(&mut builder, kit, random);
    builder.finish(scene, "plaza")
}

/// Makes the square's flagstones, between pale bands whose grid shows the projection.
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

/// Returns one of a few similar shades, chosen by where the stone lies.
fn flagstone(middle: Vec2) -> Rgb {
    let seed = u64::from(middle.x.to_bits()) << 32 | u64::from(middle.y.to_bits());
    *choose(&mut Rng::with_seed(seed), &FLAGSTONES)
}

/// Makes the steps down to the court, and its chequered floor.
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

/// The garden's long strips, each as the x of its outer edge and its colour. They are mirrored about the colonnade.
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

fn plant_garden(builder: &mut PlanBuilder, kit: &Kit, random: &mut Rng) {
    let trees = &kit.trees;
    for (tree, x, count) in [(&trees.cypress, 20.0, 10), (&trees.almond, 25.5, 7), (&trees.pine, 37.0, 5)] {
        for step in 0..count {
            let z = GARDEN_START - 5.0 - 68.0 * (step as f32 + 0.5) / count as f32;
            builder.put(tree, at(-x, z) * random_pose(random));
            builder.put(tree, at(x, z) * random_pose(random));
        }
    }
}

fn furnish_square(builder: &mut PlanBuilder, kit: &Kit, random: &mut Rng) {
    builder.put(&kit.furniture.fountain, at(27.0, -12.0));
    for z in [-15.0, -3.0, 9.0, 21.0, 33.0] {
        for side in [-1.0, 1.0] {
            builder.put(&kit.trees.broadleaf, at(side * 42.0, z + 3.0) * random_pose(random));
            builder.put(&kit.furniture.lamp, at(side * 39.0, z));
        }
        if z > -9.0 {
            for x in [27.0, 34.0] {
                builder.put(&kit.furniture.parasol, at(x, z + between(random, -3.0, 3.0)) * random_pose(random));
            }
        }
    }
}

/// Adds people in groups of one to three, on the flat paving.
fn add_people(builder: &mut PlanBuilder, kit: &Kit, random: &mut Rng) {
    let strolls =
        [([17.0, 38.0], [-7.0, 25.0], 9), ([-38.0, -17.0], [2.0, 16.0], 4), ([-3.0, 3.0], [-100.0, -38.0], 5)];
    for ([west, east], [north, south], groups) in strolls {
        for _ in 0..groups {
            let meeting = at(between(random, west, east), between(random, north, south)) * random_pose(random);
            for member in 0..random.u32(1..=3) {
                builder.put(
                    &kit.furniture.person,
                    meeting * Affine3A::from_rotation_y(2.1 * member as f32) * at(0.6, 0.0),
                );
            }
        }
    }
}

const FIRST_COLUMN_Z: f32 = -24.0;
const COLUMN_PAIRS: u32 = 17;
const COLUMN_SPACING: f32 = 4.8;
const COLONNADE_HALF_WIDTH: f32 = 5.0;
const COLUMN_HEIGHT: f32 = 8.4;

/// Adds two rows of equal columns along −Z. Their lines converge in perspective, and stay parallel in orthographic.
fn add_colonnade(builder: &mut PlanBuilder, scene: &mut Scene, matt: MaterialId) {
    let column = Model::new(scene, "column", matt, column());
    let beams = Model::new(scene, "beams", matt, beams());
    for pair in 0..COLUMN_PAIRS {
        let z = FIRST_COLUMN_Z - pair as f32 * COLUMN_SPACING;
        builder.put(&column, at(-COLONNADE_HALF_WIDTH, z));
        builder.put(&column, at(COLONNADE_HALF_WIDTH, z));
        builder.put(&beams, at(0.0, z));
    }
}

fn column() -> Shape {
    const ABACUS: f32 = COLUMN_HEIGHT - 0.3;
    let shaft = [(0.7, 0.4), (0.7, 0.6), (0.55, 0.8), (0.44, ABACUS - 0.45), (0.7, ABACUS)];
    block(1.6, 0.4, 1.6, TRAVERTINE)
        .and(smooth_lathe(&shaft, 12, MARBLE))
        .and(beam(1.5, COLUMN_HEIGHT - ABACUS, 1.5, MARBLE).moved(0.0, ABACUS, 0.0))
        .darkened_at_base(0.75, 3.0)
}

/// Makes one bay of the beams along both rows, and the rafter across them. The roof is open, so the floor is striped
/// with shadow.
fn beams() -> Shape {
    const ARCHITRAVE: f32 = 1.0;
    let architraves =
        beam(1.1, ARCHITRAVE, COLUMN_SPACING, MARBLE).moved(COLONNADE_HALF_WIDTH, 0.0, 0.0).radial_copies(2);
    let rafter = beam(2.0 * COLONNADE_HALF_WIDTH + 3.0, 0.5, 0.7, BRICK).moved(0.0, ARCHITRAVE, 0.0);
    architraves.and(rafter).moved(0.0, COLUMN_HEIGHT, 0.0)
}

/// Makes a box that has a bottom too.
fn beam(width: f32, height: f32, depth: f32, color: Rgb) -> Shape {
    lathe(&[(0.0, 0.0), (0.5, 0.0), (0.5, 1.0), (0.0, 1.0)], 4, color).scaled(width, height, depth)
}
