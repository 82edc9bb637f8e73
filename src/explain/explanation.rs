//! All that there is to say of one matrix.

use glam::DMat4;

use super::findings::{Note, Problem};
use super::known::Layout;
use super::reading::Reading;
use super::shape::Shape;

#[derive(Clone, Debug)]
pub struct Explanation {
    pub layout: Layout,
    /// A 3×3 or a 3×4 is padded as the identity is.
    pub matrix: DMat4,
    /// `None` when the matrix is no camera.
    pub shape: Option<Shape>,
    /// The likeliest first.
    pub readings: Vec<Reading>,
    /// Why there are no readings.
    pub(super) refusal: Option<Problem>,
    /// The same, where that is no fault.
    pub(super) remark: Option<Note>,
}

impl Explanation {
    pub(super) fn no_camera(layout: Layout, matrix: DMat4, refusal: Problem) -> Self {
        Self { layout, matrix, shape: None, readings: Vec::new(), refusal: Some(refusal), remark: None }
    }

    /// Those of the likeliest reading.
    pub fn problems(&self) -> &[Problem] {
        self.readings.first().map_or(self.refusal.as_slice(), |reading| &reading.problems)
    }

    pub fn notes(&self) -> &[Note] {
        self.readings.first().map_or(self.remark.as_slice(), |reading| &reading.notes)
    }

    /// Whether anything but the numbers and what is known has gone into the first reading.
    pub fn is_guess(&self) -> bool {
        self.readings.len() > 1 || self.notes().iter().any(Note::is_guess)
    }

    pub(super) fn add_problem(&mut self, problem: &Problem) {
        self.readings.iter_mut().for_each(|reading| reading.problems.insert(0, problem.clone()));
    }

    pub(super) fn drop_problems(&mut self, is_dropped: fn(&Problem) -> bool) {
        self.readings.iter_mut().for_each(|reading| reading.problems.retain(|problem| !is_dropped(problem)));
    }

    pub(super) fn drop_note(&mut self, note: &Note) {
        self.readings.iter_mut().for_each(|reading| reading.notes.retain(|own| own != note));
    }

    pub(super) fn add_note(&mut self, note: &Note) {
        self.readings.iter_mut().for_each(|reading| reading.notes.push(note.clone()));
    }
}
