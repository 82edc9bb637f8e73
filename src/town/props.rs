//! The props that give the streets their scale: street furniture, boats, people and low-poly trees.

use std::f32::consts::{FRAC_PI_4, PI};

use fastrand::Rng;
use glam::{Vec3, vec3};

use super::palette::{
    BLOSSOM, BRICK, CYPRESS, DYES, IRON, MARBLE, OLIVE, PAVEMENT, PINE, Rgb, SANDSTONE, SKIN, TIMBER, WATER, WHITE,
};
use super::plan::{Model, choose};
use super::shape::{Shape, faceted_lathe, lathe, polar};
use crate::scene::{MaterialId, Scene};

pub const CANAL_HALF_WIDTH: f32 = 11.0;
pub const WATER_LEVEL: f32 = -1.0;

pub struct Furniture {
    pub lamp: Model,
    pub fountain: Model,
    pub bridge: Model,
    pub parasol: Model,
    pub boat: Model,
    pub person: Model,
}

impl Furniture {
    pub fn new(scene: &mut Scene, matt: MaterialId) -> Self {
        let dyed = |name: &str, shape: fn(Rgb) -> Shape| DYES.map(|dye| (name.to_owned(), shape(dye)));
        Self {
            lamp: Model::new(scene, "lamp", matt, lamp()),
            fountain: Model::new(scene, "fountain", matt, fountain()),
            bridge: Model::new(scene, "bridge", matt, bridge()),
            parasol: Model::with_variants(scene, matt, dyed("parasol", parasol)),
            boat: Model::with_variants(scene, matt, dyed("boat", boat)),
            person: Model::with_variants(scene, matt, dyed("person", person)),
        }
    }
}

/// Makes a low round wall that is full of water.
pub fn basin(radius: f32, sides: u32) -> Shape {
    let inside = radius - 0.5;
    lathe(&[(radius, 0.0), (radius, 0.7), (inside, 0.7), (inside, 0.45)], sides, MARBLE)
        .darkened_at_base(0.7, 0.7)
        .and(lathe(&[(inside, 0.45), (0.0, 0.45)], sides, WATER))
}

fn lamp() -> Shape {
    lathe(&[(0.07, 0.0), (0.04, 3.4)], 3, IRON).and(lathe(&[(0.0, 3.2), (0.22, 3.9)], 4, WHITE)).and(lathe(
        &[(0.24, 3.9), (0.0, 4.15)],
        4,
        IRON,
    ))
}

fn fountain() -> Shape {
    basin(3.0, 8).and(lathe(&[(0.3, 0.4), (0.2, 1.6), (1.2, 2.0), (0.2, 2.0), (0.0, 3.2)], 6, MARBLE))
}

/// Makes a bridge as wide as a road, which spans the canal along Z.
fn bridge() -> Shape {
    const SEGMENTS: u32 = 6;
    const HALF_WIDTH: f32 = 3.0;
    const PARAPET: f32 = 0.8;
    let section = |step: u32| {
        let along = 2.0 * step as f32 / SEGMENTS as f32 - 1.0;
        let (hump, z) = (1.0 - along * along, along * CANAL_HALF_WIDTH);
        [vec3(HALF_WIDTH, 2.2 * hump, z), vec3(HALF_WIDTH, WATER_LEVEL + 2.6 * hump, z)]
    };
    let half_segment = |step: u32| {
        let ([deck, arch], [next_deck, next_arch]) = (section(step), section(step + 1));
        let [rail, next_rail] = [deck, next_deck].map(|point| point + Vec3::Y * PARAPET);
        Shape::face(&[next_arch, arch, rail, next_rail], BRICK)
            .and(Shape::face(&[deck, next_deck, next_rail, rail], MARBLE))
            .and(Shape::face(&[deck, deck.with_x(0.0), next_deck.with_x(0.0), next_deck], PAVEMENT))
            .and(Shape::face(&[arch, next_arch, next_arch.with_x(0.0), arch.with_x(0.0)], SANDSTONE))
    };
    (0..SEGMENTS).map(half_segment).collect::<Shape>().radial_copies(2)
}

