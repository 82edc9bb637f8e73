//! Files and folders on the disk. Every function follows symbolic links unless it says otherwise.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// An open file, which implements `Read`, `Write` and `Seek`.
pub type File = fs::File;

/// Opens a file for reading. Opening a pipe blocks until it has a writer, so check [`is_file`] first if that matters.
///
/// This does not protect the file from being replaced by an output. For a file of the user's, use
/// [`inputs::open`](super::inputs::open).
pub fn open(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// Reads a whole file. Like [`open`], it does not protect the file.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    fs::read(path)
}

/// Creates or truncates a scratch file. Results for the user go through [`Output`](super::output::Output) instead.
pub fn create(path: &Path) -> io::Result<File> {
    File::create(path)
}

/// Writes a whole scratch file. Results for the user go through [`Output`](super::output::Output) instead.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::write(path, bytes)
}

/// Returns the paths of a folder's entries, in no particular order.
pub fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    Ok(fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect())
}

/// Returns a file's length in bytes.
pub fn length(path: &Path) -> io::Result<u64> {
    Ok(fs::metadata(path)?.len())
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// Whether `path` is a regular file, as opposed to a folder, a pipe or a device.
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// Whether anything has this name. Unlike [`exists`], this is also true of a broken symbolic link.
pub fn is_name_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Returns the absolute path with every link resolved. It fails if nothing is at `path`.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// Joins a relative path to the working folder. The path need not exist, and links are not resolved.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(path)
}

/// Removes a file, or a symbolic link itself.
pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}

/// Moves a file within one file system, replacing any file at `to`.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

/// Creates a folder and any of its parents that are missing.
pub fn create_folders(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

/// Creates a file with no name, open for reading and writing. The system removes it when it is closed.
pub fn anonymous_file() -> io::Result<File> {
    tempfile::tempfile()
}

/// An empty file in the system's temporary folder, which another process can open. Dropping this removes it.
pub struct TempFile(tempfile::NamedTempFile);

impl TempFile {
    pub fn new() -> io::Result<Self> {
        tempfile::NamedTempFile::new().map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

/// A new folder with a random name. Dropping this removes it with all its contents.
pub struct TempFolder(tempfile::TempDir);

impl TempFolder {
    /// Creates the folder in the system's temporary folder.
    pub fn new() -> io::Result<Self> {
        tempfile::Builder::new().prefix("clipspace-").tempdir().map(Self)
    }

    /// Creates a hidden folder in `parent`, so that its files can be moved there with [`rename`].
    pub fn inside(parent: &Path) -> io::Result<Self> {
        tempfile::TempDir::new_in(parent).map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

pub fn home_folder() -> Option<PathBuf> {
    env::home_dir()
}

/// Returns the folder in which programs keep the user's data, such as `~/.local/share`.
pub fn data_folder() -> Option<PathBuf> {
    dirs::data_dir()
}

/// Returns the folder in which programs keep state that the user would not miss, such as `~/.local/state`.
pub fn state_folder() -> Option<PathBuf> {
    let mut configured = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os).map(PathBuf::from);
    configured.find(|path| path.is_absolute()).or_else(|| Some(home_folder()?.join(".local/state")))
}

/// Returns the folder that holds `path`. For a bare file name, that is the working folder, `.`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether the extension of `path` is one of `extensions`, ignoring letter case.
pub fn has_extension_among(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Whether `reference` starts with a URL scheme. A scheme has at least two letters, unlike a Windows drive.
pub fn is_url(reference: &str) -> bool {
    let is_scheme = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    reference.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme))
}
