//! Builds index buffers: vertex compaction, which drops unused vertices, and welding, which merges equal ones.

use std::ops::Range;

/// The original indices of the vertices that an index list uses, in ascending order.
#[derive(Debug, PartialEq)]
pub enum UsedVertices {
    Run(Range<u32>),
    Scattered(Vec<u32>),
}

impl UsedVertices {
    /// Compacts `indices`: renumbers them from zero, skipping the vertices that they do not use.
    ///
    /// The cost depends on the number of indices, so a thousand primitives can share one large vertex array.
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
        for index in indices {
            *index = used.partition_point(|other| other < index) as u32;
        }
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
        for index in indices {
            *index = new_numbers[*index as usize];
        }
        Self::Scattered(used)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Run(run) => run.len(),
            Self::Scattered(used) => used.len(),
        }
    }

    pub fn old_indices(&self) -> Vec<u32> {
        self.gather(|old| old as u32)
    }

    /// Collects one value for each used vertex. `value` receives the vertex's original index.
    pub fn gather<T>(&self, mut value: impl FnMut(usize) -> T) -> Vec<T> {
        match self {
            Self::Run(run) => run.clone().map(|old| value(old as usize)).collect(),
            Self::Scattered(used) => used.iter().map(|&old| value(old as usize)).collect(),
        }
    }

    /// Removes the values of unused vertices from `attribute`. An empty attribute stays empty.
    pub fn apply<T: Copy>(&self, attribute: &mut Vec<T>) {
        if !attribute.is_empty() && attribute.len() != self.len() {
            *attribute = self.gather(|old| attribute[old]);
        }
    }
}

const NONE: u32 = u32::MAX;
/// The apex of a cone can have a million different normals. After this many comparisons, a duplicate vertex is cheaper
/// than the search.
const MOST_SEARCHED: usize = 16;

/// Welds face corners into vertices, by giving an index to each distinct pair of a position and other attributes. It
/// serves formats in which one position can have different attributes in different faces.
pub struct Welder<A> {
    /// For each position, the last vertex that was made from it. This is the head of a linked list.
    latest: Vec<u32>,
    /// For each vertex, the previous vertex with the same position.
    earlier: Vec<u32>,
    vertices: Vec<(u32, A)>,
}

impl<A: PartialEq> Welder<A> {
    pub fn new(position_count: usize) -> Self {
        Self { latest: vec![NONE; position_count], earlier: Vec::new(), vertices: Vec::new() }
    }

    #[inline]
    pub fn vertex(&mut self, position: u32, attributes: A) -> u32 {
        let latest = &mut self.latest[position as usize];
        let mut candidate = *latest;
        for _ in 0..MOST_SEARCHED {
            match self.vertices.get(candidate as usize) {
                Some((_, known)) if *known == attributes => return candidate,
                Some(_) => candidate = self.earlier[candidate as usize],
                None => break,
            }
        }
        self.earlier.push(*latest);
        *latest = self.vertices.len() as u32;
        self.vertices.push((position, attributes));
        *latest
    }

    /// Returns each vertex's position index and attributes.
    pub fn into_vertices(self) -> Vec<(u32, A)> {
        self.vertices
    }
}
