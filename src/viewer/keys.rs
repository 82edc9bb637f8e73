//! What the keys mean.
//!
//! Flight goes by a key's position, so that it is under the left hand on any layout, and wins over a letter shortcut
//! that a layout puts there. Shortcuts go by their letter.

use std::collections::HashSet;

use glam::DVec3;
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey};

use crate::app::camera::{MoveInput, Pace, StandardView};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    ToggleProjection,
    FrameAll,
    FramePick,
    Turn(StandardView),
    NextUp,
    ToggleGrid,
    ToggleWalking,
    ToggleMeasuring,
    HidePick,
    IsolatePick,
    ShowAll,
    ChooseFile,
    StepFile(i8),
    ReturnToStart,
    ToggleCulling,
    ToggleOcclusion,
    ToggleFreeze,
    SlideSpaces(i8),
    ToggleReverseZ,
    NextConvention,
    NextShading,
    ToggleClock,
    NextClip,
    StepTime(i8),
    StepCamera(i8),
    ToggleFrustums,
    NextPhotoOpacity,
    SaveView,
    WriteViews,
    TogglePanel,
    ToggleHelp,
    Screenshot,
    Capture,
    Reload,
    CopyView,
    Paste,
    Escape,
    Quit,
}

impl Action {
    /// Whether a key that is held goes on doing it.
    pub fn repeats(self) -> bool {
        matches!(self, Self::StepTime(_) | Self::StepCamera(_))
    }
}

#[derive(Default)]
pub struct Keys {
    pub modifiers: ModifiersState,
    held: HashSet<KeyCode>,
    /// Pressed since the last frame, so that a tap between two frames still counts.
    tapped: HashSet<KeyCode>,
}

impl Keys {
    /// `meaning` is what the key types with the modifiers that are down, and `unmodified` what it types with none.
    pub fn press(&mut self, position: Option<KeyCode>, meaning: &Key, unmodified: &Key) -> Option<Action> {
        if let Some(typed) = self.typed_with_alt_gr(meaning, unmodified) {
            return letter_shortcut(typed);
        }
        if self.modifiers.control_key() || self.modifiers.super_key() {
            return position.and_then(placed_chord).or_else(|| letter(position, meaning).and_then(chord));
        }
        if let Some(code) = position.filter(|&code| flight(code).is_some()) {
            self.held.insert(code);
            self.tapped.insert(code);
            return None;
        }
        let action = position
            .and_then(digit)
            .or_else(|| named(meaning))
            .or_else(|| letter(position, meaning).and_then(letter_shortcut));
        match action? {
            Action::HidePick if self.modifiers.alt_key() => Some(Action::ShowAll),
            Action::HidePick if self.modifiers.shift_key() => Some(Action::IsolatePick),
            action => Some(action).filter(|_| !self.modifiers.alt_key()),
        }
    }

    /// The character that AltGr or Option has made of a key, such as the `[` on a French keyboard's 5. AltGr is not
    /// reported as a modifier, so it is known by a character that neither Shift nor Caps Lock accounts for.
    fn typed_with_alt_gr(&self, meaning: &Key, unmodified: &Key) -> Option<char> {
        let (Key::Character(typed), Key::Character(unmodified)) = (meaning, unmodified) else { return None };
        let typed = typed.chars().next().filter(|_| typed.to_lowercase() != unmodified.to_lowercase())?;
        // Option makes a symbol of every letter, and Option+H must stay a shortcut. Caps Lock gives AZERTY its digits.
        let is_alt_gr = if self.modifiers.alt_key() {
            typed.is_ascii_punctuation()
        } else {
            self.modifiers.is_empty() && !typed.is_ascii_digit()
        };
        is_alt_gr.then_some(typed)
    }

    pub fn release(&mut self, position: KeyCode) {
        self.held.remove(&position);
    }

    /// A window that has lost the focus hears of no releases.
    pub fn release_all(&mut self) {
        *self = Self::default();
    }

    pub fn is_flying(&self) -> bool {
        !self.held.is_empty()
    }

