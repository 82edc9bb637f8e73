//! Which of a pass's matrices are cameras: each lens once, with the view that goes with it.

use std::cmp::Reverse;

use glam::{DMat3, DMat4, DVec3};

use super::sift::{Kind, Matrix};
use super::sighting::Sighting;
use crate::explain::estimate::axis;
use crate::math::{ClipSpace, Convention, DepthOrder, Viewport};

/// In bytes: a lens's view and its clip correction are no further from it, if they are in its buffer.
const NEARBY: u64 = 1024;
const MOST_LENSES: usize = 16;

/// What a pass draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub viewport: Option<Viewport>,
    /// Tells the halves of a split screen apart.
    pub corner: [i64; 2],
    /// That of the vertex shader's output.
    pub convention: Convention,
}

impl Target {
    /// `rectangle` is x, y, width and height.
    pub fn new(rectangle: Option<[f64; 4]>, convention: Convention) -> Self {
        let [x, y, width, height] = rectangle.unwrap_or_default();
        let viewport = Viewport::new(width.round() as u32, height.abs().round() as u32).ok();
        Self { viewport, corner: [x as i64, y as i64], convention }
    }
}

#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub sighting: &'a Sighting,
    pub draws: u64,
}

#[derive(Clone, Debug)]
pub struct Camera {
    /// A projection, or a product that has one in it.
    pub lens: Sighting,
    pub view: Option<Sighting>,
    pub target: Target,
    pub draws: u64,
    /// Whether other draws have the same lens in other products, as they do with a model matrix in each.
    pub varies: bool,
}

impl Camera {
    /// Whether the origin is at a corner, as when drawing in pixels.
    pub fn is_for_2d(&self) -> bool {
        is_for_2d(&self.lens.matrix)
    }

    pub fn is_placed(&self) -> bool {
        self.view.is_some() || !is_alone(&self.lens.matrix)
    }

    pub fn fits_viewport(&self) -> bool {
        fits(&self.lens.matrix, self.target)
    }
}

pub fn cameras_among(seen: &[Seen], target: Target) -> Vec<Camera> {
    let mut lenses: Vec<Seen> = seen.iter().copied().filter(|it| is_lens(it.sighting, target)).collect();
    lenses.sort_by_key(|it| (it.sighting.matrix.kind, !is_alone(&it.sighting.matrix), Reverse(it.draws)));
    let mut cameras = Vec::new();
    while let Some(first) = lenses.first().map(|it| it.sighting.matrix).filter(|_| cameras.len() < MOST_LENSES) {
        let family: Vec<Seen> = lenses
            .extract_if(.., |it| it.sighting.matrix == first || has_lens_of(&it.sighting.matrix, &first))
            .collect();
        cameras.push(camera_of(&family, seen, target));
    }
    cameras
}

/// `family` are the matrices with one lens in them, the plainest first.
fn camera_of(family: &[Seen], seen: &[Seen], target: Target) -> Camera {
    let first = family[0];
    let is_paired = is_alone(&first.sighting.matrix) && !is_for_2d(&first.sighting.matrix);
    let view = is_paired.then(|| view_for(first, family, seen, target)).flatten();
    // A product that all its draws share says more than the projection alone does.
    let shared = family.iter().find(|it| view.is_none() && !is_alone(&it.sighting.matrix) && it.draws >= first.draws);
    let lens = *shared.unwrap_or(&first);
    let varies = view.is_none()
        && !is_alone(&lens.sighting.matrix)
        && family.iter().skip(1).any(|it| it.draws <= lens.draws && lens.draws == 1);
    let draws = if varies { family.iter().map(|it| it.draws).sum() } else { lens.draws };
    let corrected = seen
        .iter()
        .filter(|it| is_near(it.sighting, lens.sighting))
        .find_map(|it| corrected_from(&it.sighting.matrix, target));
    let target = Target { convention: corrected.unwrap_or(target.convention), ..target };
    Camera { lens: lens.sighting.clone(), view: view.cloned(), target, draws, varies }
}

