//! Every command of the window, each declared once. The keys, the toolbar, the tooltips and the help all come from here.
//!
//! A command acts on the session. One that needs a file, the GPU or the clipboard leaves a request for the window.

use std::fmt;

use Key::*;
use Shortcut::*;

use super::camera::StandardView;
use super::session::{Hiding, Session, Tool, WindowRequest, next_in};
use crate::math::{Convention, DepthOrder, ProjectionKind};
use crate::render::{Culling, Grid, Shading};
use crate::world::NodeVisibility;

macro_rules! declare_commands {
    ($($name:ident = $command:expr;)+) => {
        $(pub const $name: Command = $command;)+

        /// All the commands, in the order in which the help lists them.
        pub const ALL: &[Command] = &[$($name),+];
    };
}

declare_commands! {
    CHOOSE_FILE = Command::new(Topic::Open, &[Ctrl(Letter('o'))], "Open a model, a zip or a reconstruction",
        |session| session.request(WindowRequest::ChooseFile))
        .on_toolbar(0, "Open", Icon::Open);
    PREVIOUS_FILE = Command::new(Topic::Open, &[Ctrl(Left)], "Open the previous model in the folder",
        |session| session.request(WindowRequest::StepFile(-1)));
    NEXT_FILE = Command::new(Topic::Open, &[Ctrl(Right)], "Open the next model in the folder",
        |session| session.request(WindowRequest::StepFile(1)));
    RELOAD = Command::new(Topic::Open, &[Plain(Function(5))], "Reload, as a change on disk does",
        |session| session.request(WindowRequest::Reload));
    NEXT_UP = Command::new(Topic::Open, &[Plain(Letter('u'))], "Try another up axis",
        |session| session.next_up());
    TOGGLE_GRID = Command::new(Topic::Open, &[Plain(Letter('x'))], "Show or hide the grid",
        |session| cycle(&mut session.state.settings.grid, &[Grid::Drawn, Grid::Hidden]));

    TOGGLE_WALKING = Command::new(Topic::Move, &[Plain(Letter('g'))], "Walk, from a point that you click",
        |session| session.toggle_walking())
        .on_toolbar(13, "Walk", Icon::Walk)
        .lit_when(|session| session.is_walking() || session.tool == Tool::Land);
    FRONT = Command::new(Topic::Move, &[Plain(Digit(1))], "Look from the front",
        |session| look_from(session, StandardView::Front));
    BACK = Command::new(Topic::Move, &[Ctrl(Digit(1))], "Look from the back",
        |session| look_from(session, StandardView::Back));
    RIGHT = Command::new(Topic::Move, &[Plain(Digit(3))], "Look from the right",
        |session| look_from(session, StandardView::Right));
    LEFT = Command::new(Topic::Move, &[Ctrl(Digit(3))], "Look from the left",
        |session| look_from(session, StandardView::Left));
    TOP = Command::new(Topic::Move, &[Plain(Digit(7))], "Look from above",
        |session| look_from(session, StandardView::Top));
    BOTTOM = Command::new(Topic::Move, &[Ctrl(Digit(7))], "Look from below",
        |session| look_from(session, StandardView::Bottom));
    FRAME_ALL = Command::new(Topic::Move, &[Plain(Home)], "Frame the whole model",
        |session| session.frame_all());
    RETURN_TO_START = Command::new(Topic::Move, &[Plain(Digit(0))], "Return to the first view",
        |session| session.return_to_start());

    BACK_OUT = Command::new(Topic::Parts, &[Plain(Escape)], "Drop the pick, or close what is on top",
        |session| session.request(WindowRequest::BackOut));
    FRAME_PICK = Command::new(Topic::Parts, &[Plain(Enter)], "Fly to where the pick can be seen",
        |session| session.frame_pick());
    MEASURE = Command::new(Topic::Parts, &[Plain(Letter('l'))], "Measure from the pick to the next click",
        |session| session.toggle_measuring());
    HIDE_PICK = Command::new(Topic::Parts, &[Plain(Letter('h'))], "Hide the pick",
        |session| session.hide_pick(Hiding::Pick));
    ISOLATE_PICK = Command::new(Topic::Parts, &[Shift(Letter('h'))], "Hide all but the pick",
        |session| session.hide_pick(Hiding::AllElse));
    SHOW_ALL = Command::new(Topic::Parts, &[Alt(Letter('h'))], "Show everything again",
        |session| NodeVisibility::new(&mut session.world).show_all());
    NEXT_SHADING = Command::new(Topic::Parts, &[Plain(Letter('m'))], "Change what a pixel shows",
        |session| cycle(&mut session.state.settings.shading, &Shading::ALL))
        .on_toolbar(12, "Shading", Icon::Shading)
        .lit_when(|session| session.state.settings.shading != Shading::Lit);

    TOGGLE_PROJECTION = Command::new(Topic::Camera, &[Plain(Letter('p')), Plain(Digit(5))], "Perspective or orthographic",
        |session| session.toggle_projection())
        .on_toolbar(10, "Projection", Icon::Perspective)
        .lit_when(|session| session.state.rig.lens.kind == ProjectionKind::Orthographic);
    TOGGLE_FREEZE = Command::new(Topic::Camera, &[Plain(Letter('f'))], "Freeze the camera, and see its frustum",
        |session| session.toggle_freeze())
        .on_toolbar(11, "Freeze", Icon::Freeze)
        .lit_when(|session| session.state.freeze.is_some());
    NEXT_SPACE = Command::new(Topic::Camera, &[Plain(PageDown)], "Go to the frozen camera's next space",
        |session| session.slide_by(1));
    PREVIOUS_SPACE = Command::new(Topic::Camera, &[Plain(PageUp)], "Go to its previous space",
        |session| session.slide_by(-1));
    NEXT_CONVENTION = Command::new(Topic::Camera, &[Plain(Letter('v'))], "Next clip space",
        |session| cycle(&mut session.state.rig.lens.clip.convention, Convention::ALL));
    TOGGLE_REVERSE_Z = Command::new(Topic::Camera, &[Plain(Letter('r'))], "Reverse-Z on or off",
        |session| cycle(&mut session.state.rig.lens.clip.depth_order, &[DepthOrder::Standard, DepthOrder::Reversed]));
    TOGGLE_CULLING = Command::new(Topic::Camera, &[Plain(Letter('c'))], "Culling on or off",
        |session| cycle(&mut session.state.settings.culling, &[Culling::On, Culling::Off]));
    TOGGLE_OCCLUSION = Command::new(Topic::Camera, &[Plain(Letter('o'))], "Occlusion culling on or off",
        |session| cycle(&mut session.state.settings.occlusion, &[Culling::On, Culling::Off]));
    TOGGLE_INSPECTOR = Command::new(Topic::Camera, &[Plain(Tab)], "The nodes, the camera and its matrices",
        |session| session.request(WindowRequest::ToggleInspector))
        .on_toolbar(22, "Inspector", Icon::Inspector);
    PASTE = Command::new(Topic::Camera, &[Ctrl(Letter('v'))], "Paste a camera matrix, or copied flags",
        |session| session.request(WindowRequest::Paste));

    TOGGLE_CLOCK = Command::new(Topic::Play, &[Plain(Space)], "Play or pause",
        |session| session.toggle_clock());
    NEXT_CLIP = Command::new(Topic::Play, &[Plain(Letter('n'))], "Play the next clip",
        |session| session.next_clip());
    PREVIOUS_FRAME = Command::new(Topic::Play, &[Plain(Letter(','))], "Step one frame back",
        |session| session.step_time(-1)).repeating();
    NEXT_FRAME = Command::new(Topic::Play, &[Plain(Letter('.'))], "Step one frame on",
        |session| session.step_time(1)).repeating();
    PREVIOUS_CAMERA = Command::new(Topic::Play, &[Plain(Letter('['))], "Look through the file's previous camera",
        |session| session.step_camera(-1)).repeating();
    NEXT_CAMERA = Command::new(Topic::Play, &[Plain(Letter(']'))], "Look through the file's next camera",
        |session| session.step_camera(1)).repeating();
    TOGGLE_FRUSTUMS = Command::new(Topic::Play, &[Plain(Letter('k'))], "Show or hide the cameras' frustums",
        |session| session.toggle_frustums());
    NEXT_PHOTO_OPACITY = Command::new(Topic::Play, &[Plain(Letter('t'))], "Fade the photograph in or out",
        |session| session.next_photo_opacity());

    SCREENSHOT = Command::new(Topic::Keep, &[Plain(Function(2))], "Save the scene as a PNG",
        |session| session.request(WindowRequest::Screenshot))
        .on_toolbar(20, "Screenshot", Icon::Screenshot);
    CAPTURE = Command::new(Topic::Keep, &[Plain(Function(12))], "Save a frame for RenderDoc",
        |session| session.request(WindowRequest::Capture))
        .on_toolbar(21, "Capture", Icon::Capture);
    COPY_FLAGS = Command::new(Topic::Keep, &[Ctrl(Letter('c'))], "Copy this view as flags",
        |session| session.request(WindowRequest::CopyFlags));
    SAVE_VIEW = Command::new(Topic::Keep, &[Plain(Letter('b'))], "Save this view",
        |session| session.save_view());
    EXPORT_VIEWS = Command::new(Topic::Keep, &[Ctrl(Letter('s'))], "Export the saved views to a new glTF file",
        |session| session.request(WindowRequest::ExportViews));
    TOGGLE_HELP = Command::new(Topic::Keep, &[Plain(Function(1))], "All the keys",
        |session| session.request(WindowRequest::ToggleHelp))
        .on_toolbar(23, "Keys", Icon::Help);
    QUIT = Command::new(Topic::Keep, &[Ctrl(Letter('q'))], "Quit",
        |session| session.request(WindowRequest::Quit));
}

