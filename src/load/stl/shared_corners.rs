//! STL repeats a vertex for each of the six or so facets around it. This finds most of the repeats.

use glam::DVec3;

use crate::load::draft::Draft;
use crate::load::error::Result;
use crate::load::limits;
use crate::scene::Color;

/// Neighbouring facets are stored near each other, so a table that stays in the cache and forgets old vertices finds
/// nearly as many as a full map, at the same speed for any size of file. A miss costs only a duplicate.
const SLOT_BITS: u32 = 18;

pub struct SharedCorners {
    /// By the hash of a position, the last vertex that had it. Entries are checked, so stale ones do no harm.
    recent: Vec<u32>,
}

impl SharedCorners {
    pub fn new() -> Self {
        Self { recent: vec![0; 1 << SLOT_BITS] }
    }

    /// The number of a vertex in `draft`, which is added if it is new.
    #[inline]
    pub fn vertex(&mut self, draft: &mut Draft, position: DVec3, color: Option<Color>) -> Result<u32> {
        let recent = &mut self.recent[slot(position)];
        let known = *recent as usize;
        if draft.positions.get(known) != Some(&position) || draft.colors.get(known) != color.as_ref() {
            limits::VERTICES.check(draft.positions.len() + 1)?;
            *recent = draft.positions.len() as u32;
            draft.positions.push(position);
            draft.colors.extend(color);
        }
        Ok(*recent)
    }
}

#[inline]
fn slot(position: DVec3) -> usize {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, value: f64| (hash ^ value.to_bits()).rotate_left(32).wrapping_mul(GOLDEN_RATIO);
    (position.to_array().into_iter().fold(0, mix) >> (u64::BITS - SLOT_BITS)) as usize
}