fn is_near(one: &Sighting, other: &Sighting) -> bool {
    one.distance_to(other).is_some_and(|distance| distance <= NEARBY)
}

/// The convention that `matrix` carries onto the target's, if it is such a clip correction.
fn corrected_from(matrix: &Matrix, target: Target) -> Option<Convention> {
    let standard = |convention| ClipSpace::new(convention, DepthOrder::Standard);
    let mut others = Convention::ALL.iter().copied().filter(|&other| other != target.convention);
    let value = matrix.value() * f64::from(matrix.floats[15].signum());
    others.find(|&other| value.abs_diff_eq(standard(other).map_to(standard(target.convention)), 1e-6))
}

/// A view is rigid, and is the same for most of its lens's draws, which a model matrix is not.
fn view_for<'a>(lens: Seen, family: &[Seen], seen: &[Seen<'a>], target: Target) -> Option<&'a Sighting> {
    let is_candidate = |it: &&Seen| {
        let (matrix, name) = (&it.sighting.matrix, it.sighting.name());
        let is_named_otherwise =
            !name.contains("view") && ["model", "normal", "world", "bone"].iter().any(|word| name.contains(word));
        matrix.kind == Kind::Rigid
            && 2 * it.draws >= lens.draws
            && !is_named_otherwise
            && corrected_from(matrix, target).is_none()
    };
    let share = |it: &Seen| (it.draws as f64 / lens.draws as f64).min(1.0);
    let scored = seen
        .iter()
        .filter(is_candidate)
        .map(|it| (8.0 * share(it) + likeness_to_view(it.sighting, lens.sighting, family), it.sighting));
    // Of equals, the first.
    let (_, best) = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let makes_no_product =
        family.len() > 1 && !is_in_product(best, lens.sighting, family) && !is_near(best, lens.sighting);
    (!makes_no_product).then_some(best)
}

fn is_in_product(view: &Sighting, lens: &Sighting, family: &[Seen]) -> bool {
    let product = lens.matrix.value() * view.matrix.value();
    let tolerance = 1e-4 * product.w_axis.length().max(1.0);
    family.iter().skip(1).take(64).any(|it| it.sighting.matrix.value().abs_diff_eq(product, tolerance))
}

fn likeness_to_view(view: &Sighting, lens: &Sighting, family: &[Seen]) -> f64 {
    let (matrix, name) = (view.matrix.value(), view.name());
    let origin = lens.matrix.value() * matrix.w_axis;
    let has_origin_in_view =
        origin.truncate().truncate().abs().max_element() < origin.w.abs() && matrix.w_axis.z != 0.0;
    let signs = [
        (is_in_product(view, lens, family), 6.0),
        (name.contains("view") || name.contains("camera"), 4.0),
        (name.contains("inv"), -6.0),
        (is_near(view, lens), 3.0),
        (matrix.w_axis.truncate() != DVec3::ZERO, 2.0),
        (matrix.y_axis.x.abs().min(matrix.z_axis.x.abs()) < 1e-5, 1.0),
        (has_origin_in_view && origin.w > 0.0, 1.0),
        (view.matrix.layout == lens.matrix.layout, 1.0),
        // Models are mostly turned about one axis, and cameras about two.
        ((0..3).all(|row| axis(&matrix, row).abs().max_element() < 0.9999), 0.75),
    ];
    let nearness = view.distance_to(lens).map_or(0.0, |distance| 32.0 / distance.max(64) as f64);
    nearness + signs.into_iter().filter(|&(shows, _)| shows).map(|(_, weight)| weight).sum::<f64>()
}

fn is_diagonal(matrix: &DMat4) -> bool {
    let linear = DMat3::from_mat4(*matrix);
    linear == DMat3::from_diagonal(linear.diagonal())
}

