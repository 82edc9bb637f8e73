//! Takes a `.gltf` or `.glb` file apart, and parses its JSON.

use std::borrow::Cow;

use serde_json::Value;
use serde_json::error::Category;

use super::schema::Document;
use crate::load::error::{Cause, Fault, Result, require};
use crate::load::text;

pub const GLB_MAGIC: &[u8] = b"glTF";
const HEADER_BYTES: usize = 12;

pub struct Chunks<'a> {
    pub json: Cow<'a, str>,
    pub binary: Option<&'a [u8]>,
}

pub fn split(file: &[u8]) -> Result<Chunks<'_>> {
    if !file.starts_with(GLB_MAGIC) {
        return Ok(Chunks { json: text::decode(file), binary: None });
    }
    let (version, length) = word(file, 4).zip(word(file, 8)).ok_or(Cause::Truncated("the GLB header"))?;
    require_version_two(&version.to_string())?;
    let declared = file.get(..length).ok_or(Cause::CannotHold { count: length as u64, what: "bytes".into() })?;

    let mut rest = declared.get(HEADER_BYTES..).unwrap_or_default();
    let (mut json, mut binary) = (None, None);
    while let Some((length, kind)) = word(rest, 0).zip(rest.get(4..8)) {
        let (chunk, after) = rest[8..].split_at_checked(length).ok_or(Cause::Truncated("a GLB chunk"))?;
        match kind {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = binary.or(Some(chunk)),
            _ => {}
        }
        rest = after;
    }
    Ok(Chunks { json: json_text(json.ok_or_else(|| Fault::invalid("the GLB has no JSON chunk"))?), binary })
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn json_text(bytes: &[u8]) -> Cow<'_, str> {
    text::decode(bytes.strip_prefix(text::UTF8_MARK).unwrap_or(bytes))
}

pub fn parse(json: &str) -> Result<Document> {
    let document: Document = serde_json::from_str(unpadded(json)).or_else(|error| parse_leniently(json, &error))?;
    require!(!document.asset.version.is_empty(), "it is JSON, but not glTF: it has no `asset.version`");
    require_version_two(&document.asset.version)?;
    Ok(document)
}

/// The document as a plain tree, for the rare questions that the schema cannot answer.
pub fn parse_untyped(json: &str) -> Value {
    serde_json::from_str(unpadded(json)).unwrap_or_default()
}

/// Some exporters pad the chunk with zeros, and DOS ends a text with Ctrl-Z.
fn unpadded(json: &str) -> &str {
    json.trim_end_matches(['\0', '\x1A', ' ', '\r', '\n'])
}

/// Tries again, for files that write `3.0` as an index or `null` for a default. `error` is the one that has a line.
fn parse_leniently(json: &str, error: &serde_json::Error) -> Result<Document> {
    match error.classify() {
        Category::Eof => Err(Cause::Truncated("the middle of its JSON").into()),
        Category::Syntax | Category::Io => Err(Fault::invalid(format_args!("it is not valid JSON: {error}"))),
        Category::Data if error.to_string().contains("over the limit") => Err(Fault::invalid(error)),
        Category::Data => {
            let mut tree = parse_untyped(json);
            tree["asset"]["version"].as_str().map_or(Ok(()), require_version_two)?;
            tidy(&mut tree);
            serde_json::from_value(tree).map_err(|_| Fault::invalid(format_args!("it is not valid glTF: {error}")))
        }
    }
}

fn tidy(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(tidy);
        }
        _ => {
            let is_whole = |number: &f64| *number == f64::from(*number as u32);
            if let Some(whole) = value.as_f64().filter(is_whole) {
                *value = Value::from(whole as u32);
            }
        }
    }
}

fn require_version_two(version: &str) -> Result<()> {
    let is_two = version.trim().split('.').next() == Some("2");
    require!(is_two, "it is glTF version {}, and only version 2 is read", text::plain(version));
    Ok(())
}
