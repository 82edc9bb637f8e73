//! Reads the rows of a PLY file as numbers, from ASCII or from binary in either byte order.

use super::header::{ByteOrder, Element, Encoding};
use crate::load::error::{Cause, Fault, Locate, Result};
use crate::load::input::Input;
use crate::load::lines::{Lines, Words};
use crate::load::report::Warnings;
use crate::load::scalar::Scalar;

pub enum Body<'a> {
    Text(Lines<'a>),
    Binary(Input<'a>, ByteOrder),
}

/// One row of an element, indexed by property.
pub struct Row {
    scalars: Vec<f64>,
    lists: Vec<Vec<f64>>,
}

impl Row {
    #[inline]
    pub fn scalar(&self, index: usize) -> f64 {
        self.scalars[index]
    }

    #[inline]
    pub fn vector<const N: usize>(&self, indices: [usize; N]) -> [f64; N] {
        indices.map(|index| self.scalars[index])
    }

    #[inline]
    pub fn vector_f32<const N: usize>(&self, indices: [usize; N]) -> [f32; N] {
        indices.map(|index| self.scalars[index] as f32)
    }

    #[inline]
    pub fn list(&self, index: usize) -> &[f64] {
        &self.lists[index]
    }
}

impl<'a> Body<'a> {
    /// Starts to read the body. `lines` must be just past the header's last line.
    pub fn new(lines: Lines<'a>, encoding: Encoding) -> Result<Self> {
        Ok(match encoding {
            Encoding::Text => Self::Text(lines),
            Encoding::Binary(order) => Self::Binary(lines.into_binary()?, order),
        })
    }

    /// Calls `visit` on each row of `element`, which must be the next in the file.
    pub fn read(
        &mut self,
        element: &Element,
        warnings: &Warnings,
        mut visit: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        let width = element.properties.len();
        let mut row = Row { scalars: vec![0.0; width], lists: vec![Vec::new(); width] };
        match self {
            Self::Text(lines) => read_text(lines, element, &mut row, warnings, visit),
            Self::Binary(input, order) => {
                for number in 0..element.count {
                    read_binary_row(input, *order, element, &mut row)
                        .and_then(|()| visit(&row))
                        .at(&element.name, number)?;
                }
                Ok(())
            }
        }
    }

    /// Warns of data after the last element, which means that a count in the header is too small.
    pub fn warn_of_leftovers(self, warnings: &Warnings) -> Result<()> {
        let mut lines = match self {
            Self::Text(lines) => lines,
            Self::Binary(input, _) => Lines::new(input),
        };
        while let Some(line) = lines.read()? {
            if !is_blank_or_comment(Words::new(line.text)) {
                warnings.add("there is more data after the elements that the header counts");
                break;
            }
        }
        Ok(())
    }
}

fn read_text(
    lines: &mut Lines,
    element: &Element,
    row: &mut Row,
    warnings: &Warnings,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<()> {
    let (mut rows, mut first_overlong) = (0, None);
    while rows < element.count {
        let too_few = || Cause::CannotHold { count: element.count, what: format!("\"{}\" elements", element.name) };
        let line = lines.read()?.ok_or_else(too_few)?;
        if is_blank_or_comment(Words::new(line.text)) {
            continue;
        }
        let rest = line.parse(|words| read_text_row(words, element, row).and_then(|rest| visit(row).map(|()| rest)))?;
        if !rest.is_finished() {
            first_overlong.get_or_insert(line.number);
        }
        rows += 1;
    }
    if let Some(line) = first_overlong {
        warnings.add(format_args!("line {line} has more numbers than the header declares, and they are ignored"));
    }
    Ok(())
}

fn is_blank_or_comment(mut words: Words) -> bool {
    words.next().is_none_or(|first| first == b"comment")
}

/// Fills `row`, and returns the words that are left over.
fn read_text_row<'a>(mut words: Words<'a>, element: &Element, row: &mut Row) -> Result<Words<'a>> {
    for (index, property) in element.properties.iter().enumerate() {
        row.scalars[index] = words.number()?;
        if property.length.is_some() {
            row.lists[index].clear();
            for _ in 0..list_length(row.scalars[index])? {
                row.lists[index].push(words.number()?);
            }
        }
    }
    Ok(words)
}

#[inline]
fn read_binary_row(input: &mut Input, order: ByteOrder, element: &Element, row: &mut Row) -> Result<()> {
    for (index, property) in element.properties.iter().enumerate() {
        let first = property.length.unwrap_or(property.scalar);
        row.scalars[index] = decode(first, order, take(input, first.size())?);
        if property.length.is_some() {
            let (scalar, length) = (property.scalar, list_length(row.scalars[index])?);
            let items = take(input, length.saturating_mul(scalar.size()))?.chunks_exact(scalar.size());
            row.lists[index].clear();
            row.lists[index].extend(items.map(|bytes| decode(scalar, order, bytes)));
        }
    }
    Ok(())
}

#[inline]
fn take<'a>(input: &'a mut Input, count: usize) -> Result<&'a [u8]> {
    input.take(count)?.ok_or_else(|| Cause::Truncated("the middle of its data").into())
}

#[inline]
fn decode(scalar: Scalar, order: ByteOrder, bytes: &[u8]) -> f64 {
    match order {
        ByteOrder::Little => scalar.read(bytes),
        ByteOrder::Big => scalar.read_big_endian(bytes),
    }
}

#[inline]
fn list_length(number: f64) -> Result<usize> {
    let length = number as u32;
    if f64::from(length) == number { Ok(length as usize) } else { Err(impossible_length(number)) }
}

#[cold]
fn impossible_length(number: f64) -> Fault {
    Fault::invalid(format_args!("a list cannot have {number:?} items"))
}
