//! Plastered houses, in every size and paint.

use std::f32::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use fastrand::Rng;
use glam::Vec2;

use super::facades::{self, facade, house_rows};
use super::palette::{PAINTS, Paint, SHUTTERS};
use super::plan::{Model, any_of};
use super::roofs::{Ends, roof};
use super::shape::Shape;
use super::solids::{block, four_sides};
use crate::scene::Scene;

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

/// Widths in bays, each with its roof.
const FRONTS: [(usize, RoofStyle); 4] = [
    (3, RoofStyle::GabledToTheStreet),
    (3, RoofStyle::Hipped),
    (4, RoofStyle::GabledAtTheSides),
    (5, RoofStyle::Hipped),
];

#[derive(Clone, Copy, Debug)]
struct Form {
    bays: usize,
    storeys: usize,
    roof: RoofStyle,
}

pub struct Houses(Vec<(Form, Model)>);

impl Houses {
    pub fn new(scene: &mut Scene) -> Self {
        let mut models = Vec::new();
        for (storeys, shutters) in STOREYS.zip(SHUTTERS) {
            let material = facades::plaster(scene, storeys, shutters);
            for (bays, roof) in FRONTS {
                let form = Form { bays, storeys, roof };
                let looks = PAINTS.map(|paint| (format!("{} house", paint.name), form.shape(paint)));
                models.push((form, Model::with_looks(scene, material, looks)));
            }
        }
        Self(models)
    }

    /// A house of the given size, centred on the origin and facing +Z.
    pub fn any(&self, bays: usize, storeys: usize, random: &mut Rng) -> &Model {
        let fitting = self.0.iter().filter(|(form, _)| (form.bays, form.storeys) == (bays, storeys));
        &any_of(random, &fitting.collect::<Vec<_>>()).1
    }
}

impl Form {
    fn shape(self, paint: Paint) -> Shape {
        let (width, depth) = (self.bays as f32 * BAY, DEPTH_IN_BAYS as f32 * BAY);
        let height = self.storeys as f32 * STOREY_HEIGHT;
        let side = |length: f32| {
            let bays = 0..(length / BAY).round() as usize;
            facade(Vec2::new(length, height), bays, house_rows(self.storeys), paint.plaster)
        };
        let gabled = || roof(width, depth, Ends::Gabled(paint.plaster), paint.roof);
        let chimney = || block(0.8, 2.9, 1.1, paint.plaster).grounded(0.4, 2.9).moved(width / 4.0, 0.0, -1.8);
        let top = match self.roof {
            RoofStyle::Hipped if width > depth => roof(width, depth, Ends::Hipped, paint.roof).and(chimney()),
            RoofStyle::Hipped => roof(width, depth, Ends::Hipped, paint.roof),
            RoofStyle::GabledAtTheSides => gabled().and(chimney()),
            RoofStyle::GabledToTheStreet => gabled().turned(FRAC_PI_2),
        };
        four_sides(width, depth, side).grounded(0.8, height).and(top.moved(0.0, height, 0.0))
    }
}
