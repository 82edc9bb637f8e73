//! Prints notes, warnings and errors on standard error, and keeps the warnings for JSON reports.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn note(message: &str) {
    print("note", message);
}

pub fn warn(message: &str) {
    print("warning", message);
    remember(message);
}

/// Prints each warning after the model's `name`. A JSON report is about one model, so it gets them without the name.
pub fn warn_of(name: &str, warnings: &[String]) {
    for warning in warnings {
        print("warning", &format!("{name}: {warning}"));
        remember(warning);
    }
}

/// Returns every warning that has been printed, for a command's JSON report.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

pub fn error(message: &str) {
    print("error", message);
}

fn remember(warning: &str) {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_owned());
}

/// A failure to write is ignored, because there is nowhere else to report it.
fn print(heading: &str, message: &str) {
    _ = writeln!(io::stderr(), "{heading}: {message}");
}
