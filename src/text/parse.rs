//! Parsers for the values that people type after a flag. An error says what was expected, and the caller names the flag.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3};

pub type Parsed<T> = Result<T, String>;

/// One of the words that a flag takes.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

/// An enum whose values are chosen by name.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const SPELLINGS: &'static [(Self, Spelling)];

    /// Takes a name or an alias, in any letter case.
    fn parse(text: &str) -> Parsed<Self> {
        for (value, Spelling { name, aliases, .. }) in Self::SPELLINGS {
            if text.eq_ignore_ascii_case(name) || aliases.iter().any(|alias| text.eq_ignore_ascii_case(alias)) {
                return Ok(*value);
            }
        }
        let names: Vec<_> = Self::SPELLINGS.iter().map(|(_, spelling)| spelling.name).collect();
        Err(format!("expected one of {}", names.join(", ")))
    }

    fn spelling(self) -> &'static str {
        Self::SPELLINGS.iter().find(|(value, _)| *value == self).map_or("", |(_, spelling)| spelling.name)
    }
}

pub const fn spelled(name: &'static str, aliases: &'static [&'static str], help: &'static str) -> Spelling {
    Spelling { name, aliases, help }
}

/// A finite number. A Unicode minus, as pasted from a document, is a minus.
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
}

pub fn number(text: &str) -> Parsed<f64> {
    parse_number(text).ok_or_else(|| format!("{:?} is not a finite number", text.trim()))
}

pub fn number_in(text: &str, range: &RangeInclusive<f64>) -> Parsed<f64> {
    let value = number(text)?;
    if !range.contains(&value) {
        return Err(format!("it must be between {} and {}", range.start(), range.end()));
    }
    Ok(value)
}

pub fn numbers<const N: usize>(text: &str, form: &str) -> Parsed<[f64; N]> {
    let values = text.trim().trim_matches(['(', ')', '[', ']']).split(',').map(number).collect::<Parsed<Vec<_>>>()?;
    values.try_into().map_err(|_| format!("expected {N} numbers, as {form}"))
}

pub fn pair(text: &str) -> Parsed<DVec2> {
    numbers(text, "X,Y").map(DVec2::from)
}

pub fn point(text: &str) -> Parsed<DVec3> {
    numbers(text, "X,Y,Z").map(DVec3::from)
}

/// A vector that is not zero, or an axis such as `z` or `-y`.
pub fn direction(text: &str) -> Parsed<DVec3> {
    let text = text.trim();
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text.trim_start_matches('+')), |name| (-1.0, name));
    match ["x", "y", "z"].iter().position(|axis| name.eq_ignore_ascii_case(axis)) {
        Some(axis) => Ok(sign * DVec3::AXES[axis]),
        None if !text.contains(',') => Err("expected x, y, z, or three numbers as X,Y,Z".into()),
        None => point(text).and_then(|it| if it == DVec3::ZERO { Err("it must not be zero".into()) } else { Ok(it) }),
    }
}

/// Parses a colour of six or three hexadecimal digits, with or without `#`.
pub fn color(text: &str) -> Parsed<[u8; 3]> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    // As in CSS, three digits stand for six.
    let digits =
        &if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.to_owned() };
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = match u32::from_str_radix(digits, 16) {
        Ok(value) if is_hex => value,
        _ => return Err("expected six hex digits, as RRGGBB".into()),
    };
    let [_, red, green, blue] = value.to_be_bytes();
    Ok([red, green, blue])
}
