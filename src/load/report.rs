//! What a load reports besides its scene: its progress, and warnings about what was skipped or repaired.

use std::collections::BTreeSet;
use std::fmt;
use std::fmt::Display;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::text;
use crate::platform::jobs::progress::{self, Stages};

pub type Progress = progress::Progress<Stage>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Reading,
    BuildingMeshes,
    DecodingImages,
    Done,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Reading => "reading",
            Self::BuildingMeshes => "building meshes",
            Self::DecodingImages => "decoding images",
            Self::Done => "done",
        })
    }
}

impl Stages for Stage {
    const SHARES: [(Self, f32); 3] = [(Self::Reading, 0.6), (Self::BuildingMeshes, 0.2), (Self::DecodingImages, 0.2)];
    const DONE: Self = Self::Done;
}

const MOST_SHOWN: usize = 50;
/// Beyond this many, warnings are only counted, and one that is repeated counts each time.
const MOST_KEPT: usize = 100_000;

/// Collects, from every thread, messages about what was skipped or repaired.
#[derive(Debug, Default)]
pub struct Warnings {
    /// A sorted set, so that the list is the same whichever thread comes first.
    sentences: Mutex<BTreeSet<String>>,
    not_kept: AtomicUsize,
    dropped_vertices: AtomicUsize,
    short_faces: AtomicUsize,
}

impl Warnings {
    pub fn add(&self, sentence: impl Display) {
        let sentence = text::sentence(&sentence.to_string());
        let mut sentences = self.sentences.lock().unwrap_or_else(PoisonError::into_inner);
        sentences.insert(sentence);
        if sentences.len() > MOST_KEPT {
            sentences.pop_last();
            self.not_kept.fetch_add(1, Relaxed);
        }
    }

    pub fn count_dropped_vertices(&self, count: usize) {
        self.dropped_vertices.fetch_add(count, Relaxed);
    }

    pub fn count_short_faces(&self, count: usize) {
        self.short_faces.fetch_add(count, Relaxed);
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentences = self.sentences.into_inner().unwrap_or_else(PoisonError::into_inner);
        let hidden = sentences.len().saturating_sub(MOST_SHOWN) + self.not_kept.into_inner();
        let dropped = match self.dropped_vertices.into_inner() {
            0 => None,
            1 => Some("1 non-finite vertex was dropped, with whatever used it".to_owned()),
            count => Some(format!("{count} non-finite vertices were dropped, with whatever used them")),
        };
        let short = match self.short_faces.into_inner() {
            0 => None,
            1 => Some("1 face with fewer than three corners was dropped".to_owned()),
            count => Some(format!("{count} faces with fewer than three corners were dropped")),
        };
        let more = (hidden > 0).then(|| format!("and {hidden} more"));
        dropped.into_iter().chain(short).chain(sentences.into_iter().take(MOST_SHOWN)).chain(more).collect()
    }
}
