//! Notes, warnings and errors, on standard error.

use std::io::{self, Write};

pub fn note(message: &str) {
    tell("note", message);
}

pub fn warn(message: &str) {
    tell("warning", message);
}

pub fn warn_of(name: &str, warnings: &[String]) {
    warnings.iter().for_each(|warning| warn(&format!("{name}: {warning}")));
}

pub fn error(message: &str) {
    tell("error", message);
}

/// If standard error is closed, there is nobody left to tell.
fn tell(heading: &str, message: &str) {
    _ = writeln!(io::stderr(), "{heading}: {message}");
}
