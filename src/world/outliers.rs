//! The one rule by which framing tells outliers from the rest of a scene.
//!
//! Take the spheres around the scene's median. A smaller sphere shows what is in it larger, and loses what is outside
//! it. The best sphere is the one whose zoom most outweighs its loss, and the outliers lie outside that one.
//!
//! The loss has two parts: how many of the scene's elements are outside, and how large they look from the centre. So a
//! speck or a needle-thin spike is an outlier, however far off it is, and the few large walls of a plain room are not.

use std::collections::BTreeMap;

use glam::DVec3;

use super::geometry::{Triangle, area_normal};
use crate::scene::{Bounds, Topology};

/// Doubling the zoom is worth losing this share of the scene's triangles, by count or by area, whichever is less.
const SHARE_PER_DOUBLING: f64 = 0.1;
/// It is also worth losing as much surface as a square that looks this wide from the centre, in radians: 0.7°.
const APPARENT_WIDTH_PER_DOUBLING: f64 = 0.0125;
/// Losing half of the scene as points and lines takes this many doublings. Losing 4% takes one.
const DOUBLINGS_PER_HALVING: f64 = 16.0;
/// A scene is framed whole unless leaving out its outliers zooms in at least this far.
const LEAST_ZOOM: f64 = 4.0;
/// The best sphere may cut off a thin tip of the model, so it is widened by this factor.
const MARGIN: f64 = 1.5;

/// The bounds that a view of the whole scene shows.
#[derive(Clone, Copy, Debug)]
pub struct FramingBounds {
    pub bounds: Bounds,
    /// If the scene has outliers, they are whatever is not wholly inside this sphere.
    pub inliers: Option<Sphere>,
    /// Set if the bounds hold everywhere that the clips go. They do not if that would make the current pose look small.
    pub includes_swept: bool,
}

/// A triangle, line or point that represents `count` similar ones.
#[derive(Clone, Copy)]
pub struct Sample {
    pub triangle: Triangle,
    pub topology: Topology,
    pub count: f64,
}

impl Sample {
    fn area(self) -> f64 {
        self.count * area_normal(self.triangle).length()
    }

    /// A triangle with no area is never drawn, so it counts for nothing.
    fn can_be_seen(&self) -> bool {
        self.topology != Topology::Triangles || self.area() > 0.0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    pub centre: DVec3,
    pub radius: f64,
}

impl Sphere {
    pub fn contains(self, points: &[DVec3]) -> bool {
        farthest(points, self.centre) <= self.radius
    }

