//! The Nodes section: the scene graph as a tree, with a search. Searching is the only way to pick a node that is not
//! visible.

use std::collections::HashSet;

use egui::{Atom, AtomExt, Button, RichText, ScrollArea, Sense, Ui, Vec2, vec2};

use crate::app::command;
use crate::app::command::Icon;
use crate::app::session::{Selection, Session};
use crate::scene::{NodeId, Scene};
use crate::text::counted;
use crate::ui::icons::{self, SIDE};
use crate::ui::theme::{FAINT, QUIET, TEXT};
use crate::ui::widgets::{form, name_for_screen_readers, note, row, size_in_words};
use crate::world::{Framing, NodeVisibility, World, WorldId};

const ROW_HEIGHT: f32 = 19.0;
const MOST_HEIGHT: f32 = 11.5 * ROW_HEIGHT;
const INDENT: f32 = 11.0;
const DEEPEST_INDENT: u16 = 12;

#[derive(Default)]
pub struct NodesSection {
    /// The world that the other fields were computed for.
    world: Option<WorldId>,
    outline: Outline,
    size: String,
    query: String,
    found: Vec<Row>,
    /// The node that was picked in the last frame. The tree scrolls to a node that is picked from outside it.
    last_picked: Option<NodeId>,
}

impl NodesSection {
    /// Rebuilds the tree if the world has changed. The query and the unfolded nodes survive a reload.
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
        let revealed = match picked {
            Some(node) if is_new => self.outline.reveal(session.world.scene(), node),
            _ => None,
        };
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
        // There may be a million rows, so only the visible ones are laid out.
        let mut toggled = None;
        area.auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, visible| {
            for &row in &rows[visible] {
                if ui.horizontal(|ui| self.row(ui, session, row)).inner {
                    toggled = Some(row.node);
                }
            }
        });
        if let Some(node) = toggled {
            self.outline.toggle(session.world.scene(), node);
        }
        self.last_picked = session.selection.node.map(|picked| picked.id);
    }

    /// Shows the search field. Enter picks the first match.
    fn search(&mut self, ui: &mut Ui, session: &mut Session) {
        let response =
            ui.add(egui::TextEdit::singleline(&mut self.query).hint_text("part of a name").desired_width(250.0));
        name_for_screen_readers(&response, "find");
        if response.changed() {
            self.find(&session.world);
        }
        let is_entered = response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if is_entered && let Some(first) = self.found.first() {
            session.selection = Selection::of_node(&session.world, first.node);
            self.query.clear();
            self.found.clear();
        }
    }

    /// Shows one node's row. Returns whether its fold button was clicked.
    fn row(&self, ui: &mut Ui, session: &mut Session, Row { node, depth }: Row) -> bool {
        let (name, is_hidden) = (self.label(session.world.scene(), node), session.world.hidden().has(node));
        ui.add_space(INDENT * f32::from(depth.min(DEEPEST_INDENT)));
        let fold = if self.outline.is_unfolded(node) { (Icon::Unfolded, "fold") } else { (Icon::Folded, "unfold") };
        let can_fold = self.outline.has_branches(node) && self.query.trim().is_empty();
        let is_toggled = icon_button(ui, can_fold.then_some(fold), &name);

        let is_picked = session.selection.node.is_some_and(|picked| picked.id == node);
        // Search results show the node's index, which tells nodes of the same name apart.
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
        if response.double_clicked() {
            (command::FRAME_PICK.run)(session);
        }

        if icon_button(ui, Some(if is_hidden { (Icon::Hidden, "show") } else { (Icon::Shown, "hide") }), &name) {
            NodeVisibility::new(&mut session.world).set_hidden(node, !is_hidden);
        }
        is_toggled
    }

    /// Returns the node's name. If the query matched only its mesh, the mesh's name comes first.
    fn label(&self, scene: &Scene, node: NodeId) -> String {
        let name = scene.node_name(node);
        let name_matches = name.to_lowercase().contains(&self.query.trim().to_lowercase());
        match scene.node(node).mesh {
            Some(mesh) if !name_matches => format!("{} (in {name})", scene.mesh(mesh).name),
            _ => name,
        }
    }
}

/// Shows an icon, which a screen reader calls by its verb and `name`, or a gap for `None`. Returns whether it was
/// clicked.
fn icon_button(ui: &mut Ui, button: Option<(Icon, &str)>, name: &str) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(SIDE + 2.0, ROW_HEIGHT), Sense::click());
    let Some((icon, verb)) = button else { return false };
    icons::paint(icon, ui.painter(), rect.center(), if response.hovered() { TEXT } else { QUIET });
    name_for_screen_readers(&response, &format!("{verb} {name}"));
    response.clicked()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Row {
    node: NodeId,
    depth: u16,
}

/// The rows of the tree, given which nodes are unfolded. Nodes with no mesh in their subtree, such as joints and
/// cameras, are left out.
#[derive(Default)]
struct Outline {
    /// For each node, the number of its children that have a mesh in their subtree.
    branches: Vec<u32>,
    unfolded: HashSet<NodeId>,
    rows: Vec<Row>,
}

impl Outline {
    /// Recomputes the rows for `scene`. Exporters often wrap a model in a chain of single nodes, so that starts
    /// unfolded.
    fn rebuild(&mut self, scene: &Scene) {
        self.branches = vec![0; scene.nodes.len()];
        for id in scene.all_nodes().rev().map(NodeId) {
            if let Some(parent) = scene.node(id).parent
                && self.is_listed(scene, id)
            {
                self.branches[parent.0 as usize] += 1;
            }
        }
        self.lay_out(scene);
        if self.rows.len() == 1 {
            let chain = scene.all_nodes().map(NodeId).filter(|&id| self.is_listed(scene, id));
            let fork = chain.clone().position(|id| self.branches[id.0 as usize] != 1).unwrap_or(0);
            self.unfolded = chain.take(fork + 1).collect();
            self.lay_out(scene);
        }
    }

    fn is_listed(&self, scene: &Scene, node: NodeId) -> bool {
        self.has_branches(node) || scene.node(node).mesh.is_some()
    }

    fn has_branches(&self, node: NodeId) -> bool {
        self.branches.get(node.0 as usize).is_some_and(|&count| count > 0)
    }

    fn is_unfolded(&self, node: NodeId) -> bool {
        self.unfolded.contains(&node)
    }

    fn toggle(&mut self, scene: &Scene, node: NodeId) {
        if !self.unfolded.remove(&node) {
            self.unfolded.insert(node);
        }
        self.lay_out(scene);
    }

    /// Unfolds the ancestors of `node`, and returns the index of its row.
    fn reveal(&mut self, scene: &Scene, node: NodeId) -> Option<usize> {
        self.unfolded.extend(scene.lineage(node).skip(1));
        self.lay_out(scene);
        self.rows.binary_search_by_key(&node, |row| row.node).ok()
    }

    /// Lists the visible rows. Nodes are stored depth first, so a folded subtree is skipped in one step.
    fn lay_out(&mut self, scene: &Scene) {
        let mut rows = Vec::new();
        let mut ancestors = Vec::new();
        let mut next = 0;
        while next < scene.nodes.len() as u32 {
            let node = NodeId(next);
            while ancestors.last().is_some_and(|&last| Some(last) != scene.node(node).parent) {
                ancestors.pop();
            }
            if self.is_listed(scene, node) {
                rows.push(Row { node, depth: ancestors.len() as u16 });
            }
            if self.has_branches(node) && self.is_unfolded(node) {
                ancestors.push(node);
                next += 1;
            } else {
                next = scene.subtree(node).end;
            }
        }
        self.rows = rows;
    }
}
