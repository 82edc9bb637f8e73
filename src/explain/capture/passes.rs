//! Groups draws into passes, and decides which of a pass's matrices are cameras: each lens once, with its view matrix.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::rc::Rc;

use glam::{DMat3, DMat4, DVec3};

use super::scan::{LocatedMatrix, MatrixKind, ScannedBlock, ScannedMatrix};
use crate::explain::estimate::axis;
use crate::math::{ClipSpace, Convention, DepthOrder, Viewport};

/// Counts the draws that can read each matrix. A pass here is a run of draws into one viewport.
#[derive(Default)]
pub struct Passes {
    pub cameras: Vec<PassCamera>,
    /// The target of the last draw, which is assumed to be the window.
    pub screen: Option<DrawTarget>,
    draws: u64,
    target: Option<DrawTarget>,
    /// The blocks of this pass in the order first seen, each with its count of draws.
    blocks: Vec<(ScannedBlock, u64)>,
    /// The index of each block in `blocks`, keyed by the block's address.
    indices: HashMap<*const LocatedMatrix, usize>,
}

impl Passes {
    pub fn draw(&mut self, target: DrawTarget, blocks: impl IntoIterator<Item = ScannedBlock>) {
        self.draws += 1;
        self.screen = Some(target).filter(|target| target.viewport.is_some()).or(self.screen);
        self.add(target, blocks);
    }

    /// Records the blocks as `draw` does, but without adding to the frame's count of draws.
    pub fn add(&mut self, target: DrawTarget, blocks: impl IntoIterator<Item = ScannedBlock>) {
        if self.target != Some(target) {
            self.end_pass();
        }
        self.target = Some(target);
        for block in blocks.into_iter().filter(|block| !block.0.is_empty()) {
            let index = *self.indices.entry(Rc::as_ptr(&block.0).cast()).or_insert(self.blocks.len());
            match self.blocks.get_mut(index) {
                Some((_, draws)) => *draws += 1,
                None => self.blocks.push((block, 1)),
            }
        }
    }

    pub fn end_pass(&mut self) {
        let (mut seen, mut indices) = (Vec::<MatrixUse>::new(), HashMap::new());
        for (number, (block, draws)) in self.blocks.iter().enumerate() {
            for located in block.0.iter() {
                let (index, counted_in) =
                    indices.entry(located.matrix.floats.map(f32::to_bits)).or_insert((seen.len(), None));
                if *index == seen.len() {
                    seen.push(MatrixUse { located, draws: 0 });
                }
                // A matrix that occurs twice in one block counts that block's draws once.
                if counted_in.replace(number) != Some(number) {
                    seen[*index].draws += *draws;
                }
            }
        }
        if let Some(target) = self.target.take() {
            self.cameras.extend(cameras_among(&seen, target));
        }
        self.blocks.clear();
        self.indices.clear();
    }

    pub fn draws(&self) -> u64 {
        self.draws
    }

    pub fn has_scene_camera(&self) -> bool {
        self.cameras.iter().any(|camera| !camera.is_for_2d())
    }
}

/// A view matrix or a clip correction counts as near a lens if it is in the same buffer, within this many bytes.
const NEARBY: u64 = 1024;
const MAX_LENSES: usize = 16;

/// What a pass draws into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DrawTarget {
    pub viewport: Option<Viewport>,
    /// The viewport's corner, which tells the halves of a split screen apart.
    pub corner: [i64; 2],
    /// The clip convention of the vertex shader's output.
    pub convention: Convention,
}

impl DrawTarget {
    /// `rectangle` is x, y, width and height.
    pub fn new(rectangle: Option<[f64; 4]>, convention: Convention) -> Self {
        let [x, y, width, height] = rectangle.unwrap_or_default();
        let viewport = Viewport::new(width.round() as u32, height.abs().round() as u32).ok();
        Self { viewport, corner: [x as i64, y as i64], convention }
    }
}

/// A matrix, and the number of draws in a pass that could read it.
#[derive(Clone, Copy)]
struct MatrixUse<'a> {
    located: &'a LocatedMatrix,
    draws: u64,
}

/// A camera that one pass uses.
#[derive(Clone, Debug)]
pub struct PassCamera {
    /// A projection, or a product that includes one.
    pub lens: LocatedMatrix,
    pub view: Option<LocatedMatrix>,
    pub target: DrawTarget,
    pub draws: u64,
    /// Whether other draws have the same lens in different products, as happens when each includes a model matrix.
    pub varies: bool,
}

impl PassCamera {
    /// Whether the origin is at a corner of the window, as when drawing in pixels.
    pub fn is_for_2d(&self) -> bool {
        is_for_2d(&self.lens.matrix)
    }

