//! The table of file formats, and the detection of a file's format from its content or, failing that, its extension.
//!
//! To add a format, write its reader and add a row to [`FORMATS`]. COLMAP has no row, because a COLMAP model is a folder
//! of files with no signature; see [`is_colmap`].

use std::path::Path;

use super::context::{LoadContext, LoadScope};
use super::error::{Cause, Fault, Result};
use super::input::Input;
use super::json::without_leading_comments;
use super::lines::Words;
use super::reconstruction::{splat, transforms};
use super::{gltf, obj, ply, stl};
use crate::platform::files::has_extension_among;
use crate::scene::Scene;

type Reader = fn(Input, &LoadContext) -> Result<Scene>;

struct Format {
    /// The name in messages that list the model formats. Camera files are not listed.
    name: Option<&'static str>,
    /// These identify a file whose start is damaged or unusual, so that its reader can say what is wrong.
    extensions: &'static [&'static str],
    /// Whether the extension counts only for a file that starts with text.
    needs_text: bool,
    signature: Signature,
    /// Whether a file can hold cameras. Any other file must have something to draw.
    has_cameras: bool,
    read: Reader,
}

/// A test that recognises a format from the start of a file.
enum Signature {
    Strong(fn(&Sample) -> bool),
    /// This is tried only if no strong signature matches.
    Weak(fn(&Sample) -> bool),
}

/// The first row that matches a file wins.
static FORMATS: &[Format] = &[
    Format {
        name: None,
        extensions: &[],
        needs_text: true,
        signature: Signature::Strong(is_splat_cameras),
        has_cameras: true,
        read: splat::read,
    },
    Format {
        name: None,
        extensions: &[],
        needs_text: true,
        signature: Signature::Strong(is_nerf_transforms),
        has_cameras: true,
        read: transforms::read,
    },
    Format {
        name: Some("glTF"),
        extensions: gltf::EXTENSIONS,
        needs_text: false,
        signature: Signature::Strong(is_gltf),
        has_cameras: true,
        read: gltf::read,
    },
    Format {
        name: Some("OBJ"),
        extensions: &["obj"],
        needs_text: true,
        signature: Signature::Weak(|sample| sample.has_vertex_line(b"v")),
        has_cameras: false,
        read: obj::read,
    },
    Format {
        name: Some("STL"),
        extensions: &["stl"],
        needs_text: true,
        signature: Signature::Strong(is_text_stl),
        has_cameras: false,
        read: stl::read_text,
    },
    BINARY_STL,
    Format {
        name: Some("PLY"),
        extensions: &["ply"],
        needs_text: false,
        signature: Signature::Strong(|sample| sample.first_word_is(|word| word == b"ply")),
        has_cameras: false,
        read: ply::read,
    },
];

/// This row is a constant of its own, because [`detect`] also recognises it by the file's length.
const BINARY_STL: Format = Format {
    name: Some("STL"),
    extensions: &["stl"],
    needs_text: false,
    signature: Signature::Strong(|sample| sample.first_word_is(|word| word == b"solid")),
    has_cameras: false,
    read: stl::read_binary,
};

/// The signatures of files that people open by mistake, each with a description for the error message.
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

/// A file counts as text if this many of its first bytes are free of control codes.
const TEXT_SAMPLE_BYTES: usize = 512;

/// Detects the format of `input`, and runs its reader.
pub fn read(input: Input, context: &LoadContext) -> Result<Scene> {
    let (format, input) = detect(input, context.path)?;
    if !format.has_cameras && context.scope == LoadScope::Cameras {
        return Err(Cause::NoCameras.into());
    }
    let scene = (format.read)(input, context)?;
    if !format.has_cameras && scene.meshes.is_empty() {
        return Err(Cause::NothingToDraw.into());
    }
    Ok(scene)
}

/// Lists the model formats for a message, as in "glTF, OBJ, STL or PLY".
pub fn model_format_names(conjunction: &str) -> String {
    let mut names = model_formats();
    let last = names.pop().unwrap_or_default();
    format!("{} {conjunction} {last}", names.join(", "))
}

/// The name of each format of model, once.
pub fn model_formats() -> Vec<&'static str> {
    let mut names: Vec<_> = FORMATS.iter().filter_map(|format| format.name).collect();
    names.dedup();
    names
}

