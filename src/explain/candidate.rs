//! The numbers read as rows or as columns, and which of the two makes more sense.

use glam::DMat4;

use super::estimate::Uncertain;
use super::findings::Problem;
use super::paste::Paste;
use super::reading::Reading;
use super::shape::{Shape, perspective_flaws};
use super::{Explanation, Layout, diagnose, rank, recover};
use crate::math::{Convention, ProjectionKind};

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
    /// The cameras that `convert` makes of the pasted matrix, in `only` or in either layout; the likeliest first.
    pub fn all(paste: &Paste, only: Option<Layout>, convert: impl Fn(&DMat4) -> DMat4) -> Vec<Self> {
        let layouts = Layout::ALL.into_iter().filter(|&layout| only.is_none_or(|only| only == layout));
        let candidate = |layout| Self::new(paste.matrix(layout).map(&convert), layout, paste.suggested_layout);
        let mut candidates: Vec<Self> = layouts.filter_map(candidate).collect();
        candidates.sort_by(|a, b| a.doubt.total_cmp(&b.doubt));
        candidates
    }

    fn new(matrix: Uncertain<DMat4>, layout: Layout, suggested: Layout) -> Option<Self> {
        let shape = Shape::of(&matrix)?;
        let readings = recover::readings(&matrix, shape);
        let is_perspective = shape.projection_kind() == Some(ProjectionKind::Perspective);
        let flaws = if is_perspective { perspective_flaws(&matrix).len() } else { 0 };
        let least_doubt = readings.iter().map(|reading| rank::doubt(reading, shape)).reduce(f64::min)?;
        let tie_break = if layout == suggested { 0.0 } else { CLOSE_CALL / 2.0 };
        let doubt = least_doubt + FLAW_DOUBT * flaws as f64 + tie_break;
        Some(Self { layout, matrix, shape, readings, flaws, doubt })
    }

    /// Whether chance can be ruled out: it has no flaw, and is either a working camera or has a projection's zeros.
    pub fn is_convincing(&self) -> bool {
        self.flaws == 0 && (matches!(self.shape, Shape::Projection(_)) || self.readings.iter().any(Reading::is_sound))
    }

    pub fn is_sound_perspective(&self) -> bool {
        let is_perspective = self.shape.projection_kind() == Some(ProjectionKind::Perspective);
        is_perspective && self.flaws == 0 && self.readings.iter().any(Reading::is_sound)
    }

    pub fn rivals(&self, best: &Self) -> bool {
        self.doubt < best.doubt + CLOSE_CALL && self.matrix.value != best.matrix.value
    }

    pub fn explanation(&self, convention: Option<Convention>) -> Explanation {
        let Self { layout, shape, ref matrix, .. } = *self;
        let is_wanted = |reading: &&Reading| {
            reading.lens.zip(convention).is_none_or(|(lens, convention)| lens.clip.convention == convention)
        };
        let readings = rank::ranked(self.readings.iter().filter(is_wanted).cloned().collect(), shape);
        let (problems, notes) = match readings.first() {
            Some(first) => (diagnose::problems(matrix, shape, first, &self.readings), diagnose::notes(shape, first)),
            None => (vec![Problem::NotACamera], Vec::new()),
        };
        Explanation { layout, matrix: matrix.value, shape: Some(shape), readings, problems, notes }
    }
}
