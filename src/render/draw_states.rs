//! What must be bound to draw each part, numbered so that sorting by the number sorts by pipeline and then by material.

use std::collections::HashMap;
use std::ops::Range;

use super::frame::Shading;
use super::passes::pipeline_key::{GeometryKey, MaterialKey};
use super::resources::meshes::Place;
use crate::scene::{AlphaMode, MaterialId, Topology};
use crate::world::{Part, Winding, World};

/// Parts that share one can be drawn by one call.
#[derive(Clone, Copy, Debug)]
pub struct DrawState {
    pub material: MaterialId,
    pub block: u32,
    pub topology: Topology,
    pub is_blended: bool,
}

/// All that the draw list needs of a part, in one place.
#[derive(Clone, Debug)]
pub struct PartDraw {
    pub state: u32,
    /// The first part of its primitive.
    pub primitive: u32,
    /// Among its block's.
    pub indices: Range<u32>,
}

pub struct DrawStates {
    pub states: Vec<DrawState>,
    pub parts: Vec<PartDraw>,
}

impl DrawStates {
    pub fn new(world: &World, place_of: impl Fn(&Part) -> Place) -> Self {
        // Otherwise in the file's order, which is what decides between surfaces that lie in one place.
        let (mut pipelines, mut materials) = (HashMap::new(), HashMap::new());
        let order = |part: &Part| {
            let (primitive, material) = (world.primitive(part), world.material(part));
            let geometry = GeometryKey::new(primitive, material, Winding::Anticlockwise, Shading::Lit);
            let pipeline = number_of(&mut pipelines, (geometry, MaterialKey::new(material, Shading::Lit)));
            // A cut-out writes depth late, so it is best drawn over what is solid.
            (
                material.alpha != AlphaMode::Opaque,
                pipeline,
                number_of(&mut materials, primitive.material),
                place_of(part).block,
            )
        };
        let mut sorted: Vec<_> = world.parts().iter().map(order).zip(0..).collect();
        sorted.sort_unstable();

        let (mut states, mut state_of_part) = (Vec::new(), vec![0; sorted.len()]);
        for alike in sorted.chunk_by(|one, other| one.0 == other.0) {
            alike.iter().for_each(|&(_, part)| state_of_part[part as usize] = states.len() as u32);
            let part = world.part(alike[0].1);
            let (primitive, is_blended) = (world.primitive(part), world.material(part).alpha == AlphaMode::Blend);
            states.push(DrawState {
                material: primitive.material,
                block: place_of(part).block,
                topology: primitive.topology,
                is_blended,
            });
        }
        let mut primitive = 0;
        let draw = |((part, state), number): ((&Part, u32), u32)| {
            let first = place_of(part).first;
            primitive = if part.indices.start == 0 { number } else { primitive };
            PartDraw { state, primitive, indices: first + part.indices.start..first + part.indices.end }
        };
        Self { states, parts: world.parts().iter().zip(state_of_part).zip(0..).map(draw).collect() }
    }
}

/// In the order in which they are first met.
fn number_of<T: std::hash::Hash + Eq>(numbers: &mut HashMap<T, usize>, item: T) -> usize {
    let next = numbers.len();
    *numbers.entry(item).or_insert(next)
}
