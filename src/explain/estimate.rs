//! Error propagation: numbers with error bars.
//!
//! A pasted matrix is rounded, so a near distance of 0.1 comes back as 0.10000002. Knowing the error of each result
//! lets us recognise such a round number, and tell a real fault from rounding.
//!
//! The errors are first-order bounds, found by finite differences. For a result `f` of a matrix `M` whose entry `i` has
//! the error `eᵢ`, the bound is `Σ |f(M + eᵢ) − f(M)|` over the sixteen entries.

use glam::{DMat4, DVec3};

use super::format::rounded;

/// A value computed from a matrix, along with the sixteen values that result when each entry in turn is moved by its
/// error.
#[derive(Clone, Debug)]
pub struct Uncertain<T> {
    pub value: T,
    perturbed: [T; 16],
}

impl Uncertain<DMat4> {
    /// `error_at` takes a row and a column, and returns the error of that entry.
    pub fn matrix(value: DMat4, error_at: impl Fn(usize, usize) -> f64) -> Self {
        let perturbed = std::array::from_fn(|entry| {
            let (row, column, mut matrix) = (entry % 4, entry / 4, value);
            matrix.col_mut(column)[row] += error_at(row, column);
            matrix
        });
        Self { value, perturbed }
    }
}

/// Returns the first three entries of a row. They are the direction in which that row's output grows.
pub fn axis(matrix: &DMat4, row: usize) -> DVec3 {
    matrix.row(row).truncate()
}

impl<T> Uncertain<T> {
    pub fn map<U>(&self, derive: impl Fn(&T) -> U) -> Uncertain<U> {
        Uncertain { value: derive(&self.value), perturbed: self.perturbed.each_ref().map(derive) }
    }

    /// Computes a number from this value. Its error is the sum of the changes that the sixteen perturbations cause.
    pub fn estimate(&self, derive: impl Fn(&T) -> f64) -> Estimate {
        let value = derive(&self.value);
        Estimate { value, error: self.perturbed.iter().map(|perturbed| (derive(perturbed) - value).abs()).sum() }
    }

    pub fn estimate_vector(&self, derive: impl Fn(&T) -> DVec3) -> VectorEstimate {
        let vector = self.map(derive);
        VectorEstimate([0, 1, 2].map(|axis| vector.estimate(|vector| vector[axis])))
    }
}

/// A number that lies within `value ± error`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

/// How few digits a number needs. The fewer, the likelier it is that a person typed it. The roundest variant is the
/// least.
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

    /// Whether `other` lies within the error bar.
    pub fn could_be(self, other: f64) -> bool {
        self.value == other || (self.value - other).abs() <= self.error
    }

    /// A looser `could_be` for cosines and unit lengths, which also allows for the drift of a long chain of `f32`
    /// arithmetic.
    pub fn is_about(self, other: f64) -> bool {
        (self.value - other).abs() <= 1.5 * self.error + 1e-4
    }

    /// Whether the two error bars overlap, with an allowance of one part in a million.
    pub fn agrees_with(self, other: Self) -> bool {
        let slack = self.error + other.error + 1e-6 * self.value.abs().min(other.value.abs());
        Self { value: self.value, error: slack }.could_be(other.value)
    }

    /// The derivative of `1/x` is `−1/x²`, so the error is divided by `x²`.
    pub fn reciprocal(self) -> Self {
        Self { value: self.value.recip(), error: self.error / self.value.powi(2) }
    }

    /// Snaps to a round number within the error bar, so that 0.10000002 becomes 0.1. If there is none, returns the
    /// value unchanged.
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

    /// Returns the shortest decimal within the error bar, and its count of significant digits. A wide error bar always
    /// holds some short decimal, so a decimal counts only if its last digit is worth at least ten times the error.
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

    /// Whether the two error bars overlap on every axis, allowing for the drift of some `f32` arithmetic.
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

    /// Returns the roundness of the least round component.
    pub fn roundness(self) -> Roundness {
        self.0.map(Estimate::roundness).into_iter().fold(Roundness::Landmark, Roundness::max)
    }
}
