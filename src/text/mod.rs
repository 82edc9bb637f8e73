//! Formats and parses numbers and phrases, so that they look the same in the terminal and in the window.

pub mod parse;

use std::fmt::Display;

use glam::{DMat4, DVec3};

/// Formats a count with commas between the thousands.
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// Formats a count with its noun, such as `1 draw` or `1,200 draws`.
pub fn counted(count: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Capitalizes a phrase and ends it with a full stop.
pub fn sentence(phrase: impl Display) -> String {
    let phrase = phrase.to_string();
    let mut letters = phrase.chars();
    format!("{}{}.", letters.next().unwrap_or_default().to_uppercase(), letters.as_str())
}

/// Formats a number to five significant digits or three decimals, whichever is finer, without trailing zeros.
pub fn short(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e12).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals = (4.0 - value.abs().log10().floor()).clamp(3.0, 8.0) as usize;
    format!("{:.decimals$}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Rounds `value` to `digits` significant decimal digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Formats a number to three significant digits.
pub fn rough(value: f64) -> String {
    let rounded = rounded(value, 3);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) { short(rounded) } else { format!("{rounded:e}") }
}

/// Formats each number with [`short`], and joins them with commas.
pub fn short_all(values: &[f64]) -> String {
    values.iter().map(|&value| short(value)).collect::<Vec<_>>().join(", ")
}

/// Snaps rounding errors to zero: any value up to 1e-14 times the largest magnitude, or times 1 if that is more.
pub fn snap_to_zero(values: &[f64]) -> impl Iterator<Item = f64> {
    let threshold = 1e-14 * values.iter().fold(1.0, |largest, value| value.abs().max(largest));
    values.iter().map(move |&value| if value.abs() <= threshold { 0.0 } else { value })
}

/// Rounds away the decimal digits that are beyond the precision of an `f32` as large as `size`.
pub fn to_f32_precision(point: DVec3, size: f64) -> DVec3 {
    let per_unit = 10_f64.powf(-(4e-7 * size).log10().ceil());
    Some((point * per_unit).round() / per_unit + 0.0).filter(|it| it.is_finite()).unwrap_or(point)
}

/// Formats a number for a column of `width` characters, with as many of `decimals` as fit. A number that is too large
/// for the column, or too small for those decimals, gets an exponent.
pub fn column(value: f64, width: usize, decimals: usize) -> String {
    let step = 0.1_f64.powi(decimals as i32);
    // A depth of 0.99999 is not 1, and the difference is what z-fighting is about.
    let decimals = if (1e-9..step).contains(&(value.abs() - 1.0).abs()) { width } else { decimals };
    let mut plain = (0..=decimals).rev().map(|decimals| format!("{value:.decimals$}"));
    match plain.find(|text| text.len() <= width) {
        Some(text) if value == 0.0 || value.abs() >= step => text,
        _ => format!("{value:.*e}", width.saturating_sub(7)),
    }
}

/// Returns a matrix's rows, in the order in which it is written on paper. Adding zero turns −0 into 0.
pub fn rows(matrix: DMat4) -> [[f64; 4]; 4] {
    [0, 1, 2, 3].map(|row| (matrix.row(row) + 0.0).to_array())
}

/// Formats a flag and its value for a shell. A value that starts with `-` is joined with `=`, so that it is not parsed
/// as another flag.
pub fn flag_with_value(flag: &str, value: &str) -> String {
    format!("{flag}{}{}", if value.starts_with('-') { '=' } else { ' ' }, shell_word(value))
}

/// Quotes `text` if a POSIX shell would not read it as one literal word.
pub fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "/._-+:,@".contains(letter));
    if is_plain && !text.is_empty() { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_what_matters() {
        assert_eq!([0, 999, 1000, 1_002_003].map(grouped), ["0", "999", "1,000", "1,002,003"]);
        assert_eq!([-0.0, 100.0, 0.123_456, 4_500_000.25].map(short), ["0", "100", "0.12346", "4500000.25"]);
        assert!(snap_to_zero(&[-1e-13, 205.0, 1e-9]).eq([0.0, 205.0, 1e-9]));
        assert_eq!([1e-9, f64::INFINITY].map(short), ["1.000e-9", "inf"]);
        assert_eq!(
            [0.999_991, 1.5, -12_345.678, 2e-7].map(|x| column(x, 8, 4)),
            ["0.999991", "1.5000", "-12345.7", "2.0e-7"]
        );
    }
}
