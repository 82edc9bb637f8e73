//! A tile of ground and what stands on it: drafted once, then raised any number of times.

use fastrand::Rng;
use glam::{Affine3A, DAffine3, DVec3, Quat, Vec3};

use super::palette::matt;
use super::shape::Shape;
use super::site::Site;
use crate::scene::{Material, MaterialId, MeshId, Scene};

/// One form in one or more colours, so that any of them fits a place in a plan.
pub struct Model {
    looks: Vec<MeshId>,
}

impl Model {
    pub fn new(scene: &mut Scene, name: &str, material: MaterialId, shape: Shape) -> Self {
        Self::with_looks(scene, material, [(name.to_owned(), shape)])
    }

    pub fn with_looks(
        scene: &mut Scene,
        material: MaterialId,
        named_shapes: impl IntoIterator<Item = (String, Shape)>,
    ) -> Self {
        Self { looks: named_shapes.into_iter().map(|(name, shape)| shape.add_to(scene, name, material)).collect() }
    }
}

/// The transform that stands a model on the ground at (`x`, `z`).
pub fn at(x: f32, z: f32) -> Affine3A {
    Affine3A::from_translation(Vec3::new(x, 0.0, z))
}

/// A random turn and a slight change of size, so that no two trees or people are alike.
pub fn any_pose(random: &mut Rng) -> Affine3A {
    let turn = Quat::from_rotation_y(between(random, 0.0, std::f32::consts::TAU));
    Affine3A::from_scale_rotation_translation(Vec3::splat(between(random, 0.85, 1.15)), turn, Vec3::ZERO)
}

pub fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

/// Draws a `u32`, because a `usize` would give another town on a 32-bit machine.
pub fn any_of<'a, T>(random: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[random.u32(..choices.len() as u32) as usize]
}

struct Fixture {
    looks: Vec<MeshId>,
    tile_from_model: DAffine3,
}

pub struct Draft {
    ground: Shape,
    fixtures: Vec<Fixture>,
}

impl Draft {
    pub fn new(ground: Shape) -> Self {
        Self { ground, fixtures: Vec::new() }
    }

    pub fn put(&mut self, model: &Model, tile_from_model: Affine3A) {
        self.fixtures.push(Fixture { looks: model.looks.clone(), tile_from_model: tile_from_model.as_daffine3() });
    }

    pub fn finish(self, scene: &mut Scene, name: &str) -> Plan {
        let material = scene.add_material(Material { name: format!("{name} ground"), ..matt() });
        Plan { ground: self.ground.add_to(scene, name, material), fixtures: self.fixtures }
    }
}

pub struct Plan {
    ground: MeshId,
    fixtures: Vec<Fixture>,
}

impl Plan {
    /// Places the ground, and on it, as its children, each fixture in one of its looks.
    pub fn raise(&self, site: &mut Site, origin: DVec3, random: &mut Rng) -> Option<()> {
        let ground = site.place(self.ground, None, DAffine3::from_translation(origin))?;
        for fixture in &self.fixtures {
            site.place(*any_of(random, &fixture.looks), Some(ground), fixture.tile_from_model)?;
        }
        Some(())
    }
}
