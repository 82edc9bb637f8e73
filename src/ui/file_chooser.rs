//! The dialog for choosing a file to open.
//!
//! It is drawn with egui, because a native dialog needs a desktop portal, which many Wayland compositors and bare X
//! servers lack.

use std::path::{Path, PathBuf, is_separator};

use egui::{
    Atom, AtomExt, Button, Color32, Id, Key, Label, Modal, Modifiers, RichText, ScrollArea, TextEdit, Ui, vec2,
};

use super::theme::{AMBER, GAP, GLASS, QUIET, TEXT, TROUBLE, card};
use super::widgets::{flat_button, name_for_screen_readers};
use crate::explain::capture::is_capture;
use crate::load::browse::{Listed, list};
use crate::load::{environment, is_model_or_bundle, model_formats};
use crate::platform::files;

const SIZE: egui::Vec2 = vec2(540.0, 320.0);
const ROW_HEIGHT: f32 = 21.0;

pub struct FileChooser {
    folder: PathBuf,
    entries: std::io::Result<Vec<Listed>>,
    /// The text that filters the entries. Typing a folder and a slash enters that folder at once.
    typed: String,
    /// The index of the highlighted row, among the entries that match.
    current: usize,
}

pub enum ChooserOutcome {
    Open(PathBuf),
    Cancel,
}

impl FileChooser {
    pub fn new(folder: &Path) -> Self {
        let folder = files::canonical(folder).unwrap_or_else(|_| folder.to_owned());
        let entries =
            list(&folder, |path| is_model_or_bundle(path) || environment::has_extension(path) || is_capture(path));
        Self { folder, entries, typed: String::new(), current: 0 }
    }

    /// Shows the dialog. Returns `None` until the user chooses or cancels.
    pub fn show(&mut self, context: &egui::Context) -> Option<ChooserOutcome> {
        let size = SIZE.min(context.content_rect().size() - vec2(6.0 * GAP, 16.0 * GAP)).max(vec2(80.0, ROW_HEIGHT));
        let modal = Modal::new(Id::unique("chooser")).backdrop_color(Color32::from_black_alpha(110));
        let shown = modal.frame(card().fill(GLASS.to_opaque()).inner_margin(14)).show(context, |ui| {
            ui.set_width(size.x);
            self.heading(ui);
            let moved = self.follow_arrows(ui);
            let typed = self.field(ui);
            let clicked = self.rows(ui, size.y, moved);
            typed.or(clicked).and_then(|path| self.enter(path)).or_else(|| self.footer(ui))
        });
        let is_closed = shown.should_close();
        shown.inner.or(is_closed.then_some(ChooserOutcome::Cancel))
    }

    fn heading(&mut self, ui: &mut Ui) {
        let mut destination = None;
        ui.horizontal(|ui| {
            ui.label(RichText::new("Open").heading().color(AMBER));
            if flat_button(ui, "↑", "folder above", "The folder above") {
                destination = Some(self.folder.join(".."));
            }
            if flat_button(ui, "~", "home folder", "Your home folder") {
                destination = files::home_folder();
            }
            ui.add(Label::new(RichText::new(self.folder.display().to_string()).color(QUIET)).truncate());
        });
        if let Some(folder) = destination {
            *self = Self::new(&folder);
        }
    }

    /// Moves the highlight with the arrow keys. Returns whether they moved it.
    fn follow_arrows(&mut self, ui: &Ui) -> bool {
        let [up, down] =
            [Key::ArrowUp, Key::ArrowDown].map(|key| ui.input_mut(|it| it.count_and_consume_key(Modifiers::NONE, key)));
        self.current = (self.current + down).saturating_sub(up).min(self.matches().len().saturating_sub(1));
        up != down
    }

