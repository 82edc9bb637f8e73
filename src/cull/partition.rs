//! The median split that builds the BVH: it orders items so that neighbours in the list are neighbours in space.

use glam::{Vec3, Vec3A};

/// An item to be ordered, with its position.
#[derive(Clone, Copy, Debug)]
pub struct Located {
    pub position: Vec3,
    pub id: u32,
}

/// Reorders `items` so that each run of `group` is compact, by splitting recursively across the longest axis.
pub fn into_groups(items: &mut [Located], group: usize) {
    if items.len() <= group {
        return;
    }
    let axis = longest_axis(items);
    let middle = items.len().div_ceil(group) / 2 * group;
    items.select_nth_unstable_by(middle, |a, b| a.position[axis].total_cmp(&b.position[axis]));

    let (first, second) = items.split_at_mut(middle);
    into_groups(first, group);
    into_groups(second, group);
}

/// Returns the longest axis of the items' bounds. For a large set, a sample is accurate enough.
fn longest_axis(items: &[Located]) -> usize {
    const SAMPLES: usize = 256;
    let positions = items.iter().step_by(items.len().div_ceil(SAMPLES)).map(|item| Vec3A::from(item.position));
    let (min, max) = positions.fold((Vec3A::INFINITY, Vec3A::NEG_INFINITY), |(min, max), p| (p.min(min), p.max(max)));
    (max - min).max_position()
}
