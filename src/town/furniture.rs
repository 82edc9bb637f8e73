//! The small things that give the streets their scale.

use std::f32::consts::{FRAC_PI_4, PI};

use glam::{Vec3, vec3};

use super::palette::{BRICK, DYES, IRON, MARBLE, PAVEMENT, Rgb, SANDSTONE, SKIN, TIMBER, WATER, WHITE};
use super::plan::Model;
use super::shape::Shape;
use super::solids::{gem, lathe, polar};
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
            parasol: Model::with_looks(scene, matt, dyed("parasol", parasol)),
            boat: Model::with_looks(scene, matt, dyed("boat", boat)),
            person: Model::with_looks(scene, matt, dyed("person", person)),
        }
    }
}

/// A low round wall, full of water.
pub fn basin(radius: f32, sides: u32) -> Shape {
    let inside = radius - 0.5;
    lathe(&[(radius, 0.0), (radius, 0.7), (inside, 0.7), (inside, 0.45)], sides, MARBLE).grounded(0.7, 0.7).and(lathe(
        &[(inside, 0.45), (0.0, 0.45)],
        sides,
        WATER,
    ))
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

/// Spans the canal along Z, as wide as a road.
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
    (0..SEGMENTS).map(half_segment).collect::<Shape>().around(2)
}

fn parasol(dye: Rgb) -> Shape {
    const GORES: u32 = 8;
    let half_gore = PI / GORES as f32;
    let rim = |side: f32| polar(2.0, side * half_gore, 2.3);
    let gore = |color| Shape::sheet(&[rim(-1.0), rim(1.0), vec3(0.0, 3.1, 0.0)], color);
    let canopy = gore(dye).and(gore(MARBLE).turned(2.0 * half_gore)).around(GORES / 2);
    canopy.and(lathe(&[(0.04, 0.0), (0.04, 3.0)], 3, TIMBER))
}

/// Afloat, and heading along X.
fn boat(dye: Rgb) -> Shape {
    let hull = lathe(&[(0.55, 0.0), (0.8, 0.7)], 4, dye).and(lathe(&[(0.8, 0.7), (0.0, 0.4)], 4, TIMBER));
    let sail = Shape::sheet(&[vec3(-2.4, 1.1, 0.5), vec3(1.4, 0.6, 0.0), vec3(0.6, 6.0, 0.0)], MARBLE);
    hull.turned(FRAC_PI_4).scaled(3.0, 1.0, 1.0).and(sail).moved(0.0, WATER_LEVEL, 0.0)
}

fn person(dye: Rgb) -> Shape {
    let coat = gem(&[(0.17, 0.0), (0.28, 1.25), (0.0, 1.52)], 5, dye).grounded(0.4, 1.2);
    coat.and(gem(&[(0.0, 1.44), (0.14, 1.53), (0.14, 1.68), (0.0, 1.77)], 5, SKIN))
}
