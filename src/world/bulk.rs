//! The ball that holds the bulk of a scene, from a sample of its elements.

use glam::DVec3;

use super::element::{Element, area_normal};
use crate::scene::Extent;

#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub extent: Extent,
    /// Whatever is not wholly in it is a stray.
    pub bulk: Option<Ball>,
    /// Whether it takes in everywhere that the clips go. That is left out if the rest would be small beside it.
    pub holds_sweeps: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Ball {
    pub centre: DVec3,
    pub radius: f64,
}

/// An element that stands for `count` like it.
pub struct Sample {
    pub object: u32,
    pub element: Element,
    pub count: f64,
}

impl Sample {
    pub fn area(&self) -> f64 {
        area_normal(self.element).length() * self.count
    }
}

impl Ball {
    pub fn holds(self, points: &[DVec3]) -> bool {
        farthest(points, self.centre) <= self.radius
    }

    /// Whether more is joined to it than is in it, as with one end of a long beam.
    pub fn is_an_end(self, samples: &[Sample]) -> bool {
        let touching = samples.iter().filter(|sample| sample.element.iter().any(|&corner| self.holds(&[corner])));
        touching.map(|sample| if self.holds(&sample.element) { -sample.count } else { sample.count }).sum::<f64>()
            >= 0.0
    }

    pub fn meets(self, extent: Extent) -> bool {
        self.holds(&[extent.nearest_to(self.centre)])
    }
}

pub fn farthest(points: &[DVec3], from: DVec3) -> f64 {
    points.iter().map(|point| point.distance_squared(from)).fold(0.0, f64::max).sqrt()
}

/// The ball around the scene's median that is best worth a picture.
///
/// Leaving out a twentieth of the scene must make the rest twice as large in it, and leaving out half a hundred times.
pub fn bulk_of(samples: &[Sample]) -> Option<Ball> {
    let shares = shares(samples);
    let median = |axis: usize| {
        let along = accumulated(samples.iter().map(|sample| sample.element[0][axis]), &shares);
        along.into_iter().find(|&(_, share)| share >= 0.5).map(|(coordinate, _)| coordinate)
    };
    let median = DVec3::new(median(0)?, median(1)?, median(2)?);
    // The median itself may be in the void between two groups.
    let corners = samples.iter().map(|sample| sample.element[0]);
    let centre = corners.min_by(|a, b| a.distance_squared(median).total_cmp(&b.distance_squared(median)))?;

    let balls = accumulated(samples.iter().map(|sample| farthest(&sample.element, centre)), &shares);
    // Faces that together would not fill a few pixels are better left for any one group of them.
    let (area, reach) = (samples.iter().map(Sample::area).sum::<f64>(), balls.last()?.0);
    let is_dust = area < 1e-5 * reach * reach && samples.iter().all(|sample| sample.element[1] != sample.element[2]);
    let worth = |&(radius, share): &(f64, f64)| if is_dust { share.powf(0.25) } else { share.powi(16).max(share / 50.0) } / radius;
    let best = balls.into_iter().filter(|&(radius, _)| radius > 0.0).max_by(|a, b| worth(a).total_cmp(&worth(b)))?;
    Some(Ball { centre, radius: best.0 })
}

/// How much of the scene each sample is: by its number of elements, and a little less by its area.
fn shares(samples: &[Sample]) -> Vec<f64> {
    let count: f64 = samples.iter().map(|sample| sample.count).sum();
    let area: f64 = samples.iter().map(Sample::area).sum();
    let share = |sample: &Sample| {
        let by_count = sample.count / count;
        0.55 * by_count + 0.45 * if area > 0.0 { sample.area() / area } else { by_count }
    };
    samples.iter().map(share).collect()
}

/// `values` in ascending order, each with the sum of the `shares` up to it.
fn accumulated(values: impl Iterator<Item = f64>, shares: &[f64]) -> Vec<(f64, f64)> {
    let mut pairs: Vec<_> = values.zip(shares.iter().copied()).collect();
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut sum = 0.0;
    for (_, share) in &mut pairs {
        sum += *share;
        *share = sum;
    }
    pairs
}
