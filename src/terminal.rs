//! Warnings and errors, on standard error.

use std::io::{self, Write};

/// If standard error is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

pub fn warn_of(name: &str, warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", &format!("{name}: {warning}")));
}
