//! Explains one matrix. It tries the numbers as rows and as columns, and if neither is a convincing camera, it looks for
//! a known mistake that would account for them.

use glam::DMat4;

use super::error::{ExplainError, SingularCause};
use super::estimate::Uncertain;
use super::findings::{Note, Problem, RemapMisuse};
use super::known::{Known, Layout};
use super::paste::{Form, Paste};
use super::reading::{Explanation, Planes, Reading};
use super::shape::{Shape, is_rigid, perspective_flaws, skew_angle};
use super::{diagnose, rank, recover};
use crate::math::{ClipSpace, Convention, DepthOrder, ProjectionKind};

/// Explains the matrix as it stands. If that is unconvincing, it tries known mistakes: a misapplied depth remap, an
/// inverse projection, and a transposed matrix.
pub fn explain(paste: &Paste, known: Known) -> Result<Explanation, ExplainError> {
    let given_layout = known.layout;
    let known = known.or(paste.stated);
    let layout = known.layout.unwrap_or(paste.hints.layout);
    let no_camera = |problem| Explanation::no_camera(layout, paste.matrix(layout).value, problem);
    if let Some(remap) = explain_bare_remap(paste, known.layout.or(paste.hints.named_layout)) {
        return Ok(remap);
    }
    let mut candidates = Candidate::all(paste, known, |matrix| *matrix);
    let transposed = |candidates: &[Candidate]| with_transpose_corrected(paste, known, given_layout?, candidates);
    if paste.form != Form::Square4 {
        let explanation = best_of(&candidates, paste, known).or_else(|| transposed(&candidates));
        return explanation.ok_or(ExplainError::NoCameraOfThatSize(paste.form.count()));
    }
    if let Err(singular) = require_invertible(&paste.exact_matrix(layout)) {
        candidates.retain(Candidate::lacks_only_depth);
        return best_of(&candidates, paste, known).ok_or(singular);
    }
    if !candidates.first().is_some_and(Candidate::is_convincing) {
        if let Some(corrected) = with_remap_corrected(paste, known) {
            return Ok(corrected);
        }
        if Candidate::all(paste, known, DMat4::inverse).iter().any(Candidate::is_sound_perspective) {
            return Ok(no_camera(Problem::InverseProjection));
        }
        if let Some(corrected) = transposed(&candidates) {
            return Ok(corrected);
        }
    }
    match best_of(&candidates, paste, known) {
        Some(explanation) => Ok(explanation),
        None => require_invertible(&paste.matrix(layout)).map(|()| no_camera(Problem::NotACamera)),
    }
}

fn best_of(candidates: &[Candidate], paste: &Paste, known: Known) -> Option<Explanation> {
    let (best, others) = candidates.split_first()?;
    let mut explanation = best.explanation(known);
    if others.iter().any(|other| other.rivals(best)) {
        explanation.add_note(&Note::EitherLayout);
    }
    for note in &paste.notes {
        explanation.add_note(note);
    }
    for problem in &paste.problems {
        explanation.add_problem(problem);
    }
    Some(explanation)
}

/// Tries the opposite of the `given` layout, whose own `candidates` were unconvincing, and reports the matrix as
/// transposed if that gives a camera.
fn with_transpose_corrected(
    paste: &Paste,
    known: Known,
    given: Layout,
    candidates: &[Candidate],
) -> Option<Explanation> {
    let known = Known { layout: Some(given.other()), ..known };
    let others = Candidate::all(paste, known, |matrix| *matrix);
    if !candidates.is_empty() && !others.first()?.is_convincing() {
        return None;
    }
    let mut explanation = best_of(&others, paste, known).filter(|it| !it.readings.is_empty())?;
    explanation.add_problem(&Problem::Transposed { given });
    Some(explanation)
}

/// Tries undoing each way of misapplying the depth remap, and reports the first that leaves a plain projection.
fn with_remap_corrected(paste: &Paste, known: Known) -> Option<Explanation> {
    RemapMisuse::ALL.into_iter().find_map(|misuse| {
        let candidates = Candidate::all(paste, known, |matrix| misuse.correct(*matrix));
        let mut explanation = candidates.iter().find(|it| it.is_plain_lens())?.explanation(known);
        explanation.matrix = paste.matrix(explanation.layout).value;
        explanation.drop_note(&Note::RemapIsRight);
        explanation.add_problem(&Problem::MisusedRemap(misuse));
        Some(explanation)
    })
}

fn require_invertible(matrix: &Uncertain<DMat4>) -> Result<(), ExplainError> {
    let is_singular = matrix.estimate(DMat4::determinant).could_be(0.0);
    if is_singular { Err(ExplainError::Singular(SingularCause::of(matrix.value))) } else { Ok(()) }
}

/// The penalty that each flaw of a perspective matrix adds to its layout. It outweighs the penalty of any one reading.
const FLAW_PENALTY: f64 = 8.0;
/// Two layouts whose penalties differ by less than this are both reported as plausible.
const CLOSE_CALL: f64 = 0.5;

/// A layout (row-major or column-major) in which the numbers make a camera.
struct Candidate {
    layout: Layout,
    matrix: Uncertain<DMat4>,
    shape: Shape,
    /// The readings in every convention, including those that the user ruled out and those that are impossible.
    readings: Vec<Reading>,
    flaws: usize,
    penalty: f64,
}

impl Candidate {
    /// Returns a candidate for each layout in which `convert` turns the pasted matrix into a camera, the likeliest
    /// first.
    fn all(paste: &Paste, known: Known, convert: impl Fn(&DMat4) -> DMat4) -> Vec<Self> {
        let layouts = Layout::ALL.into_iter().filter(|&layout| known.layout.is_none_or(|only| only == layout));
        let candidate = |layout| Self::new(rigid_if_rounded(paste, layout).map(&convert), layout, paste, known);
        let mut candidates: Vec<Self> = layouts.filter_map(candidate).collect();
        candidates.sort_by(|a, b| a.penalty.total_cmp(&b.penalty));
        candidates
    }