/// Whether `input` is a ZIP archive. An archive may have other data before its first entry, so the extension decides
/// for a file of no known format.
pub fn is_archive(input: Input, path: &Path) -> bool {
    if matches!(input.window(), [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
        return !stl::has_binary_stl_length(&input);
    }
    has_archive_extension(path)
        && detect(input, path).is_err_and(|fault| matches!(fault.cause(), Cause::UnknownFormat(_)))
}

pub fn has_archive_extension(path: &Path) -> bool {
    has_extension_among(path, &["zip"])
}

pub fn has_model_extension(path: &Path) -> bool {
    FORMATS.iter().any(|format| has_extension_among(path, format.extensions))
}

/// Whether `path` is named like a file that can be opened, and not like a texture or another side file.
pub fn names_model_or_archive(path: &Path) -> bool {
    has_model_extension(path) || has_archive_extension(path) || is_colmap(path) || names_cameras(path)
}

/// Whether `path` is named like one of the files of a COLMAP model.
pub fn is_colmap(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default();
    ["cameras", "images", "points3D", "rigs", "frames"].iter().any(|known| stem.eq_ignore_ascii_case(known))
        && has_extension_among(path, &["bin", "txt"])
}

/// Whether `path` is named like the JSON camera file of a reconstruction.
pub fn names_cameras(path: &Path) -> bool {
    names_splat_cameras(path) || names_nerf_transforms(path)
}

fn names_splat_cameras(path: &Path) -> bool {
    json_stem(path).is_some_and(|stem| stem == "cameras")
}

fn names_nerf_transforms(path: &Path) -> bool {
    json_stem(path).is_some_and(|stem| stem.starts_with("transforms"))
}

/// The file name in lower case and without `.json`, if it ends in that.
fn json_stem(path: &Path) -> Option<String> {
    path.file_name()?.to_str()?.to_ascii_lowercase().strip_suffix(".json").map(str::to_owned)
}

/// Returns the format of `input`, and `input` made ready for that format's reader.
fn detect<'a>(input: Input<'a>, path: &Path) -> Result<(&'static Format, Input<'a>)> {
    // A binary STL may begin with any bytes, but its length identifies it.
    if stl::has_binary_stl_length(&input) {
        return Ok((&BINARY_STL, input));
    }
    let input = input.into_narrow_text()?;
    let start = input.window();
    if input.remaining() == start.len() as u64 && start.trim_ascii().is_empty() {
        return Err(Cause::Empty.into());
    }
    let format = Sample { start, path }.format();
    if format.is_none() && has_extension_among(path, &["splat", "ksplat", "spz"]) {
        return Err(Cause::CompressedSplat.into());
    }
    refuse_other_format(start)?;
    let format = format.ok_or_else(|| Cause::UnknownFormat(model_format_names("or")))?;
    Ok((format, input))
}

fn refuse_other_format(start: &[u8]) -> Result<()> {
    let start = start.trim_ascii_start();
    let begins_with = |magic: &[u8]| start.get(..magic.len()).is_some_and(|first| first.eq_ignore_ascii_case(magic));
    match OTHER_FORMATS.iter().find(|(magic, _)| begins_with(magic)) {
        Some((_, what)) => {
            Err(Fault::invalid(format_args!("it is {what}; the formats read are {}", model_format_names("and"))))
        }
        None => Ok(()),
    }
}

/// The first bytes of a file, and its path.
struct Sample<'a> {
    start: &'a [u8],
    path: &'a Path,
}

impl Sample<'_> {
    fn format(&self) -> Option<&'static Format> {
        let strong = |format: &&Format| matches!(format.signature, Signature::Strong(test) if test(self));
        let weak = |format: &&Format| matches!(format.signature, Signature::Weak(test) if test(self));
        let extension = |format: &&Format| {
            has_extension_among(self.path, format.extensions) && (!format.needs_text || self.is_text())
        };
        FORMATS.iter().find(strong).or_else(|| FORMATS.iter().find(weak)).or_else(|| FORMATS.iter().find(extension))
    }

    /// Whether the file starts with text. Zeros after the last line of a short text count as padding.
    fn is_text(&self) -> bool {
        let sample = &self.start[..self.start.len().min(TEXT_SAMPLE_BYTES)];
        let Some(first_code) = sample.iter().position(|byte| (0..=6).contains(byte)) else { return true };
        let (text, padding) = sample.split_at(first_code);
        text.iter().any(|byte| b"\r\n".contains(byte)) && padding.iter().all(|&byte| byte == 0)
    }

    fn lines(&self) -> impl Iterator<Item = Words<'_>> {
        self.start.split(|byte| b"\r\n".contains(byte)).map(Words::new)
    }

    /// Tests the file's first word, in lower case.
    fn first_word_is(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        self.lines().find_map(|mut words| words.keyword()).is_some_and(|word| test(word.as_bytes()))
    }

    /// Whether some line has `keyword` and then three numbers.
    fn has_vertex_line(&self, keyword: &[u8]) -> bool {
        self.lines().any(|mut words| words.next() == Some(keyword) && words.numbers::<3>().is_ok())
    }

    fn has_json_key(&self, key: &str) -> bool {
        memchr::memmem::find(self.start, format!("\"{key}\"").as_bytes()).is_some()
    }

    /// The first byte after any comments, or `None` if the file cannot be a JSON camera file. The names in a glTF file
    /// may contain any key, but only glTF has an `asset`.
    fn camera_json_opener(&self) -> Option<u8> {
        if has_model_extension(self.path) || self.has_json_key("asset") {
            return None;
        }
        without_leading_comments(self.start).first().copied()
    }

    fn has_nerf_keys(&self, opener: u8) -> bool {
        match opener {
            b'{' => self.has_json_key("transform_matrix"),
            b'[' => self.has_json_key("file_path") && self.has_json_key("transform"),
            _ => false,
        }
    }
}

fn is_splat_cameras(sample: &Sample) -> bool {
    let Some(opener) = sample.camera_json_opener() else { return false };
    (opener == b'[' && sample.has_json_key("img_name"))
        || (names_splat_cameras(sample.path) && !sample.has_nerf_keys(opener))
}

fn is_nerf_transforms(sample: &Sample) -> bool {
    let Some(opener) = sample.camera_json_opener() else { return false };
    sample.has_nerf_keys(opener) || names_nerf_transforms(sample.path)
}

fn is_gltf(sample: &Sample) -> bool {
    sample.start.starts_with(gltf::GLB_MAGIC)
        || (sample.first_word_is(|word| word.starts_with(b"{")) && sample.is_text())
}

/// Some programs pad the solid's name with zeros, so a `vertex` line counts as evidence of text too.
fn is_text_stl(sample: &Sample) -> bool {
    sample.first_word_is(|word| matches!(word, b"solid" | b"facet"))
        && (sample.is_text() || sample.has_vertex_line(b"vertex"))
}
