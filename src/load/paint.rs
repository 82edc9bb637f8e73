//! The material of a surface that has none.

use glam::Vec4;

use super::colors;
use crate::scene::{Material, Sides};

/// Where a surface that has no material gets its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Paint {
    Grey,
    VertexColors,
}

impl Paint {
    /// A satin finish that shows a shape well, from either side.
    pub fn material(self) -> Material {
        let (name, base_color) = match self {
            Self::Grey => ("plain grey", colors::linear(colors::LIGHT_GREY).extend(1.0)),
            Self::VertexColors => ("vertex colours", Vec4::ONE),
        };
        Material { name: name.into(), base_color, roughness: 0.55, sides: Sides::Both, ..Material::default() }
    }
}