    /// Whether the camera has a view matrix, either separate or multiplied in.
    pub fn has_view(&self) -> bool {
        self.view.is_some() || !is_bare_projection(&self.lens.matrix)
    }

    pub fn fits_viewport(&self) -> bool {
        fits(&self.lens.matrix, self.target)
    }
}

/// Groups a pass's matrices by the lens that they contain, and makes one camera of each group.
fn cameras_among(seen: &[MatrixUse], target: DrawTarget) -> Vec<PassCamera> {
    let mut lenses: Vec<MatrixUse> = seen.iter().copied().filter(|it| is_lens(it.located, target)).collect();
    lenses.sort_by_key(|it| (it.located.matrix.kind, !is_bare_projection(&it.located.matrix), Reverse(it.draws)));
    let mut cameras = Vec::new();
    while cameras.len() < MAX_LENSES
        && let Some(first) = lenses.first().map(|it| it.located.matrix)
    {
        let family: Vec<MatrixUse> =
            lenses.extract_if(.., |it| it.located.matrix == first || has_lens_of(&it.located.matrix, &first)).collect();
        cameras.push(camera_of(&family, seen, target));
    }
    cameras
}

/// `family` holds the matrices that share one lens, the plainest first.
fn camera_of(family: &[MatrixUse], seen: &[MatrixUse], target: DrawTarget) -> PassCamera {
    let first = family[0];
    let is_paired = is_bare_projection(&first.located.matrix) && !is_for_2d(&first.located.matrix);
    let view = is_paired.then(|| view_for(first, family, seen, target)).flatten();
    // A product that all the draws share is more informative than the projection alone.
    let shared =
        family.iter().find(|it| view.is_none() && !is_bare_projection(&it.located.matrix) && it.draws >= first.draws);
    let lens = *shared.unwrap_or(&first);
    let varies = view.is_none()
        && !is_bare_projection(&lens.located.matrix)
        && family.iter().skip(1).any(|it| it.draws <= lens.draws && lens.draws == 1);
    let draws = if varies { family.iter().map(|it| it.draws).sum() } else { lens.draws };
    let corrected = seen
        .iter()
        .filter(|it| is_near(it.located, lens.located))
        .find_map(|it| corrected_from(&it.located.matrix, target));
    let target = DrawTarget { convention: corrected.unwrap_or(target.convention), ..target };
    PassCamera { lens: lens.located.clone(), view: view.cloned(), target, draws, varies }
}

fn is_near(one: &LocatedMatrix, other: &LocatedMatrix) -> bool {
    one.distance_to(other).is_some_and(|distance| distance <= NEARBY)
}

/// If `matrix` is a clip correction onto the target's convention, returns the convention that it converts from.
fn corrected_from(matrix: &ScannedMatrix, target: DrawTarget) -> Option<Convention> {
    let standard = |convention| ClipSpace::new(convention, DepthOrder::Standard);
    let mut others = Convention::ALL.iter().copied().filter(|&other| other != target.convention);
    let value = matrix.value() * f64::from(matrix.floats[15].signum());
    others.find(|&other| value.abs_diff_eq(standard(other).map_to(standard(target.convention)), 1e-6))
}

/// Picks the view matrix for `lens`. A view matrix is rigid, and unlike a model matrix it is shared by most of the
/// lens's draws.
fn view_for<'a>(
    lens: MatrixUse,
    family: &[MatrixUse],
    seen: &[MatrixUse<'a>],
    target: DrawTarget,
) -> Option<&'a LocatedMatrix> {
    let is_candidate = |it: &&MatrixUse| {
        let (matrix, name) = (&it.located.matrix, it.located.name());
        let is_named_otherwise =
            !name.contains("view") && ["model", "normal", "world", "bone"].iter().any(|word| name.contains(word));
        matrix.kind == MatrixKind::Rigid
            && 2 * it.draws >= lens.draws
            && !is_named_otherwise
            && corrected_from(matrix, target).is_none()
    };
    let share = |it: &MatrixUse| (it.draws as f64 / lens.draws as f64).min(1.0);
    let scored = seen
        .iter()
        .filter(is_candidate)
        .map(|it| (8.0 * share(it) + view_score(it.located, lens.located, family), it.located));
    // `max_by` returns the last of equal scores, so reversing makes the first win.
    let (_, best) = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let makes_no_product =
        family.len() > 1 && !is_in_product(best, lens.located, family) && !is_near(best, lens.located);
    (!makes_no_product).then_some(best)
}