    pub fn overlaps(self, bounds: Bounds) -> bool {
        self.contains(&[bounds.nearest_to(self.centre)])
    }
}

/// Returns a sphere that holds all but the outliers of a scene whose box is `whole`, or `None` if it has no outliers.
///
/// The `samples` can miss a few large triangles. So before anything is left out, `outside` is asked for everything that
/// a sphere does not contain.
pub fn inlier_sphere<I: Iterator<Item = Sample>>(
    samples: &[Sample],
    whole: Bounds,
    outside: impl FnOnce(Sphere) -> I,
) -> Option<Sphere> {
    let centre = median_corner(samples)?;
    let reach = farthest(&whole.corners(), centre);
    let worth_zooming_to = |sphere: &Sphere| reach > LEAST_ZOOM * sphere.radius;

    let estimate = best_sphere(centre, samples.iter().copied()).filter(worth_zooming_to)?;
    let inside = samples.iter().copied().filter(|sample| estimate.contains(&sample.triangle));
    let best = best_sphere(centre, inside.chain(outside(estimate))).filter(worth_zooming_to)?;
    Some(Sphere { centre, radius: MARGIN * best.radius })
}

/// Returns the vertex that is nearest to the weighted median. The median itself may be in the void between two groups.
///
/// A sample is weighted by its share of the count and by its share of the area, so that a plain cube outweighs a
/// detailed speck. The count weighs a little more, so that no single triangle outweighs a whole model, however large it
/// is.
fn median_corner(samples: &[Sample]) -> Option<DVec3> {
    const WEIGHT_OF_AREA: f64 = 0.96;
    let seen: Vec<Sample> = samples.iter().copied().filter(Sample::can_be_seen).collect();
    let count: f64 = seen.iter().map(|sample| sample.count).sum();
    let area = seen.iter().map(|sample| sample.area()).sum::<f64>().max(f64::MIN_POSITIVE);
    let weight = |sample: &Sample| sample.count / count + WEIGHT_OF_AREA * sample.area() / area;
    let half = seen.iter().map(weight).sum::<f64>() / 2.0;

    let mut median = DVec3::ZERO;
    for axis in 0..3 {
        // A triangle is located by its middle coordinate, which the tip of a spike does not move.
        let middle = |[a, b, c]: Triangle| a[axis].min(b[axis]).max(a[axis].max(b[axis]).min(c[axis]));
        let mut along: Vec<(f64, f64)> = seen.iter().map(|sample| (middle(sample.triangle), weight(sample))).collect();
        along.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut passed = 0.0;
        for (coordinate, weight) in along {
            median[axis] = coordinate;
            passed += weight;
            if passed >= half {
                break;
            }
        }
    }
    let corners = seen.iter().flat_map(|sample| sample.triangle);
    corners.min_by(|a, b| a.distance_squared(median).total_cmp(&b.distance_squared(median)))
}

/// The counts and areas of some of the scene's elements.
#[derive(Clone, Copy, Default)]
struct Tally {
    triangles: f64,
    points_and_lines: f64,
    area: f64,
    apparent_area: f64,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.triangles += other.triangles;
        self.points_and_lines += other.points_and_lines;
        self.area += other.area;
        self.apparent_area += other.apparent_area;
    }

    /// Returns how many doublings of the zoom it takes to make up for losing these elements, out of `all` in the scene.
    fn loss(self, all: Self) -> f64 {
        let count = all.triangles + all.points_and_lines;
        let share_of_triangles = (self.triangles / count).min(self.area / all.area.max(f64::MIN_POSITIVE));
        // Tiny triangles vanish from afar, so enough zoom is worth nearly all of them. Points and lines are drawn at
        // any distance, so their loss grows without bound as the last of them go.
        share_of_triangles / SHARE_PER_DOUBLING - DOUBLINGS_PER_HALVING * (1.0 - self.points_and_lines / count).log2()
            + self.apparent_area.sqrt() / APPARENT_WIDTH_PER_DOUBLING
    }
}

fn best_sphere(centre: DVec3, samples: impl Iterator<Item = Sample>) -> Option<Sphere> {
    const SHELLS_PER_DOUBLING: f64 = 16.0;
    // Elements that reach about equally far from the centre share a shell, which has a radius and a tally.
    let (mut shells, mut all) = (BTreeMap::<i32, (f64, Tally)>::new(), Tally::default());
    for sample in samples.filter(Sample::can_be_seen) {
        let (distance, area) = (farthest(&sample.triangle, centre), sample.area());
        let own = if sample.topology == Topology::Triangles {
            Tally { triangles: sample.count, area, apparent_area: area / (distance * distance), ..Tally::default() }
        } else {
            Tally { points_and_lines: sample.count, ..Tally::default() }
        };
        all.add(own);
        if distance > 0.0 {
            let (radius, tally) = shells.entry((SHELLS_PER_DOUBLING * distance.log2()).floor() as i32).or_default();
            *radius = distance.max(*radius);
            tally.add(own);
        }
    }

    let (mut best, mut least_cost, mut outside) = (None, f64::INFINITY, Tally::default());
    for &(radius, tally) in shells.values().rev() {
        let cost = radius.log2() + outside.loss(all);
        if cost < least_cost {
            best = Some(Sphere { centre, radius });
            least_cost = cost;
        }
        outside.add(tally);
    }
    best
}

fn farthest(points: &[DVec3], from: DVec3) -> f64 {
    points.iter().map(|point| point.distance_squared(from)).fold(0.0, f64::max).sqrt()
}
