//! Finds the model in a bundle: a folder or a ZIP archive, with any further folders and archives inside it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::reader::Files;
use super::side_files::{SideFiles, USUAL_FOLDERS};
use crate::load::context::LoadScope;
use crate::load::error::{Cause, Fault, Result};
use crate::load::format::model_format_names;
use crate::load::format::{has_archive_extension, is_colmap, names_cameras};
use crate::load::report::Warnings;
use crate::load::{format, limits, text};
use crate::platform::files::inputs::{self, Role};
use crate::platform::files::listing::{Entry, EntryKind};
use crate::platform::files::{canonical, exists, has_extension_among, is_folder};

/// How many names a message lists.
const MOST_LISTED: usize = 12;

/// A model with the files that came with it. A model that is opened as a plain file is a bundle with no contents.
#[derive(Default)]
pub struct Bundle {
    pub files: Files,
    pub model: PathBuf,
    /// The file or folder that the user named, as a path in `files`.
    named: PathBuf,
    /// Every file in the bundle, except hidden ones and archives that have been mounted.
    contents: Vec<Entry>,
}

impl Bundle {
    /// Opens a model, a folder or an archive. `path` may lead into an archive.
    pub fn open(path: &Path, scope: LoadScope, warnings: &Warnings) -> Result<Self> {
        let mut bundle = Self::default();
        if is_folder(path) {
            bundle.named = canonical(path)?;
            bundle.add_contents(&bundle.named.clone())?;
        } else if !bundle.enter_archive(path)? {
            return Ok(Self { model: path.to_owned(), named: path.to_owned(), ..bundle });
        }
        bundle.model = bundle.only_model(path, scope, warnings)?;
        bundle.open_archived_textures(warnings);
        Ok(bundle)
    }

    /// Returns a file system in which any archives that `path` leads into are mounted.
    pub fn around(path: &Path) -> Result<Files> {
        let mut bundle = Self::default();
        bundle.enter_archive(path).map(|_| bundle.files)
    }

    /// Mounts the archive that `path` names or leads into. It returns `false` if there is none.
    fn enter_archive(&mut self, path: &Path) -> Result<bool> {
        let is_archive = |outer: &&Path| {
            self.files.stream(outer, None, |input| Ok(format::is_archive(input, outer))).unwrap_or(false)
        };
        let Some(outer) = path.ancestors().find(|outer| exists(outer)).filter(is_archive) else { return Ok(false) };
        self.files.vfs.confine_to_archives();
        self.open_archive(&canonical(outer)?)?;
        self.named = self.follow(canonical(outer)?, path.strip_prefix(outer).unwrap_or(path))?;
        Ok(true)
    }

    /// Keeps outputs from replacing the model's file, the archive that holds it, or the bundle's other models and
    /// cameras.
    pub fn protect(&self, role: Role) {
        if let Some(on_disk) = self.model.ancestors().find(|path| exists(path)) {
            inputs::protect(on_disk, role);
        }
        for path in self.contents_where(format::names_model_or_archive) {
            inputs::protect(&path, role);
        }
    }

