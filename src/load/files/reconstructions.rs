//! Which reconstruction in a download is meant, and whether it is meant and not a model beside it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::load::format::{is_colmap, names_cameras};

/// What the tools call the points that go with their cameras.
const OWN_CLOUDS: [&str; 3] = ["points3d.ply", "sparse_pc.ply", "input.ply"];

/// A file of each reconstruction among `files`, the likeliest first.
pub fn among(files: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
    let has_stem = |path: &Path, stem: &str| path.file_stem().is_some_and(|own| own.eq_ignore_ascii_case(stem));
    // Other programs have a `cameras.txt` or an `images.txt` too, but not both.
    let is_model = |path: &PathBuf| {
        let beside = |stem: &str| {
            files.contains(&path.with_file_name(stem).with_extension(path.extension().unwrap_or_default()))
        };
        is_colmap(path)
            && ((has_stem(path, "cameras") && (beside("images") || beside("points3D")))
                || (has_stem(path, "images") && !beside("cameras") && beside("points3D")))
    };
    let mut found: Vec<PathBuf> = files.iter().filter(|path| is_model(path) || names_cameras(path)).cloned().collect();
    // Of a model in both encodings, the binary one.
    found.dedup_by(|text, binary| is_colmap(text) && is_colmap(binary) && text.parent() == binary.parent());
    found.sort_by_key(|path| (path.iter().count(), !has_stem(path, "transforms"), !has_stem(path, "transforms_train")));
    found
}

/// A download with one model opens that, unless it is only the reconstruction's points. With several, it is the
/// reconstruction that ties them together, if they are all its results or are kept below it.
pub fn is_meant(reconstruction: &Path, models: &BTreeSet<PathBuf>) -> bool {
    let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_below = |path: &PathBuf| path.iter().count() > reconstruction.iter().count();
    match models.len() {
        0 | 1 => models.iter().all(|model| OWN_CLOUDS.contains(&&*name(model))),
        _ => models.iter().all(|model| name(model).ends_with(".ply") || is_below(model)),
    }
}
