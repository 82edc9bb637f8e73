//! A tile of ground and what stands on it: drafted once, then raised any number of times.

use fastrand::Rng;
use glam::{Affine3A, DAffine3, DVec3, Quat, Vec2, Vec3};

use super::palette::matt;
use super::shade::ShadeMap;
use super::shape::Shape;
use super::site::Site;
use crate::scene::{Maps, Material, MaterialId, MeshId, Scene};

/// One form in one or more colours. They cast the same shadow, so any of them fits a place in a plan.
pub struct Model {
    form: Shape,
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
        let mut model = Self { form: Shape::default(), looks: Vec::new() };
        for (name, shape) in named_shapes {
            model.looks.push(shape.add_to(scene, name, material));
            model.form = shape;
        }
        model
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
    shade: ShadeMap,
    fixtures: Vec<Fixture>,
}

impl Draft {
    pub fn new(ground: Shape, shade_texels_per_metre: f32) -> Self {
        let plan_view = || ground.triangles().flatten().map(|corner| Vec2::new(corner.x, corner.z));
        let (min, max) = (plan_view().fold(Vec2::MAX, Vec2::min), plan_view().fold(Vec2::MIN, Vec2::max));
        Self { shade: ShadeMap::new(min, max, shade_texels_per_metre), ground, fixtures: Vec::new() }
    }

    pub fn put(&mut self, model: &Model, tile_from_model: Affine3A) {
        self.add_shadow(&model.form, tile_from_model);
        self.fixtures.push(Fixture { looks: model.looks.clone(), tile_from_model: tile_from_model.as_daffine3() });
    }

    /// For something that stands on the tile without being part of the plan.
    pub fn add_shadow(&mut self, shape: &Shape, tile_from_shape: Affine3A) {
        for triangle in shape.triangles() {
            self.shade.cast(triangle.map(|corner| tile_from_shape.transform_point3(corner)));
        }
    }

    pub fn finish(self, scene: &mut Scene, name: &str) -> Plan {
        let ground = self.ground.mapped(|position| self.shade.uv(position));
        let maps = Maps { base_color: Some(self.shade.add_to(scene, name)), ..Maps::default() };
        let material = scene.add_material(Material { name: format!("{name} ground"), maps, ..matt() });
        Plan { ground: ground.add_to(scene, name, material), fixtures: self.fixtures }
    }
}

pub struct Plan {
    ground: MeshId,
    fixtures: Vec<Fixture>,
}

impl Plan {
    /// Places the ground, and on it, as its children, each fixture in one of its looks.
    ///
    /// A plan is never turned, because its shadows have to point away from the sun.
    pub fn raise(&self, site: &mut Site, origin: DVec3, random: &mut Rng) -> Option<()> {
        let ground = site.place(self.ground, None, DAffine3::from_translation(origin))?;
        for fixture in &self.fixtures {
            site.place(*any_of(random, &fixture.looks), Some(ground), fixture.tile_from_model)?;
        }
        Some(())
    }
}
