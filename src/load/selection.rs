//! The vertices that a list of indices really uses.

use std::ops::Range;

/// Old vertex numbers, in ascending order.
#[derive(Debug, PartialEq)]
pub enum Selection {
    Run(Range<u32>),
    Scattered(Vec<u32>),
}

impl Selection {
    /// Renumbers `indices` to count only the vertices that they use.
    ///
    /// The work follows the number of indices, so a thousand parts can share one large pool of vertices.
    pub fn renumber(indices: &mut [u32]) -> Self {
        let (first, last) = indices.iter().fold((u32::MAX, 0), |(min, max), &index| (min.min(index), max.max(index)));
        match last.checked_sub(first) {
            None => Self::Run(0..0),
            Some(span) if span as usize / 8 > indices.len() => Self::by_sorting(indices),
            Some(_) => Self::by_marking(indices, first..last + 1),
        }
    }

    fn by_sorting(indices: &mut [u32]) -> Self {
        let mut used = indices.to_vec();
        used.sort_unstable();
        used.dedup();
        indices.iter_mut().for_each(|index| *index = used.partition_point(|other| other < index) as u32);
        Self::Scattered(used)
    }

    fn by_marking(indices: &mut [u32], span: Range<u32>) -> Self {
        let mut is_used = vec![false; span.len()];
        for index in indices.iter_mut() {
            *index -= span.start;
            is_used[*index as usize] = true;
        }
        if !is_used.contains(&false) {
            return Self::Run(span);
        }
        let mut new_numbers = Vec::with_capacity(span.len());
        let mut used = Vec::new();
        for (old, is_used) in span.zip(is_used) {
            new_numbers.push(used.len() as u32);
            used.extend(is_used.then_some(old));
        }
        indices.iter_mut().for_each(|index| *index = new_numbers[*index as usize]);
        Self::Scattered(used)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Run(run) => run.len(),
            Self::Scattered(used) => used.len(),
        }
    }

    /// One value for each selected vertex, from its old number.
    pub fn gather<T>(&self, mut value: impl FnMut(usize) -> T) -> Vec<T> {
        match self {
            Self::Run(run) => run.clone().map(|old| value(old as usize)).collect(),
            Self::Scattered(used) => used.iter().map(|&old| value(old as usize)).collect(),
        }
    }

    /// Keeps only the selected values of an attribute, which may be absent.
    pub fn apply<T: Copy>(&self, attribute: &mut Vec<T>) {
        if !attribute.is_empty() && attribute.len() != self.len() {
            *attribute = self.gather(|old| attribute[old]);
        }
    }
}
