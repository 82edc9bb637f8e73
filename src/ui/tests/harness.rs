//! A test harness that drives the interface through its accessibility tree: it finds a control by name, then clicks and
//! types.

use egui::accesskit::Role;
use egui::epaint::ClippedShape;
use egui::{Event, Key, Modifiers, OutputCommand, PointerButton, Pos2, Rect, Shape, pos2, vec2};

use crate::app::camera::MoveInput;
use crate::app::session::Session;
use crate::app::session::tests::session;
use crate::math::Viewport;
use crate::render::{Culler, Rasterizer};
use crate::ui::{Inspector, Readout};

pub struct Harness {
    pub session: Session,
    pub clipboard: String,
    pub inspector: Inspector,
    pub readout: Readout,
    /// The text and the rectangle of each label in the scene.
    pub labels: Vec<(String, Rect)>,
    pub context: egui::Context,
    /// The accessible name, or else the text, of every widget on screen, with its rectangle.
    shown: Vec<(String, Rect)>,
}

impl Harness {
    /// Starts with the panel open, in a window that is tall enough for any two sections.
    pub fn new() -> Self {
        Self::in_window(Viewport::new(1600, 1200).unwrap())
    }

    pub fn in_window(viewport: Viewport) -> Self {
        let context = egui::Context::default();
        let inspector = Inspector { shows_panel: true, ..Inspector::new(&context) };
        context.enable_accesskit();
        context.all_styles_mut(|style| style.animation_time = 0.0);
        let mut harness = Self {
            session: session(viewport),
            clipboard: String::new(),
            context,
            inspector,
            readout: Readout::default(),
            labels: Vec::new(),
            shown: Vec::new(),
        };
        harness.settle();
        harness
    }

    pub fn click(&mut self, name: &str) {
        self.drag(name, |rect| (rect.center(), rect.center()));
    }

    /// Drags between two positions, which `ends` chooses from the control's rectangle.
    pub fn drag(&mut self, name: &str, ends: impl FnOnce(Rect) -> (Pos2, Pos2)) {
        let found = self.shown.iter().find(|(shown, _)| shown == name);
        let (from, to) = ends(found.unwrap_or_else(|| panic!("no {name:?} in {}", self.text())).1);
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        for event in [Event::PointerMoved(from), button(from, true), Event::PointerMoved(to), button(to, false)] {
            self.frame(vec![event]);
        }
        self.settle();
    }

    /// Clicks a field, types `text` and presses Enter.
    pub fn type_in(&mut self, name: &str, text: &str) {
        self.click(name);
        self.frame(vec![Event::Text(text.into())]);
        let modifiers = Modifiers::NONE;
        self.frame(vec![Event::Key { key: Key::Enter, physical_key: None, pressed: true, repeat: false, modifiers }]);
        self.settle();
    }

    pub fn type_text(&mut self, text: &str) {
        self.frame(vec![Event::Text(text.into())]);
        self.settle();
    }

    /// Clicks the scene at the pixel that this world point projects to.
    pub fn click_point(&mut self, point: [f64; 3]) {
        self.session.select_at(self.session.frame().resolved.camera.project(point.into()).unwrap().truncate());
        self.settle();
    }

    /// Returns all the text on screen, joined by single spaces.
    pub fn text(&self) -> String {
        self.shown.iter().flat_map(|(text, _)| text.split_whitespace()).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn assert_shows(&self, text: &str) {
        assert!(self.text().contains(text), "no {text:?} in {}", self.text());
    }

    pub fn resize(&mut self, viewport: Viewport) {
        self.session.advance(MoveInput::default(), 0.0, viewport);
        self.settle();
    }

    /// Runs a few frames with no input, so that egui's layout and the session catch up.
    pub fn settle(&mut self) {
        for _ in 0..4 {
            self.frame(Vec::new());
        }
    }

    fn frame(&mut self, events: Vec<Event>) {
        let viewport = self.session.viewport();
        self.session.advance(MoveInput::default(), 1.0, viewport);
        let mut culler = Culler::new(Rasterizer::Hardware);
        culler.cull(&self.session.world, &self.session.frame().for_renderer());
        let screen_rect =
            Some(Rect::from_min_size(Pos2::ZERO, vec2(viewport.width() as f32, viewport.height() as f32)));
        let input = egui::RawInput { events, screen_rect, ..Default::default() };
        let mut output = self
            .context
            .run_ui(input, |ui| self.inspector.show(ui.ctx(), &mut self.session, Some(&culler), &self.readout));
        output.textures_delta.clear();
        // A label in the scene is painted as a rectangle followed by text, offset by the label's padding.
        let on_plate = |pair: &[ClippedShape]| match (&pair[0].shape, &pair[1].shape) {
            (Shape::Rect(plate), Shape::Text(text)) if plate.rect.min + vec2(4.0, 1.5) == text.pos => {
                Some((text.galley.text().to_owned(), plate.rect))
            }
            _ => None,
        };
        self.labels = output.shapes.windows(2).filter_map(on_plate).collect();

        let mut nodes = output.platform_output.accesskit_update.unwrap().nodes;
        // Put controls first, so that one is found before a label with the same text.
        nodes.sort_by_key(|(_, node)| matches!(node.role(), Role::Label | Role::TextRun));
        self.shown = nodes
            .iter()
            .filter_map(|(_, node)| Some((node.label().or(node.value())?.to_owned(), rect(node.bounds()?))))
            .collect();
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.clipboard = text;
            }
        }
    }
}

fn rect(bounds: egui::accesskit::Rect) -> Rect {
    Rect::from_min_max(pos2(bounds.x0 as f32, bounds.y0 as f32), pos2(bounds.x1 as f32, bounds.y1 as f32))
}
