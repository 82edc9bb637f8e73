//! Noticing that a model's files have changed.
//!
//! It looks at their lengths and times, which works on network drives and through an editor's rename, as a system's
//! own notices do not.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use crate::platform::stamp::Stamps;

const INTERVAL: Duration = Duration::from_millis(400);
/// A file that has gone may be about to be written again.
const LOOKS_FOR_MISSING: u64 = 5;

/// It stops when it is dropped.
pub struct Watcher {
    _alive: Sender<()>,
}

impl Watcher {
    /// `announce` is called when the files have changed and then held still, so that none is half written.
    pub fn start(mut known: Stamps, announce: impl Fn() + Send + 'static) -> Self {
        let (_alive, dropped) = channel();
        thread::spawn(move || {
            let (mut last, mut still_for) = (known.clone(), 0);
            while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let before = std::mem::replace(&mut last, known.again());
                still_for = if last == before { still_for + 1 } else { 0 };
                if last != known && still_for >= if last.present() < known.present() { LOOKS_FOR_MISSING } else { 1 } {
                    known = before;
                    announce();
                }
            }
        });
        Self { _alive }
    }
}
