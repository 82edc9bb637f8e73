//! Noticing that a model's files have changed.
//!
//! It looks at their lengths and times, which works on network drives and through an editor's rename, as a system's
//! own notices do not.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use crate::util::stamp::Stamps;

const INTERVAL: Duration = Duration::from_millis(400);

/// It stops when it is dropped.
pub struct Watcher {
    _alive: Sender<()>,
}

impl Watcher {
    /// `announce` is called when all the files are there, and have changed and then held still, so that none is half written.
    pub fn start(mut known: Stamps, announce: impl Fn() + Send + 'static) -> Self {
        let (_alive, dropped) = channel();
        thread::spawn(move || {
            let mut last = known.clone();
            while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let before = std::mem::replace(&mut last, known.again());
                if last == before && last != known && last.present() >= known.present() {
                    known = before;
                    announce();
                }
            }
        });
        Self { _alive }
    }
}
