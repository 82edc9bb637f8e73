//! The materials and models that the whole town shares.

use glam::Vec3;

use super::buildings::{self, Houses};
use super::facades;
use super::palette::matt;
use super::plan::Model;
use super::props::{Furniture, Trees};
use crate::scene::{Material, MaterialId, Scene};

/// The shared materials. All are white, because the colour comes from the vertices.
pub struct Materials {
    pub matt: MaterialId,
    pub enamel: MaterialId,
    pub metal: MaterialId,
    pub glowing: MaterialId,
    pub masonry: MaterialId,
}

impl Materials {
    fn new(scene: &mut Scene) -> Self {
        const SUN_GLOW: Vec3 = Vec3::new(0.9, 0.5, 0.0);
        let masonry = facades::masonry(scene);
        let mut add = |name: &str, material| scene.add_material(Material { name: name.into(), ..material });
        Self {
            matt: add("matt", matt()),
            enamel: add("enamel", Material { roughness: 0.4, ..matt() }),
            metal: add("metal", Material { metallic: 0.6, roughness: 0.35, ..matt() }),
            glowing: add("glowing", Material { emissive: SUN_GLOW, ..matt() }),
            masonry,
        }
    }
}

/// The models that the blocks and the plaza are put together from.
pub struct Kit {
    pub materials: Materials,
    pub houses: Houses,
    pub towers: Vec<Model>,
    pub chapel: Model,
    pub trees: Trees,
    pub furniture: Furniture,
}

impl Kit {
    pub fn new(scene: &mut Scene) -> Self {
        let materials = Materials::new(scene);
        Self {
            houses: Houses::new(scene),
            towers: buildings::tower_models(scene, materials.masonry),
            chapel: Model::new(scene, "chapel", materials.masonry, buildings::chapel()),
            trees: Trees::new(scene, materials.matt),
            furniture: Furniture::new(scene, materials.matt),
            materials,
        }
    }
}
