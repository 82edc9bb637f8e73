//! Where things have moved lately, so that what was drawn of the rest can be kept.

use std::collections::VecDeque;

use crate::scene::Extent;

const MOST_REMEMBERED: usize = 1024;

/// How many moves there have been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

#[derive(Debug, Default)]
pub struct MoveLog {
    revision: Revision,
    /// The latest first. Each is around where something was and where it went.
    recent: VecDeque<Extent>,
}

impl MoveLog {
    pub(super) fn note(&mut self, swept: Extent) {
        self.revision.0 += 1;
        self.recent.truncate(MOST_REMEMBERED - 1);
        self.recent.push_front(swept);
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// `None` if that was too long ago to tell.
    pub fn since(&self, Revision(earlier): Revision) -> Option<impl Iterator<Item = Extent>> {
        let count = usize::try_from(self.revision.0 - earlier).ok().filter(|&count| count <= self.recent.len())?;
        Some(self.recent.range(..count).copied())
    }
}
