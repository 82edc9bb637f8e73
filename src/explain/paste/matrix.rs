//! The numbers of one matrix, their precision, and the matrix that they make in each layout.

use glam::DMat4;

use super::labels::{Form, Hints};
use super::tokens::Number;
use crate::explain::error::ExplainError;
use crate::explain::estimate::Uncertain;
use crate::explain::findings::{Note, Problem};
use crate::explain::known::{Known, Layout};
use crate::math::Direction;

/// Entries must be smaller than this. It is beyond any camera, and small enough that a determinant cannot overflow.
const LARGEST: f64 = 1e39;

pub type Parsed = Result<Paste, ExplainError>;

/// The numbers of one matrix, before a layout has been chosen.
#[derive(Clone, Debug)]
pub struct Paste {
    /// The entries, in the order in which they were written.
    values: Vec<f64>,
    pub form: Form,
    precision: Precision,
    pub hints: Hints,
    /// The facts that the paste's file format defines, such as COLMAP's axes.
    pub stated: Known,
    /// Set while the last column holds the eye and not a translation, until `settle_direction` runs. It holds the
    /// direction in which the rotation more likely maps.
    pub(super) rotation_beside_eye: Option<Direction>,
    /// The problems and notes that were found while parsing the text.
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

    /// Turns a rotation and an eye into a pose or a view matrix, once the rotation's direction is known. A pose keeps
    /// the eye as its translation, and a view matrix gets `−R·eye`.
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

    /// Takes floats in the order in which a shader receives them.
    pub fn from_memory(floats: &[f32]) -> Parsed {
        Self::of(floats.iter().copied().map(f64::from).collect(), Precision::F32, Hints::default())
    }

    /// Arranges the numbers in `layout`, with error bars for their rounding.
    pub fn matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(if self.precision.is_short() { Precision::EXACT } else { self.precision }, layout)
    }

    /// Like `matrix`, but takes every number as exact.
    pub fn exact_matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(Precision::EXACT, layout)
    }

    /// Like `matrix`, but allows for rounding in numbers with one decimal, which `matrix` takes as exact. Returns
    /// `None` for any other paste.
    pub fn rounded_matrix(&self, layout: Layout) -> Option<Uncertain<DMat4>> {
        self.precision.has_one_decimal().then(|| self.matrix_with(self.precision, layout))
    }

    fn matrix_with(&self, precision: Precision, layout: Layout) -> Uncertain<DMat4> {
        let (matrix, [rows, columns]) = (self.padded(layout), self.form.rows_and_columns());
        let is_sparse = matrix.to_cols_array().iter().filter(|&&value| value == 0.0).count() >= 8;
        Uncertain::matrix(matrix, |row, column| {
            let entry = matrix.col(column)[row];
            // A projection's zeros, and the ±1 that produces w, are constants in the program and have no rounding
            // error.
            let is_written = (entry == 0.0 && (is_sparse || row == 3)) || (row == 3 && entry.abs() == 1.0);
            let precision = if is_written || row >= rows || column >= columns { Precision::EXACT } else { precision };
            // A rotation's small entries inherit the errors of its large ones: in f32, cos 90° is −4e−8.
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

/// The relative errors that a few operations in each type can accumulate.
const F32_ERROR: f64 = 1.5 * f32::EPSILON as f64;
const F64_ERROR: f64 = 1e-14;

/// How far each pasted number may be from the value that the program held, judged by how the numbers are written.
///
/// Printers drop trailing zeros, so `1.5` alone says little. The most precisely written number sets the precision of
/// all.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    digits: i32,
    decimals: i32,
    /// The error, relative to a number's size, that its floating-point type brings.
    pub relative: f64,
}

impl Precision {
    pub const EXACT: Self = Self { digits: 17, decimals: 300, relative: F64_ERROR };
    /// The precision of floats that were read from memory, and never printed.
    pub const F32: Self = Self { relative: F32_ERROR, ..Self::EXACT };

    pub fn of(numbers: &[Number]) -> Self {
        let most = |count: fn(&Number) -> i32| numbers.iter().map(count).max().unwrap_or(0);
        let printed = Self { digits: most(|n| n.digits).max(2), decimals: most(|n| n.decimals), relative: F64_ERROR };
        let fits_f32 = |number: &Number| {
            (f64::from(number.value as f32) - number.value).abs() <= printed.error(number.value) || printed.digits <= 9
        };
        if numbers.iter().all(fits_f32) { Self { relative: F32_ERROR, ..printed } } else { printed }
    }

    /// Few people round a matrix to one decimal, so numbers that short are usually exact.
    pub fn is_short(self) -> bool {
        self.decimals <= 1
    }

    pub fn has_one_decimal(self) -> bool {
        self.decimals == 1
    }

    /// The error is half a unit in the last printed place, plus the floating-point error. That place is the coarser of
    /// a fixed count of decimals (`%f`) and a fixed count of digits (`%g`), as either may have been used.
    pub fn error(self, value: f64) -> f64 {
        let last_decimal = 10_f64.powi(-self.decimals);
        let last_digit = 10_f64.powf(value.abs().log10().floor() + 1.0 - f64::from(self.digits));
        last_decimal.max(last_digit) / 2.0 + self.relative * value.abs()
    }
}
