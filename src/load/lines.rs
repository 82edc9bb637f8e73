//! The lines of a text, whichever system ended them.

use super::error::{Cause, Fault, Locate, Result};
use super::input::Input;
use super::words::Words;
use super::{limits, text};

pub struct Lines<'a> {
    input: Input<'a>,
    number: u64,
    /// The last line ended in a carriage return, and a line feed after it would belong to it.
    after_return: bool,
    /// Lines have been ending in a carriage return alone, as on old Macs.
    lone_returns: bool,
    /// Holds a line that is not plain ASCII, once tidied.
    tidied: String,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a [u8],
    /// From one.
    pub number: u64,
    /// The file stops here without a line end, as one that was cut short does.
    pub is_unfinished: bool,
}

impl<'a> Line<'a> {
    /// Runs `read` on the line's words, and says where a fault lies.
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

    /// The next line. It borrows from `self`, which is why this is no `Iterator`.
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

    /// What follows the last line, where a text header gives way to binary data that may begin with any byte.
    pub fn into_binary(mut self) -> Result<Input<'a>> {
        if !self.lone_returns {
            self.finish_line_end()?;
        }
        Ok(self.input)
    }

    #[inline]
    fn finish_line_end(&mut self) -> Result<()> {
        if std::mem::take(&mut self.after_return) {
            // A text that was converted to Windows' line ends twice has two returns before each feed.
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

/// A comment often ends in a Windows folder, and in Shift JIS, GBK and Big5 a backslash can be half of a letter.
fn may_continue(before_backslash: &[u8]) -> bool {
    !before_backslash.contains(&b'#') && before_backslash.last().is_none_or(u8::is_ascii)
}

/// Takes out the byte-order marks of files that were joined, and the no-break spaces of text from a web page.
#[cold]
fn tidy(line: &[u8]) -> String {
    const NO_BREAK_SPACE: char = '\u{A0}';
    let line = text::decode(line.strip_prefix(text::UTF8_MARK).unwrap_or(line));
    // Between digits, on a line that has ordinary spaces too, one may group thousands. It stays, and is refused.
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_in_number =
        |(at, space): (usize, &str)| line[..at].ends_with(is_digit) && line[at + space.len()..].starts_with(is_digit);
    // Beside other bytes that are not ASCII, one may be part of a name in another code page.
    let has_foreign_name =
        line.contains(|letter: char| !letter.is_ascii() && !matches!(letter, NO_BREAK_SPACE | '\u{2212}'));
    let is_ambiguous =
        line.contains([' ', '\t']) && (has_foreign_name || line.match_indices(NO_BREAK_SPACE).any(is_in_number));
    if is_ambiguous { line.into_owned() } else { line.replace(NO_BREAK_SPACE, " ") }
}
