//! The one rule by which framing tells outliers from the rest of a scene.
//!
//! Take the spheres around the scene's median. A smaller sphere shows what is in it larger, and loses what is outside
//! it. The best sphere is the one whose zoom most outweighs its loss, and the outliers lie outside that one.
//!
//! The loss has two parts: how many of the scene's elements are outside, and how large they look from the centre. So a
//! speck or a needle-thin spike is an outlier, however far off it is, and the few large walls of a plain room are not.

use std::collections::BTreeMap;

use glam::DVec3;

use super::element::{Element, area_normal};
use crate::scene::Extent;

/// Doubling the zoom is worth losing this share of the elements.
const SHARE_PER_DOUBLING: f64 = 0.1;
/// It is also worth losing this much area over distance squared: a square that is 1.3° wide, or about 15 pixels.
const APPARENT_AREA_PER_DOUBLING: f64 = 5e-4;
/// A scene is framed whole unless leaving out its outliers zooms in at least this far.
const LEAST_ZOOM: f64 = 4.0;
/// The best sphere may cut off a thin tip of the model, so it is widened by this factor.
const MARGIN: f64 = 1.5;

/// What a view of the whole scene shows.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub extent: Extent,
    /// If the scene has outliers, they are whatever is not wholly in this.
    pub inliers: Option<Sphere>,
    /// Whether it takes in everywhere that the clips go. That is left out if the rest would be small beside it.
    pub holds_sweeps: bool,
}

/// An element that stands for `count` like it.
#[derive(Clone, Copy)]
pub struct Sample {
    pub element: Element,
    pub count: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    pub centre: DVec3,
    pub radius: f64,
}

impl Sphere {
    pub fn holds(self, points: &[DVec3]) -> bool {
        farthest(points, self.centre) <= self.radius
    }

    pub fn meets(self, extent: Extent) -> bool {
        self.holds(&[extent.nearest_to(self.centre)])
    }
}

/// A sphere that holds all but the outliers of a scene whose box is `whole`, or `None` if it has no outliers.
///
/// The `samples` can miss a few large triangles. So before anything is left out, `outside` is asked for a full
/// account of what a sphere does not hold.
pub fn inlier_sphere<I: Iterator<Item = Sample>>(
    samples: &[Sample],
    whole: Extent,
    outside: impl FnOnce(Sphere) -> I,
) -> Option<Sphere> {
    let centre = median_corner(samples)?;
    let reach = farthest(&whole.corners(), centre);
    let worth_zooming_to = |sphere: &Sphere| reach > LEAST_ZOOM * sphere.radius;

    let estimate = best_sphere(centre, samples.iter().copied()).filter(worth_zooming_to)?;
    let inside = samples.iter().copied().filter(|sample| estimate.holds(&sample.element));
    let best = best_sphere(centre, inside.chain(outside(estimate))).filter(worth_zooming_to)?;
    Some(Sphere { centre, radius: MARGIN * best.radius })
}

/// The corner that is nearest to the median. The median itself may be in the void between two groups.
fn median_corner(samples: &[Sample]) -> Option<DVec3> {
    let can_be_seen = |sample: &&Sample| !is_triangle(sample.element) || area_normal(sample.element) != DVec3::ZERO;
    let mut seen: Vec<&Sample> = samples.iter().filter(can_be_seen).collect();
    let half = seen.iter().map(|sample| sample.count).sum::<f64>() / 2.0;
    let mut median = DVec3::ZERO;
    for axis in 0..3 {
        seen.sort_unstable_by(|a, b| a.element[0][axis].total_cmp(&b.element[0][axis]));
        let mut count = 0.0;
        for sample in &seen {
            median[axis] = sample.element[0][axis];
            count += sample.count;
            if count >= half {
                break;
            }
        }
    }
    let corners = seen.iter().map(|sample| sample.element[0]);
    corners.min_by(|a, b| a.distance_squared(median).total_cmp(&b.distance_squared(median)))
}

/// A tally of some of the scene's elements.
#[derive(Clone, Copy, Default)]
struct Tally {
    triangles: f64,
    points_and_lines: f64,
    apparent_area: f64,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.triangles += other.triangles;
        self.points_and_lines += other.points_and_lines;
        self.apparent_area += other.apparent_area;
    }

    /// How many doublings of the zoom it takes to make up for losing these, out of `total` elements.
    fn loss(self, total: f64) -> f64 {
        // Tiny triangles vanish from afar, so enough zoom is worth nearly all of them. Points and lines are drawn at
        // any distance, so their loss grows without bound as the last of them go.
        let share = self.triangles / total - (1.0 - self.points_and_lines / total).log2();
        share / SHARE_PER_DOUBLING + self.apparent_area / APPARENT_AREA_PER_DOUBLING
    }
}

fn best_sphere(centre: DVec3, samples: impl Iterator<Item = Sample>) -> Option<Sphere> {
    const SHELLS_PER_DOUBLING: f64 = 16.0;
    // Elements that reach about equally far share a shell, which has a radius and a tally.
    let (mut shells, mut total) = (BTreeMap::<i32, (f64, Tally)>::new(), 0.0);
    for Sample { element, count } in samples {
        total += count;
        let distance = farthest(&element, centre);
        if distance > 0.0 {
            let (radius, tally) = shells.entry((SHELLS_PER_DOUBLING * distance.log2()).floor() as i32).or_default();
            *radius = distance.max(*radius);
            if is_triangle(element) {
                tally.triangles += count;
                tally.apparent_area += count * area_normal(element).length() / (distance * distance);
            } else {
                tally.points_and_lines += count;
            }
        }
    }

    let (mut best, mut least_cost, mut outside) = (None, f64::INFINITY, Tally::default());
    for &(radius, tally) in shells.values().rev() {
        let cost = radius.log2() + outside.loss(total);
        if cost < least_cost {
            (best, least_cost) = (Some(Sphere { centre, radius }), cost);
        }
        outside.add(tally);
    }
    best
}

fn is_triangle(element: Element) -> bool {
    element[1] != element[2]
}

fn farthest(points: &[DVec3], from: DVec3) -> f64 {
    points.iter().map(|point| point.distance_squared(from)).fold(0.0, f64::max).sqrt()
}