fn cycle<T: Copy + PartialEq>(value: &mut T, values: &[T]) {
    *value = next_in(values, *value);
}

fn look_from(session: &mut Session, side: StandardView) {
    session.look_along(side.gaze(session.state.rig.up));
}

#[derive(Clone, Copy)]
pub struct Command {
    /// The heading under which the help lists it.
    pub topic: Topic,
    /// The first is the one that tooltips and the help show.
    pub shortcuts: &'static [Shortcut],
    /// What it does, for its tooltip and its row in the help.
    pub description: &'static str,
    pub run: fn(&mut Session),
    /// Whether a key that is held down goes on running it.
    pub repeats: bool,
    pub button: Option<ToolbarButton>,
    /// Whether what it switches on is on. Its button is then highlighted.
    pub is_on: fn(&Session) -> bool,
}

#[derive(Clone, Copy)]
pub struct ToolbarButton {
    /// Its place on the toolbar, from the left. The tens give its group, and a line separates the groups.
    pub place: u8,
    pub label: &'static str,
    pub icon: Icon,
}

impl Command {
    const fn new(
        topic: Topic,
        shortcuts: &'static [Shortcut],
        description: &'static str,
        run: fn(&mut Session),
    ) -> Self {
        Self { topic, shortcuts, description, run, repeats: false, button: None, is_on: |_| false }
    }

