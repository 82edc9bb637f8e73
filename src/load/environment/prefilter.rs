//! Blurs a panorama as rough surfaces do, ahead of time, so that a pixel needs one look at it.
//!
//! The eye is taken to look straight at the surface. GGX's lobe then depends only on the angle to the reflection, and
//! so is the same all along a row of the panorama.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec3A;
use rayon::prelude::*;

use crate::scene::{EnvironmentMap, Panorama};

const NARROWEST: usize = 32;
/// A wider level's lobe spans only a few texels, and halving alone blurs about as much.
const WIDEST_CONVOLVED: usize = 256;
/// The angle at which a lobe is cut off, in units of its α. Only 4% of it is farther out.
const REACH: f32 = 10.0;

/// As [`EnvironmentMap::levels`] has them.
pub fn levels(sharp: Panorama<Vec3A>) -> Vec<Panorama<Vec3A>> {
    let halves = std::iter::successors(Some(sharp), |level| (level.width > NARROWEST).then(|| halved(level)));
    let blurred = |(index, level): (usize, Panorama<Vec3A>)| {
        let octaves = EnvironmentMap::OCTAVES_PER_LEVEL * (level.width / NARROWEST).ilog2() as f32;
        if index == 0 || level.width > WIDEST_CONVOLVED { level } else { convolved(&level, (-octaves).exp2()) }
    };
    halves.enumerate().map(blurred).collect()
}

fn halved(Panorama { width, texels }: &Panorama<Vec3A>) -> Panorama<Vec3A> {
    let row = |(y, rows): (usize, &[Vec3A])| {
        let [upper, lower] = [2 * y, 2 * y + 1].map(|y| polar_angle(y, *width).sin());
        let pair = |at: usize| rows[at] + rows[at + 1];
        let texel = |x| (upper * pair(x) + lower * pair(width + x)) / (2.0 * (upper + lower));
        (0..*width).step_by(2).map(texel).collect::<Vec<_>>()
    };
    Panorama { width: width / 2, texels: texels.par_chunks(2 * width).enumerate().flat_map_iter(row).collect() }
}

fn convolved(source: &Panorama<Vec3A>, roughness: f32) -> Panorama<Vec3A> {
    let rows = (0..source.width / 2).into_par_iter().flat_map_iter(|y| convolved_row(source, y, roughness * roughness));
    Panorama { width: source.width, texels: rows.collect() }
}

fn convolved_row(Panorama { width, texels }: &Panorama<Vec3A>, y: usize, alpha: f32) -> Vec<Vec3A> {
    let (own, reach) = (polar_angle(y, *width), (REACH * alpha).min(FRAC_PI_2));
    // Lowering the lobe by its value at the cut leaves no ring around a bright sun.
    let at_cut = lobe(reach.cos(), alpha);
    let (mut sums, mut total) = (vec![Vec3A::ZERO; *width], 0.0);
    for (other, row) in texels.chunks(*width).enumerate().map(|(y, row)| (polar_angle(y, *width), row)) {
        for shift in (0..*width).filter(|_| (own - other).abs() < reach) {
            let turn = 2.0 * PI * shift as f32 / *width as f32;
            let cosine = own.cos() * other.cos() + own.sin() * other.sin() * turn.cos();
            let weight = (lobe(cosine, alpha) - at_cut) * other.sin();
            if weight > 0.0 {
                let (before, after) = sums.split_at_mut(width - shift);
                add_weighted(before, &row[shift..], weight);
                add_weighted(after, row, weight);
                total += weight;
            }
        }
    }
    sums.into_iter().map(|sum| sum / total).collect()
}

fn add_weighted(sums: &mut [Vec3A], texels: &[Vec3A], weight: f32) {
    sums.iter_mut().zip(texels).for_each(|(sum, texel)| *sum += weight * *texel);
}

/// GGX's distribution at half the angle, times the angle's `cosine`, but for a constant factor.
fn lobe(cosine: f32, alpha: f32) -> f32 {
    let half_cosine_squared = 0.5 + 0.5 * cosine;
    cosine / (1.0 + half_cosine_squared * (alpha * alpha - 1.0)).powi(2)
}

/// From straight up to the middle of row `y`. A texel's solid angle goes by its sine.
fn polar_angle(y: usize, width: usize) -> f32 {
    2.0 * PI * (y as f32 + 0.5) / width as f32
}
