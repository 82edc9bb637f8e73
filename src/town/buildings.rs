//! The buildings: houses, their roofs, towers, the basilica and the chapel. All face +Z, and use a [`facades`]
//! material.

use std::f32::consts::{FRAC_PI_2, PI};
use std::ops::RangeInclusive;

use fastrand::Rng;
use glam::{Vec2, Vec3, vec3};

use super::facades::{self, BELFRY_ROWS, NAVE_ROWS, ROOF_ROW, SHAFT_ROWS, facade, house_rows};
use super::palette::{
    BRICK, GOLD, MARBLE, PAINTS, Paint, ROOF_TILE, Rgb, SANDSTONE, SHUTTERS, SOFFIT, TIMBER, TRAVERTINE, VERDIGRIS,
};
use super::plan::{Model, choose};
use super::shape::{Shape, block, four_sides, lathe, smooth_lathe, sphere, wall};
use crate::scene::{MaterialId, Scene};

/// The width of wall that holds one window.
pub const BAY: f32 = 3.2;
pub const DEPTH_IN_BAYS: usize = 3;
pub const STOREYS: RangeInclusive<usize> = 2..=4;
const STOREY_HEIGHT: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RoofStyle {
    Hipped,
    GabledAtTheSides,
    GabledToTheStreet,
}

/// The kinds of house, each as a width in bays and a style of roof.
const FRONTS: [(usize, RoofStyle); 4] = [
    (3, RoofStyle::GabledToTheStreet),
    (3, RoofStyle::Hipped),
    (4, RoofStyle::GabledAtTheSides),
    (5, RoofStyle::Hipped),
];

#[derive(Clone, Copy, Debug)]
struct HouseForm {
    bays: usize,
    storeys: usize,
    roof: RoofStyle,
}

/// A model for every width, height and roof of house, each with a variant for every paint.
pub struct Houses(Vec<(HouseForm, Model)>);

impl Houses {
    pub fn new(scene: &mut Scene) -> Self {
        let mut models = Vec::new();
        for (storeys, shutters) in STOREYS.zip(SHUTTERS) {
            let material = facades::plaster(scene, storeys, shutters);
            for (bays, roof) in FRONTS {
                let form = HouseForm { bays, storeys, roof };
                let variants = PAINTS.map(|paint| (format!("{} house", paint.name), form.shape(paint)));
                models.push((form, Model::with_variants(scene, material, variants)));
            }
        }
        Self(models)
    }

    /// Returns a random house of the given size. It is centred on the origin.
    pub fn any(&self, bays: usize, storeys: usize, random: &mut Rng) -> &Model {
        let fitting = self.0.iter().filter(|(form, _)| (form.bays, form.storeys) == (bays, storeys));
        &choose(random, &fitting.collect::<Vec<_>>()).1
    }
}

impl HouseForm {
    fn shape(self, paint: Paint) -> Shape {
        let (width, depth) = (self.bays as f32 * BAY, DEPTH_IN_BAYS as f32 * BAY);
        let height = self.storeys as f32 * STOREY_HEIGHT;
        let side = |length: f32| {
            let bays = 0..(length / BAY).round() as usize;
            facade(Vec2::new(length, height), bays, house_rows(self.storeys), paint.plaster)
        };
        let gabled = || roof(width, depth, RoofEnds::Gabled(paint.plaster), paint.roof);
        let chimney = || block(0.8, 2.9, 1.1, paint.plaster).darkened_at_base(0.4, 2.9).moved(width / 4.0, 0.0, -1.8);
        let top = match self.roof {
            RoofStyle::Hipped if width > depth => roof(width, depth, RoofEnds::Hipped, paint.roof).and(chimney()),
            RoofStyle::Hipped => roof(width, depth, RoofEnds::Hipped, paint.roof),
            RoofStyle::GabledAtTheSides => gabled().and(chimney()),
            RoofStyle::GabledToTheStreet => gabled().turned(FRAC_PI_2),
        };
        four_sides(width, depth, side).darkened_at_base(0.8, height).and(top.moved(0.0, height, 0.0))
    }
}

/// The slope of every roof, as rise over run.
const ROOF_PITCH: f32 = 0.48;
const OVERHANG: f32 = 0.6;
/// Roofs are lifted by this much, so that the tops of the walls do not show through the tiles.
const ROOF_CLEARANCE: f32 = 0.05;
/// The length of roof that one cell of the atlas covers.
const METRES_PER_CELL: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
enum RoofEnds {
    /// The ends slope too.
    Hipped,
    /// The ends are upright walls of this colour.
    Gabled(Rgb),
}

