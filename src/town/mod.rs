//! The built-in scene: a procedural town round a plaza, generated from a fixed seed. Y is up, and units are metres.
//!
//! [`shape`] is a small modelling kit. [`buildings`] and [`props`] use it to make the models, which the [`kit`]
//! collects. A [`plan`] arranges models on a tile of ground; the [`plaza`] is one, and the [`blocks`] are the others.
//! The [`grid`] repeats the blocks outward until the town has as many objects as were asked for. The [`exhibits`] each
//! demonstrate something about cameras.
//!
//! The order of the random draws decides the town, so changing that order changes every picture of it.

mod blocks;
mod buildings;
mod cameras;
mod exhibits;
mod facades;
mod grid;
mod kit;
mod palette;
mod plan;
mod plaza;
mod props;
mod shape;
#[cfg(test)]
mod tests;

use fastrand::Rng;
use glam::DVec3;

use crate::scene::{Cutting, Scene};
use kit::Kit;
use plan::Site;

/// The number of objects when `--objects` is not given.
pub const DEFAULT_OBJECTS: u32 = 10_000;

const SEED: u64 = 7;
/// A town with fewer objects has too ragged an outline to be ringed by hills.
const FEWEST_OBJECTS_WITH_HILLS: u32 = 1_000;

/// Builds the town with exactly `objects` objects.
pub fn build(objects: u32) -> Scene {
    let mut scene = Scene { setting: Some(cameras::OPENING), cutting: Cutting::OnlyIfHuge, ..Scene::default() };
    scene.nodes.reserve_exact(objects as usize + cameras::CAMERAS.len() + 1);
    scene.animations.push(exhibits::orrery_clip());
    cameras::add_fixed_cameras(&mut scene);
    cameras::add_tour_camera(&mut scene);

    let kit = Kit::new(&mut scene);
    let hill_objects = if objects >= FEWEST_OBJECTS_WITH_HILLS { grid::HILL_SECTORS } else { 0 };
    let radius = place_town(&mut Site::new(&mut scene, objects - hill_objects), &kit);
    grid::place_hills(&mut Site::new(&mut scene, hill_objects), kit.materials.matt, radius);
    scene
}

/// Fills the site, starting with the most important things. Returns the radius that the streets reach.
fn place_town(site: &mut Site, kit: &Kit) -> f32 {
    let mut random = Rng::with_seed(SEED);
    exhibits::place_axes(site, &kit.materials);
    exhibits::place_orrery(site, &kit.materials);
    exhibits::place_panels(site, &kit.materials);
    plaza::plan(site.scene, kit, &mut random.fork()).place(site, DVec3::ZERO, &mut random);
    grid::place_blocks(site, kit, &mut random)
}