fn is_in_product(view: &LocatedMatrix, lens: &LocatedMatrix, family: &[MatrixUse]) -> bool {
    let product = lens.matrix.value() * view.matrix.value();
    let tolerance = 1e-4 * product.w_axis.length().max(1.0);
    family.iter().skip(1).take(64).any(|it| it.located.matrix.value().abs_diff_eq(product, tolerance))
}

/// Scores the evidence that a rigid matrix is the view matrix for `lens`, and not a model matrix.
fn view_score(view: &LocatedMatrix, lens: &LocatedMatrix, family: &[MatrixUse]) -> f64 {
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
        // Models are usually rotated about one axis, and cameras about two.
        ((0..3).all(|row| axis(&matrix, row).abs().max_element() < 0.9999), 0.75),
    ];
    let nearness = view.distance_to(lens).map_or(0.0, |distance| 32.0 / distance.max(64) as f64);
    nearness + signs.into_iter().filter(|&(shows, _)| shows).map(|(_, weight)| weight).sum::<f64>()
}

fn is_diagonal(matrix: &DMat4) -> bool {
    let linear = DMat3::from_mat4(*matrix);
    linear == DMat3::from_diagonal(linear.diagonal())
}

fn is_bare_projection(matrix: &ScannedMatrix) -> bool {
    matrix.kind == MatrixKind::Projection || (matrix.kind == MatrixKind::Affine && is_diagonal(&matrix.value()))
}

fn is_for_2d(matrix: &ScannedMatrix) -> bool {
    let value = matrix.value();
    let is_tiny = value.x_axis.x.abs().max(value.y_axis.y.abs()) < 0.05;
    matrix.kind == MatrixKind::Affine
        && is_diagonal(&value)
        && is_tiny
        && (value.w_axis.truncate().truncate().abs() - 1.0).length() < 1e-5
}

/// Whether the matrix's aspect is the viewport's. The aspect is the length of the y row over that of the x row, once
/// their parts along the gaze are removed.
fn fits(matrix: &ScannedMatrix, target: DrawTarget) -> bool {
    let value = matrix.value();
    let gaze = axis(&value, if matrix.is_perspective() { 3 } else { 2 });
    let [across, up] = [0, 1].map(|row| axis(&value, row).reject_from(gaze).length());
    target.viewport.is_some_and(|viewport| (up / across / viewport.aspect() - 1.0).abs() < 0.01)
}

fn is_lens(located: &LocatedMatrix, target: DrawTarget) -> bool {
    let matrix = &located.matrix;
    match matrix.kind {
        MatrixKind::Projection | MatrixKind::Product => true,
        MatrixKind::DoubtfulProduct => {
            let is_square = target.viewport.is_some_and(|it| it.width() == it.height());
            (fits(matrix, target) && !is_square) || (1.000_001..1.5).contains(&matrix.depth_terms()[0])
        }
        MatrixKind::Affine => {
            // A matrix whose aspect does not fit needs other evidence: its name, or the negative z scale of a
            // right-handed camera.
            let is_plain = located.name().contains("proj")
                || (is_bare_projection(matrix) && matrix.floats[10] < 0.0 && matrix.floats[0] > 0.0);
            is_for_2d(matrix) || ((fits(matrix, target) || is_plain) && is_orthographic(&matrix.value()))
        }
        MatrixKind::Rigid => false,
    }
}

/// An orthographic camera scales after it rotates, so its rows are perpendicular. It also scales depth differently from
/// x and y. A model matrix seldom does that after a rotation, and a clip correction does it only by a half.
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

/// Whether `matrix` is the lens of `first` times a view or a model matrix. Perspective matrices are compared by their
/// depth terms and field of view, and others by the lengths of their rows.
pub fn has_lens_of(matrix: &ScannedMatrix, first: &ScannedMatrix) -> bool {
    let (own, other) = (matrix.value(), first.value());
    if !(matrix.is_perspective() && first.is_perspective()) {
        let is_as_long = |row| (axis(&own, row).length() / axis(&other, row).length() - 1.0).abs() < 1e-4;
        return matrix.kind == first.kind && (0..3).all(is_as_long);
    }
    let ([a, b], [first_a, first_b]) = (matrix.depth_terms(), first.depth_terms());
    let rounding = 1e-6 * (own.w_axis.w.abs() + other.w_axis.w.abs());
    let height = |m: &DMat4| axis(m, 1).reject_from(axis(m, 3)).length();
    let has_own_fov = matrix.kind != MatrixKind::DoubtfulProduct && (height(&own) / height(&other) - 1.0).abs() > 0.01;
    (a - first_a).abs() < 1e-5 && (b - first_b).abs() <= 1e-4 * b.abs() + rounding && !has_own_fov
}
