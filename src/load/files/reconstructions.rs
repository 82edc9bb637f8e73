//! Which reconstruction in a download is meant, and whether it is meant and not a model beside it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::load::format::{is_colmap, names_cameras};
use crate::platform::path::has_extension_among;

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

/// Whether the `models` around a reconstruction are only its results: clouds and meshes in PLY, or several below it.
pub fn is_meant(reconstruction: &Path, models: &BTreeSet<PathBuf>) -> bool {
    let is_ply = |path: &Path| has_extension_among(path, &["ply"]);
    let is_below = |path: &Path| models.len() > 1 && path.iter().count() > reconstruction.iter().count();
    models.iter().all(|model| is_ply(model) || is_below(model))
}
