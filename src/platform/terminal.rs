//! Notes, warnings and errors, on standard error.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn note(message: &str) {
    tell("note", message);
}

pub fn warn(message: &str) {
    tell("warning", message);
    remember(message);
}

/// Prints each warning after the model's `name`. A report is about one model, so it has them without the name.
pub fn warn_of(name: &str, warnings: &[String]) {
    for warning in warnings {
        tell("warning", &format!("{name}: {warning}"));
        remember(warning);
    }
}

/// Every warning that has been printed, for a command's JSON report.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

pub fn error(message: &str) {
    tell("error", message);
}

fn remember(warning: &str) {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).push(warning.to_owned());
}

/// If standard error is closed, there is nobody left to tell.
fn tell(heading: &str, message: &str) {
    _ = writeln!(io::stderr(), "{heading}: {message}");
}
