//! Where things have moved lately, so that what was drawn of the rest can be kept.

use std::collections::VecDeque;

use crate::scene::{Bounds, DeformerId};

const MAX_REMEMBERED: usize = 1024;
const MAX_AT_ONCE: usize = 16;

/// How many moves there have been.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(u64);

#[derive(Debug)]
pub struct MoveLog {
    revision: Revision,
    /// The latest first. Each is around where something was and where it went.
    recent: VecDeque<Bounds>,
    /// For each deformer, the last move that changed its pose.
    posed: Vec<Revision>,
}

impl MoveLog {
    pub(super) fn new(deformers: usize) -> Self {
        Self { revision: Revision::default(), recent: VecDeque::new(), posed: vec![Revision::default(); deformers] }
    }

    /// A crowd's moves are joined into a few.
    pub(super) fn note(&mut self, swept: &[Bounds], posed: &[DeformerId]) {
        for neighbours in swept.chunks(swept.len().div_ceil(MAX_AT_ONCE).max(1)) {
            self.revision.0 += 1;
            self.recent.truncate(MAX_REMEMBERED - 1);
            self.recent.push_front(neighbours.iter().copied().fold(Bounds::EMPTY, Bounds::union));
        }
        posed.iter().for_each(|deformer| self.posed[deformer.0 as usize] = self.revision);
    }

    pub fn posed_since(&self, earlier: Revision) -> impl Iterator<Item = DeformerId> {
        let all = if earlier == self.revision { &[] } else { &self.posed[..] };
        (0..).zip(all).filter(move |&(_, &posed)| posed > earlier).map(|(index, _)| DeformerId(index))
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// `None` if that was too long ago to tell.
    pub fn since(&self, Revision(earlier): Revision) -> Option<impl Iterator<Item = Bounds>> {
        let count = usize::try_from(self.revision.0 - earlier).ok().filter(|&count| count <= self.recent.len())?;
        Some(self.recent.range(..count).copied())
    }
}
