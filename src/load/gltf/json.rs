//! Parses a file's JSON: strictly and fast, and failing that with the slips of real exporters forgiven.

use serde_json::error::Category;

use super::schema::{Document, tidy};
use crate::load::error::{Cause, Fault, Result, require};
use crate::load::json::{ListLimit, check_size, parse_untyped};
use crate::load::warnings::Warnings;
use crate::load::{limits, text};

const LISTS: [ListLimit; 2] = [
    ListLimit { key: Some("nodes"), limit: limits::NODES },
    ListLimit { key: Some("materials"), limit: limits::MATERIALS },
];

pub fn parse(json: &str, warnings: &Warnings) -> Result<Document> {
    let json = unpadded(json);
    check_size(json, &LISTS)?;
    let document: Document = serde_json::from_str(json).or_else(|error| parse_leniently(json, &error))?;
    require!(!document.asset.version.is_empty(), "it is JSON, but not glTF: it has no `asset.version`");
    require_version_two(&document.asset.version)?;
    let needed = document.asset.min_version.as_ref().map(|version| version.to_string().replace('"', ""));
    if let Some(needed) = needed.filter(|needed| needed.parse().is_ok_and(|needed: f64| needed > 2.0)) {
        warnings.add(format_args!("it needs glTF {needed}, and is read as 2.0: parts of it may be missing"));
    }
    Ok(document)
}

/// Some exporters pad the chunk with zeros, and DOS ends a text with Ctrl-Z.
pub fn unpadded(json: &str) -> &str {
    json.trim_end_matches(['\0', '\x1A', ' ', '\r', '\n'])
}

/// Tries again, for files that write `3.0` as an index or `null` for a default. The first error may be such a slip, so
/// the one that is reported is the one that remains.
fn parse_leniently(json: &str, first: &serde_json::Error) -> Result<Document> {
    let mut tree = parse_untyped(json).map_err(|error| match error.classify() {
        Category::Eof => Cause::Truncated("the middle of its JSON").into(),
        Category::Data => Fault::invalid(format_args!("it is not valid glTF: {first}, and {error}")),
        _ if error.to_string().contains("recursion limit") => {
            Fault::invalid(format_args!("it is not valid glTF: {first}"))
        }
        _ => Fault::invalid(format_args!("it is not valid JSON: {error}")),
    })?;
    tree["asset"]["version"].as_str().map_or(Ok(()), require_version_two)?;
    // Mending its escapes may have changed where its strings end, and so what its lists hold.
    for ListLimit { key, limit } in LISTS {
        limit.check(key.and_then(|key| tree[key].as_array()).map_or(0, Vec::len))?;
    }
    tidy(&mut tree);
    serde_path_to_error::deserialize(tree).map_err(|error| {
        // Only the first error knows its line.
        let cause = Some(first).filter(|first| first.to_string().starts_with(&error.inner().to_string()));
        Fault::invalid(format_args!("it is not valid glTF: {}: {}", error.path(), cause.unwrap_or(error.inner())))
    })
}

pub fn require_version_two(version: &str) -> Result<()> {
    let is_two = version.trim().split('.').next() == Some("2");
    require!(is_two, "it is glTF version {}, and only version 2 is read", text::plain(version));
    Ok(())
}
