//! Sixteen numbers out of text, however a program or a debugger printed them.

mod labels;
mod precision;
mod tokens;

use glam::DMat4;

use self::labels::{embedded_matrix, numbers, without_labels};
use self::precision::Precision;
use self::tokens::{Number, Token, normalized, tokens};
use super::estimate::Uncertain;
use super::{ExplainError, Layout};

/// Beyond any camera, and small enough that a determinant cannot overflow.
const LARGEST: f64 = 1e39;

/// Sixteen numbers in the order they were written.
#[derive(Clone, Debug)]
pub struct Paste {
    values: [f64; 16],
    precision: Precision,
    /// What the words and lines suggest. It decides only where the numbers cannot.
    pub suggested_layout: Layout,
}

impl Paste {
    pub fn parse(text: &str) -> Result<Self, ExplainError> {
        let text = normalized(text);
        let all = tokens(&text);
        let unlabelled = without_labels(&all);
        let found = numbers(&unlabelled);
        let count = if found.is_empty() { numbers(&all).len() } else { found.len() };
        let sixteen = exactly_sixteen(found)
            .or_else(|| exactly_sixteen(numbers(&without_labels(&tokens(&with_decimal_points(&text)?)))))
            .or_else(|| exactly_sixteen(embedded_matrix(&unlabelled)?))
            .ok_or(ExplainError::WrongCount(count))?;

        let values = sixteen.map(|number| number.value);
        if let Some(at) = values.iter().position(|value| value.is_nan() || value.abs() > LARGEST) {
            return Err(ExplainError::NotFinite { position: at + 1 });
        }
        Ok(Self { values, precision: Precision::of(&sixteen), suggested_layout: suggested_layout(&unlabelled) })
    }

    /// The matrix that these numbers are in `layout`, with the errors of their rounding.
    pub fn matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(self.precision, layout)
    }

    /// The same, taking every number at its word.
    pub fn exact_matrix(&self, layout: Layout) -> Uncertain<DMat4> {
        self.matrix_with(Precision::EXACT, layout)
    }

    fn matrix_with(&self, precision: Precision, layout: Layout) -> Uncertain<DMat4> {
        let matrix = match layout {
            Layout::ColumnMajor => DMat4::from_cols_array(&self.values),
            Layout::RowMajor => DMat4::from_cols_array(&self.values).transpose(),
        };
        let is_sparse = self.values.iter().filter(|&&value| value == 0.0).count() >= 8;
        Uncertain::matrix(matrix, |row, column| {
            let entry = matrix.col(column)[row];
            // A projection's zeros and the 1 that makes w were written, not computed.
            let is_written = (entry == 0.0 && (is_sparse || row == 3)) || (row == 3 && entry.abs() == 1.0);
            let precision = if is_written { Precision::EXACT } else { precision };
            // A rotation's small entries carry the errors of its large ones: in f32, cos 90° is −4e−8.
            let inherited = if column < 3 { precision.relative * matrix.row(row).truncate().length() } else { 0.0 };
            precision.error(entry).max(inherited)
        })
    }
}

fn exactly_sixteen(numbers: Vec<Number>) -> Option<[Number; 16]> {
    numbers.try_into().ok()
}

/// Reads `1,5` as one and a half, unless the text has decimal points of its own.
fn with_decimal_points(text: &str) -> Option<String> {
    let bytes = text.as_bytes();
    let is_between_digits = |at: usize| {
        bytes[..at].last().is_some_and(u8::is_ascii_digit) && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
    };
    let has_points = text.match_indices('.').any(|(at, _)| is_between_digits(at));
    let pointed = |(at, letter)| if letter == ',' && is_between_digits(at) { '.' } else { letter };
    (!has_points).then(|| text.char_indices().map(pointed).collect())
}

fn suggested_layout(tokens: &[Token]) -> Layout {
    let mentions = |parts: &[&str]| {
        let holds_part = |word: &str| parts.iter().any(|part| word.to_lowercase().contains(part));
        tokens.iter().any(|token| matches!(token, Token::Word(word) if holds_part(word)))
    };
    let lines = tokens.split(|token| *token == Token::LineEnd).filter(|line| !numbers(line).is_empty()).count();
    let has_columns = mentions(&["col", "_axis", "mat4", "elements"]);
    if mentions(&["row"]) || (lines == 4 && !has_columns) { Layout::RowMajor } else { Layout::ColumnMajor }
}