fn parasol(dye: Rgb) -> Shape {
    const GORES: u32 = 8;
    let half_gore = PI / GORES as f32;
    let rim = |side: f32| polar(2.0, side * half_gore, 2.3);
    let gore = |color| Shape::double_sided_face(&[rim(-1.0), rim(1.0), vec3(0.0, 3.1, 0.0)], color);
    let canopy = gore(dye).and(gore(MARBLE).turned(2.0 * half_gore)).radial_copies(GORES / 2);
    canopy.and(lathe(&[(0.04, 0.0), (0.04, 3.0)], 3, TIMBER))
}

/// Makes a boat that floats at the water's level and points along X.
fn boat(dye: Rgb) -> Shape {
    let hull = lathe(&[(0.55, 0.0), (0.8, 0.7)], 4, dye).and(lathe(&[(0.8, 0.7), (0.0, 0.4)], 4, TIMBER));
    let sail = Shape::double_sided_face(&[vec3(-2.4, 1.1, 0.5), vec3(1.4, 0.6, 0.0), vec3(0.6, 6.0, 0.0)], MARBLE);
    hull.turned(FRAC_PI_4).scaled(3.0, 1.0, 1.0).and(sail).moved(0.0, WATER_LEVEL, 0.0)
}

fn person(dye: Rgb) -> Shape {
    let coat = faceted_lathe(&[(0.17, 0.0), (0.28, 1.25), (0.0, 1.52)], 5, dye).darkened_at_base(0.4, 1.2);
    coat.and(faceted_lathe(&[(0.0, 1.44), (0.14, 1.53), (0.14, 1.68), (0.0, 1.77)], 5, SKIN))
}

pub struct Trees {
    pub cypress: Model,
    pub pine: Model,
    pub broadleaf: Model,
    pub almond: Model,
}

impl Trees {
    pub fn new(scene: &mut Scene, matt: MaterialId) -> Self {
        let cypress = crown(&[(0.0, 0.0), (1.15, 1.6), (1.1, 5.2), (0.0, 11.0)], 5, CYPRESS);
        let pine = trunk(8.0).and(crown(&[(0.0, 7.2), (4.2, 8.3), (2.9, 10.2), (0.0, 10.9)], 7, PINE));
        let leafy =
            |leaves| trunk(2.6).and(crown(&[(0.0, 1.9), (2.1, 2.7), (2.7, 4.3), (1.8, 5.9), (0.0, 6.5)], 6, leaves));
        Self {
            cypress: Model::new(scene, "cypress", matt, cypress),
            pine: Model::new(scene, "stone pine", matt, pine),
            broadleaf: Model::with_variants(scene, matt, [OLIVE, PINE].map(|leaves| ("tree".into(), leafy(leaves)))),
            almond: Model::new(scene, "almond tree", matt, leafy(BLOSSOM).scaled(0.85, 0.8, 0.85)),
        }
    }

    /// Returns a random tree, weighted so that cypresses are the most common and almonds the least.
    pub fn any(&self, random: &mut Rng) -> &Model {
        let Self { cypress, pine, broadleaf, almond } = self;
        let garden = [cypress, cypress, cypress, pine, pine, broadleaf, broadleaf, almond];
        choose::<&Model>(random, &garden)
    }
}

fn trunk(height: f32) -> Shape {
    lathe(&[(0.2, 0.0), (0.12, height)], 3, TIMBER)
}

fn crown(profile: &[(f32, f32)], sides: u32, leaves: Rgb) -> Shape {
    let (bottom, top) = (profile[0].1, profile[profile.len() - 1].1);
    faceted_lathe(profile, sides, leaves).shaded_upward([bottom, 0.6], [top, 1.15])
}
