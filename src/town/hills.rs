//! The ring of fields and hills that gives the town a horizon. It grows with the town.

use std::f32::consts::{PI, TAU};

use fastrand::Rng;
use glam::{DAffine3, Vec3};

use super::blocks::PITCH;
use super::furniture::WATER_LEVEL;
use super::grid;
use super::palette::FIELDS;
use super::plan::any_of;
use super::shape::Shape;
use super::site::Site;
use super::solids::{polar, share_of_turn};
use crate::scene::MaterialId;

/// Each is an object, so that the hills behind the eye are culled.
pub const SECTORS: u32 = 8;
const STEPS_IN_A_SECTOR: u32 = 14;
const RINGS: u32 = 9;
/// As shares of the town's radius.
const BREADTH: f32 = 0.7;
const HEIGHT: f32 = 0.15;
/// The fields start under the town's ragged edge, well below its canals.
const FIELD_LEVEL: f32 = WATER_LEVEL - 1.0;

pub fn raise(site: &mut Site, matt: MaterialId, town_radius: f32) {
    for sector in 0..site.room().min(SECTORS) {
        let mesh = sector_shape(sector, town_radius).add_to(site.scene, "hills", matt);
        site.place(mesh, None, DAffine3::from_translation(grid::hub()));
    }
}

fn sector_shape(sector: u32, town_radius: f32) -> Shape {
    let mut random = Rng::with_seed(sector.into());
    let steps = sector * STEPS_IN_A_SECTOR..(sector + 1) * STEPS_IN_A_SECTOR;
    let field = |(step, ring): (u32, u32)| {
        let [a, b, c, d] = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(on, out)| corner(step + on, ring + out, town_radius));
        let crop = *any_of(&mut random, &FIELDS);
        Shape::face(&[a, b, c], crop).and(Shape::face(&[a, c, d], crop))
    };
    steps.flat_map(|step| (0..RINGS).map(move |ring| (step, ring))).map(field).collect()
}

/// Ring 0 is under the town and ring 1 just outside it. From there the land rises to a ridge and falls again.
fn corner(step: u32, ring: u32, town_radius: f32) -> Vec3 {
    const STEPS: u32 = SECTORS * STEPS_IN_A_SECTOR;
    let angle = share_of_turn(step % STEPS, STEPS);
    if ring == 0 {
        return polar(town_radius - PITCH, angle, FIELD_LEVEL);
    }
    let outward = (ring - 1) as f32 / (RINGS - 1) as f32;
    let wave = |crests: f32, drift: f32| (crests * angle + drift * TAU * outward).sin();
    let relief = 0.55 + 0.22 * wave(5.0, 0.5) + 0.16 * wave(11.0, -0.9) + 0.08 * wave(23.0, 1.4);
    let ridge = (PI * outward * outward).sin();
    polar(town_radius * (1.0 + BREADTH * outward) + PITCH, angle, FIELD_LEVEL + HEIGHT * town_radius * ridge * relief)
}
