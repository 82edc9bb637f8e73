//! The numbers read as rows or as columns, and which of the two makes more sense.

use glam::DMat4;

use super::estimate::Uncertain;
use super::explanation::Explanation;
use super::findings::Problem;
use super::known::{Known, Layout};
use super::paste::Paste;
use super::reading::{Planes, Reading};
use super::shape::{Shape, is_rigid, perspective_flaws, skew_angle};
use super::{diagnose, rank, recover};
use crate::math::ProjectionKind;

/// The doubt that each flaw of a perspective matrix casts on its layout: more than falls on any one reading.
const FLAW_DOUBT: f64 = 8.0;
/// Two layouts whose doubts are closer than this both make sense.
const CLOSE_CALL: f64 = 0.5;

/// A layout in which the numbers are a camera.
pub struct Candidate {
    layout: Layout,
    matrix: Uncertain<DMat4>,
    shape: Shape,
    /// In every convention, possible or not.
    readings: Vec<Reading>,
    flaws: usize,
    doubt: f64,
}

impl Candidate {
    /// The cameras that `convert` makes of the pasted matrix, in each layout that it may have; the likeliest first.
    pub fn all(paste: &Paste, known: Known, convert: impl Fn(&DMat4) -> DMat4) -> Vec<Self> {
        let layouts = Layout::ALL.into_iter().filter(|&layout| known.layout.is_none_or(|only| only == layout));
        let candidate = |layout| Self::new(rigid_if_rounded(paste, layout).map(&convert), layout, paste, known);
        let mut candidates: Vec<Self> = layouts.filter_map(candidate).collect();
        candidates.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
        candidates
    }

    fn new(matrix: Uncertain<DMat4>, layout: Layout, paste: &Paste, known: Known) -> Option<Self> {
        let shape = Shape::of(&matrix, paste.form)?;
        let mut readings = recover::readings(&matrix, shape, known);
        readings.iter_mut().for_each(|reading| reading.doubt = rank::doubt(reading, shape, paste.hints));
        let is_perspective = shape.projection_kind() == Some(ProjectionKind::Perspective);
        let flaws = if is_perspective { perspective_flaws(&matrix).len() } else { 0 };
        let least_doubt = readings.iter().map(|reading| reading.doubt).reduce(f64::min)?;
        let tie_break = if layout == paste.hints.layout { 0.0 } else { CLOSE_CALL / 2.0 };
        let doubt = least_doubt + FLAW_DOUBT * flaws as f64 + tie_break;
        Some(Self { layout, matrix, shape, readings, flaws, doubt })
    }

    /// Whether chance can be ruled out: it has no flaw, and is either a working camera or has a projection's zeros.
    pub fn is_convincing(&self) -> bool {
        self.flaws == 0 && (matches!(self.shape, Shape::Projection(_)) || self.readings.iter().any(Reading::is_sound))
    }

    pub fn is_sound_perspective(&self) -> bool {
        self.shape.projection_kind() == Some(ProjectionKind::Perspective) && self.is_plain_lens()
    }

    /// Whether it is a working projection, perhaps times a rigid view.
    pub fn is_plain_lens(&self) -> bool {
        let is_plain = match self.shape.projection_kind() {
            Some(ProjectionKind::Perspective) => self.flaws == 0,
            Some(ProjectionKind::Orthographic) => {
                skew_angle(&self.matrix).is_none() && self.matrix.estimate(|m| m.w_axis.w).is_about(1.0)
            }
            None => false,
        };
        is_plain && !self.lacks_only_depth() && self.readings.iter().any(Reading::is_sound)
    }

    pub fn lacks_only_depth(&self) -> bool {
        let has_no_planes = |reading: &Reading| reading.lens.is_some_and(|lens| lens.planes != Planes::Recorded);
        self.flaws == 0 && self.shape.projection_kind().is_some() && self.readings.iter().all(has_no_planes)
    }

    pub fn rivals(&self, best: &Self) -> bool {
        self.doubt < best.doubt + CLOSE_CALL && self.matrix.value != best.matrix.value
    }

    pub fn explanation(&self, known: Known) -> Explanation {
        let Self { layout, shape, ref matrix, .. } = *self;
        let mut readings =
            rank::ranked(self.readings.iter().filter(|it| is_allowed(it, known)).cloned().collect(), known);
        for reading in &mut readings {
            reading.problems = diagnose::problems(matrix, shape, reading, &self.readings);
            reading.notes = diagnose::notes(shape, reading, known);
        }
        let refusal = readings.is_empty().then_some(Problem::NotACamera);
        Explanation { layout, matrix: matrix.value, shape: Some(shape), readings, refusal, remark: None }
    }
}

fn is_allowed(reading: &Reading, known: Known) -> bool {
    match reading.lens {
        Some(lens) => known.allows(lens.clip),
        None => {
            known.direction.or(reading.direction) == reading.direction && known.axes.or(reading.axes) == reading.axes
        }
    }
}

/// Numbers with one decimal were mostly chosen. But they were rounded if that is all that keeps them from being rigid.
fn rigid_if_rounded(paste: &Paste, layout: Layout) -> Uncertain<DMat4> {
    let matrix = paste.matrix(layout);
    paste.rounded_matrix(layout).filter(|rounded| !is_rigid(&matrix) && is_rigid(rounded)).unwrap_or(matrix)
}
