//! The built-in scene: a seeded town round a plaza. Y is up, and units are metres.
//!
//! [`shape`] and [`solids`] model things, a [`plan`] arranges them on a tile of ground, and the [`grid`] repeats a
//! few plans outward until the [`site`] holds as many objects as were asked for.

mod axes;
mod basilica;
mod blocks;
mod canvas;
mod colonnade;
mod facades;
mod furniture;
mod grid;
mod hills;
mod houses;
mod kit;
mod orrery;
mod palette;
mod panels;
mod plan;
mod plaza;
mod roofs;
mod shape;
mod site;
mod solids;
mod terraces;
#[cfg(test)]
mod tests;
mod tour;
mod towers;
mod trees;
mod views;

use fastrand::Rng;
use glam::DVec3;

use crate::scene::{Cutting, Scene};
use kit::Kit;
use site::Site;

pub const DEFAULT_OBJECTS: u32 = 10_000;

const SEED: u64 = 7;
/// A smaller town is too ragged to be ringed by hills.
const FEWEST_OBJECTS_WITH_HILLS: u32 = 1_000;

/// The town with exactly `objects` objects.
pub fn build(objects: u32) -> Scene {
    let mut scene = Scene { setting: Some(views::OPENING), cutting: Cutting::OnlyIfHuge, ..Scene::default() };
    scene.nodes.reserve_exact(objects as usize + views::CAMERAS.len() + 1);
    scene.animations.push(orrery::clip());
    views::add_cameras(&mut scene);
    tour::add_camera(&mut scene);

    let kit = Kit::new(&mut scene);
    let hill_objects = if objects >= FEWEST_OBJECTS_WITH_HILLS { hills::SECTORS } else { 0 };
    let radius = raise_town(&mut Site::new(&mut scene, objects - hill_objects), &kit);
    hills::raise(&mut Site::new(&mut scene, hill_objects), kit.materials.matt, radius);
    scene
}

/// Fills the site, the most important things first, and returns the radius that the streets reach.
fn raise_town(site: &mut Site, kit: &Kit) -> f32 {
    let mut random = Rng::with_seed(SEED);
    axes::raise(site, &kit.materials);
    orrery::raise(site, &kit.materials);
    panels::raise(site, &kit.materials);
    plaza::plan(site.scene, kit, &mut random.fork()).raise(site, DVec3::ZERO, &mut random);
    grid::raise(site, kit, &mut random)
}
