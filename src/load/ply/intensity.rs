//! The strength of a scanner's echo, shown as grey where a cloud has no colours.

use glam::Vec3;

use crate::load::colors;
use crate::scene::Color;

pub const NAMES: [&str; 6] =
    ["intensity", "Intensity", "scalar_intensity", "scalar_Intensity", "reflectance", "scalar_Reflectance"];

/// In sRGB. The darkest still shows on a dark background.
const GREYS: [f32; 2] = [0.25, 0.95];

/// Scanners share no unit, so all but the extremes of `intensities` span the greys. Empty if they are all alike.
pub fn greys(intensities: &[f32]) -> Vec<Color> {
    const SAMPLES: usize = 4096;
    let sample = intensities.iter().step_by((intensities.len() / SAMPLES) | 1);
    let mut sorted: Vec<f32> = sample.copied().filter(|it| it.is_finite()).collect();
    sorted.sort_unstable_by(f32::total_cmp);
    let span =
        |tail: usize| Some((*sorted.get(tail)?, sorted[sorted.len() - 1 - tail])).filter(|(low, high)| low < high);
    let Some((low, high)) = span(sorted.len() / 50).or_else(|| span(0)) else { return Vec::new() };
    let [darkest, brightest] = GREYS;
    let grey = |intensity: f32| darkest + (brightest - darkest) * ((intensity - low) / (high - low)).clamp(0.0, 1.0);
    intensities.iter().map(|&intensity| colors::pack_srgb(Vec3::splat(grey(intensity)), 1.0, 1.0)).collect()
}
