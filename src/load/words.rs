//! The words and numbers on one line of text.

use std::borrow::Cow;

use super::error::{Fault, Result};
use super::text;

/// Longer than any keyword of a format.
const KEYWORD_BYTES: usize = 16;

/// Yields the words of a line, up to any `#` comment.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    line: &'a [u8],
    rest: &'a [u8],
}

/// A word in lower case, to be matched against a format's keywords.
pub struct Keyword {
    letters: [u8; KEYWORD_BYTES],
    length: usize,
}

impl Keyword {
    #[inline]
    pub fn new(word: &[u8]) -> Self {
        let mut letters = [0; KEYWORD_BYTES];
        letters.iter_mut().zip(word).for_each(|(letter, byte)| *letter = byte.to_ascii_lowercase());
        Self { letters, length: word.len().min(KEYWORD_BYTES) }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.letters[..self.length]
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        // Microsoft's C library prints infinity as `1.#INF`, which is no comment.
        let ends_word = |(at, &byte): (usize, &u8)| is_blank(byte) || byte == b'#' && !self.rest[..at].ends_with(b".");
        let length = self.rest.iter().enumerate().position(ends_word).unwrap_or(self.rest.len());
        self.rest.split_off(..length).filter(|word| !word.is_empty())
    }
}

impl<'a> Words<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self { line, rest: line }
    }

    #[inline]
    pub fn keyword(&mut self) -> Option<Keyword> {
        self.next().map(Keyword::new)
    }

    pub fn is_finished(mut self) -> bool {
        self.next().is_none()
    }

    /// All that is left, as a name: it may hold spaces, and `#` too.
    pub fn rest(mut self) -> Cow<'a, str> {
        self.skip_blanks();
        let length = self.rest.iter().rposition(|&byte| !is_blank(byte)).map_or(0, |last| last + 1);
        text::decode(&self.rest[..length])
    }

    /// The next word as a number, or `None` at the end of the line.
    #[inline]
    pub fn optional_number(&mut self) -> Result<Option<f64>> {
        self.skip_blanks();
        if let Ok((number, length)) = fast_float2::parse_partial(self.rest)
            && self.rest.get(length).is_none_or(|&byte| is_blank(byte))
        {
            self.rest = &self.rest[length..];
            return Ok(Some(number));
        }
        self.next().map(|word| unusual_number(word, self.line)).transpose()
    }

    #[inline]
    pub fn number(&mut self) -> Result<f64> {
        self.optional_number()?.ok_or_else(|| self.too_few_numbers())
    }

    #[inline]
    pub fn numbers<const N: usize>(&mut self) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = self.number()?;
        }
        Ok(numbers)
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while let [first, rest @ ..] = self.rest
            && is_blank(*first)
        {
            self.rest = rest;
        }
    }

    #[cold]
    fn too_few_numbers(&self) -> Fault {
        let hint = if self.line.contains(&b',') { "; a comma is read as a decimal mark, not a separator" } else { "" };
        Fault::invalid(format_args!("{} has too few numbers{hint}", quoted(self.line)))
    }
}

/// Spaces and tabs, and also the zeros and Ctrl-Z that pad the end of some files.
#[inline]
fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// A piece of a file, fit for a message.
pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", text::plain(&text::decode(bytes)))
}

/// A number as another locale, language or C library prints it.
#[cold]
fn unusual_number(word: &[u8], line: &[u8]) -> Result<f64> {
    let spelling = text::decode(word).to_ascii_lowercase();
    let spelling = spelling.trim_end_matches([',', ';']);
    if ["#inf", "#ind", "#qnan", "#snan", "nan("].iter().any(|mark| spelling.contains(mark)) {
        return Ok(f64::NAN);
    }
    let standard = |letter| match letter {
        ',' => '.',
        '\u{2212}' => '-',
        // Fortran's exponent.
        'd' => 'e',
        _ => letter,
    };
    match fast_float2::parse(spelling.chars().map(standard).collect::<String>()) {
        Ok(number) if !(may_group_thousands(spelling) && has_decimal_point(line)) => Ok(number),
        _ if spelling.contains(',') => Err(Fault::invalid(format_args!(
            "the comma in {} is ambiguous: write numbers with one decimal mark, and spaces between them",
            quoted(word)
        ))),
        _ => Err(Fault::invalid(format_args!("{} is not a number", quoted(word)))),
    }
}

fn may_group_thousands(spelling: &str) -> bool {
    let parts = spelling.trim_start_matches(['-', '+']).split_once(',');
    parts.is_some_and(|(high, low)| (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3)
}

/// Looks only at the first few words, so that a very long line is not searched once for each of its numbers.
fn has_decimal_point(line: &[u8]) -> bool {
    Words::new(&line[..line.len().min(256)])
        .any(|word| word.contains(&b'.') && fast_float2::parse::<f64, _>(word).is_ok())
}
