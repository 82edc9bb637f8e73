//! Finds an object by name, which is the only way to pick one that is nowhere to be seen.

use egui::Ui;

use crate::session::{Selection, Session};
use crate::ui::widgets::{form, name_for_screen_readers, note, row};
use crate::world::{ObjectId, World};

const MOST_FOUND: usize = 200;

#[derive(Default)]
pub struct Finder {
    query: String,
    found: Vec<ObjectId>,
}

impl Finder {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut entered = None;
        form(ui, "finder", |ui| entered = row(ui, "find", |ui| self.field(ui, &session.world)));
        if let Some(object) = entered.or_else(|| self.list(ui, &session.world)) {
            session.selection = Selection::middle_of(&session.world, object);
            *self = Self::default();
        }
    }

    /// Enter chooses the first match.
    fn field(&mut self, ui: &mut Ui, world: &World) -> Option<ObjectId> {
        let response =
            ui.add(egui::TextEdit::singleline(&mut self.query).hint_text("an object's name").desired_width(232.0));
        name_for_screen_readers(&response, "find");
        if response.changed() {
            self.found = world.find(self.query.trim()).take(MOST_FOUND).collect();
        }
        self.found.first().copied().filter(|_| response.lost_focus() && ui.input(|it| it.key_pressed(egui::Key::Enter)))
    }

    fn list(&self, ui: &mut Ui, world: &World) -> Option<ObjectId> {
        match self.found.len() {
            _ if self.query.trim().is_empty() => return None,
            0 => note(ui, "Nothing has that name."),
            MOST_FOUND => note(ui, format!("The first {MOST_FOUND} matches:")),
            _ => {}
        }
        let label = |object| format!("{} (node {})", world.name(object), world.object(object).node.0);
        let list = egui::ScrollArea::vertical().max_height(130.0).auto_shrink([false, true]).show(ui, |ui| {
            self.found.iter().copied().find(|&object| ui.add(egui::Button::new(label(object)).truncate()).clicked())
        });
        list.inner
    }
}
