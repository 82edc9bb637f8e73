//! Turns the bytes of a `.gltf` or `.glb` file into a [`Document`], and checks its version and its extensions.

use std::borrow::Cow;
use std::collections::HashSet;

use serde_json::Value;
use serde_json::error::Category;

use super::schema::{Document, tidy};
use crate::load::error::{Cause, Fault, Result, require};
use crate::load::json::{ListLimit, check_size, parse_untyped};
use crate::load::report::Warnings;
use crate::load::{limits, text};

pub const GLB_MAGIC: &[u8] = b"glTF";
const HEADER_BYTES: usize = 12;

pub struct Chunks<'a> {
    pub json: Cow<'a, str>,
    pub binary: Option<&'a [u8]>,
}

/// Splits a GLB file into its JSON and binary chunks. A `.gltf` file is all JSON.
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

const LISTS: [ListLimit; 2] = [
    ListLimit { key: Some("nodes"), limit: limits::NODES },
    ListLimit { key: Some("materials"), limit: limits::MATERIALS },
];

/// Parses the JSON strictly, which is fast. If that fails, it tries again and forgives the mistakes of real exporters.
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

/// Trims the zeros with which some exporters pad the JSON chunk, and the Ctrl-Z with which DOS ends a text.
fn unpadded(json: &str) -> &str {
    json.trim_end_matches(['\0', '\x1A', ' ', '\r', '\n'])
}

/// Parses files that write `3.0` as an index or `null` for a default. The strict parser's error, `first`, may be about
/// such a mistake, so this reports the error that remains.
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
    // Repairing the escapes may have changed where strings end, so the lists must be counted again.
    for ListLimit { key, limit } in LISTS {
        limit.check(key.and_then(|key| tree[key].as_array()).map_or(0, Vec::len))?;
    }
    tidy(&mut tree);
    serde_path_to_error::deserialize(tree).map_err(|error| {
        // Only the strict parser's error has a line number.
        let cause = Some(first).filter(|first| first.to_string().starts_with(&error.inner().to_string()));
        Fault::invalid(format_args!("it is not valid glTF: {}: {}", error.path(), cause.unwrap_or(error.inner())))
    })
}

fn require_version_two(version: &str) -> Result<()> {
    let is_two = version.trim().split('.').next() == Some("2");
    require!(is_two, "it is glTF version {}, and only version 2 is read", text::plain(version));
    Ok(())
}

const SUPPORTED: [&str; 19] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// By the registry's naming rule, the word after an extension's prefix says what it extends. Extensions of these things
/// cannot change the geometry.
const HARMLESS_SCOPES: [&str; 10] =
    ["animation", "audio", "image", "light", "lights", "material", "materials", "techniques", "texture", "xmp"];
/// A name that contains one of these words is about behaviour, sound or metadata, and not about shape.
const HARMLESS_SUBJECTS: [&str; 16] = [
    "articulations",
    "audio",
    "collider",
    "collision",
    "features",
    "hoverability",
    "implicit",
    "interactivity",
    "lod",
    "manifold",
    "metadata",
    "outline",
    "physics",
    "selectability",
    "VRM",
    "VRMC",
];
const APPEARANCE_SECTIONS: [&str; 6] = ["materials", "textures", "images", "samplers", "animations", "cameras"];
const GEOMETRY_SECTIONS: [&str; 7] = ["scenes", "nodes", "skins", "meshes", "accessors", "bufferViews", "buffers"];

/// Refuses an unknown extension that the geometry needs, and warns of any other.
pub fn check_extensions(document: &Document, json: &str, warnings: &Warnings) -> Result<()> {
    let is_unknown = |name: &&String| !SUPPORTED.contains(&name.as_str());
    let mut uses = None;
    for name in document.extensions_required.iter().filter(is_unknown).filter(|name| !has_harmless_name(name)) {
        let ExtensionUses { appearance, geometry } =
            uses.get_or_insert_with(|| ExtensionUses::of(&parse_untyped(unpadded(json)).unwrap_or_default()));
        let only_changes_appearance = appearance.contains(name) && !geometry.contains(name);
        require!(only_changes_appearance, "it requires the extension {}, which is not supported", text::plain(name));
    }
    for name in document.extensions_used.iter().chain(&document.extensions_required).filter(is_unknown) {
        warnings.add(format_args!("the extension {} is not supported, and is ignored", text::plain(name)));
    }
    Ok(())
}

fn has_harmless_name(name: &str) -> bool {
    name.split('_').nth(1).is_some_and(|scope| HARMLESS_SCOPES.contains(&scope))
        || name.split('_').any(|word| HARMLESS_SUBJECTS.contains(&word))
}

/// The names of the extensions that appear in a document's appearance sections, and in its geometry sections.
struct ExtensionUses {
    appearance: HashSet<String>,
    geometry: HashSet<String>,
}

impl ExtensionUses {
    fn of(tree: &Value) -> Self {
        let names_in = |sections: &[&str]| {
            let mut names = HashSet::new();
            for section in sections {
                collect_names(&tree[section], &mut names);
            }
            names
        };
        Self { appearance: names_in(&APPEARANCE_SECTIONS), geometry: names_in(&GEOMETRY_SECTIONS) }
    }
}

fn collect_names(value: &Value, names: &mut HashSet<String>) {
    match value {
        Value::Array(items) => {
            for item in items {
                collect_names(item, names);
            }
        }
        Value::Object(fields) => {
            names.extend(value["extensions"].as_object().into_iter().flat_map(|extensions| extensions.keys().cloned()));
            for field in fields.values() {
                collect_names(field, names);
            }
        }
        _ => {}
    }
}
