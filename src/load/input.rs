//! A buffered reader that streams a file, so that a large file and its scene are never both in memory.

use std::io::{Cursor, Read};

use super::error::{Cause, Result, require};
use super::report::{Progress, Stage};
use super::{limits, text};

const PIECE_BYTES: u64 = 1 << 17;
const LFS_POINTER: &[u8] = b"version https://git-lfs";

pub struct Input<'a> {
    reader: Box<dyn Read + 'a>,
    length: u64,
    /// How many bytes `reader` still has.
    unread: u64,
    buffer: Vec<u8>,
    /// How much of `buffer` has been consumed.
    start: usize,
    progress: Option<&'a Progress>,
}

impl<'a> Input<'a> {
    /// Starts to read `reader`, which holds `length` bytes. An empty file or a Git LFS pointer is an error.
    pub fn open(reader: impl Read + 'a, length: u64, progress: Option<&'a Progress>) -> Result<Self> {
        let mut input =
            Self { reader: Box::new(reader), length, unread: length, buffer: Vec::new(), start: 0, progress };
        input.read_more()?;
        match input.window() {
            [] => Err(Cause::Empty.into()),
            start if start.starts_with(LFS_POINTER) => Err(Cause::LfsPointer.into()),
            _ => Ok(input),
        }
    }

    /// Converts UTF-16 to UTF-8, and skips a byte-order mark. Binary data passes through unchanged.
    pub fn into_narrow_text(mut self) -> Result<Self> {
        if self.window().starts_with(text::UTF8_MARK) {
            self.skip(text::UTF8_MARK.len());
        }
        let Some(encoding) = text::utf16_encoding(self.window()) else { return Ok(self) };
        let progress = self.progress.take();
        let utf8 = encoding.decode_with_bom_removal(&self.into_bytes()?).0.into_owned();
        let length = utf8.len() as u64;
        Self::open(Cursor::new(utf8), length, progress)
    }

    /// Reads the rest of the file into memory.
    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        limits::FILE_BYTES.check(self.remaining())?;
        self.buffer.reserve_exact(self.unread as usize);
        while self.read_more()? {}
        Ok(self.buffer)
    }

    pub fn remaining(&self) -> u64 {
        self.unread + self.window().len() as u64
    }

    /// The bytes that are buffered and not yet consumed.
    #[inline]
    pub fn window(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads another piece into the window. Returns `false` at the end of the file.
    pub fn read_more(&mut self) -> Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let wanted = self.unread.min(PIECE_BYTES);
        // A ZIP reader verifies its checksum only when it is asked to read past the end.
        let asked = wanted + u64::from(wanted == self.unread);
        let read = self.reader.by_ref().take(asked).read_to_end(&mut self.buffer)? as u64;
        require!(read == wanted, "it is not as long as it is said to be: it is damaged, or still being written");
        self.unread -= read;
        if let Some(progress) = self.progress {
            progress.report(Stage::Reading, self.length - self.unread, self.length);
        }
        Ok(read > 0)
    }

    /// Returns the window, after extending it to at least `count` bytes if the file has that many.
    #[inline]
    pub fn peek(&mut self, count: usize) -> Result<&[u8]> {
        while self.window().len() < count && self.read_more()? {}
        Ok(self.window())
    }

    /// Consumes `count` bytes of the window, and returns them.
    #[inline]
    pub fn skip(&mut self, count: usize) -> &[u8] {
        self.start += count;
        &self.buffer[self.start - count..self.start]
    }

    /// Consumes the next `count` bytes, or returns `None` if the file ends first.
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<Option<&[u8]>> {
        let is_there = count as u64 <= self.remaining() && self.peek(count)?.len() >= count;
        Ok(is_there.then(|| self.skip(count)))
    }
}
