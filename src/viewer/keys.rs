//! Turns winit's key events into camera movement, and into the shortcuts that `app::command` declares.
//!
//! The movement keys (WASD) are matched by physical position, so that they are under the left hand on any layout. They
//! take priority over a letter shortcut that a layout puts there. Letter shortcuts are matched by the character typed.

use std::collections::HashSet;

use glam::DVec3;
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey};

use crate::app::camera::{MoveInput, Pace};
use crate::app::command::{self, Command, Shortcut};

#[derive(Default)]
pub struct Keys {
    pub modifiers: ModifiersState,
    held: HashSet<KeyCode>,
    /// The keys pressed since the last frame. This lets a tap between two frames still move the camera.
    tapped: HashSet<KeyCode>,
}

impl Keys {
    /// Returns the command that this key runs, if any.
    ///
    /// `meaning` is what the key types with the modifiers that are down, and `unmodified` is what it types with none.
    pub fn press(&mut self, position: Option<KeyCode>, meaning: &Key, unmodified: &Key) -> Option<&'static Command> {
        if let Some(typed) = self.typed_with_alt_gr(meaning, unmodified) {
            return Command::with_shortcut(Shortcut::Plain(command::Key::Letter(typed)));
        }
        let is_chord = self.modifiers.control_key() || self.modifiers.super_key();
        if !is_chord && let Some(code) = position.filter(|&code| move_direction(code).is_some()) {
            self.held.insert(code);
            self.tapped.insert(code);
            return None;
        }
        let modifiers: &[fn(command::Key) -> Shortcut] = if is_chord {
            &[Shortcut::Ctrl]
        } else if self.modifiers.alt_key() {
            &[Shortcut::Alt]
        } else if self.modifiers.shift_key() {
            // Shift may be down for fast flight, so the plain shortcuts go on working.
            &[Shortcut::Shift, Shortcut::Plain]
        } else {
            &[Shortcut::Plain]
        };
        let readings =
            [position.and_then(by_position), named(meaning), letter(position, meaning).map(command::Key::Letter)];
        for key in readings.into_iter().flatten() {
            for with_modifier in modifiers {
                if let Some(command) = Command::with_shortcut(with_modifier(key)) {
                    return Some(command);
                }
            }
        }
        None
    }

    /// The character that AltGr or Option has made of a key, such as the `[` on a French keyboard's 5. AltGr is not
    /// reported as a modifier, so it is known by a character that neither Shift nor Caps Lock accounts for.
    fn typed_with_alt_gr(&self, meaning: &Key, unmodified: &Key) -> Option<char> {
        let (Key::Character(typed), Key::Character(unmodified)) = (meaning, unmodified) else { return None };
        if typed.to_lowercase() == unmodified.to_lowercase() {
            return None;
        }
        let typed = typed.chars().next()?;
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

    /// Call this when the window loses the focus, because it then gets no release events.
    pub fn release_all(&mut self) {
        *self = Self::default();
    }

    pub fn is_flying(&self) -> bool {
        !self.held.is_empty()
    }

    /// Returns the movement for one frame, and forgets the taps that went into it.
    pub fn take_move_input(&mut self) -> MoveInput {
        let direction: DVec3 = self.held.union(&self.tapped).filter_map(|&code| move_direction(code)).sum();
        self.tapped.clear();
        let pace = if self.modifiers.shift_key() { Pace::Fast } else { Pace::Normal };
        MoveInput { direction: direction.clamp(DVec3::NEG_ONE, DVec3::ONE), pace }
    }
}

