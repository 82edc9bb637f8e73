//! Takes a `.gltf` or `.glb` file apart.

use std::borrow::Cow;

use super::json::require_version_two;
use crate::load::error::{Cause, Fault, Result};
use crate::load::signatures::GLB_MAGIC;
use crate::load::text;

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
