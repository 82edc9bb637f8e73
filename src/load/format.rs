//! Tells a file's format from its content, and failing that from its extension.

use std::path::Path;

use super::error::{Cause, Fault, Result};
use super::input::Input;
use super::json::without_leading_comments;
use super::signatures::{GLB_MAGIC, has_binary_stl_length};
use super::words::Words;
use crate::platform::path::has_extension_among;

/// How much of a file must be free of control codes for it to be text.
const TEXT_SAMPLE_BYTES: usize = 512;

/// What people open by mistake, by how each begins.
const OTHER_FORMATS: [(&[u8], &str); 12] = [
    (b"PK\x03\x04", "a ZIP archive under another name"),
    (b"Rar!\x1A\x07", "a RAR archive, which must be unpacked first"),
    (b"7z\xBC\xAF", "a 7-Zip archive, which must be unpacked first"),
    (b"\x1F\x8B\x08", "compressed with gzip"),
    (b"Kaydara FBX", "an FBX file"),
    (b"BLENDER-v", "a Blender file"),
    (b"ISO-10303-21", "a STEP file"),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"<!doctype html", "a web page, perhaps saved in place of the download"),
    (b"<html", "a web page, perhaps saved in place of the download"),
    (b"<?xml", "an XML document"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gltf,
    Obj,
    Ply,
    TextStl,
    BinaryStl,
    Transforms,
    SplatCameras,
}

/// An archive may have something before its first file, so for one that is nothing else the extension decides.
pub fn is_archive(input: Input, path: &Path) -> bool {
    if matches!(input.window(), [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
        return !has_binary_stl_length(&input);
    }
    has_archive_extension(path) && detect(input, path).is_err_and(|fault| matches!(fault.cause(), Cause::UnknownFormat))
}

pub fn has_archive_extension(path: &Path) -> bool {
    has_extension_among(path, &["zip"])
}

pub fn has_model_extension(path: &Path) -> bool {
    by_extension(path, b"").is_some()
}

/// Whether the name is that of something to open, and not that of a side file.
pub fn names_model_or_archive(path: &Path) -> bool {
    has_model_extension(path) || has_archive_extension(path) || is_colmap(path) || names_cameras(path)
}

/// Whether it is one of the files of a COLMAP model, which have no signature.
pub fn is_colmap(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default();
    ["cameras", "images", "points3D", "rigs", "frames"].iter().any(|known| stem.eq_ignore_ascii_case(known))
        && has_extension_among(path, &["bin", "txt"])
}

/// Whether it is named as the JSON of a reconstruction is.
pub fn names_cameras(path: &Path) -> bool {
    by_name(path).is_some()
}

fn by_name(path: &Path) -> Option<Format> {
    match path.file_name()?.to_str()?.to_ascii_lowercase().strip_suffix(".json")? {
        "cameras" => Some(Format::SplatCameras),
        stem => stem.starts_with("transforms").then_some(Format::Transforms),
    }
}

/// A glTF file's names may hold any word, but only it has an `asset`.
fn json_by_content(start: &[u8], path: &Path) -> Option<Format> {
    let has = |key: &str| memchr::memmem::find(start, format!("\"{key}\"").as_bytes()).is_some();
    match without_leading_comments(start).first()? {
        _ if has("asset") || has_model_extension(path) => None,
        b'{' if has("transform_matrix") => Some(Format::Transforms),
        b'[' if has("img_name") => Some(Format::SplatCameras),
        b'[' if has("file_path") && has("transform") => Some(Format::Transforms),
        _ => by_name(path),
    }
}

/// The format of `input`, and `input` made ready for its reader.
pub fn detect<'a>(input: Input<'a>, path: &Path) -> Result<(Format, Input<'a>)> {
    // A binary STL may begin with anything at all, but its length gives it away.
    if has_binary_stl_length(&input) {
        return Ok((Format::BinaryStl, input));
    }
    let input = input.into_narrow_text()?;
    let start = input.window();
    if input.remaining() == start.len() as u64 && start.trim_ascii().is_empty() {
        return Err(Cause::Empty.into());
    }
    let format = json_by_content(start, path).or_else(|| by_content(start)).or_else(|| by_extension(path, start));
    if format.is_none() && has_splat_extension(path) {
        return Err(Cause::CompressedSplat.into());
    }
    refuse_other_format(start)?;
    let format = format.ok_or(Cause::UnknownFormat)?;
    Ok((format, input))
}

fn by_content(start: &[u8]) -> Option<Format> {
    if start.starts_with(GLB_MAGIC) {
        return Some(Format::Gltf);
    }
    let lines = start.split(|byte| b"\r\n".contains(byte)).map(Words::new);
    let has_vertex =
        |keyword: &[u8]| lines.clone().any(|mut words| words.next() == Some(keyword) && words.numbers::<3>().is_ok());
    match lines.clone().find_map(|mut words| words.keyword())?.as_bytes() {
        b"ply" => Some(Format::Ply),
        // Some programs pad the solid's name with zeros.
        b"solid" | b"facet" if is_text(start) || has_vertex(b"vertex") => Some(Format::TextStl),
        b"solid" => Some(Format::BinaryStl),
        [b'{', ..] if is_text(start) => Some(Format::Gltf),
        _ => has_vertex(b"v").then_some(Format::Obj),
    }
}

/// Zeros after the last line of a short text are only padding.
fn is_text(start: &[u8]) -> bool {
    let sample = &start[..start.len().min(TEXT_SAMPLE_BYTES)];
    let Some(first_code) = sample.iter().position(|byte| (0..=6).contains(byte)) else { return true };
    let (text, padding) = sample.split_at(first_code);
    text.iter().any(|byte| b"\r\n".contains(byte)) && padding.iter().all(|&byte| byte == 0)
}

fn refuse_other_format(start: &[u8]) -> Result<()> {
    let start = start.trim_ascii_start();
    let begins_with = |magic: &[u8]| start.get(..magic.len()).is_some_and(|first| first.eq_ignore_ascii_case(magic));
    match OTHER_FORMATS.iter().find(|(magic, _)| begins_with(magic)) {
        Some((_, what)) => {
            Err(Fault::invalid(format_args!("it is {what}; the formats read are glTF, OBJ, STL and PLY")))
        }
        None => Ok(()),
    }
}

fn has_splat_extension(path: &Path) -> bool {
    has_extension_among(path, &["splat", "ksplat", "spz"])
}

/// For a file whose start is damaged or unusual. Its reader can then say what is wrong.
fn by_extension(path: &Path, start: &[u8]) -> Option<Format> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "gltf" | "glb" => Some(Format::Gltf),
        "obj" if is_text(start) => Some(Format::Obj),
        "ply" => Some(Format::Ply),
        "stl" if is_text(start) => Some(Format::TextStl),
        "stl" => Some(Format::BinaryStl),
        _ => None,
    }
}
