//! Size limits and lenient parsing, shared by all readers of JSON.
//!
//! `{}` takes two bytes in a file and hundreds in memory. So [`check_size`] counts the values in a text before it is
//! parsed, which bounds every list of every reader at once.

use std::borrow::Cow;

use serde::de::{DeserializeOwned, Error as _};
use serde_json::Value;
use serde_json::error::Category;

use super::error::{Cause, Fault, Result};
use super::limits::{self, Limit};
use super::text;

/// A tighter limit on one list.
#[derive(Clone, Copy)]
pub struct ListLimit {
    /// The list's key in the outermost object. `None` stands for a document that is itself a list.
    pub key: Option<&'static str>,
    pub limit: Limit,
}

pub struct JsonSize {
    values: u64,
    depth: u64,
}

/// Checks `json` against the general JSON limits, and against the limits in `lists`.
///
/// The scan understands JSON5's comments and single quotes. It leaves syntax errors for the parser to find.
pub fn check_size(json: &str, lists: &[ListLimit]) -> Result<JsonSize> {
    let (mut objects, mut arrays, mut strings, mut values) = (0_u64, 0_u64, 0_u64, 0_u64);
    let (mut depth, mut greatest_depth) = (0_u64, 0);
    // These describe the list that the scan is in: the depth of its items, its limit, and its items so far.
    let (mut item_depth, mut list_limit, mut items) = (0, None, 0_u64);
    let (mut rest, mut key) = (json.as_bytes(), None);
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        match byte {
            b'"' | b'\'' => {
                key = Some(take_string(&mut rest, byte));
                strings += 1;
                limits::JSON_STRINGS.check(strings)?;
            }
            b'/' => skip_comment(&mut rest),
            b'{' | b'[' | b',' => {
                values += 1;
                limits::JSON_VALUES.check(values)?;
            }
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => continue,
        }
        if byte == b'{' {
            objects += 1;
            limits::JSON_OBJECTS.check(objects)?;
        } else if byte == b'[' {
            arrays += 1;
            limits::JSON_ARRAYS.check(arrays)?;
        }
        if byte == b'{' || byte == b'[' {
            // serde can deserialize a struct from an array too, so an array counts as an item just as an object does.
            if let Some(ListLimit { limit, .. }) = list_limit
                && depth == item_depth
            {
                items += 1;
                limit.check(items)?;
            }
            // A list that is nested in a top-level list does not start a new count.
            if depth == 0 || (depth == 1 && item_depth != 1) {
                let is_this = |list: &&ListLimit| byte == b'[' && list.key.map(str::as_bytes) == key;
                list_limit = lists.iter().find(is_this).copied();
                item_depth = if byte == b'[' { depth + 1 } else { 0 };
                items = 0;
            }
            depth += 1;
            greatest_depth = depth.max(greatest_depth);
        }
    }
    Ok(JsonSize { values, depth: greatest_depth })
}

/// Consumes the rest of a string and its closing `quote`, and returns what is between the quotes.
fn take_string<'a>(rest: &mut &'a [u8], quote: u8) -> &'a [u8] {
    let mut length = 0;
    while let Some(found) = rest.get(length..).and_then(|tail| memchr::memchr2(quote, b'\\', tail)) {
        length += found;
        if rest[length] == quote {
            let string = &rest[..length];
            *rest = &rest[length + 1..];
            return string;
        }
        length += 2;
    }
    std::mem::take(rest)
}

/// Consumes the rest of a comment whose first slash has been read.
fn skip_comment(rest: &mut &[u8]) {
    let end = match rest {
        [b'/', ..] => memchr::memchr2(b'\n', b'\r', rest),
        [b'*', inside @ ..] => memchr::memmem::find(inside, b"*/").map(|at| at + "**/".len()),
        _ => Some(0),
    };
    *rest = &rest[end.unwrap_or(rest.len())..];
}

/// Skips the white space and comments at the start of `json`.
pub fn without_leading_comments(mut json: &[u8]) -> &[u8] {
    json = json.trim_ascii_start();
    while json.starts_with(b"//") || json.starts_with(b"/*") {
        json = &json[1..];
        skip_comment(&mut json);
        json = json.trim_ascii_start();
    }
    json
}

/// Parses a file that a script or a person wrote. `what` says what it should be, for an error message.
///
/// Python writes `NaN` and `Infinity`, and people add comments. JSON5 allows both, but strict JSON parses faster.
pub fn parse_relaxed<T: DeserializeOwned>(json: &str, lists: &[ListLimit], what: &str) -> Result<T> {
    let size = check_size(json, lists)?;
    let truncated = || Cause::Truncated("the middle of its JSON").into();
    match serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(json)) {
        Ok(document) => return Ok(document),
        Err(error) => match error.inner().classify() {
            Category::Eof => return Err(truncated()),
            Category::Data => return Err(Fault::invalid(format_args!("it is not {what}: {error}"))),
            Category::Syntax | Category::Io => {}
        },
    }
    // This parser recurses, with no limit of its own.
    limits::JSON5_DEPTH.check(size.depth)?;
    serde_path_to_error::deserialize(&mut json5::Deserializer::from_str(json)).map_err(|error| {
        use json5::ErrorCode::*;
        match error.inner().code() {
            Some(EofParsingArray | EofParsingObject | EofParsingString | EofParsingValue) => truncated(),
            Some(_) => Fault::invalid(format_args!("it is not valid JSON: {error}")),
            None => Fault::invalid(format_args!("it is not {what}: {error}")),
        }
    })
}

/// Parses `json` into an untyped tree, and repairs broken escapes. A tree takes far more memory than typed fields do,
/// so it has a tighter limit.
pub fn parse_untyped(json: &str) -> serde_json::Result<Value> {
    let parse = |json: &str| {
        let checked = check_size(json, &[]).and_then(|size| limits::JSON_TREE_VALUES.check(size.values));
        checked.map_err(serde_json::Error::custom)?;
        serde_json::from_str(json)
    };
    let mended = |backslashes| parse(&with_mended_escapes(json, backslashes));
    parse(json)
        .or_else(|_| mended(Backslashes::Escape).or_else(|error| mended(Backslashes::MayEndLetters).or(Err(error))))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslashes {
    Escape,
    /// In Shift JIS, GBK and Big5, a backslash can be the second byte of a character.
    MayEndLetters,
}

/// Repairs the invalid escapes that result from names in legacy code pages.
fn with_mended_escapes(json: &str, backslashes: Backslashes) -> String {
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        let follows_foreign_letter = rest[..at].ends_with(|letter: char| !letter.is_ascii());
        let (escape, length) =
            mended_escape(&rest[at..], if follows_foreign_letter { backslashes } else { Backslashes::Escape });
        mended += &escape;
        rest = &rest[at + length..];
    }
    mended + rest
}

/// Returns the replacement for the escape at the start of `text`, and the number of bytes that it replaces.
fn mended_escape(text: &str, backslash: Backslashes) -> (Cow<'_, str>, usize) {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    match (unit(0), unit(6)) {
        (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (text[..12].into(), 12),
        // Python writes a byte that is not UTF-8 as this half of a surrogate pair.
        (Some(byte @ 0xDC80..0xDD00), _) => (text::decode(&[byte as u8]).into_owned().into(), 6),
        (Some(0xD800..0xE000), _) => ("\u{FFFD}".into(), 6),
        _ if text.starts_with(r"\\") => (r"\\".into(), 2),
        (None, _) if backslash == Backslashes::MayEndLetters => (r"\\".into(), 1),
        _ => (r"\".into(), 1),
    }
}
