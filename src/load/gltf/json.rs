//! Parses a file's JSON: strictly and fast, and failing that with the slips of real exporters forgiven.

use std::borrow::Cow;

use serde_json::Value;
use serde_json::error::Category;

use super::schema::{Document, tidy};
use crate::load::error::{Cause, Fault, Result, require};
use crate::load::text;
use crate::load::warnings::Warnings;

pub fn parse(json: &str, warnings: &Warnings) -> Result<Document> {
    let document: Document = serde_json::from_str(unpadded(json)).or_else(|error| parse_leniently(json, &error))?;
    require!(!document.asset.version.is_empty(), "it is JSON, but not glTF: it has no `asset.version`");
    require_version_two(&document.asset.version)?;
    let needed = document.asset.min_version.as_ref().map(|version| version.to_string().replace('"', ""));
    if let Some(needed) = needed.filter(|needed| needed.parse().is_ok_and(|needed: f64| needed > 2.0)) {
        warnings.add(format_args!("it needs glTF {needed}, and is read as 2.0: parts of it may be missing"));
    }
    Ok(document)
}

/// The document as a plain tree, for the rare questions that the schema cannot answer.
pub fn parse_untyped(json: &str) -> serde_json::Result<Value> {
    let json = unpadded(json);
    let mended = |backslashes| serde_json::from_str(&with_mended_escapes(json, backslashes));
    serde_json::from_str(json)
        .or_else(|_| mended(Backslashes::Escape).or_else(|error| mended(Backslashes::MayEndLetters).or(Err(error))))
}

/// Some exporters pad the chunk with zeros, and DOS ends a text with Ctrl-Z.
fn unpadded(json: &str) -> &str {
    json.trim_end_matches(['\0', '\x1A', ' ', '\r', '\n'])
}

/// Tries again, for files that write `3.0` as an index or `null` for a default. The first error may be such a slip, so
/// the one that is reported is the one that remains.
fn parse_leniently(json: &str, first: &serde_json::Error) -> Result<Document> {
    require!(!first.to_string().contains("over the limit"), "{first}");
    let mut tree = parse_untyped(json).map_err(|error| match error.classify() {
        Category::Eof => Cause::Truncated("the middle of its JSON").into(),
        _ if error.to_string().contains("recursion limit") => {
            Fault::invalid(format_args!("it is not valid glTF: {first}"))
        }
        _ => Fault::invalid(format_args!("it is not valid JSON: {error}")),
    })?;
    tree["asset"]["version"].as_str().map_or(Ok(()), require_version_two)?;
    tidy(&mut tree);
    serde_path_to_error::deserialize(tree).map_err(|error| {
        // Only the first error knows its line.
        let cause = Some(first).filter(|first| first.to_string().starts_with(&error.inner().to_string()));
        Fault::invalid(format_args!("it is not valid glTF: {}: {}", error.path(), cause.unwrap_or(error.inner())))
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslashes {
    Escape,
    /// In Shift JIS, GBK and Big5 one can be the second byte of a letter.
    MayEndLetters,
}

/// Mends the escapes that come of names in legacy code pages.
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

/// What stands for the escape that begins `text`, and how many bytes of it that replaces.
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

pub fn require_version_two(version: &str) -> Result<()> {
    let is_two = version.trim().split('.').next() == Some("2");
    require!(is_two, "it is glTF version {}, and only version 2 is read", text::plain(version));
    Ok(())
}
