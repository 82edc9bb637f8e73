//! Cuts polygons and strips into triangles.

mod cutter;
mod geometry;
mod halving;

use std::ops::Range;

use glam::DVec3;

use super::error::Result;
use super::limits;
use cutter::Cutter;
pub use geometry::{area_normal, fan_triangles, strip_triangles};

/// Faces of three corners or more, end to end. They are cut up last, when all of their positions are known.
#[derive(Debug, Default)]
pub struct Polygons {
    pub corners: Vec<u32>,
    /// The faces that are not triangles, so that a file of triangles needs nothing more and is never copied.
    larger: Vec<Range<u32>>,
}

impl Polygons {
    /// Makes a face of the last `count` corners.
    #[inline]
    pub fn close_face(&mut self, count: usize) -> Result<()> {
        limits::CORNERS.check(self.corners.len())?;
        if count > 3 {
            let end = self.corners.len() as u32;
            self.larger.push(end - count as u32..end);
        }
        Ok(())
    }

    /// Each face's place in `corners`.
    pub fn faces(&self) -> impl Iterator<Item = Range<usize>> {
        let (mut larger, mut start) = (self.larger.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let count = larger.next_if(|face| face.start as usize == start).map_or(3, ExactSizeIterator::len);
            start += count;
            (start <= self.corners.len()).then_some(start - count..start)
        })
    }

    /// A face of n corners always gives n − 2 triangles, wound as it is.
    pub fn into_triangles(self, positions: &[DVec3]) -> Result<Vec<u32>> {
        if self.larger.is_empty() {
            return Ok(self.corners);
        }
        let count = self.faces().map(|face| 3 * (face.len() - 2)).sum();
        limits::CORNERS.check(count)?;
        let mut cutter = Cutter::with_capacity(count);
        self.faces().try_for_each(|face| cutter.cut(&self.corners[face], positions))?;
        Ok(cutter.triangles)
    }
}
