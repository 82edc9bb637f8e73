//! Cuts polygons and strips into triangles.

use std::ops::Range;

use earcut::Earcut;
use glam::{DVec2, DVec3};

use super::error::Result;
use super::guard::guarded;
use super::limits;

/// The triangles of a strip. Every other one is turned over, so that all wind the same way.
pub fn strip_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    strip.array_windows().enumerate().map(|(number, &[a, b, c])| if number % 2 == 0 { [a, b, c] } else { [b, a, c] })
}

/// The triangles that share a polygon's first corner.
pub fn fan_triangles(fan: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    fan.array_windows().skip(1).map(|&[b, c]| [fan[0], b, c])
}

/// Points out of a polygon's front, and is twice its area long.
pub fn area_normal(corners: &[u32], positions: &[DVec3]) -> DVec3 {
    let triangles = fan_triangles(corners).map(|triangle| triangle.map(|corner| positions[corner as usize]));
    triangles.map(|[a, b, c]| (b - a).cross(c - a)).sum()
}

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
        let mut cutter = Cutter { triangles: Vec::with_capacity(count), ..Cutter::default() };
        self.faces().try_for_each(|face| cutter.cut(&self.corners[face], positions))?;
        Ok(cutter.triangles)
    }
}

#[derive(Default)]
struct Cutter {
    triangles: Vec<u32>,
    /// The face in its own plane, where it winds anticlockwise.
    outline: Vec<DVec2>,
    earcut: Earcut<f64>,
    /// Triangles of places in `outline`.
    ears: Vec<u32>,
}

impl Cutter {
    fn cut(&mut self, face: &[u32], positions: &[DVec3]) -> Result<()> {
        if face.len() > 3 && self.flatten(face, positions) && !is_convex(&self.outline) {
            limits::CONCAVE_CORNERS.check(face.len())?;
            if !is_scribble(&self.outline) {
                return self.clip_ears(face);
            }
        }
        self.triangles.extend(fan_triangles(face).flatten());
        Ok(())
    }

    /// Fills `outline`, or answers `false` for a face that has no plane.
    fn flatten(&mut self, face: &[u32], positions: &[DVec3]) -> bool {
        let Some(normal) = area_normal(face, positions).try_normalize() else { return false };
        // Dropping the axis that the face looks along keeps corners that were in line exactly in line.
        let along = normal.abs().max_position();
        let (x, y, facing) = ((along + 1) % 3, (along + 2) % 3, normal[along].signum());
        let offsets = face.iter().map(|&corner| positions[corner as usize] - positions[face[0] as usize]);
        self.outline.clear();
        self.outline.extend(offsets.map(|offset| DVec2::new(offset[x], facing * offset[y])));
        true
    }

    fn clip_ears(&mut self, face: &[u32]) -> Result<()> {
        guarded(|| {
            self.earcut.earcut(self.outline.iter().map(DVec2::to_array), &[], &mut self.ears);
            Ok(())
        })?;
        let end = self.triangles.len() + 3 * (face.len() - 2);
        for &[a, b, c] in self.ears.as_chunks().0 {
            let is_anticlockwise = turn([a, b, c].map(|place| self.outline[place as usize])) >= 0.0;
            let ear = if is_anticlockwise { [a, b, c] } else { [a, c, b] };
            self.triangles.extend(ear.map(|place| face[place as usize]));
        }
        // Ear clipping skips corners that repeat or lie in line. Triangles of no area keep the count.
        self.triangles.resize(end, face[0]);
        Ok(())
    }
}

/// Positive where a path turns left.
fn turn([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - b)
}

/// A repeated corner could hide a dent, so it counts as one.
fn is_convex(outline: &[DVec2]) -> bool {
    let (mut a, mut b) = (outline[outline.len() - 2], outline[outline.len() - 1]);
    outline.iter().all(|&c| {
        let is_bulge = turn([a, b, c]) >= 0.0 && a != b && a != c;
        (a, b) = (b, c);
        is_bulge
    })
}

/// Whether a long outline often crosses or repeats itself. It has no inside to find, and the search could take minutes.
fn is_scribble(outline: &[DVec2]) -> bool {
    const ALWAYS_QUICK: usize = 256;
    const MOST_TANGLES: usize = 32;
    if outline.len() <= ALWAYS_QUICK {
        return false;
    }
    let (left, right) = (|[a, b]: [DVec2; 2]| a.x.min(b.x), |[a, b]: [DVec2; 2]| a.x.max(b.x));
    let mut edges: Vec<_> = outline.array_windows().copied().filter(|[a, b]| a != b).collect();
    edges.sort_unstable_by(|&one, &other| left(one).total_cmp(&left(other)));
    // Sweeping from the left, an edge can only meet those that begin before it ends.
    let neighbours = edges.iter().enumerate().flat_map(|(at, &one)| {
        edges[at + 1..].iter().take_while(move |&&other| left(other) <= right(one)).map(move |&other| (one, other))
    });
    let straddles = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| turn([a, b, c]) * turn([a, b, d]) < 0.0;
    let mut tangles = neighbours.filter(|&(one, other)| one == other || straddles(one, other) && straddles(other, one));
    tangles.nth(MOST_TANGLES).is_some()
}