    /// For one frame.
    pub fn take_move_input(&mut self) -> MoveInput {
        let direction: DVec3 = self.held.union(&self.tapped).filter_map(|&code| flight(code)).sum();
        self.tapped.clear();
        let pace = if self.modifiers.shift_key() { Pace::Fast } else { Pace::Normal };
        MoveInput { direction: direction.clamp(DVec3::NEG_ONE, DVec3::ONE), pace }
    }
}

/// Right, up and forward.
fn flight(position: KeyCode) -> Option<DVec3> {
    Some(match position {
        KeyCode::KeyW | KeyCode::ArrowUp => DVec3::Z,
        KeyCode::KeyS | KeyCode::ArrowDown => DVec3::NEG_Z,
        KeyCode::KeyD | KeyCode::ArrowRight => DVec3::X,
        KeyCode::KeyA | KeyCode::ArrowLeft => DVec3::NEG_X,
        KeyCode::KeyE => DVec3::Y,
        KeyCode::KeyQ => DVec3::NEG_Y,
        _ => return None,
    })
}

/// By position, since AZERTY needs Shift for its digits.
fn digit(position: KeyCode) -> Option<Action> {
    Some(match position {
        KeyCode::Digit1 | KeyCode::Numpad1 => Action::Turn(StandardView::Front),
        KeyCode::Digit3 | KeyCode::Numpad3 => Action::Turn(StandardView::Right),
        KeyCode::Digit7 | KeyCode::Numpad7 => Action::Turn(StandardView::Top),
        KeyCode::Digit0 | KeyCode::Numpad0 => Action::ReturnToStart,
        KeyCode::Digit5 | KeyCode::Numpad5 => Action::ToggleProjection,
        _ => return None,
    })
}

fn named(meaning: &Key) -> Option<Action> {
    let Key::Named(name) = meaning else { return None };
    Some(match name {
        NamedKey::Home => Action::FrameAll,
        NamedKey::PageDown => Action::SlideSpaces(1),
        NamedKey::PageUp => Action::SlideSpaces(-1),
        NamedKey::Space => Action::ToggleClock,
        NamedKey::Enter => Action::FramePick,
        NamedKey::Tab => Action::TogglePanel,
        NamedKey::Escape => Action::Escape,
        NamedKey::F1 => Action::ToggleHelp,
        NamedKey::F2 => Action::Screenshot,
        NamedKey::F5 => Action::Reload,
        NamedKey::F12 => Action::Capture,
        _ => return None,
    })
}

fn letter_shortcut(letter: char) -> Option<Action> {
    Some(match letter {
        'p' => Action::ToggleProjection,
        'c' => Action::ToggleCulling,
        'o' => Action::ToggleOcclusion,
        'f' => Action::ToggleFreeze,
        'r' => Action::ToggleReverseZ,
        'v' => Action::NextConvention,
        'm' => Action::NextShading,
        'n' => Action::NextClip,
        ',' => Action::StepTime(-1),
        '.' => Action::StepTime(1),
        '[' => Action::StepCamera(-1),
        ']' => Action::StepCamera(1),
        'k' => Action::ToggleFrustums,
        't' => Action::NextPhotoOpacity,
        'u' => Action::NextUp,
        'x' => Action::ToggleGrid,
        'g' => Action::ToggleWalking,
        'l' => Action::ToggleMeasuring,
        'h' => Action::HidePick,
        'b' => Action::SaveView,
        _ => return None,
    })
}

fn placed_chord(position: KeyCode) -> Option<Action> {
    Some(match position {
        KeyCode::Digit1 | KeyCode::Numpad1 => Action::Turn(StandardView::Back),
        KeyCode::Digit3 | KeyCode::Numpad3 => Action::Turn(StandardView::Left),
        KeyCode::Digit7 | KeyCode::Numpad7 => Action::Turn(StandardView::Bottom),
        KeyCode::ArrowLeft => Action::StepFile(-1),
        KeyCode::ArrowRight => Action::StepFile(1),
        _ => return None,
    })
}

