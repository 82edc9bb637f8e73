//! How far each pasted number may be from the one that the program held.

use super::tokens::Number;

/// Relative errors that allow for a few operations in each type.
const F32_ERROR: f64 = 1.5 * f32::EPSILON as f64;
const F64_ERROR: f64 = 1e-14;

/// What a paste's way of writing numbers says about their errors.
///
/// Printers drop trailing zeros, so `1.5` alone says little: the most finely written number speaks for them all.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    digits: i32,
    decimals: i32,
    /// The error, relative to a number's size, that its floating-point type brings.
    pub relative: f64,
}

impl Precision {
    pub const EXACT: Self = Self { digits: 17, decimals: 300, relative: F64_ERROR };
    /// Of numbers that were never printed.
    pub const F32: Self = Self { relative: F32_ERROR, ..Self::EXACT };

    pub fn of(numbers: &[Number]) -> Self {
        let most = |count: fn(&Number) -> i32| numbers.iter().map(count).max().unwrap_or(0);
        let printed = Self { digits: most(|n| n.digits).max(2), decimals: most(|n| n.decimals), relative: F64_ERROR };
        let fits_f32 = |number: &Number| {
            (f64::from(number.value as f32) - number.value).abs() <= printed.error(number.value) || printed.digits <= 9
        };
        if numbers.iter().all(fits_f32) { Self { relative: F32_ERROR, ..printed } } else { printed }
    }

    /// Few round a matrix to one decimal, so numbers that short were mostly chosen.
    pub fn is_short(self) -> bool {
        self.decimals <= 1
    }

    pub fn has_one_decimal(self) -> bool {
        self.decimals == 1
    }

    /// Allows for a fixed count of decimals (`%f`) and for one of digits (`%g`), as either may have been used.
    pub fn error(self, value: f64) -> f64 {
        let last_decimal = 10_f64.powi(-self.decimals);
        let last_digit = 10_f64.powf(value.abs().log10().floor() + 1.0 - f64::from(self.digits));
        last_decimal.max(last_digit) / 2.0 + self.relative * value.abs()
    }
}
