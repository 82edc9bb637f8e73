//! The sRGB colours of OBJ, STL and PLY files, made linear.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use super::draft::pack_color;
use crate::scene::{Color, linear_from_srgb};

/// The colour of a surface that has none, in sRGB.
pub const LIGHT_GREY: Vec3 = Vec3::splat(0.8);

/// A fraction may overshoot a little, but not this far.
const LARGEST_FRACTION: f32 = 2.0;

pub fn linear(srgb: Vec3) -> Vec3 {
    // Unlike `clamp`, `max` takes NaN to zero.
    srgb.map(|channel| linear_from_srgb(channel.max(0.0)).min(1.0))
}

/// What stands for full brightness in a file. Files use 1, 255 and 65535, and seldom say which.
pub fn full_scale(largest_channel: f32) -> f32 {
    match largest_channel {
        ..=LARGEST_FRACTION => 1.0,
        ..=256.0 => 255.0,
        _ => 65535.0,
    }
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
