//! A ragged array: a list for each vertex or point, with all the lists stored in one vector.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Ragged<T> {
    items: Vec<T>,
    /// The end of each list in `items`. Any lists after the last of these are empty.
    ends: Vec<u32>,
}

impl<T> Default for Ragged<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new() }
    }
}

impl<T: Copy> Ragged<T> {
    /// Builds the lists from pairs of a list's index and an item. The items of each list keep their order.
    pub fn sorted(mut owned: Vec<(u32, T)>) -> Self {
        owned.sort_by_key(|&(owner, _)| owner);
        let mut ends = vec![0; owned.last().map_or(0, |&(owner, _)| owner as usize + 1)];
        for &(owner, _) in &owned {
            ends[owner as usize] += 1;
        }
        for list in 1..ends.len() {
            ends[list] += ends[list - 1];
        }
        Self { items: owned.iter().map(|&(_, item)| item).collect(), ends }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Returns the range of a list within [`items`](Self::items).
    pub fn range(&self, list: usize) -> Range<u32> {
        let Some(&end) = self.ends.get(list) else { return 0..0 };
        list.checked_sub(1).map_or(0, |before| self.ends[before])..end
    }

    pub fn of(&self, list: usize) -> &[T] {
        let Range { start, end } = self.range(list);
        &self.items[start as usize..end as usize]
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.ends.push(self.items.len() as u32);
    }

    /// Returns the chosen `lists`, in that order.
    #[must_use]
    pub fn pick(&self, lists: &[u32]) -> Self {
        let mut picked = Self::default();
        if !self.items.is_empty() {
            for &list in lists {
                picked.push(self.of(list as usize).iter().copied());
            }
        }
        picked
    }
}
