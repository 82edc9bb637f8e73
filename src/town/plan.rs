//! Placing models in the scene.
//!
//! A [`Plan`] is a prefab: a tile of ground and the models on it, which is built once and then instanced any number of
//! times. A [`Site`] counts the objects as they are placed, so that the town stops at exactly the number asked for.

use fastrand::Rng;
use glam::{Affine3A, DAffine3, DVec3, Quat, Vec3};

use super::palette::matt;
use super::shape::Shape;
use crate::scene::{Material, MaterialId, MeshId, Node, NodeId, Scene};

/// A scene under construction, with a budget of objects.
pub struct Site<'a> {
    pub scene: &'a mut Scene,
    remaining: u32,
}

impl<'a> Site<'a> {
    pub fn new(scene: &'a mut Scene, remaining: u32) -> Self {
        Self { scene, remaining }
    }

    /// Returns how many more objects fit.
    pub fn remaining(&self) -> u32 {
        self.remaining
    }

    /// Adds one object, or returns `None` once the site is full, so that `?` ends whatever is being built.
    pub fn place(&mut self, mesh: MeshId, parent: Option<NodeId>, parent_from_node: DAffine3) -> Option<NodeId> {
        self.remaining = self.remaining.checked_sub(1)?;
        Some(self.scene.add_node(Node { name: None, parent, parent_from_node, mesh: Some(mesh) }))
    }

    /// Like [`place`](Self::place), but for a landmark: the node is named after its mesh.
    pub fn place_named(&mut self, mesh: MeshId, parent: Option<NodeId>, parent_from_node: DAffine3) -> Option<NodeId> {
        let id = self.place(mesh, parent, parent_from_node)?;
        self.scene.nodes[id.0 as usize].name = Some(self.scene.mesh(mesh).name.as_str().into());
        Some(id)
    }
}

/// One shape in one or more colour variants. Any of the variants fits the model's place in a plan.
pub struct Model {
    variants: Vec<MeshId>,
}

impl Model {
    pub fn new(scene: &mut Scene, name: &str, material: MaterialId, shape: Shape) -> Self {
        Self::with_variants(scene, material, [(name.to_owned(), shape)])
    }

    pub fn with_variants(
        scene: &mut Scene,
        material: MaterialId,
        named_shapes: impl IntoIterator<Item = (String, Shape)>,
    ) -> Self {
        Self { variants: named_shapes.into_iter().map(|(name, shape)| shape.add_to(scene, name, material)).collect() }
    }
}

/// Returns the transform that stands a model on the ground at (`x`, `z`).
pub fn at(x: f32, z: f32) -> Affine3A {
    Affine3A::from_translation(Vec3::new(x, 0.0, z))
}

/// Returns a random rotation about +Y and a slight change of size, so that no two trees or people are alike.
pub fn random_pose(random: &mut Rng) -> Affine3A {
    let turn = Quat::from_rotation_y(between(random, 0.0, std::f32::consts::TAU));
    Affine3A::from_scale_rotation_translation(Vec3::splat(between(random, 0.85, 1.15)), turn, Vec3::ZERO)
}

/// Returns a uniformly random number from `low` to `high`.
pub fn between(random: &mut Rng, low: f32, high: f32) -> f32 {
    low + (high - low) * random.f32()
}

/// Picks a random element. It draws a `u32`, because a `usize` would give a different town on a 32-bit machine.
pub fn choose<'a, T>(random: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[random.u32(..choices.len() as u32) as usize]
}

/// A model at its place on a tile.
struct PropPlacement {
    variants: Vec<MeshId>,
    tile_from_model: DAffine3,
}

/// A [`Plan`] that models are still being added to.
pub struct PlanBuilder {
    ground: Shape,
    placements: Vec<PropPlacement>,
}

impl PlanBuilder {
    pub fn new(ground: Shape) -> Self {
        Self { ground, placements: Vec::new() }
    }

    pub fn put(&mut self, model: &Model, tile_from_model: Affine3A) {
        self.placements
            .push(PropPlacement { variants: model.variants.clone(), tile_from_model: tile_from_model.as_daffine3() });
    }

    /// Adds the ground's mesh to the scene, and returns the finished plan.
    pub fn finish(self, scene: &mut Scene, name: &str) -> Plan {
        let material = scene.add_material(Material { name: format!("{name} ground"), ..matt() });
        Plan { ground: self.ground.add_to(scene, name, material), placements: self.placements }
    }
}

/// A tile of ground, and the models that stand on it.
pub struct Plan {
    ground: MeshId,
    placements: Vec<PropPlacement>,
}

impl Plan {
    /// Instances the plan at `origin`. Each model becomes a child of the ground, in a random one of its variants.
    /// Returns `None` if the site filled up.
    pub fn place(&self, site: &mut Site, origin: DVec3, random: &mut Rng) -> Option<()> {
        let ground = site.place(self.ground, None, DAffine3::from_translation(origin))?;
        for placement in &self.placements {
            site.place(*choose(random, &placement.variants), Some(ground), placement.tile_from_model)?;
        }
        Some(())
    }
}