    /// Shows the text field. When Enter is pressed, returns the path that was typed, or else the highlighted entry.
    fn field(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let field = TextEdit::singleline(&mut self.typed).hint_text("Type part of a name, or a path").return_key(None);
        let response = ui.add(field.desired_width(f32::INFINITY));
        name_for_screen_readers(&response, "file name");
        if !response.has_focus() {
            response.request_focus();
        }
        if response.changed() {
            self.follow_typing();
        }
        if !ui.input(|it| it.key_pressed(Key::Enter)) {
            return None;
        }
        let exact = self.folder.join(&self.typed);
        if !self.typed.is_empty() && self.current == 0 && files::exists(&exact) {
            return Some(exact);
        }
        self.matches().get(self.current).map(|entry| entry.path.clone())
    }

    /// Enters the folder that the typed text starts with, if there is one, and keeps the rest as the filter.
    fn follow_typing(&mut self) {
        self.current = 0;
        let typed = self.typed.trim_matches(['"', '\'']).to_owned();
        let Some((folder, name)) = typed.rfind(is_separator).map(|slash| typed.split_at(slash + 1)) else { return };
        let in_home =
            Path::new(folder).strip_prefix("~").ok().zip(files::home_folder()).map(|(rest, home)| home.join(rest));
        let folder = in_home.unwrap_or_else(|| self.folder.join(folder));
        if files::is_folder(&folder) {
            *self = Self { typed: name.to_owned(), ..Self::new(&folder) };
        }
    }

    fn matches(&self) -> Vec<&Listed> {
        let typed = self.typed.to_lowercase();
        self.entries.iter().flatten().filter(|entry| entry.name.to_lowercase().contains(&typed)).collect()
    }

    /// Lists the entries that match. Returns the path of one that was clicked.
    fn rows(&self, ui: &mut Ui, height: f32, has_moved: bool) -> Option<PathBuf> {
        let matches = self.matches();
        let mut area = ScrollArea::vertical().id_salt(&self.folder).max_height(height).min_scrolled_height(height);
        if has_moved {
            area = area.vertical_scroll_offset((self.current as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
        }
        let mut clicked = None;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            area.auto_shrink(false).show_rows(ui, ROW_HEIGHT, matches.len(), |ui, visible| {
                if let Err(error) = &self.entries {
                    ui.colored_label(TROUBLE, format!("This folder cannot be read: {error}"));
                } else if matches.is_empty() {
                    ui.weak("No model here has such a name.");
                }
                for index in visible {
                    if row(ui, matches[index], index == self.current) {
                        clicked = Some(matches[index].path.clone());
                    }
                }
            });
        });
        clicked
    }

    /// Enters `path` if it is a folder, and chooses it otherwise.
    fn enter(&mut self, path: PathBuf) -> Option<ChooserOutcome> {
        if files::is_folder(&path) {
            *self = Self::new(&path);
            return None;
        }
        Some(ChooserOutcome::Open(path))
    }

    fn footer(&self, ui: &mut Ui) -> Option<ChooserOutcome> {
        ui.separator();
        let formats = |ui: &mut Ui| {
            ui.add(
                Label::new(RichText::new(model_formats().join(", ") + ", ZIP, COLMAP, NeRF").small().weak()).truncate(),
            )
        };
        let buttons = |ui: &mut Ui| {
            let cancel = ui.button("Cancel").clicked().then_some(ChooserOutcome::Cancel);
            let whole = ui.button("Open this folder").on_hover_text("A download or a reconstruction");
            whole.clicked().then(|| ChooserOutcome::Open(self.folder.clone())).or(cancel)
        };
        egui::Sides::new().shrink_left().show(ui, formats, buttons).1
    }
}

/// Shows one entry. Returns whether it was clicked.
fn row(ui: &mut Ui, Listed { name, is_folder, .. }: &Listed, is_current: bool) -> bool {
    let text =
        if *is_folder { RichText::new(format!("{name}/")).color(QUIET) } else { RichText::new(name).color(TEXT) };
    let button = Button::selectable(is_current, (text.atom_shrink(true), Atom::grow())).truncate();
    ui.add(button.min_size(vec2(ui.available_width(), ROW_HEIGHT))).clicked()
}