    fn new(matrix: Uncertain<DMat4>, layout: Layout, paste: &Paste, known: Known) -> Option<Self> {
        let shape = Shape::of(&matrix, paste.form)?;
        let mut readings = recover::readings(&matrix, shape, known);
        for reading in &mut readings {
            reading.penalty = rank::penalty(reading, shape, paste.hints);
        }
        let is_perspective = shape.projection_kind() == Some(ProjectionKind::Perspective);
        let flaws = if is_perspective { perspective_flaws(&matrix).len() } else { 0 };
        let least_penalty = readings.iter().map(|reading| reading.penalty).reduce(f64::min)?;
        let tie_break = if layout == paste.hints.layout { 0.0 } else { CLOSE_CALL / 2.0 };
        let penalty = least_penalty + FLAW_PENALTY * flaws as f64 + tie_break;
        Some(Self { layout, matrix, shape, readings, flaws, penalty })
    }

    /// Whether this is unlikely to be a camera by chance: it has no flaw, and either it is a working camera or it has a
    /// projection's pattern of zeros.
    fn is_convincing(&self) -> bool {
        self.flaws == 0 && (matches!(self.shape, Shape::Projection(_)) || self.readings.iter().any(Reading::is_sound))
    }

    fn is_sound_perspective(&self) -> bool {
        self.shape.projection_kind() == Some(ProjectionKind::Perspective) && self.is_plain_lens()
    }

    /// Whether this is a working projection, alone or multiplied by a rigid view matrix.
    fn is_plain_lens(&self) -> bool {
        let is_plain = match self.shape.projection_kind() {
            Some(ProjectionKind::Perspective) => self.flaws == 0,
            Some(ProjectionKind::Orthographic) => {
                skew_angle(&self.matrix).is_none() && self.matrix.estimate(|m| m.w_axis.w).is_about(1.0)
            }
            None => false,
        };
        is_plain && !self.lacks_only_depth() && self.readings.iter().any(Reading::is_sound)
    }

    /// Whether this would be a flawless projection if its depth row recorded near and far.
    fn lacks_only_depth(&self) -> bool {
        let has_no_planes = |reading: &Reading| reading.lens.is_some_and(|lens| lens.planes != Planes::Recorded);
        self.flaws == 0 && self.shape.projection_kind().is_some() && self.readings.iter().all(has_no_planes)
    }

    /// Whether this is a different matrix from `best` and nearly as likely.
    fn rivals(&self, best: &Self) -> bool {
        self.penalty < best.penalty + CLOSE_CALL && self.matrix.value != best.matrix.value
    }

    /// Ranks the readings that `known` allows, and diagnoses each of them.
    fn explanation(&self, known: Known) -> Explanation {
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

/// Numbers with one decimal are normally taken as exact. They are taken as rounded instead if allowing for rounding
/// makes the matrix rigid.
fn rigid_if_rounded(paste: &Paste, layout: Layout) -> Uncertain<DMat4> {
    let matrix = paste.matrix(layout);
    paste.rounded_matrix(layout).filter(|rounded| !is_rigid(&matrix) && is_rigid(rounded)).unwrap_or(matrix)
}

/// Returns the matrix that remaps OpenGL's depth, from −1 to 1, onto 0 to 1. Tutorials call it `OPENGL_TO_WGPU_MATRIX`
/// or a clip correction, and it is often written transposed:
///
/// ```text
/// | 1  0   0    0   |               | 1  0   0    0 |
/// | 0  ±1  0    0   |    and not    | 0  ±1  0    0 |
/// | 0  0   0.5  0.5 |               | 0  0   0.5  0 |
/// | 0  0   0    1   |               | 0  0   0.5  1 |
/// ```
fn depth_remap(convention: Convention) -> DMat4 {
    let standard = |convention| ClipSpace::new(convention, DepthOrder::Standard);
    standard(Convention::OpenGl).map_to(standard(convention))
}

/// Explains a paste that is only the depth remap. Whether it is transposed can be told only if `layout` is known.
fn explain_bare_remap(paste: &Paste, layout: Option<Layout>) -> Option<Explanation> {
    let is_remap = |&layout: &Layout| {
        let matrix = paste.matrix(layout).value;
        [Convention::WebGpu, Convention::Vulkan].iter().any(|&target| matrix.abs_diff_eq(depth_remap(target), 1e-6))
    };
    let right_as = Layout::ALL.into_iter().find(is_remap)?;
    let shown = layout.unwrap_or(right_as);
    let named =
        Explanation::no_camera(shown, paste.matrix(shown).value, Problem::RemapAlone { right_as, stored_as: layout });
    let is_right = layout == Some(right_as);
    Some(if is_right {
        Explanation { refusal: None, remark: Some(Note::RemapAloneIsRight(shown)), ..named }
    } else {
        named
    })
}

impl RemapMisuse {
    const ALL: [Self; 3] = [Self::Transposed, Self::OnTheRight, Self::TransposedOnTheRight];

    /// Undoes the misapplied remap to get the OpenGL matrix back, and then applies the remap correctly, on the left.
    fn correct(self, product: DMat4) -> DMat4 {
        let remap = depth_remap(Convention::WebGpu);
        let opengl = match self {
            Self::Transposed => remap.transpose().inverse() * product,
            Self::OnTheRight => product * remap.inverse(),
            Self::TransposedOnTheRight => product * remap.transpose().inverse(),
        };
        remap * opengl
    }
}
