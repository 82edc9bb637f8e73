//! From one paste to its explanation: as it stands, or failing that as a known mistake.

use glam::DMat4;

use super::candidate::Candidate;
use super::error::{ExplainError, Flattening};
use super::estimate::Uncertain;
use super::explanation::Explanation;
use super::findings::{Misuse, Note, Problem};
use super::known::{Known, Layout};
use super::paste::{Form, Paste};
use super::remap;

pub fn explain(paste: &Paste, known: Known) -> Result<Explanation, ExplainError> {
    let given_layout = known.layout;
    let known = known.or(paste.stated);
    let layout = known.layout.unwrap_or(paste.hints.layout);
    let no_camera = |problem| Explanation::no_camera(layout, paste.matrix(layout).value, problem);
    if let Some(remap) = remap::alone(paste, known.layout.or(paste.hints.named_layout)) {
        return Ok(remap);
    }
    let mut candidates = Candidate::all(paste, known, |matrix| *matrix);
    let transposed = |candidates: &[Candidate]| with_transpose_mended(paste, known, given_layout?, candidates);
    if paste.form != Form::Square4 {
        let explanation = best_of(&candidates, paste, known).or_else(|| transposed(&candidates));
        return explanation.ok_or(ExplainError::NoCameraOfThatSize(paste.form.count()));
    }
    if let Err(singular) = require_invertible(&paste.exact_matrix(layout)) {
        candidates.retain(Candidate::lacks_only_depth);
        return best_of(&candidates, paste, known).ok_or(singular);
    }
    if !candidates.first().is_some_and(Candidate::is_convincing) {
        if let Some(mended) = with_remap_mended(paste, known) {
            return Ok(mended);
        }
        if Candidate::all(paste, known, DMat4::inverse).iter().any(Candidate::is_sound_perspective) {
            return Ok(no_camera(Problem::InverseProjection));
        }
        if let Some(mended) = transposed(&candidates) {
            return Ok(mended);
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

/// The camera that the numbers are in the other layout, where the `given` one has only these doubtful `candidates`.
fn with_transpose_mended(paste: &Paste, known: Known, given: Layout, candidates: &[Candidate]) -> Option<Explanation> {
    let known = Known { layout: Some(given.other()), ..known };
    let others = Candidate::all(paste, known, |matrix| *matrix);
    if !candidates.is_empty() && !others.first()?.is_convincing() {
        return None;
    }
    let mut explanation = best_of(&others, paste, known).filter(|it| !it.readings.is_empty())?;
    explanation.add_problem(&Problem::Transposed { given });
    Some(explanation)
}

fn with_remap_mended(paste: &Paste, known: Known) -> Option<Explanation> {
    Misuse::ALL.into_iter().find_map(|misuse| {
        let candidates = Candidate::all(paste, known, |matrix| misuse.mend(*matrix));
        let mut explanation = candidates.iter().find(|it| it.is_plain_lens())?.explanation(known);
        explanation.matrix = paste.matrix(explanation.layout).value;
        explanation.drop_note(&Note::RemapIsRight);
        explanation.add_problem(&Problem::MisusedRemap(misuse));
        Some(explanation)
    })
}

fn require_invertible(matrix: &Uncertain<DMat4>) -> Result<(), ExplainError> {
    let is_singular = matrix.estimate(DMat4::determinant).could_be(0.0);
    if is_singular { Err(ExplainError::Singular(Flattening::of(matrix.value))) } else { Ok(()) }
}