/// Makes a tiled roof for walls whose top is at y = 0. The ridge runs along X, so a hipped roof must be at least as
/// wide as it is deep.
fn roof(width: f32, depth: f32, ends: RoofEnds, tiles: Rgb) -> Shape {
    let (eaves, run) = (width / 2.0 + OVERHANG, depth / 2.0 + OVERHANG);
    let half = match ends {
        RoofEnds::Hipped => {
            let hip = slope(run, 0.0, run, tiles).moved(0.0, 0.0, eaves - run).turned(FRAC_PI_2);
            slope(eaves, eaves - run, run, tiles).and(hip)
        }
        RoofEnds::Gabled(wall) => {
            let foot = depth / 2.0;
            let gable = Shape::face(&[Vec3::X * -foot, Vec3::X * foot, Vec3::Y * foot * ROOF_PITCH], wall);
            slope(eaves, eaves, run, tiles).and(gable.moved(0.0, 0.0, width / 2.0).turned(FRAC_PI_2))
        }
    };
    half.radial_copies(2)
}

/// Makes the top and the underside of a roof plane that falls toward +Z from a ridge at z = 0. `eaves` and `ridge` are
/// half lengths.
fn slope(eaves: f32, ridge: f32, run: f32, tiles: Rgb) -> Shape {
    let low = ROOF_CLEARANCE - OVERHANG * ROOF_PITCH;
    let high = low + run * ROOF_PITCH;
    let mut corners =
        vec![vec3(-eaves, low, run), vec3(eaves, low, run), vec3(ridge, high, 0.0), vec3(-ridge, high, 0.0)];
    corners.dedup();
    // The UVs stop short of the cell's edges, so that neighbouring rows do not bleed in at the smaller mip levels.
    let uv = |corner: Vec3| Vec2::new(corner.x / METRES_PER_CELL, ROOF_ROW as f32 + 0.05 + 0.75 * corner.z / run);
    let top = Shape::face(&corners, tiles).with_uvs(uv).shaded_upward([low, 0.8], [high, 1.0]);
    corners.reverse();
    top.and(Shape::face(&corners, SOFFIT))
}

const TOWER_WIDTH: f32 = 6.4;

/// Makes the square stone towers that stand among the houses.
pub fn tower_models(scene: &mut Scene, masonry: MaterialId) -> Vec<Model> {
    let tiled = || roof(TOWER_WIDTH, TOWER_WIDTH, RoofEnds::Hipped, ROOF_TILE);
    let forms = [(21.0, tiled()), (29.0, tiled()), (24.0, spire(TOWER_WIDTH, 9.0, VERDIGRIS))];
    let model = |(shaft, cap): (f32, Shape)| {
        let variant = |stone| ("tower".to_owned(), tower(TOWER_WIDTH, shaft, [stone, stone], cap.clone()));
        Model::with_variants(scene, masonry, [SANDSTONE, TRAVERTINE].map(variant))
    };
    forms.map(model).into()
}

/// Makes the plaza's bell tower, which is the tallest in town.
pub fn campanile() -> Shape {
    const SIDE: f32 = 7.5;
    const SPIRE: f32 = 11.0;
    let cap = spire(SIDE, SPIRE, VERDIGRIS).and(sphere(0.6, 8, GOLD).moved(0.0, SPIRE + 0.3, 0.0));
    tower(SIDE, 31.0, [BRICK, MARBLE], cap)
}

/// Makes a shaft, with a belfry on it and `cap` on top.
fn tower(width: f32, shaft_height: f32, [shaft_stone, belfry_stone]: [Rgb; 2], cap: Shape) -> Shape {
    let shaft =
        facade(Vec2::new(width, shaft_height), 0..1, SHAFT_ROWS, shaft_stone).darkened_at_base(0.65, shaft_height);
    let belfry = facade(Vec2::splat(width), 0..1, BELFRY_ROWS, belfry_stone).moved(0.0, shaft_height, 0.0);
    let side = shaft.and(belfry);
    four_sides(width, width, |_| side.clone()).and(cap.moved(0.0, shaft_height + width, 0.0))
}

fn spire(width: f32, height: f32, color: Rgb) -> Shape {
    let half = width / 2.0;
    let cornice = lathe(&[(half, 0.0), (half + 0.5, 0.5), (half - 0.4, 0.8)], 4, MARBLE);
    cornice.and(lathe(&[(half - 0.4, 0.8), (0.0, height)], 4, color))
}

pub const BASILICA_LENGTH: f32 = 36.0;

