//! STL repeats a vertex for each of the six or so facets around it. This finds most of the repeats.

use glam::DVec3;

use crate::load::draft::Draft;
use crate::load::error::Result;
use crate::load::limits;
use crate::scene::Color;

/// Neighbouring facets are stored near each other, so a table that stays in the cache and forgets old vertices finds
/// nearly as many as a full map, at the same speed for any size of file. A miss costs only a duplicate.
const SLOT_BITS: u32 = 16;

/// The last vertex whose position hashed to this slot. It is checked before use, so a stale one does no harm.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// More bits of that hash. They spare a look at an old vertex, which has long left the cache.
    tag: u32,
    vertex: u32,
}

pub struct SharedCorners {
    slots: Vec<Slot>,
}

impl SharedCorners {
    pub fn new() -> Self {
        Self { slots: vec![Slot::default(); 1 << SLOT_BITS] }
    }

    /// The number of a vertex in `draft`, which is added if it is new.
    #[inline(always)]
    pub fn vertex(&mut self, draft: &mut Draft, position: DVec3, color: Option<Color>) -> Result<u32> {
        let hash = hash(position);
        let (slot, tag) = (&mut self.slots[(hash >> (u64::BITS - SLOT_BITS)) as usize], (hash >> SLOT_BITS) as u32);
        let is_known = slot.tag == tag
            && draft.positions.get(slot.vertex as usize) == Some(&position)
            && draft.colors.get(slot.vertex as usize) == color.as_ref();
        if !is_known {
            limits::VERTICES.check(draft.positions.len() + 1)?;
            *slot = Slot { tag, vertex: draft.positions.len() as u32 };
            draft.positions.push(position);
            draft.colors.extend(color);
        }
        Ok(slot.vertex)
    }
}

#[inline]
fn hash(position: DVec3) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, value: f64| (hash ^ value.to_bits()).rotate_left(32).wrapping_mul(GOLDEN_RATIO);
    position.to_array().into_iter().fold(0, mix)
}
