//! Numbers with error bars.
//!
//! A pasted matrix is rounded, so a near distance of 0.1 comes back as 0.10000002. Knowing the error of each result
//! tells such a round number from one that is not, and a fault from rounding.

use glam::{DMat4, DVec3};

/// Something worked out from a matrix, and worked out again with each entry in turn moved by its error.
#[derive(Clone, Debug)]
pub struct Uncertain<T> {
    pub value: T,
    nudged: [T; 16],
}

impl Uncertain<DMat4> {
    pub fn matrix(value: DMat4, error_at: impl Fn(usize, usize) -> f64) -> Self {
        let nudged = std::array::from_fn(|entry| {
            let (row, column, mut matrix) = (entry % 4, entry / 4, value);
            matrix.col_mut(column)[row] += error_at(row, column);
            matrix
        });
        Self { value, nudged }
    }
}

/// The first three entries of a row: the direction in which its output grows.
pub fn axis(matrix: &DMat4, row: usize) -> DVec3 {
    matrix.row(row).truncate()
}

impl<T> Uncertain<T> {
    pub fn map<U>(&self, derive: impl Fn(&T) -> U) -> Uncertain<U> {
        Uncertain { value: derive(&self.value), nudged: self.nudged.each_ref().map(derive) }
    }

    /// A number derived from this, and how far all sixteen errors together can move it.
    pub fn estimate(&self, derive: impl Fn(&T) -> f64) -> Estimate {
        let value = derive(&self.value);
        Estimate { value, error: self.nudged.iter().map(|nudged| (derive(nudged) - value).abs()).sum() }
    }

    pub fn estimate_vector(&self, derive: impl Fn(&T) -> DVec3) -> VectorEstimate {
        let vector = self.map(derive);
        VectorEstimate([0, 1, 2].map(|axis| vector.estimate(|vector| vector[axis])))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

/// How likely it is that a person typed a number, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Roundness {
    /// Zero, infinity, or a power of ten.
    Landmark,
    OneDigit,
    TwoDigits,
    ThreeDigits,
    Arbitrary,
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    pub fn could_be(self, other: f64) -> bool {
        self.value == other || (self.value - other).abs() <= self.error
    }

    /// For a cosine or a unit length: allows also for the drift of a long chain of `f32` arithmetic.
    pub fn is_about(self, other: f64) -> bool {
        (self.value - other).abs() <= 1.5 * self.error + 1e-4
    }

    /// Whether the two could be one number.
    pub fn agrees_with(self, other: Self) -> bool {
        let slack = self.error + other.error + 1e-6 * self.value.abs().min(other.value.abs());
        Self { value: self.value, error: slack }.could_be(other.value)
    }

    pub fn reciprocal(self) -> Self {
        Self { value: self.value.recip(), error: self.error / self.value.powi(2) }
    }

    /// The round number that this is within its error, or else the value as it stands.
    pub fn tidy(self) -> f64 {
        self.round_form().map_or(self.value, |(round, _)| round)
    }

    pub fn roundness(self) -> Roundness {
        match self.round_form() {
            Some((_, 0)) => Roundness::Landmark,
            Some((round, 1)) if format!("{:e}", round.abs()).starts_with('1') => Roundness::Landmark,
            Some((_, 1)) => Roundness::OneDigit,
            Some((_, 2)) => Roundness::TwoDigits,
            Some((_, 3)) => Roundness::ThreeDigits,
            _ => Roundness::Arbitrary,
        }
    }

    /// The shortest decimal within the error, and its count of digits. Some decimal always lies within a wide error,
    /// so one counts only if its last digit is worth ten errors or more.
    fn round_form(self) -> Option<(f64, usize)> {
        if self.value.is_infinite() {
            return Some((self.value, 0));
        }
        if self.value.abs() <= 1e-6 * self.error || (self.could_be(0.0) && self.error < 0.01) {
            return Some((0.0, 0));
        }
        let last_place = |round: f64, digits| 10_f64.powf(round.abs().log10().floor() + 1.0 - digits as f64);
        (1..=12)
            .map(|digits| (rounded(self.value, digits), digits))
            .find(|&(round, digits)| self.could_be(round) && last_place(round, digits) >= 10.0 * self.error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VectorEstimate(pub [Estimate; 3]);

impl VectorEstimate {
    pub fn new(value: DVec3, error: DVec3) -> Self {
        Self([0, 1, 2].map(|axis| Estimate { value: value[axis], error: error[axis] }))
    }

    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self::new(factor * self.value(), factor.abs() * self.error())
    }

    /// Whether the two could be one vector, after the drift of some `f32` arithmetic.
    pub fn agrees_with(self, other: Self) -> bool {
        let slack = self.error() + other.error() + 1e-5 * self.value().length();
        (self.value() - other.value()).abs().cmple(slack).all()
    }

    pub fn value(self) -> DVec3 {
        self.0.map(|part| part.value).into()
    }

    pub fn error(self) -> DVec3 {
        self.0.map(|part| part.error).into()
    }

    pub fn tidy(self) -> DVec3 {
        self.0.map(Estimate::tidy).into()
    }

    /// That of its least round part.
    pub fn roundness(self) -> Roundness {
        self.0.map(Estimate::roundness).into_iter().fold(Roundness::Landmark, Roundness::max)
    }
}

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// `value` to `digits` significant digits, with no trailing zeros, and with an exponent only where it helps.
pub fn figure(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    let round = rounded(value, digits) + 0.0;
    if round == 0.0 || (1e-5..1e12).contains(&round.abs()) { round.to_string() } else { format!("{round:e}") }
}

/// `X,Y,Z`, as the command line takes a point.
pub fn figures(values: &[f64], digits: usize) -> String {
    values.iter().map(|&value| figure(value, digits)).collect::<Vec<_>>().join(",")
}

/// As a result is shown: to six digits, or more for an eye far from zero, which needs its units and a few decimals.
pub fn number(value: f64) -> String {
    let whole_digits = value.abs().log10().clamp(0.0, 12.0) as usize + 1;
    if value == f64::INFINITY { "infinite".to_owned() } else { figure(value, (whole_digits + 2).max(6)) }
}