    const fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }

    const fn on_toolbar(self, place: u8, label: &'static str, icon: Icon) -> Self {
        Self { button: Some(ToolbarButton { place, label, icon }), ..self }
    }

    const fn lit_when(self, is_on: fn(&Session) -> bool) -> Self {
        Self { is_on, ..self }
    }

    pub fn with_shortcut(shortcut: Shortcut) -> Option<&'static Self> {
        ALL.iter().find(|command| command.shortcuts.contains(&shortcut))
    }

    pub fn shortcut(&self) -> Shortcut {
        self.shortcuts[0]
    }

    /// Its description and its key, as in `Play or pause (Space)`.
    pub fn tooltip(&self) -> String {
        self.tooltip_saying(self.description)
    }

    /// A tooltip for a button that can say more exactly what the command will do there.
    pub fn tooltip_saying(&self, text: &str) -> String {
        format!("{text} ({})", self.shortcut())
    }
}

/// No two commands share a shortcut, so that tells them apart.
impl PartialEq for Command {
    fn eq(&self, other: &Self) -> bool {
        self.shortcuts == other.shortcuts
    }
}

impl fmt::Debug for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.tooltip())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Open,
    Move,
    Parts,
    Camera,
    Play,
    Keep,
}

impl Topic {
    pub const ALL: [Self; 6] = [Self::Open, Self::Move, Self::Parts, Self::Camera, Self::Play, Self::Keep];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Open => "Open a model",
            Self::Move => "Get around",
            Self::Parts => "Look at its parts",
            Self::Camera => "See the camera at work",
            Self::Play => "Play clips, and visit cameras",
            Self::Keep => "Keep what you see",
        }
    }
}

/// The pictures that `ui` can draw on a button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Open,
    Perspective,
    Orthographic,
    Freeze,
    Shading,
    Walk,
    Screenshot,
    Capture,
    Inspector,
    Help,
    Shown,
    Hidden,
    Folded,
    Unfolded,
}

/// A key with its modifier. On macOS, the Command key counts as Ctrl.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Plain(Key),
    Ctrl(Key),
    Shift(Key),
    Alt(Key),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// A letter in lower case, or a punctuation mark. It goes by what the key types.
    Letter(char),
    /// A digit goes by the key's position, because AZERTY needs Shift to type one.
    Digit(u8),
    Function(u8),
    Left,
    Right,
    Home,
    PageUp,
    PageDown,
    Space,
    Enter,
    Tab,
    Escape,
}

impl fmt::Display for Shortcut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Plain(key) => write!(formatter, "{key}"),
            Ctrl(key) => write!(formatter, "Ctrl+{key}"),
            Shift(key) => write!(formatter, "Shift+{key}"),
            Alt(key) => write!(formatter, "Alt+{key}"),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Letter(',') => "Comma",
            Letter('.') => "Full stop",
            Letter(letter) => return write!(formatter, "{}", letter.to_ascii_uppercase()),
            Digit(digit) => return write!(formatter, "{digit}"),
            Function(number) => return write!(formatter, "F{number}"),
            Left => "←",
            Right => "→",
            Home => "Home",
            PageUp => "Page Up",
            PageDown => "Page Down",
            Space => "Space",
            Enter => "Enter",
            Tab => "Tab",
            Escape => "Esc",
        };
        formatter.write_str(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shortcut_runs_the_command_that_declares_it() {
        for command in ALL {
            for &shortcut in command.shortcuts {
                assert_eq!(Command::with_shortcut(shortcut).unwrap().description, command.description, "{shortcut}");
            }
        }
    }
}