    pub fn side_files(&self) -> SideFiles<'_> {
        SideFiles::new(&self.files, &self.contents)
    }

    /// Adds the model's path within the bundle to an error in the model.
    pub fn locate(&self, fault: Fault) -> Fault {
        if self.model == self.named { fault } else { fault.within(self.short_name(&self.model)) }
    }

    /// Warns of the models beside a reconstruction that were not read as part of it. Call it after reading.
    pub fn warn_of_unread(&self, warnings: &Warnings) {
        let read = self.files.stamps();
        let is_reconstruction = !format::has_model_extension(&self.model);
        let unread =
            self.contents_where(|path| is_reconstruction && format::has_model_extension(path) && !read.has(path));
        if !unread.is_empty() {
            let names = listed(unread.iter().map(|path| self.short_name(path)));
            warnings.add(format_args!("to see {names} with these cameras, open that, and give this to --views"));
        }
    }

    /// Like [`locate`](Self::locate), for a model that is a whole folder, as a COLMAP reconstruction is.
    pub fn locate_folder(&self, fault: Fault) -> Fault {
        match self.model.parent() {
            Some(folder) if folder.starts_with(&self.named) && folder != self.named => {
                fault.within(self.short_name(folder))
            }
            _ => fault,
        }
    }

    fn short_name(&self, path: &Path) -> String {
        text::plain(&path.strip_prefix(&self.named).unwrap_or(path).to_string_lossy())
    }

    /// Adds all the files under `top` to the contents.
    fn add_contents(&mut self, top: &Path) -> Result<()> {
        let mut folders = vec![top.to_owned()];
        let mut folder_count = 0;
        while let Some(folder) = folders.pop() {
            limits::BUNDLE_DEPTH.check(folder.iter().count())?;
            for entry in self.files.vfs.list(&folder).into_iter().filter(|entry| !is_hidden(entry)) {
                match entry.kind {
                    EntryKind::File => self.contents.push(entry),
                    EntryKind::Folder => folders.push(entry.path),
                }
            }
            folder_count += 1;
            limits::BUNDLE_FILES.check(self.contents.len() + folder_count)?;
        }
        Ok(())
    }

    fn open_archive(&mut self, path: &Path) -> Result<()> {
        self.contents.retain(|entry| entry.path != path);
        self.files.mount(path)?;
        self.add_contents(path)
    }

    /// Follows the relative path `inner` from `current`, mounting the archives on the way.
    fn follow(&mut self, mut current: PathBuf, inner: &Path) -> Result<PathBuf> {
        for part in inner {
            let next = SideFiles::new(&self.files, &[]).in_folder(&current, &part.to_string_lossy());
            current = next.ok_or(Cause::NotFound)?;
            if has_archive_extension(&current) && self.files.vfs.is_archived_file(&current) {
                self.open_archive(&current)?;
            }
        }
        Ok(current)
    }

    fn contents_where(&self, test: impl Fn(&Path) -> bool) -> BTreeSet<PathBuf> {
        let paths = self.contents.iter().map(|entry| &entry.path);
        paths.filter(|path| path.starts_with(&self.named) && test(path)).cloned().collect()
    }

    /// Finds the bundle's one model. Nested archives are mounted a level at a time until a model is found.
    fn only_model(&mut self, given: &Path, scope: LoadScope, warnings: &Warnings) -> Result<PathBuf> {
        if self.files.vfs.is_archived_file(&self.named) {
            return Ok(self.named.clone());
        }
        let mut first_damage = None;
        loop {
            let mut models = self.contents_where(format::has_model_extension);
            let archives = self.contents_where(has_archive_extension);
            if let Some(reconstruction) = self.reconstruction(&models, scope, warnings) {
                return Ok(reconstruction);
            }
            if models.len() > 1 {
                return Err(self.several_models_error(&models, given));
            }
            match models.pop_first() {
                Some(model) => return Ok(model),
                None if archives.is_empty() => return Err(first_damage.unwrap_or_else(|| self.no_model_error())),
                None => {}
            }
            limits::ARCHIVES.check(self.files.vfs.archive_count() + archives.len())?;
            for archive in archives {
                match self.open_inner_archive(&archive, warnings) {
                    Err(fault) if matches!(fault.cause(), Cause::OverLimit { .. }) => return Err(fault),
                    outcome => first_damage = first_damage.or(outcome.err()),
                }
            }
        }
    }

    /// Chooses the reconstruction to open, if one should be opened. A warning names those that are passed over.
    fn reconstruction(&self, models: &BTreeSet<PathBuf>, scope: LoadScope, warnings: &Warnings) -> Option<PathBuf> {
        let found = find_reconstructions(&self.contents_where(|path| is_colmap(path) || names_cameras(path)));
        let (first, others) = found.split_first()?;
        let name = |path: &PathBuf| self.short_name(path);
        if scope == LoadScope::Everything && !outranks_models(first, models) {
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

    /// Mounts the `textures.zip` that asset stores often put beside a model. Any other archive might hold another
    /// model, so it only gets a warning.
    fn open_archived_textures(&mut self, warnings: &Warnings) {
        let holds_textures = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            USUAL_FOLDERS.iter().any(|usual| name.contains(usual))
        };
        let archives = self.contents.iter().map(|entry| entry.path.clone()).filter(|path| has_archive_extension(path));
        let (textures, others): (Vec<_>, Vec<_>) = archives.partition(holds_textures);
        for archive in &textures {
            _ = self.open_inner_archive(archive, warnings);
        }
        for archive in others.iter().filter(|archive| archive.starts_with(&self.named)) {
            warnings.add(format_args!(
                "archive \"{}\" was not opened, as a model lies outside it",
                self.short_name(archive)
            ));
        }
    }

    /// A failure also adds a warning, because the model may still open without this archive.
    fn open_inner_archive(&mut self, path: &Path, warnings: &Warnings) -> Result<()> {
        let name = self.short_name(path);
        let Err(fault) = self.open_archive(path) else { return Ok(()) };
        warnings.add(format_args!("archive \"{name}\" is left out: {fault}"));
        Err(fault.within(&name))
    }

    fn several_models_error(&self, models: &BTreeSet<PathBuf>, given: &Path) -> Fault {
        let names = listed(models.iter().map(|model| self.short_name(model)));
        Fault::invalid(format_args!(
            "it holds {} models: {names}. Open one with `clipspace {}`",
            models.len(),
            given.join("NAME").display()
        ))
    }

    fn no_model_error(&self) -> Fault {
        let extension = |path: &PathBuf| Some(format!(".{}", path.extension()?.to_string_lossy().to_lowercase()));
        let extensions: BTreeSet<_> = self.contents_where(|_| true).iter().filter_map(extension).collect();
        let others =
            if extensions.is_empty() { String::new() } else { format!(", only {}", listed(extensions.into_iter())) };
        let advice = if [".rar", ".7z", ".gz"].iter().any(|it| others.contains(it)) {
            ". Unpack the archives that are not ZIP"
        } else {
            ""
        };
        Fault::invalid(format_args!("it holds no {} file{others}{advice}", model_format_names("or")))
    }
}

