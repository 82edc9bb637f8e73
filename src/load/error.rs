//! Why a file could not be opened.

use std::fmt;
use std::path::{Path, PathBuf};

use super::text;
use crate::platform::jobs::guard::without_panic;

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

/// An error from loading a file. It displays as one line: the path, the location in the file if known, and the cause.
#[derive(Debug)]
pub struct LoadError {
    path: PathBuf,
    fault: Fault,
}

impl LoadError {
    pub(super) fn new(path: &Path, fault: Fault) -> Self {
        Self { path: path.to_owned(), fault }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = text::printable(&self.path.to_string_lossy());
        write!(formatter, "{path}: {}", text::sentence(&self.fault.to_string()))
    }
}

impl std::error::Error for LoadError {}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("no such file")]
    NotFound,
    #[error("it is a folder, not a file")]
    Folder,
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is a URL, and only local files are read")]
    Url,
    #[error("the file is empty")]
    Empty,
    #[error("it is a Git LFS pointer, not the file itself; run `git lfs pull` to fetch it")]
    LfsPointer,
    /// Holds a list of the formats that are read.
    #[error("it is not a {0} file")]
    UnknownFormat(String),
    #[error("it is a compressed Gaussian splat, which is not read: export it as an uncompressed PLY")]
    CompressedSplat,
    #[error("the file is truncated: it ends in {0}")]
    Truncated(&'static str),
    #[error("it declares {count} {what}, more than the file holds: it is truncated, or the count is wrong")]
    CannotHold { count: u64, what: String },
    #[error("{what} index {index} is out of range: there are {count}")]
    OutOfRange { what: &'static str, index: i64, count: usize },
    #[error("it is over the limit of {most} {what}")]
    OverLimit { most: u64, what: &'static str },
    #[error("there is nothing to draw: it has no triangles, lines or points")]
    NothingToDraw,
    #[error("there is nothing to draw: it has only cameras. To add them to a model, give it to --views")]
    OnlyCameras,
    #[error("it has no cameras")]
    NoCameras,
    /// The file breaks a rule of its own format.
    #[error("{0}")]
    Invalid(String),
}

/// The readers' error type: a cause and its location. It is boxed to keep the `Result`s in a parser's inner loop small.
#[derive(Debug)]
pub(super) struct Fault(Box<Located>);

#[derive(Debug)]
struct Located {
    cause: Cause,
    /// The locations, innermost first: "accessor 3", "mesh 1".
    places: Vec<String>,
}

impl Fault {
    pub fn invalid(cause: impl fmt::Display) -> Self {
        Cause::Invalid(cause.to_string()).into()
    }

    pub fn out_of_range(what: &'static str, index: usize, count: usize) -> Self {
        Cause::OutOfRange { what, index: index.try_into().unwrap_or(i64::MAX), count }.into()
    }

    pub fn cause(&self) -> &Cause {
        &self.0.cause
    }

    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.places.push(place.to_string());
        self
    }
}

impl<C: Into<Cause>> From<C> for Fault {
    #[cold]
    fn from(cause: C) -> Self {
        Self(Box::new(Located { cause: cause.into(), places: Vec::new() }))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for place in self.0.places.iter().rev() {
            write!(formatter, "{place}: ")?;
        }
        self.0.cause.fmt(formatter)
    }
}

pub(super) trait Locate<T> {
    /// Adds a location to an error, as in `at("line", 12)`.
    fn at(self, kind: &str, which: impl fmt::Display) -> Result<T>;
}

impl<T> Locate<T> for Result<T> {
    #[inline]
    fn at(self, kind: &str, which: impl fmt::Display) -> Result<T> {
        self.map_err(|fault| fault.within(format_args!("{kind} {which}")))
    }
}

/// Returns `items[index]`, or an out-of-range error that calls the items `what`.
pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &'static str) -> Result<&'a T> {
    items.get(index).ok_or_else(|| Fault::out_of_range(what, index, items.len()))
}

/// Returns a [`Cause::Invalid`] with a formatted message, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::load::error::Fault::invalid(format_args!($($message)+)));
        }
    };
}
pub(super) use require;

/// Runs another crate's decoder, and turns a panic in it into an error that blames the data.
pub fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    without_panic(decode).unwrap_or_else(|| Err(Fault::invalid("the data is damaged")))
}
