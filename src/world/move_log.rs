//! A log of where objects have moved recently, so that the renderer can keep what it has cached for other places.

use std::collections::VecDeque;

use crate::scene::{Bounds, DeformerId};

const MAX_REMEMBERED: usize = 1024;
const MAX_AT_ONCE: usize = 16;

/// A point in the log: the number of moves that had been recorded by then.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(u64);

#[derive(Debug)]
pub struct MoveLog {
    revision: Revision,
    /// The latest move comes first. Each box holds both where something was and where it went.
    recent: VecDeque<Bounds>,
    /// For each deformer, the last move that changed its pose.
    posed: Vec<Revision>,
}

impl MoveLog {
    pub(super) fn new(deformers: usize) -> Self {
        Self { revision: Revision::default(), recent: VecDeque::new(), posed: vec![Revision::default(); deformers] }
    }

    /// Records the boxes of some moves, and the deformers that they posed. Many boxes are merged into a few.
    pub(super) fn note(&mut self, swept: &[Bounds], posed: &[DeformerId]) {
        for neighbours in swept.chunks(swept.len().div_ceil(MAX_AT_ONCE).max(1)) {
            self.revision.0 += 1;
            self.recent.truncate(MAX_REMEMBERED - 1);
            self.recent.push_front(neighbours.iter().copied().fold(Bounds::EMPTY, Bounds::union));
        }
        for deformer in posed {
            self.posed[deformer.0 as usize] = self.revision;
        }
    }

    pub fn posed_since(&self, earlier: Revision) -> impl Iterator<Item = DeformerId> {
        let all = if earlier == self.revision { &[] } else { &self.posed[..] };
        (0..).zip(all).filter(move |&(_, &posed)| posed > earlier).map(|(index, _)| DeformerId(index))
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Returns the boxes of the moves since a revision, or `None` if the log no longer reaches back that far.
    pub fn since(&self, Revision(earlier): Revision) -> Option<impl Iterator<Item = Bounds>> {
        let count = usize::try_from(self.revision.0 - earlier).ok().filter(|&count| count <= self.recent.len())?;
        Some(self.recent.range(..count).copied())
    }
}