/// Returns the direction in which a key moves the camera: x is right, y is up and z is forward.
fn move_direction(position: KeyCode) -> Option<DVec3> {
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

/// Maps the keys that are matched by physical position. Digits are among them, because AZERTY needs Shift to type one.
fn by_position(position: KeyCode) -> Option<command::Key> {
    match position {
        KeyCode::ArrowLeft => Some(command::Key::Left),
        KeyCode::ArrowRight => Some(command::Key::Right),
        // winit names the places of a digit as `Digit5` and `Numpad5`.
        code => {
            let name = format!("{code:?}");
            let digit = name.strip_prefix("Digit").or(name.strip_prefix("Numpad"))?;
            digit.parse().ok().map(command::Key::Digit)
        }
    }
}

/// Maps the keys that type no character.
pub fn named(meaning: &Key) -> Option<command::Key> {
    let Key::Named(name) = meaning else { return None };
    Some(match name {
        NamedKey::Home => command::Key::Home,
        NamedKey::PageDown => command::Key::PageDown,
        NamedKey::PageUp => command::Key::PageUp,
        NamedKey::Space => command::Key::Space,
        NamedKey::Enter => command::Key::Enter,
        NamedKey::Tab => command::Key::Tab,
        NamedKey::Escape => command::Key::Escape,
        // winit names the function keys as `F12`.
        name => command::Key::Function(format!("{name:?}").strip_prefix('F')?.parse().ok()?),
    })
}

/// Returns the character that a key types. On a non-Latin layout, it returns what QWERTY has at that position.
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

    fn press(keys: &mut Keys, position: KeyCode, letter: &str) -> Option<Command> {
        keys.press(Some(position), &Key::Character(letter.into()), &Key::Character(letter.into())).copied()
    }

    #[test]
    fn a_character_that_alt_gr_or_option_has_made_wins_over_its_keys_position() {
        use ModifiersState as Held;
        for (modifiers, position, typed, unmodified, expected) in [
            (Held::empty(), KeyCode::Digit5, "[", "(", Some(command::PREVIOUS_CAMERA)),
            (Held::CONTROL | Held::ALT, KeyCode::Digit5, "[", "(", Some(command::PREVIOUS_CAMERA)),
            (Held::ALT | Held::SHIFT, KeyCode::Digit5, "[", "(", Some(command::PREVIOUS_CAMERA)),
            (Held::empty(), KeyCode::Digit3, "#", "\"", None),
            (Held::empty(), KeyCode::KeyQ, "@", "q", None),
            (Held::SHIFT, KeyCode::Digit5, "5", "(", Some(command::TOGGLE_PROJECTION)),
            (Held::empty(), KeyCode::Digit5, "5", "(", Some(command::TOGGLE_PROJECTION)),
            (Held::ALT, KeyCode::KeyH, "˙", "h", Some(command::SHOW_ALL)),
        ] {
            let keys = &mut Keys { modifiers, ..Keys::default() };
            let action = keys.press(Some(position), &Key::Character(typed.into()), &Key::Character(unmodified.into()));
            assert_eq!((action.copied(), keys.is_flying()), (expected, false), "{typed}");
        }
    }

    #[test]
    fn flight_goes_by_position_and_wins_over_a_shortcut_there() {
        let keys = &mut Keys::default();
        // AZERTY has Z where QWERTY has W, and Colemak has R where it has S.
        assert_eq!(press(keys, KeyCode::KeyW, "z"), None);
        assert_eq!(keys.take_move_input().direction, DVec3::Z);
        assert_eq!(press(keys, KeyCode::KeyS, "r"), None);
        assert_eq!(press(keys, KeyCode::KeyR, "P"), Some(command::TOGGLE_PROJECTION));
        assert_eq!(press(keys, KeyCode::KeyP, "з"), Some(command::TOGGLE_PROJECTION));
        assert_eq!(press(keys, KeyCode::Digit5, "("), Some(command::TOGGLE_PROJECTION));

        keys.modifiers = ModifiersState::CONTROL;
        assert_eq!(press(keys, KeyCode::KeyA, "q"), Some(command::QUIT));
    }

    #[test]
    fn every_declared_letter_and_digit_reaches_its_command() {
        for command in command::ALL {
            for &shortcut in command.shortcuts {
                let (modifiers, key) = match shortcut {
                    Shortcut::Plain(key) => (ModifiersState::empty(), key),
                    Shortcut::Ctrl(key) => (ModifiersState::CONTROL, key),
                    Shortcut::Shift(key) => (ModifiersState::SHIFT, key),
                    Shortcut::Alt(key) => (ModifiersState::ALT, key),
                };
                let (position, typed) = match key {
                    command::Key::Letter(letter) => (KeyCode::KeyZ, letter.to_string()),
                    command::Key::Digit(digit) => {
                        use KeyCode::*;
                        let row = [Digit0, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9];
                        (row[usize::from(digit)], digit.to_string())
                    }
                    _ => continue,
                };
                assert_eq!(press(&mut Keys { modifiers, ..Keys::default() }, position, &typed), Some(*command));
            }
        }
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
