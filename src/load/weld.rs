//! Makes vertices from corners, for formats that give one position different attributes in different faces.

const NONE: u32 = u32::MAX;
/// A cone's tip can have a million variants. Past this many a duplicate is cheaper than the search.
const MOST_SEARCHED: usize = 16;

/// Numbers each distinct pair of a position and its other attributes.
pub struct Welder<A> {
    /// For each position, the last vertex that was made of it.
    latest: Vec<u32>,
    /// For each vertex, the one before it of the same position.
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

    /// Each vertex's position and attributes.
    pub fn into_vertices(self) -> Vec<(u32, A)> {
        self.vertices
    }
}
