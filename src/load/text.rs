//! Decodes text of unknown encoding, and makes text from a file safe to display.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Recognises UTF-16 by its byte-order mark, or by the zeros between the ASCII letters that every format begins with.
pub fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes `bytes` as UTF-8 if they are valid, and otherwise as Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Replaces the characters that could control a terminal, break a line or change the direction of the text.
pub fn printable(text: &str) -> String {
    let safe = |letter: char| match letter {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(safe).collect()
}

/// Makes a name from a file printable, and short enough for a label.
pub fn plain(name: &str) -> String {
    shortened(name.trim(), 120)
}

/// Makes a message that may quote a file printable, and short enough to read.
pub fn sentence(message: &str) -> String {
    shortened(message, 600)
}

/// Returns [`plain`] of `name`, or a name such as "mesh 3" if it is blank.
pub fn name_or_number(name: &str, kind: &str, number: usize) -> String {
    if name.trim().is_empty() { format!("{kind} {number}") } else { plain(name) }
}

fn shortened(text: &str, most_letters: usize) -> String {
    match text.char_indices().nth(most_letters) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
