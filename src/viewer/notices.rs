//! Toast messages, which the window shows one at a time for a few seconds.

use crate::app::command;
use crate::app::session::Refusal;
use crate::platform::clock::{Duration, Instant};
use crate::platform::terminal;
use crate::ui::Notice;

#[derive(Default)]
pub struct Notices {
    latest: Option<(Notice, Instant)>,
}

impl Notices {
    /// Shows a brief confirmation in the window only.
    pub fn hint(&mut self, text: String) {
        self.show(Notice::News(text), Duration::from_millis(2000));
    }

    pub fn refusal(&mut self, refusal: Refusal) {
        let text = match refusal {
            // The tool goes on waiting for a click, so the user needs a way out.
            Refusal::NoSurface => format!("{refusal}. {} gives up", command::BACK_OUT.shortcut()),
            _ => refusal.to_string(),
        };
        self.show(Notice::News(text), Duration::from_secs(5));
    }

    /// Shows a message in the window, and prints it in the terminal, where the user can copy a path from it.
    pub fn info(&mut self, text: String) {
        terminal::note(&text);
        self.show(Notice::News(text), Duration::from_secs(5));
    }

    /// Shows an error in the window, and prints it in the terminal.
    pub fn error(&mut self, text: String) {
        terminal::error(&text);
        self.show(Notice::Trouble(text), Duration::from_secs(12));
    }

    /// Prints every warning in the terminal, and shows the first few in the window.
    pub fn warnings(&mut self, name: &str, warnings: &[String]) {
        const MOST_SHOWN: usize = 3;
        terminal::warn_of(name, warnings);
        let more = warnings.len().checked_sub(MOST_SHOWN + 1).map(|more| format!("and {} more", more + 1));
        let lines: Vec<_> = warnings.iter().take(MOST_SHOWN).cloned().chain(more).collect();
        self.latest = None;
        if !lines.is_empty() {
            self.show(Notice::News(lines.join("\n")), Duration::from_secs(6));
        }
    }

    pub fn dismiss(&mut self) {
        self.latest = None;
    }

    /// Returns the notice that is showing, and the time at which it expires.
    pub fn current(&self) -> Option<&(Notice, Instant)> {
        self.latest.as_ref().filter(|(_, until)| Instant::now() < *until)
    }

    fn show(&mut self, notice: Notice, time: Duration) {
        self.latest = Some((notice, Instant::now() + time));
    }
}
