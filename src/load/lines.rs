//! Splits a text file into lines, words and numbers. Lines may end in LF, CRLF or CR.

use std::borrow::Cow;

use super::error::{Cause, Fault, Locate, Result};
use super::input::Input;
use super::{limits, text};

pub struct Lines<'a> {
    input: Input<'a>,
    number: u64,
    /// Set when the last line ended in a carriage return, so that a line feed after it is part of the same line end.
    after_return: bool,
    /// Set while lines end in a carriage return alone, as on old Macs.
    lone_returns: bool,
    /// Holds the cleaned-up copy of a line that is not plain ASCII.
    tidied: String,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a [u8],
    /// The line number, counted from one.
    pub number: u64,
    /// Set if the file ends here without a line end, which suggests that it is truncated.
    pub is_unfinished: bool,
}

impl<'a> Line<'a> {
    /// Runs `read` on the line's words, and adds the line number to any error.
    #[inline]
    pub fn parse<T>(self, read: impl FnOnce(Words<'a>) -> Result<T>) -> Result<T> {
        let explain = |fault: Fault| if self.is_unfinished { fault.within("the file may be truncated") } else { fault };
        read(Words::new(self.text)).map_err(explain).at("line", self.number)
    }
}

impl<'a> Lines<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Self { input, number: 0, after_return: false, lone_returns: false, tidied: String::new() }
    }

    /// Reads the next line. The line borrows from `self`, so this cannot be an `Iterator`.
    #[inline]
    pub fn read(&mut self) -> Result<Option<Line<'_>>> {
        self.finish_line_end()?;
        self.number += 1;
        let (mut text, is_unfinished) = match self.find_line_end()? {
            Some(end) => {
                self.after_return = self.input.window()[end] == b'\r';
                (&self.input.skip(end + 1)[..end], false)
            }
            None if self.input.window().is_empty() => return Ok(None),
            None => (self.input.skip(self.input.window().len()), true),
        };
        if !text.is_ascii() {
            self.tidied = tidy(text);
            text = self.tidied.as_bytes();
        }
        Ok(Some(Line { text, number: self.number, is_unfinished }))
    }

    /// Calls `read` on every statement of an OBJ or MTL file, where a final backslash continues a line.
    pub fn for_each_statement(mut self, mut read: impl FnMut(Line) -> Result<()>) -> Result<()> {
        let mut joined = Vec::new();
        while let Some(line) = self.read()? {
            match line.text.trim_ascii_end().strip_suffix(b"\\").filter(|start| may_continue(start)) {
                Some(start) => {
                    joined.extend(start.iter().chain(b" "));
                    limits::LINE_BYTES.check(joined.len()).at("line", line.number)?;
                }
                None if joined.is_empty() => read(line)?,
                None => {
                    joined.extend(line.text);
                    read(Line { text: &joined, ..line })?;
                    joined.clear();
                }
            }
        }
        if joined.is_empty() { Ok(()) } else { Err(Cause::Truncated("a continued line").into()) }
    }

    pub fn remaining_bytes(&self) -> u64 {
        self.input.remaining()
    }

    /// Returns the rest of the input, for binary data that follows a text header and may begin with any byte.
    pub fn into_binary(mut self) -> Result<Input<'a>> {
        if !self.lone_returns {
            self.finish_line_end()?;
        }
        Ok(self.input)
    }

    #[inline]
    fn finish_line_end(&mut self) -> Result<()> {
        if std::mem::take(&mut self.after_return) {
            // A text that was converted to CRLF twice has two carriage returns before each line feed.
            let rest = match self.input.peek(2)? {
                [b'\n', ..] => 1,
                [b'\r', b'\n', ..] => 2,
                _ => 0,
            };
            self.input.skip(rest);
            self.lone_returns = rest == 0;
        }
        Ok(())
    }

    #[inline]
    fn find_line_end(&mut self) -> Result<Option<usize>> {
        let mut searched = 0;
        loop {
            if let Some(end) = memchr::memchr2(b'\n', b'\r', &self.input.window()[searched..]) {
                return Ok(Some(searched + end));
            }
            searched = self.input.window().len();
            limits::LINE_BYTES.check(searched).at("line", self.number)?;
            if !self.input.read_more()? {
                return Ok(None);
            }
        }
    }
}

/// Whether a final backslash continues the line. It does not in a comment, which often ends in a Windows path, or after
/// a non-ASCII byte, where it may be half of a Shift JIS, GBK or Big5 character.
fn may_continue(before_backslash: &[u8]) -> bool {
    !before_backslash.contains(&b'#') && before_backslash.last().is_none_or(u8::is_ascii)
}

/// Removes the byte-order marks of concatenated files, and the no-break spaces of text copied from a web page.
#[cold]
fn tidy(line: &[u8]) -> String {
    const NO_BREAK_SPACE: char = '\u{A0}';
    let line = text::decode(line.strip_prefix(text::UTF8_MARK).unwrap_or(line));
    // A no-break space between digits may group thousands, if the line has ordinary spaces too. It is kept, so that the
    // number is refused.
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_in_number =
        |(at, space): (usize, &str)| line[..at].ends_with(is_digit) && line[at + space.len()..].starts_with(is_digit);
    // Among other non-ASCII bytes, a no-break space may be part of a name in another code page.
    let has_foreign_name =
        line.contains(|letter: char| !letter.is_ascii() && !matches!(letter, NO_BREAK_SPACE | '\u{2212}'));
    let is_ambiguous =
        line.contains([' ', '\t']) && (has_foreign_name || line.match_indices(NO_BREAK_SPACE).any(is_in_number));
    if is_ambiguous { line.into_owned() } else { line.replace(NO_BREAK_SPACE, " ") }
}

/// This is longer than any keyword of any format.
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
        for (letter, byte) in letters.iter_mut().zip(word) {
            *letter = byte.to_ascii_lowercase();
        }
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
        // Microsoft's C library prints infinity as `1.#INF`, where the `#` does not start a comment.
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

    /// Returns the rest of the line as a name, which may contain spaces and `#`.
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

/// Matches spaces and tabs, and also the zeros and Ctrl-Z that pad the end of some files.
#[inline]
fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// Quotes a piece of a file for use in a message.
pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", text::plain(&text::decode(bytes)))
}

/// Parses a number as another locale, language or C library prints it.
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
        // Fortran writes its exponent with a D.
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
