//! The one row of buttons. Each names its key in a tooltip.

use egui::{Area, Atom, Button, Id, Margin, Popup, Rect, Response, RichText, Ui, vec2};

use super::icons::{Icon, SIDE};
use super::theme::{AMBER, GAP, card};
use super::widgets::name_for_screen_readers;
use crate::app::session::{Session, Tool};
use crate::math::ProjectionKind;
use crate::render::Shading;

const ROOM_FOR_ICONS: egui::Vec2 = vec2(310.0, 160.0);
const ROOM_FOR_NAMES: f32 = 860.0;

/// What the session cannot do by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pressed {
    Open,
    Screenshot,
    Capture,
    Inspector,
    Help,
}

struct Row<'a> {
    ui: &'a mut Ui,
    has_names: bool,
}

/// At the top left of `free`. Returns what is left below it. The buttons that are `lit` stand for something that is open.
pub fn show(context: &egui::Context, session: &mut Session, free: Rect, lit: &[Pressed]) -> (Rect, Option<Pressed>) {
    if free.width() < ROOM_FOR_ICONS.x || free.height() < ROOM_FOR_ICONS.y {
        return (free, None);
    }
    let area = Area::new(Id::unique("toolbar")).fixed_pos(free.left_top() + vec2(GAP, GAP)).fade_in(false);
    let shown = area.show(context, |ui| {
        card().inner_margin(Margin::same(3)).show(ui, |ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding) = (1.0, vec2(6.0, 3.0));
            ui.horizontal(|ui| Row { ui, has_names: free.width() >= ROOM_FOR_NAMES }.buttons(session, lit)).inner
        })
    });
    (free.with_min_y(shown.response.rect.bottom() - GAP / 2.0), shown.inner.inner)
}

impl Row<'_> {
    fn buttons(mut self, session: &mut Session, lit: &[Pressed]) -> Option<Pressed> {
        let button = |row: &mut Self, (pressed, icon, name, hint, key)| {
            row.button(icon, name, [hint, key], lit.contains(&pressed)).clicked().then_some(pressed)
        };
        let open =
            button(&mut self, (Pressed::Open, Icon::Open, "Open", "Open a model, a zip or a reconstruction", "Ctrl+O"));
        self.gap();
        self.camera(session);
        self.gap();
        let others = [
            (Pressed::Screenshot, Icon::Screenshot, "Screenshot", "Save the scene as a PNG", "F2"),
            (Pressed::Capture, Icon::Capture, "Capture", "Save a frame for RenderDoc", "F12"),
            (Pressed::Inspector, Icon::Inspector, "Inspector", "The nodes, the camera and its matrices", "Tab"),
        ];
        let other = others.into_iter().filter_map(|it| button(&mut self, it)).last();
        self.has_names = false;
        open.or(other).or(button(&mut self, (Pressed::Help, Icon::Help, "Keys", "All the keys", "F1")))
    }

    fn camera(&mut self, session: &mut Session) {
        let is_orthographic = session.rig.lens.kind == ProjectionKind::Orthographic;
        let icon = if is_orthographic { Icon::Orthographic } else { Icon::Perspective };
        if self.button(icon, "Projection", ["Perspective or orthographic", "P"], is_orthographic).clicked() {
            session.toggle_projection();
        }
        let hint = ["Step outside the camera, and see its frustum and its squish", "F"];
        if self.button(Icon::Freeze, "Freeze", hint, session.freeze.is_some()).clicked() {
            session.toggle_freeze();
        }
        let shading = &mut session.settings.shading;
        let button = self.button(Icon::Shading, "Shading", ["What a pixel shows", "M"], *shading != Shading::Lit);
        Popup::menu(&button).show(|ui| Shading::ALL.map(|it| ui.selectable_value(shading, it, it.name())));
        let is_on_foot = session.is_walking() || session.tool == Tool::Land;
        if self.button(Icon::Walk, "Walk", ["Walk, from a point that you click", "G"], is_on_foot).clicked() {
            session.toggle_walking();
        }
    }

    fn button(&mut self, icon: Icon, name: &str, [hint, key]: [&str; 2], is_lit: bool) -> Response {
        let place = egui::IdSalt::new(name);
        let atom = Atom::custom(place, vec2(SIDE, SIDE));
        let button =
            if self.has_names { Button::selectable(is_lit, (atom, name)) } else { Button::selectable(is_lit, atom) };
        let shown = button.atom_ui(self.ui);
        let color = self.ui.style().interact_selectable(&shown.response, is_lit).text_color();
        shown.rect(place).into_iter().for_each(|rect| icon.paint(self.ui.painter(), rect.center(), color));
        name_for_screen_readers(&shown.response, name);
        shown
            .response
            .on_hover_ui(|ui| _ = ui.horizontal(|ui| (ui.label(hint), ui.label(RichText::new(key).color(AMBER)))))
    }

    fn gap(&mut self) {
        self.ui.add(egui::Separator::default().spacing(7.0).shrink(3.0));
    }
}
