//! Faceted trees.

use fastrand::Rng;

use super::palette::{BLOSSOM, CYPRESS, OLIVE, PINE, Rgb, TIMBER};
use super::plan::{Model, any_of};
use super::shape::Shape;
use super::solids::{gem, lathe};
use crate::scene::{MaterialId, Scene};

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
            broadleaf: Model::with_looks(scene, matt, [OLIVE, PINE].map(|leaves| ("tree".into(), leafy(leaves)))),
            almond: Model::new(scene, "almond tree", matt, leafy(BLOSSOM).scaled(0.85, 0.8, 0.85)),
        }
    }

    /// Each kind as often as it grows in a garden.
    pub fn any(&self, random: &mut Rng) -> &Model {
        let Self { cypress, pine, broadleaf, almond } = self;
        let garden = [cypress, cypress, cypress, pine, pine, broadleaf, broadleaf, almond];
        any_of::<&Model>(random, &garden)
    }
}

fn trunk(height: f32) -> Shape {
    lathe(&[(0.2, 0.0), (0.12, height)], 3, TIMBER)
}

fn crown(profile: &[(f32, f32)], sides: u32, leaves: Rgb) -> Shape {
    let (bottom, top) = (profile[0].1, profile[profile.len() - 1].1);
    gem(profile, sides, leaves).shaded_upward([bottom, 0.6], [top, 1.15])
}