/// Makes the domed church at the end of the colonnade.
pub fn basilica() -> Shape {
    const NAVE_HEIGHT: f32 = 16.0;
    let arm = hall(BASILICA_LENGTH, 20.0, NAVE_HEIGHT, MARBLE);
    let transept = hall(54.0, 18.0, NAVE_HEIGHT - 3.0, TRAVERTINE);
    let lantern = drum(1.5, 3.0, 8).and(lathe(&[(1.5, 3.0), (2.0, 3.2), (0.0, 5.6)], 8, VERDIGRIS));
    let lantern = lantern.and(sphere(0.55, 8, GOLD).moved(0.0, 5.9, 0.0));
    let crossing = lathe(&[(9.6, 0.0), (9.6, 5.5), (9.0, 6.0)], 16, MARBLE)
        .and(drum(9.0, 6.0, 16).moved(0.0, 6.0, 0.0))
        .and(dome(9.0, 16, VERDIGRIS).moved(0.0, 12.0, 0.0))
        .and(lantern.moved(0.0, 22.6, 0.0));
    arm.turned(FRAC_PI_2).and(portal(6.0).moved(0.0, 0.0, BASILICA_LENGTH / 2.0)).and(transept).and(crossing.moved(
        0.0,
        NAVE_HEIGHT,
        0.0,
    ))
}

/// Makes the small church of a market block.
pub fn chapel() -> Shape {
    let cupola = drum(3.6, 7.0, 8).and(dome(3.6, 8, ROOF_TILE).moved(0.0, 7.0, 0.0));
    hall(22.0, 12.0, 9.0, MARBLE)
        .turned(FRAC_PI_2)
        .and(cupola.moved(0.0, 9.0, -4.0))
        .and(portal(3.2).moved(0.0, 0.0, 11.0))
}

/// Makes arched walls under a gabled roof whose ridge runs along X.
fn hall(length: f32, width: f32, height: f32, stone: Rgb) -> Shape {
    let bay = height * 0.45;
    let side = |length: f32| facade(Vec2::new(length, height), 0..(length / bay).round() as usize, NAVE_ROWS, stone);
    let top = roof(length, width, RoofEnds::Gabled(stone), ROOF_TILE).moved(0.0, height, 0.0);
    four_sides(length, width, side).darkened_at_base(0.8, height).and(top)
}

/// Makes a porch with an arched door, against a wall at z = 0.
fn portal(width: f32) -> Shape {
    const DEPTH: f32 = 1.2;
    const ARCH_STEPS: u32 = 6;
    let (half, height) = (width / 2.0, 1.3 * width);
    let (radius, spring) = (0.6 * half, 0.7 * width);
    let on_arch =
        |step: u32| (Vec2::from_angle(PI * step as f32 / ARCH_STEPS as f32) * radius + Vec2::Y * spring).extend(0.0);
    let slice = |step: u32| {
        let (right, left) = (on_arch(step), on_arch(step + 1));
        Shape::face(&[left.with_y(0.0), right.with_y(0.0), right, left], TIMBER)
            .and(Shape::face(&[left, right, right.with_y(height), left.with_y(height)], SANDSTONE))
    };
    let jambs = [[-half, -radius], [radius, half]].map(|span| wall(span, [0.0, height], SANDSTONE));
    let front: Shape = (0..ARCH_STEPS).map(slice).chain(jambs).collect();
    let flanks =
        wall([-DEPTH, DEPTH], [0.0, height], SANDSTONE).moved(0.0, 0.0, half).turned(FRAC_PI_2).radial_copies(2);
    let top =
        roof(2.0 * DEPTH, width, RoofEnds::Gabled(SANDSTONE), ROOF_TILE).turned(FRAC_PI_2).moved(0.0, height, 0.0);
    front.moved(0.0, 0.0, DEPTH).and(flanks).and(top)
}

/// Makes the windowed ring that a dome stands on.
fn drum(radius: f32, height: f32, sides: u32) -> Shape {
    let side = 2.0 * radius * (PI / sides as f32).tan();
    facade(Vec2::new(side, height), 0..1, NAVE_ROWS, MARBLE).moved(0.0, 0.0, radius).radial_copies(sides)
}

/// Makes a dome that is a little taller than a hemisphere, on a cornice.
fn dome(radius: f32, sides: u32, color: Rgb) -> Shape {
    const STILT: f32 = 1.15;
    let (bands, foot) = (sides / 2 - 1, 0.08 * radius);
    let parallel = |band: u32| {
        let (sin, cos) = (FRAC_PI_2 * band as f32 / bands as f32).sin_cos();
        (radius * cos.max(0.0), foot + STILT * radius * sin)
    };
    let profile: Vec<_> = (0..=bands).map(parallel).collect();
    let cornice = smooth_lathe(&[(radius, 0.0), (radius + foot, foot), (radius, foot)], sides, MARBLE);
    cornice.and(lathe(&profile, sides, color).darkened_at_base(0.75, radius))
}
