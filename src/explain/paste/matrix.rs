//! The numbers of one matrix, and the matrix that they are in each layout.

use glam::DMat4;

use super::form::Form;
use super::hints::Hints;
use super::precision::Precision;
use super::tokens::Number;
use crate::explain::error::ExplainError;
use crate::explain::estimate::Uncertain;
use crate::explain::findings::{Note, Problem};
use crate::explain::known::{Known, Layout};
use crate::math::Direction;

/// Beyond any camera, and small enough that a determinant cannot overflow.
const LARGEST: f64 = 1e39;

pub type Parsed = Result<Paste, ExplainError>;

#[derive(Clone, Debug)]
pub struct Paste {
    /// In the order they were written.
    values: Vec<f64>,
    pub form: Form,
    precision: Precision,
    pub hints: Hints,
    /// What its format defines.
    pub stated: Known,
    /// Set while its last column is the eye, whichever way its rotation maps. It holds the likelier way.
    pub(super) rotation_beside_eye: Option<Direction>,
    /// What was found in the text itself, before the numbers were looked at.
    pub problems: Vec<Problem>,
    pub notes: Vec<Note>,
}

impl Paste {
    pub(super) fn new((numbers, hints): (Vec<Number>, Hints)) -> Parsed {
        Self::of(numbers.iter().map(|number| number.value).collect(), Precision::of(&numbers), hints)
    }

    pub(super) fn of(values: Vec<f64>, precision: Precision, hints: Hints) -> Parsed {
        let form = Form::ALL.into_iter().find(|form| form.count() == values.len());
        let form = form.ok_or(ExplainError::WrongCount(values.len()))?;
        if let Some(at) = values.iter().position(|value| value.is_nan() || value.abs() > LARGEST) {
            return Err(ExplainError::NotFinite { position: at + 1 });
        }
        let (stated, problems, notes) = (Known::default(), Vec::new(), Vec::new());
        Ok(Self { values, form, precision, hints, stated, rotation_beside_eye: None, problems, notes })
    }

    /// Makes a pose or a view matrix of a rotation and an eye, once it is known which way the rotation maps.
    pub fn settle_direction(&mut self, known: Known) {
        let Some(likelier) = self.rotation_beside_eye.take() else { return };
        let direction = known.direction.unwrap_or(likelier);
        if direction == Direction::ViewFromWorld {
            let matrix = self.padded(Layout::RowMajor);
            let translation = -matrix.transform_vector3(matrix.w_axis.truncate());
            for row in 0..3 {
                self.values[4 * row + 3] = translation[row];
            }
        }
        self.stated.direction = Some(direction);
        if known.direction.is_none() {
            self.notes.push(Note::EyeIsGiven(direction));
        }
    }

    /// As a shader is given them.
    pub fn from_memory(floats: &[f32]) -> Parsed {
        Self::of(floats.iter().copied().map(f64::from).collect(), Precision::F32, Hints::default())
    }

    /// The matrix that these numbers are in `layout`, with the errors of their rounding.
    pub fn matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(if self.precision.is_short() { Precision::EXACT } else { self.precision }, layout)
    }

    /// The same, taking every number at its word.
    pub fn exact_matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(Precision::EXACT, layout)
    }

    /// The same, where numbers so short that they are taken at their word may yet have been rounded.
    pub fn rounded_matrix(&self, layout: Layout) -> Option<Uncertain<DMat4>> {
        self.precision.has_one_decimal().then(|| self.matrix_with(self.precision, layout))
    }

    fn matrix_with(&self, precision: Precision, layout: Layout) -> Uncertain<DMat4> {
        let (matrix, [rows, columns]) = (self.padded(layout), self.form.rows_and_columns());
        let is_sparse = matrix.to_cols_array().iter().filter(|&&value| value == 0.0).count() >= 8;
        Uncertain::matrix(matrix, |row, column| {
            let entry = matrix.col(column)[row];
            // A projection's zeros and the 1 that makes w were written, not computed.
            let is_written = (entry == 0.0 && (is_sparse || row == 3)) || (row == 3 && entry.abs() == 1.0);
            let precision = if is_written || row >= rows || column >= columns { Precision::EXACT } else { precision };
            // A rotation's small entries carry the errors of its large ones: in f32, cos 90° is −4e−8.
            let inherited = if column < 3 { precision.relative * matrix.row(row).truncate().length() } else { 0.0 };
            precision.error(entry).max(inherited)
        })
    }

    fn padded(&self, layout: Layout) -> DMat4 {
        let ([rows, columns], mut matrix) = (self.form.rows_and_columns(), DMat4::IDENTITY);
        for (at, &value) in self.values.iter().enumerate() {
            let (row, column) = match layout {
                Layout::RowMajor => (at / columns, at % columns),
                Layout::ColumnMajor => (at % rows, at / rows),
            };
            matrix.col_mut(column)[row] = value;
        }
        matrix
    }
}
