//! The invitation to press P and F, which stays until both have been tried.

use egui::{Align2, Area, Id, Margin, Pos2, RichText, Ui};

use super::theme::{AMBER, card};
use super::widgets::flat_button;
use crate::app::command;
use crate::app::session::Session;
use crate::math::ProjectionKind;

/// What is still to be tried.
pub struct Hint {
    projection: Option<Seen>,
    invites_freezing: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Seen {
    Nothing,
    Only(ProjectionKind),
}

impl Default for Hint {
    fn default() -> Self {
        Self { projection: Some(Seen::Nothing), invites_freezing: true }
    }
}

impl Hint {
    /// Returns whether it has done its work. With no `place`, it only watches.
    pub fn show(&mut self, context: &egui::Context, session: &Session, place: Option<Pos2>) -> bool {
        let now = Seen::Only(session.state.rig.lens.kind);
        self.projection = self.projection.filter(|&seen| seen == Seen::Nothing || seen == now).map(|_| now);
        self.invites_freezing &= session.state.freeze.is_none();
        let is_done = self.projection.is_none() && !self.invites_freezing;
        let Some(place) =
            place.filter(|_| !is_done && session.state.freeze.is_none() && session.state.navigation.walker().is_none())
        else {
            return is_done;
        };
        let area = Area::new(Id::unique("hint")).pivot(Align2::CENTER_TOP).fixed_pos(place).fade_in(false);
        area.show(context, |ui| {
            card().inner_margin(Margin::symmetric(11, 5)).show(ui, |ui| ui.horizontal(|ui| self.words(ui)).inner).inner
        })
        .inner
    }

    fn words(&self, ui: &mut Ui) -> bool {
        let invitations = [
            self.projection.map(|_| (command::TOGGLE_PROJECTION, "to change the projection")),
            self.invites_freezing.then_some((command::TOGGLE_FREEZE, "to freeze the camera")),
        ];
        ui.spacing_mut().item_spacing.x = 4.0;
        for ((command, purpose), lead) in invitations.into_iter().flatten().zip(["Press", "and"]) {
            ui.label(lead);
            ui.label(RichText::new(command.shortcut().to_string()).color(AMBER).heading());
            ui.label(purpose);
        }
        flat_button(ui, "×", "close the hint", "Do not show this again")
    }
}
