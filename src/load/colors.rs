//! The sRGB colours of OBJ, STL and PLY files, made linear.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use super::draft::pack_color;
use crate::scene::{Color, linear_from_srgb};

/// The colour of a surface that has none, in sRGB.
pub const LIGHT_GREY: Vec3 = Vec3::splat(0.8);

/// Colours that all stay below this are fractions that overshoot. As bytes they would all be black.
const LARGEST_OVERSHOOT: f32 = 8.0;

pub fn linear(srgb: Vec3) -> Vec3 {
    // Unlike `clamp`, `max` takes NaN to zero.
    srgb.map(|channel| linear_from_srgb(channel.max(0.0)).min(1.0))
}

/// Finds what stands for full brightness in a file. Files use 1, 255 and 65535, and seldom say which.
///
/// Each colour has a vote, so that a few that overshoot do not darken the rest. Black is the same in all, and has none.
#[derive(Clone, Copy, Default)]
pub struct ScaleVotes {
    fractions: u64,
    bytes: u64,
    words: u64,
    largest: f32,
}

impl ScaleVotes {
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

    /// Whole numbers are no fractions, and none overshoots a byte this far.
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

/// An sRGB colour that stands alone, as fractions. One that is brighter than white keeps its hue.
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
