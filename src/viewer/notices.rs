//! A message that stays up for a while.

use std::time::{Duration, Instant};

use crate::app::session::Refusal;
use crate::platform::terminal;
use crate::ui::Notice;

#[derive(Default)]
pub struct Notices {
    latest: Option<(Notice, Instant)>,
}

impl Notices {
    /// In the window alone.
    pub fn hint(&mut self, text: String) {
        self.show(Notice::News(text), Duration::from_millis(2000));
    }

    pub fn refusal(&mut self, refusal: Refusal) {
        self.show(Notice::News(refusal.to_string()), Duration::from_secs(5));
    }

    /// In the window and in the terminal, where a path can be copied.
    pub fn news(&mut self, text: String) {
        terminal::note(&text);
        self.show(Notice::News(text), Duration::from_secs(5));
    }

    pub fn trouble(&mut self, text: String) {
        terminal::error(&text);
        self.show(Notice::Trouble(text), Duration::from_secs(12));
    }

    /// All go to the terminal, and the first few to the window.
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

    /// What is up now, and when it comes down.
    pub fn current(&self) -> Option<&(Notice, Instant)> {
        self.latest.as_ref().filter(|(_, until)| Instant::now() < *until)
    }

    fn show(&mut self, notice: Notice, time: Duration) {
        self.latest = Some((notice, Instant::now() + time));
    }
}
