//! The first-launch hint. It invites the user to change the projection and to freeze the camera, until both have been
//! tried.

use egui::{Align2, Area, Id, Margin, Pos2, RichText, Ui};

use super::theme::{AMBER, card};
use super::widgets::flat_button;
use crate::app::command;
use crate::app::session::Session;
use crate::math::ProjectionKind;

#[derive(Default)]
pub struct Hint {
    /// The projection that was in use when the hint first ran.
    first_projection: Option<ProjectionKind>,
    has_changed_projection: bool,
    has_frozen: bool,
}

impl Hint {
    /// Notes what the user has tried, and shows the hint at `place` if there is one. Returns whether the hint is
    /// finished, because it was followed or closed.
    pub fn show(&mut self, context: &egui::Context, session: &Session, place: Option<Pos2>) -> bool {
        let projection = session.state.rig.lens.kind;
        let is_frozen = session.state.freeze.is_some();
        self.has_changed_projection |= *self.first_projection.get_or_insert(projection) != projection;
        self.has_frozen |= is_frozen;
        if self.has_changed_projection && self.has_frozen {
            return true;
        }
        if is_frozen || session.state.navigation.walker().is_some() {
            return false;
        }
        let Some(place) = place else { return false };
        let area = Area::new(Id::unique("hint")).pivot(Align2::CENTER_TOP).fixed_pos(place).fade_in(false);
        area.show(context, |ui| {
            card().inner_margin(Margin::symmetric(11, 5)).show(ui, |ui| ui.horizontal(|ui| self.words(ui)).inner).inner
        })
        .inner
    }

    /// Shows the invitations that are left, and the close button. Returns whether that was clicked.
    fn words(&self, ui: &mut Ui) -> bool {
        let invitations = [
            (!self.has_changed_projection).then_some((command::TOGGLE_PROJECTION, "to change the projection")),
            (!self.has_frozen).then_some((command::TOGGLE_FREEZE, "to freeze the camera")),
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