fn chord(letter: char) -> Option<Action> {
    match letter {
        'c' => Some(Action::CopyView),
        'v' => Some(Action::Paste),
        's' => Some(Action::WriteViews),
        'o' => Some(Action::ChooseFile),
        'q' => Some(Action::Quit),
        _ => None,
    }
}

/// A layout with no Latin letters goes by where QWERTY has them.
fn letter(position: Option<KeyCode>, meaning: &Key) -> Option<char> {
    let typed = meaning.to_text()?.chars().next()?;
    if typed.is_ascii() {
        return Some(typed.to_ascii_lowercase());
    }
    match position? {
        KeyCode::Comma => Some(','),
        KeyCode::Period => Some('.'),
        KeyCode::BracketLeft => Some('['),
        KeyCode::BracketRight => Some(']'),
        // winit names the place of each letter as `KeyP`.
        code => format!("{code:?}").strip_prefix("Key")?.to_ascii_lowercase().parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn press(keys: &mut Keys, position: KeyCode, letter: &str) -> Option<Action> {
        keys.press(Some(position), &Key::Character(letter.into()), &Key::Character(letter.into()))
    }

    #[test]
    fn a_character_that_alt_gr_or_option_has_made_wins_over_its_keys_position() {
        use ModifiersState as Held;
        for (modifiers, position, typed, unmodified, expected) in [
            (Held::empty(), KeyCode::Digit5, "[", "(", Some(Action::StepCamera(-1))),
            (Held::CONTROL | Held::ALT, KeyCode::Digit5, "[", "(", Some(Action::StepCamera(-1))),
            (Held::ALT | Held::SHIFT, KeyCode::Digit5, "[", "(", Some(Action::StepCamera(-1))),
            (Held::empty(), KeyCode::Digit3, "#", "\"", None),
            (Held::empty(), KeyCode::KeyQ, "@", "q", None),
            (Held::SHIFT, KeyCode::Digit5, "5", "(", Some(Action::ToggleProjection)),
            (Held::empty(), KeyCode::Digit5, "5", "(", Some(Action::ToggleProjection)),
            (Held::ALT, KeyCode::KeyH, "˙", "h", Some(Action::ShowAll)),
        ] {
            let keys = &mut Keys { modifiers, ..Keys::default() };
            let action = keys.press(Some(position), &Key::Character(typed.into()), &Key::Character(unmodified.into()));
            assert_eq!((action, keys.is_flying()), (expected, false), "{typed}");
        }
    }

    #[test]
    fn flight_goes_by_position_and_wins_over_a_shortcut_there() {
        let keys = &mut Keys::default();
        // AZERTY has Z where QWERTY has W, and Colemak has R where it has S.
        assert_eq!(press(keys, KeyCode::KeyW, "z"), None);
        assert_eq!(keys.take_move_input().direction, DVec3::Z);
        assert_eq!(press(keys, KeyCode::KeyS, "r"), None);
        assert_eq!(press(keys, KeyCode::KeyR, "P"), Some(Action::ToggleProjection));
        assert_eq!(press(keys, KeyCode::KeyP, "з"), Some(Action::ToggleProjection));
        assert_eq!(press(keys, KeyCode::Digit5, "("), Some(Action::ToggleProjection));

        keys.modifiers = ModifiersState::CONTROL;
        assert_eq!(press(keys, KeyCode::KeyA, "q"), Some(Action::Quit));
    }

    #[test]
    fn a_tap_lasts_one_frame_and_nothing_outlasts_the_focus() {
        let keys = &mut Keys::default();
        press(keys, KeyCode::KeyD, "d");
        keys.release(KeyCode::KeyD);
        assert_eq!([keys.take_move_input().direction, keys.take_move_input().direction], [DVec3::X, DVec3::ZERO]);

        press(keys, KeyCode::KeyW, "w");
        keys.modifiers = ModifiersState::SHIFT;
        keys.release_all();
        assert_eq!(keys.take_move_input(), MoveInput::default());
    }
}
