//! Remembering that the hint has done its work, by an empty file.

use std::path::PathBuf;
use std::{env, fs};

fn marker() -> Option<PathBuf> {
    let given = ["XDG_STATE_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(env::var_os)
        .map(PathBuf::from)
        .find(|it| it.is_absolute());
    Some(given.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("clipspace/hint-seen"))
}

pub fn wants_hint() -> bool {
    marker().is_none_or(|marker| !marker.exists())
}

/// Where nothing can be written, the hint only comes again.
pub fn end_hints() {
    if let Some(marker) = marker() {
        _ = marker.parent().map(fs::create_dir_all);
        _ = fs::write(marker, "");
    }
}
