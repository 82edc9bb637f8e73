//! Converts the sRGB colours of OBJ, STL and PLY files to linear ones, and supplies the default materials.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use super::mesh_builder::pack_color;
use crate::scene::{Color, Material, Sides, linear_from_srgb};

/// The colour of a surface that has none, in sRGB.
pub const LIGHT_GREY: Vec3 = Vec3::splat(0.8);

/// If no channel in a file exceeds this, its colours are fractions that overshoot 1. As bytes they would all be black.
const LARGEST_OVERSHOOT: f32 = 8.0;

pub fn linear(srgb: Vec3) -> Vec3 {
    // Unlike `clamp`, `max` takes NaN to zero.
    srgb.map(|channel| linear_from_srgb(channel.max(0.0)).min(1.0))
}

/// Guesses which value means full brightness in a file. Files use 1, 255 or 65535, and seldom say which.
///
/// Each colour casts a vote, so that a few that overshoot do not darken the rest. Black casts none, because it is the
/// same at every scale.
#[derive(Clone, Copy, Default)]
pub struct ColorRangeVotes {
    fractions: u64,
    bytes: u64,
    words: u64,
    largest: f32,
}

impl ColorRangeVotes {
    #[inline]
    pub fn add(&mut self, color: Vec3) {
        let peak = color.max_element();
        self.largest = self.largest.max(peak);
        let is_byte = peak > LARGEST_OVERSHOOT || peak > 1.0 && color == color.as_ivec3().as_vec3();
        match peak {
            256.5.. => self.words += 1,
            _ if is_byte => self.bytes += 1,
            _ => self.fractions += u64::from(peak > 0.0),
        }
    }

    /// The full scale for colours of an integer type. These cannot be fractions, and no 8-bit colour overshoots to
    /// 1024.
    pub fn full_scale_of_integers(self) -> f32 {
        if self.largest >= 1024.0 { 65535.0 } else { self.full_scale().max(255.0) }
    }

    pub fn largest(self) -> f32 {
        self.largest
    }

    pub fn full_scale(self) -> f32 {
        match self {
            _ if self.largest <= LARGEST_OVERSHOOT || self.fractions >= self.bytes + self.words => 1.0,
            _ if self.bytes >= self.words => 255.0,
            _ => 65535.0,
        }
    }
}

/// Scales a single sRGB colour to the range from 0 to 1. A colour that is brighter than white keeps its hue.
pub fn fractions(color: Vec3) -> Vec3 {
    let peak = color.max_element();
    let are_bytes = peak > 4.0 * LARGEST_OVERSHOOT || peak > LARGEST_OVERSHOOT && color == color.round();
    color / peak.max(if are_bytes { 255.0 } else { 1.0 })
}

/// Packs an sRGB colour whose channels run up to `full_scale`. `alpha` is a fraction.
#[inline]
pub fn pack_srgb(srgb: Vec3, full_scale: f32, alpha: f32) -> Color {
    static FROM_BYTE: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|byte| linear_from_srgb(byte as f32 / 255.0)));

    let rgb = if full_scale == 255.0 {
        srgb.map(|channel| FROM_BYTE[usize::from((channel + 0.5) as u8)])
    } else {
        linear(srgb / full_scale)
    };
    pack_color(Vec4::from((rgb, alpha)))
}

/// The material for a surface that the file gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DefaultMaterial {
    Grey,
    VertexColors,
}

impl DefaultMaterial {
    /// Returns a two-sided, medium-rough material, which shows a shape well.
    pub fn material(self) -> Material {
        let (name, base_color) = match self {
            Self::Grey => ("plain grey", linear(LIGHT_GREY).extend(1.0)),
            Self::VertexColors => ("vertex colours", Vec4::ONE),
        };
        Material { name: name.into(), base_color, roughness: 0.55, sides: Sides::Both, ..Material::default() }
    }
}
