//! Finds the model in a download: a folder or a ZIP archive, with any more of either inside it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::entry::{Entry, Kind};
use super::reconstructions;
use super::search::SideFiles;
use super::search::USUAL_FOLDERS;
use super::tree::{Files, Reach};
use crate::load::error::{Cause, Fault, Result};
use crate::load::format::has_archive_extension;
use crate::load::wanted::Wanted;
use crate::load::warnings::Warnings;
use crate::load::{format, limits, text};
use crate::platform::inputs::{self, Role};

/// How many names a message lists.
const MOST_LISTED: usize = 12;

/// A model, and what came with it. For a plain file that is nothing.
#[derive(Default)]
pub struct Download {
    pub files: Files,
    pub model: PathBuf,
    /// What the user named, as `files` knows it.
    named: PathBuf,
    contents: Vec<Entry>,
}

impl Download {
    /// `path` names a model, a folder or an archive, and may lead into an archive.
    pub fn open(path: &Path, wanted: Wanted, warnings: &Warnings) -> Result<Self> {
        let mut download = Self::default();
        if path.is_dir() {
            download.named = path.canonicalize()?;
            download.take_in(&download.named.clone())?;
        } else if !download.enter_archive(path)? {
            return Ok(Self { model: path.to_owned(), named: path.to_owned(), ..download });
        }
        download.model = download.only_model(path, wanted, warnings)?;
        download.open_archived_textures(warnings);
        Ok(download)
    }

    /// The disk, with any archives that `path` leads into.
    pub fn around(path: &Path) -> Result<Files> {
        let mut download = Self::default();
        download.enter_archive(path).map(|_| download.files)
    }

    /// False if `path` is no archive, and leads into none.
    fn enter_archive(&mut self, path: &Path) -> Result<bool> {
        let is_archive = |outer: &&Path| {
            self.files.stream(outer, None, |input| Ok(format::is_archive(input, outer))).unwrap_or(false)
        };
        let Some(outer) = path.ancestors().find(|outer| outer.exists()).filter(is_archive) else { return Ok(false) };
        self.files.reach = Reach::ArchivesOnly;
        self.open_archive(&outer.canonicalize()?)?;
        self.named = self.follow(outer.canonicalize()?, path.strip_prefix(outer).unwrap_or(path))?;
        Ok(true)
    }

    /// Protects the model's file, or the archive that holds it, and the models and cameras that came with it.
    pub fn protect(&self, role: Role) {
        if let Some(on_disk) = self.model.ancestors().find(|path| path.exists()) {
            inputs::protect(on_disk, role);
        }
        for path in self.contents_where(format::names_model_or_archive) {
            inputs::protect(&path, role);
        }
    }