/// Whether an entry is hidden. That includes the `._house.obj` that macOS adds beside each file in an archive.
fn is_hidden(entry: &Entry) -> bool {
    entry.name.starts_with(b".") || entry.name == b"__MACOSX"
}

/// Joins names with commas, and only counts those past [`MOST_LISTED`].
fn listed(names: impl ExactSizeIterator<Item = String>) -> String {
    let more = names.len().checked_sub(MOST_LISTED).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    names.take(MOST_LISTED).chain(more).collect::<Vec<_>>().join(", ")
}

/// Returns one file of each reconstruction among `files`, the likeliest first.
fn find_reconstructions(files: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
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
    // If a COLMAP model is there as both binary and text, the binary one sorts first and is kept.
    found.dedup_by(|text, binary| is_colmap(text) && is_colmap(binary) && text.parent() == binary.parent());
    found.sort_by_key(|path| (path.iter().count(), !has_stem(path, "transforms"), !has_stem(path, "transforms_train")));
    found
}

/// Whether to open a reconstruction instead of the `models` around it. That is so if they look like its own results:
/// PLY point clouds and meshes, or several models in deeper folders.
fn outranks_models(reconstruction: &Path, models: &BTreeSet<PathBuf>) -> bool {
    let is_ply = |path: &Path| has_extension_among(path, &["ply"]);
    let is_below = |path: &Path| models.len() > 1 && path.iter().count() > reconstruction.iter().count();
    models.iter().all(|model| is_ply(model) || is_below(model))
}
