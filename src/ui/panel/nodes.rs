//! The tree of nodes. A search in it is the only way to pick something that is nowhere to be seen.

use egui::{Atom, AtomExt, Button, RichText, ScrollArea, Sense, Ui, Vec2, vec2};

use super::outline::{Outline, Row};
use crate::app::command::Icon;
use crate::app::session::{Selection, Session};
use crate::scene::{NodeId, Scene};
use crate::text::counted;
use crate::ui::icons::{self, SIDE};
use crate::ui::pick_bar::size_in_words;
use crate::ui::theme::{FAINT, QUIET, TEXT};
use crate::ui::widgets::{form, name_for_screen_readers, note, row};
use crate::world::{Framing, NodeVisibility, World, WorldId};

const ROW_HEIGHT: f32 = 19.0;
const MOST_HEIGHT: f32 = 11.5 * ROW_HEIGHT;
const INDENT: f32 = 11.0;
const DEEPEST_INDENT: u16 = 12;

#[derive(Default)]
pub struct Tree {
    /// The one that the rest was made for.
    world: Option<WorldId>,
    outline: Outline,
    size: String,
    query: String,
    found: Vec<Row>,
    /// A pick from elsewhere is scrolled to.
    last_picked: Option<NodeId>,
}

impl Tree {
    /// The search and what is unfolded outlast a reload.
    fn follow(&mut self, world: &World) {
        if self.world.replace(world.id()) != Some(world.id()) {
            self.outline.rebuild(world.scene());
            self.size = size_in_words(Framing::of(world).bounds_of_objects(0..world.objects().len() as u32));
            self.find(world);
        }
    }

    fn find(&mut self, world: &World) {
        let found = world
            .scene()
            .find_nodes(self.query.trim())
            .into_iter()
            .filter(|&node| self.outline.is_listed(world.scene(), node));
        self.found = found.map(|node| Row { node, depth: 0 }).collect();
    }

    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        self.follow(&session.world);
        form(ui, "nodes", |ui| {
            row(ui, "size", |ui| ui.label(&self.size).on_hover_text("Of the whole model, along x, y and z"));
            row(ui, "find", |ui| self.search(ui, session));
        });
        let (is_searching, picked) = (!self.query.trim().is_empty(), session.selection.node.map(|picked| picked.id));
        let is_new = std::mem::replace(&mut self.last_picked, picked) != picked && !is_searching;
        let revealed = picked.filter(|_| is_new).and_then(|node| self.outline.reveal(session.world.scene(), node));
        if is_searching {
            note(ui, format!("{} found", counted(self.found.len() as u64, "node")));
        }
        let mut area =
            ScrollArea::vertical().id_salt(is_searching).max_height(MOST_HEIGHT).min_scrolled_height(MOST_HEIGHT);
        if let Some(place) = revealed {
            area = area.vertical_scroll_offset((place as f32 * ROW_HEIGHT - MOST_HEIGHT / 2.0).max(0.0));
        }
        let rows = if is_searching { &self.found } else { &self.outline.rows };
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        // Of a million, only those in sight are laid out.
        let shown = area.auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
            rows[range].iter().filter(|&&row| ui.horizontal(|ui| self.row(ui, session, row)).inner).last().copied()
        });
        shown.inner.into_iter().for_each(|row| self.outline.toggle(session.world.scene(), row.node));
        self.last_picked = session.selection.node.map(|picked| picked.id);
    }

    /// Enter picks the first match.
    fn search(&mut self, ui: &mut Ui, session: &mut Session) {
        let response =
            ui.add(egui::TextEdit::singleline(&mut self.query).hint_text("part of a name").desired_width(250.0));
        name_for_screen_readers(&response, "find");
        if response.changed() {
            self.find(&session.world);
        }
        if let Some(first) =
            self.found.first().filter(|_| response.lost_focus() && ui.input(|it| it.key_pressed(egui::Key::Enter)))
        {
            session.selection = Selection::of_node(&session.world, first.node);
            self.query.clear();
            self.found.clear();
        }
    }

    /// Returns whether it is to be folded or unfolded.
    fn row(&self, ui: &mut Ui, session: &mut Session, Row { node, depth }: Row) -> bool {
        let (name, is_hidden) = (self.label(session.world.scene(), node), session.world.hidden().has(node));
        ui.add_space(INDENT * f32::from(depth.min(DEEPEST_INDENT)));
        let fold = if self.outline.is_unfolded(node) { (Icon::Unfolded, "fold") } else { (Icon::Folded, "unfold") };
        let is_toggled = icon_button(
            ui,
            Some(fold).filter(|_| self.outline.has_branches(node) && self.query.trim().is_empty()),
            &name,
        );

        let is_picked = session.selection.node.is_some_and(|picked| picked.id == node);
        // Namesakes have nothing else to tell them apart.
        let number = RichText::new(if self.found.is_empty() { String::new() } else { format!("#{}", node.0) });
        let atoms = (
            RichText::new(&name).color(if is_hidden { FAINT } else { TEXT }).atom_shrink(true),
            Atom::grow(),
            number.small().color(FAINT),
        );
        let response = ui.add_sized(
            [ui.available_width() - 2.0 * SIDE, ROW_HEIGHT],
            Button::selectable(is_picked, atoms).truncate(),
        );
        name_for_screen_readers(&response, &name);
        if response.clicked() {
            session.selection = Selection::of_node(&session.world, node);
        }
        response.double_clicked().then(|| session.frame_pick());

        if icon_button(ui, Some(if is_hidden { (Icon::Hidden, "show") } else { (Icon::Shown, "hide") }), &name) {
            NodeVisibility::new(&mut session.world).set_hidden(node, !is_hidden);
        }
        is_toggled
    }

    /// With its mesh's name too, where that is the one that has matched.
    fn label(&self, scene: &Scene, node: NodeId) -> String {
        let name = scene.node_name(node);
        let mesh = scene.node(node).mesh.filter(|_| !name.to_lowercase().contains(&self.query.trim().to_lowercase()));
        mesh.map_or_else(|| name.clone(), |mesh| format!("{} (in {name})", scene.mesh(mesh).name))
    }
}

/// An icon with its verb, or else a gap. Returns whether it was clicked.
fn icon_button(ui: &mut Ui, button: Option<(Icon, &str)>, name: &str) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(SIDE + 2.0, ROW_HEIGHT), Sense::click());
    let Some((icon, verb)) = button else { return false };
    icons::paint(icon, ui.painter(), rect.center(), if response.hovered() { TEXT } else { QUIET });
    name_for_screen_readers(&response, &format!("{verb} {name}"));
    response.clicked()
}