    pub fn side_files(&self) -> SideFiles<'_> {
        SideFiles::new(&self.files, &self.contents)
    }

    /// Adds the model's place in the download to a fault in it.
    pub fn locate(&self, fault: Fault) -> Fault {
        if self.model == self.named { fault } else { fault.within(self.short_name(&self.model)) }
    }

    /// Once a reconstruction has been read: a warning that names the models beside it which were no part of it.
    pub fn warn_of_unread(&self, warnings: &Warnings) {
        let (read, is_reconstruction) = (self.files.stamps(), !format::has_model_extension(&self.model));
        let unread =
            self.contents_where(|path| is_reconstruction && format::has_model_extension(path) && !read.has(path));
        if !unread.is_empty() {
            let names = listed(unread.iter().map(|path| self.short_name(path)));
            warnings.add(format_args!("to see {names} with these cameras, open that, and give this to --views"));
        }
    }

    /// The same, for a model that is a whole folder.
    pub fn locate_folder(&self, fault: Fault) -> Fault {
        let folder = self.model.parent().filter(|folder| folder.starts_with(&self.named) && *folder != self.named);
        folder.into_iter().fold(fault, |fault, folder| fault.within(self.short_name(folder)))
    }

    fn short_name(&self, path: &Path) -> String {
        text::plain(&path.strip_prefix(&self.named).unwrap_or(path).to_string_lossy())
    }

    /// Adds all the files under `top` to the contents.
    fn take_in(&mut self, top: &Path) -> Result<()> {
        let (mut folders, mut folder_count) = (vec![top.to_owned()], 0);
        while let Some(folder) = folders.pop() {
            limits::DOWNLOAD_DEPTH.check(folder.iter().count())?;
            for entry in self.files.list(&folder).into_iter().filter(|entry| !is_clutter(entry)) {
                match entry.kind {
                    Kind::File => self.contents.push(entry),
                    Kind::Folder => folders.push(entry.path),
                }
            }
            folder_count += 1;
            limits::DOWNLOAD_FILES.check(self.contents.len() + folder_count)?;
        }
        Ok(())
    }

    fn open_archive(&mut self, path: &Path) -> Result<()> {
        self.contents.retain(|entry| entry.path != path);
        self.files.mount(path)?;
        self.take_in(path)
    }

    /// Walks from `place` along `inner`, opening the archives on the way.
    fn follow(&mut self, mut place: PathBuf, inner: &Path) -> Result<PathBuf> {
        for part in inner {
            let next = SideFiles::new(&self.files, &[]).in_folder(&place, &part.to_string_lossy());
            place = next.ok_or(Cause::NotFound)?;
            if has_archive_extension(&place) && self.files.members.contains_key(&place) {
                self.open_archive(&place)?;
            }
        }
        Ok(place)
    }

    fn contents_where(&self, test: impl Fn(&Path) -> bool) -> BTreeSet<PathBuf> {
        let paths = self.contents.iter().map(|entry| &entry.path);
        paths.filter(|path| path.starts_with(&self.named) && test(path)).cloned().collect()
    }

    /// Archives inside are opened a level at a time, for as long as no model has been found.
    fn only_model(&mut self, given: &Path, wanted: Wanted, warnings: &Warnings) -> Result<PathBuf> {
        if self.files.members.contains_key(&self.named) {
            return Ok(self.named.clone());
        }
        let mut first_damage = None;
        loop {
            let (mut models, archives) =
                (self.contents_where(format::has_model_extension), self.contents_where(has_archive_extension));
            if let Some(reconstruction) = self.reconstruction(&models, wanted, warnings) {
                return Ok(reconstruction);
            }
            if models.len() > 1 {
                return Err(self.several(&models, given));
            }
            match models.pop_first() {
                Some(model) => return Ok(model),
                None if archives.is_empty() => return Err(first_damage.unwrap_or_else(|| self.no_model())),
                None => {}
            }
            limits::ARCHIVES.check(self.files.archives.len() + archives.len())?;
            for archive in archives {
                match self.open_inner_archive(&archive, warnings) {
                    Err(fault) if matches!(fault.cause(), Cause::OverLimit { .. }) => return Err(fault),
                    outcome => first_damage = first_damage.or(outcome.err()),
                }
            }
        }
    }

    /// The one that is to be opened, if any is. A warning names what is passed over.
    fn reconstruction(&self, models: &BTreeSet<PathBuf>, wanted: Wanted, warnings: &Warnings) -> Option<PathBuf> {
        let found =
            reconstructions::among(&self.contents_where(|path| format::is_colmap(path) || format::names_cameras(path)));
        let (first, others) = found.split_first()?;
        let name = |path: &PathBuf| self.short_name(path);
        if wanted == Wanted::Everything && !reconstructions::is_meant(first, models) {
            warnings.add(format_args!(
                "the cameras in \"{}\" were not opened; --views adds them to the model",
                name(first)
            ));
            return None;
        }
        if !others.is_empty() {
            warnings.add(format_args!("{} was opened, and not {}", name(first), listed(others.iter().map(name))));
        }
        Some(first.clone())
    }

    /// Model shops often put a `textures.zip` beside the model. Any other archive might hold another model.
    fn open_archived_textures(&mut self, warnings: &Warnings) {
        let holds_textures = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            USUAL_FOLDERS.iter().any(|usual| name.contains(usual))
        };
        let archives = self.contents.iter().map(|entry| entry.path.clone()).filter(|path| has_archive_extension(path));
        let (textures, others): (Vec<_>, Vec<_>) = archives.partition(holds_textures);
        textures.iter().for_each(|archive| _ = self.open_inner_archive(archive, warnings));
        for archive in others.iter().filter(|archive| archive.starts_with(&self.named)) {
            warnings.add(format_args!(
                "archive \"{}\" was not opened, as a model lies outside it",
                self.short_name(archive)
            ));
        }
    }

    /// One that fails gets a warning, in case the model opens without it.
    fn open_inner_archive(&mut self, path: &Path, warnings: &Warnings) -> Result<()> {
        let name = self.short_name(path);
        let warn = |fault: &Fault| warnings.add(format_args!("archive \"{name}\" is left out: {fault}"));
        self.open_archive(path).inspect_err(warn).map_err(|fault| fault.within(&name))
    }

    fn several(&self, models: &BTreeSet<PathBuf>, given: &Path) -> Fault {
        let names = listed(models.iter().map(|model| self.short_name(model)));
        Fault::invalid(format_args!(
            "it holds {} models: {names}. Open one with `clipspace {}`",
            models.len(),
            given.join("NAME").display()
        ))
    }

    fn no_model(&self) -> Fault {
        let extension = |path: &PathBuf| Some(format!(".{}", path.extension()?.to_string_lossy().to_lowercase()));
        let extensions: BTreeSet<_> = self.contents_where(|_| true).iter().filter_map(extension).collect();
        let others =
            if extensions.is_empty() { String::new() } else { format!(", only {}", listed(extensions.into_iter())) };
        let cure = if [".rar", ".7z", ".gz"].iter().any(|it| others.contains(it)) {
            ". Unpack the archives that are not ZIP"
        } else {
            ""
        };
        Fault::invalid(format_args!("it holds no glTF, OBJ, STL or PLY file{others}{cure}"))
    }
}

/// Hidden things, among them the `._house.obj` that macOS adds beside each file.
fn is_clutter(entry: &Entry) -> bool {
    entry.name.starts_with(b".") || entry.name == b"__MACOSX"
}

fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    let more = names.len().checked_sub(MOST_LISTED).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    names.take(MOST_LISTED).chain(more).collect::<Vec<_>>().join(", ")
}