fn is_alone(matrix: &Matrix) -> bool {
    matrix.kind == Kind::Projection || (matrix.kind == Kind::Affine && is_diagonal(&matrix.value()))
}

fn is_for_2d(matrix: &Matrix) -> bool {
    let value = matrix.value();
    let is_tiny = value.x_axis.x.abs().max(value.y_axis.y.abs()) < 0.05;
    matrix.kind == Kind::Affine
        && is_diagonal(&value)
        && is_tiny
        && (value.w_axis.truncate().truncate().abs() - 1.0).length() < 1e-5
}

/// Whether its aspect is the viewport's.
fn fits(matrix: &Matrix, target: Target) -> bool {
    let value = matrix.value();
    let gaze = axis(&value, if matrix.is_perspective() { 3 } else { 2 });
    let [across, up] = [0, 1].map(|row| axis(&value, row).reject_from(gaze).length());
    target.viewport.is_some_and(|viewport| (up / across / viewport.aspect() - 1.0).abs() < 0.01)
}

fn is_lens(sighting: &Sighting, target: Target) -> bool {
    let matrix = &sighting.matrix;
    match matrix.kind {
        Kind::Projection | Kind::Product => true,
        Kind::DoubtfulProduct => {
            let is_square = target.viewport.is_some_and(|it| it.width() == it.height());
            (fits(matrix, target) && !is_square) || (1.000_001..1.5).contains(&matrix.depth_terms()[0])
        }
        Kind::Affine => {
            // One that is stretched needs other evidence: its name, or the negative z of a right-handed camera.
            let is_plain = sighting.name().contains("proj")
                || (is_alone(matrix) && matrix.floats[10] < 0.0 && matrix.floats[0] > 0.0);
            is_for_2d(matrix) || ((fits(matrix, target) || is_plain) && is_orthographic(&matrix.value()))
        }
        Kind::Rigid => false,
    }
}

/// A camera scales after it turns, so its rows are at right angles. It scales depth by an amount of its own, which a
/// model matrix seldom does without being turned first, and a clip correction does only by half.
fn is_orthographic(matrix: &DMat4) -> bool {
    let [x, y, z] = [0, 1, 2].map(|row| axis(matrix, row));
    let is_square = [(x, y), (x, z), (y, z)].iter().all(|(a, b)| a.normalize().dot(b.normalize()).abs() < 1e-4);
    let differs = |a: DVec3, b: DVec3| (a.length() / b.length() - 1.0).abs() > 1e-3;
    let is_correction = x.abs() == DVec3::X && y.abs() == DVec3::Y;
    let is_flipped = x.cross(y).dot(z) < 0.0 || (is_diagonal(matrix) && y.y < 0.0);
    // In a square viewport, the aspect is no evidence.
    let has_evidence = differs(x, y) || is_flipped || z.length() < x.length().min(1.0);
    is_square && differs(x, z) && differs(y, z) && !is_correction && has_evidence
}

/// Whether `matrix` is `first`'s lens times a view or a model matrix.
pub fn has_lens_of(matrix: &Matrix, first: &Matrix) -> bool {
    let (own, other) = (matrix.value(), first.value());
    if !(matrix.is_perspective() && first.is_perspective()) {
        let is_as_long = |row| (axis(&own, row).length() / axis(&other, row).length() - 1.0).abs() < 1e-4;
        return matrix.kind == first.kind && (0..3).all(is_as_long);
    }
    let ([a, b], [first_a, first_b]) = (matrix.depth_terms(), first.depth_terms());
    let rounding = 1e-6 * (own.w_axis.w.abs() + other.w_axis.w.abs());
    let height = |m: &DMat4| axis(m, 1).reject_from(axis(m, 3)).length();
    let has_own_fov = matrix.kind != Kind::DoubtfulProduct && (height(&own) / height(&other) - 1.0).abs() > 0.01;
    (a - first_a).abs() < 1e-5 && (b - first_b).abs() <= 1e-4 * b.abs() + rounding && !has_own_fov
}
