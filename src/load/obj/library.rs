//! Finds an OBJ file's material libraries, and materials in them by name.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::mtl::{self, Definition};
use crate::load::error::{Cause, Fault, Result};
use crate::load::job::Job;
use crate::load::{limits, text};

/// The materials of all libraries. Where two have one name, the first counts.
#[derive(Default)]
pub struct Library {
    definitions: Vec<Definition>,
    by_name: HashMap<String, usize>,
    by_loose_name: HashMap<String, usize>,
    files: HashSet<PathBuf>,
    /// A library could not be read, which already explains any material that is missing.
    pub is_incomplete: bool,
}

impl Library {
    /// Each of `statements` is what followed an `mtllib`.
    pub fn load(statements: &[String], job: &Job) -> Result<Self> {
        let mut library = Self::default();
        let mut seen = HashSet::new();
        for statement in statements.iter().filter(|statement| seen.insert(statement.as_str())) {
            let is_one_name = job.side_files.find(job.path, statement).is_ok();
            for name in if is_one_name { vec![statement.clone()] } else { file_names(statement) } {
                library.add_named(&name, job)?;
            }
        }
        // A model and its library are often renamed together, while the `mtllib` inside keeps the old name.
        if library.is_incomplete
            && let Ok(namesake) = job.side_files.find(job.path, &format!("{}.mtl", job.model_name()))
        {
            library.add_file(&namesake, job).or_else(|fault| library.leave_out(&job.model_name(), fault, job))?;
        }
        Ok(library)
    }

    pub fn get(&self, name: &str) -> Option<&Definition> {
        let place = self.by_name.get(name).or_else(|| self.by_loose_name.get(&loose(name)))?;
        Some(&self.definitions[*place])
    }

    fn add_named(&mut self, name: &str, job: &Job) -> Result<()> {
        let added = job.side_files.find(job.path, name).and_then(|path| self.add_file(&path, job));
        added.or_else(|fault| self.leave_out(name, fault, job))
    }

    fn leave_out(&mut self, name: &str, fault: Fault, job: &Job) -> Result<()> {
        let library = format!("material library \"{}\"", text::plain(name));
        if matches!(fault.cause(), Cause::OverLimit { .. }) {
            return Err(fault.within(library));
        }
        self.is_incomplete = true;
        job.warnings.add(format_args!("{library} is left out: {fault}"));
        Ok(())
    }

    fn add_file(&mut self, path: &Path, job: &Job) -> Result<()> {
        if !self.files.insert(path.to_owned()) {
            return Ok(());
        }
        let name = path.file_name().unwrap_or_default().display();
        let warn = |fault| job.warnings.add(format_args!("material library \"{name}\": {fault}"));
        for definition in job.files.stream(path, None, |input| mtl::read(input, path, warn))? {
            for file in &definition.stated.files {
                job.protect_named(path, file);
            }
            self.by_name.entry(definition.name.clone()).or_insert(self.definitions.len());
            self.by_loose_name.entry(loose(&definition.name)).or_insert(self.definitions.len());
            self.definitions.push(definition);
        }
        limits::MATERIALS.check(self.definitions.len())
    }
}

/// Splits a list of libraries. Spaces both part the names and occur in them, so a name ends at a quote or at `.mtl`.
fn file_names(statement: &str) -> Vec<String> {
    let statement = without_comment(statement);
    let ends_name = |word: &&str| word.ends_with('"') || word.to_ascii_lowercase().ends_with(".mtl");
    let words: Vec<&str> = statement.split_ascii_whitespace().collect();
    words.split_inclusive(ends_name).map(|words| words.join(" ")).collect()
}

/// `name` without what differs when it is typed twice: letter case, quotes, spacing and a comment.
fn loose(name: &str) -> String {
    let words: Vec<&str> = without_comment(name).trim_matches('"').split([' ', '\t', '_']).collect();
    words.concat().to_lowercase()
}

/// 3ds Max names materials like `Material #25`, so a number is no comment.
pub fn without_comment(name: &str) -> &str {
    let is_comment = |&(at, _): &(usize, &str)| {
        name[..at].ends_with([' ', '\t']) && !name[at + 1..].starts_with(|letter: char| letter.is_ascii_digit())
    };
    name.match_indices('#').find(is_comment).map_or(name, |(at, _)| name[..at].trim_end())
}
