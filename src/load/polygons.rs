//! Triangulates polygons, strips and fans.

use std::ops::Range;

use earcut::Earcut;
use fastrand::Rng;
use glam::{DVec2, DVec3};

use super::error::{Result, guarded};
use super::limits;

/// Faces of three or more corners, stored end to end. They are triangulated last, when all positions are known.
#[derive(Debug, Default)]
pub struct Polygons {
    pub corners: Vec<u32>,
    /// The ranges of the faces that are not triangles. A file of only triangles needs none, and is never copied.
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

    /// Yields each face's range in `corners`.
    pub fn faces(&self) -> impl Iterator<Item = Range<usize>> {
        let (mut larger, mut start) = (self.larger.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let count = larger.next_if(|face| face.start as usize == start).map_or(3, ExactSizeIterator::len);
            start += count;
            (start <= self.corners.len()).then_some(start - count..start)
        })
    }

    /// Triangulates the faces. A face of n corners always gives n − 2 triangles, with the face's winding.
    pub fn into_triangles(self, positions: &[DVec3]) -> Result<Vec<u32>> {
        if self.larger.is_empty() {
            return Ok(self.corners);
        }
        let count = self.faces().map(|face| 3 * (face.len() - 2)).sum();
        limits::CORNERS.check(count)?;
        let mut triangulator = Triangulator::with_capacity(count);
        for face in self.faces() {
            triangulator.triangulate(&self.corners[face], positions)?;
        }
        Ok(triangulator.triangles)
    }
}

/// The triangles of a strip. Every other one is flipped, so that all wind the same way.
pub fn strip_triangles(strip: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    strip.array_windows().enumerate().map(|(number, &[a, b, c])| if number % 2 == 0 { [a, b, c] } else { [b, a, c] })
}

/// The triangles that share a polygon's first corner.
pub fn fan_triangles(fan: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    fan.array_windows().skip(1).map(|&[b, c]| [fan[0], b, c])
}

/// The polygon's normal, with a length of twice its area.
pub fn area_normal(corners: &[u32], positions: &[DVec3]) -> DVec3 {
    let triangles = fan_triangles(corners).map(|triangle| triangle.map(|corner| positions[corner as usize]));
    triangles.map(|[a, b, c]| (b - a).cross(c - a)).sum()
}

/// The 2D cross product at `b`, which is positive where the path turns left.
pub fn turn([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - b)
}

/// Triangulates one polygon at a time: a convex one as a fan, and any other by ear clipping.
#[derive(Default)]
struct Triangulator {
    pub triangles: Vec<u32>,
    /// The face's vertices, in the order of `outline`.
    vertices: Vec<u32>,
    /// The face projected to 2D, wound anticlockwise.
    outline: Vec<DVec2>,
    earcut: Earcut<f64>,
    /// The triangles of the current piece, as indices into that piece.
    ears: Vec<u32>,
}

/// The winding of a face, relative to its outline.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Winding {
    Same,
    Reversed,
}

impl Triangulator {
    pub fn with_capacity(corners: usize) -> Self {
        Self { triangles: Vec::with_capacity(corners), ..Self::default() }
    }

    pub fn triangulate(&mut self, face: &[u32], positions: &[DVec3]) -> Result<()> {
        let winding = if face.len() > 3 { self.flatten(face, positions) } else { None };
        let Some(winding) = winding else {
            self.triangles.extend(fan_triangles(face).flatten());
            return Ok(());
        };
        if is_convex(&self.outline) {
            self.triangles.extend(fan_triangles(face).flatten());
            return Ok(());
        }
        self.start_at_least_corner();
        let end = self.triangles.len() + 3 * (face.len() - 2);
        for piece in short_pieces(&self.outline)? {
            self.triangulate_piece(&piece, winding)?;
        }
        // Ear clipping may skip repeated or collinear vertices. Degenerate triangles pad the count to n − 2.
        self.triangles.resize(end, face[0]);
        Ok(())
    }

    /// Projects the face into `outline`. Returns `None` if the face has no normal.
    fn flatten(&mut self, face: &[u32], positions: &[DVec3]) -> Option<Winding> {
        let normal = area_normal(face, positions).try_normalize()?;
        // Dropping the normal's dominant axis keeps collinear vertices exactly collinear.
        let along = normal.abs().max_position();
        let winding = if normal[along] > 0.0 { Winding::Same } else { Winding::Reversed };
        face.clone_into(&mut self.vertices);
        if winding == Winding::Reversed {
            self.vertices.reverse();
        }
        let corners = self.vertices.iter().map(|&vertex| positions[vertex as usize]);
        self.outline.clear();
        self.outline.extend(corners.map(|corner| DVec2::new(corner[(along + 1) % 3], corner[(along + 2) % 3])));
        Some(winding)
    }

    /// Rotates the outline to a canonical first vertex, so that two back-to-back faces are triangulated alike and can
    /// be detected as duplicates.
    fn start_at_least_corner(&mut self) {
        let order = |a: DVec2, b: DVec2| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
        let first = (0..self.outline.len()).min_by(|&a, &b| order(self.outline[a], self.outline[b])).unwrap_or(0);
        self.vertices.rotate_left(first);
        self.outline.rotate_left(first);
        let origin = self.outline[0];
        for corner in &mut self.outline {
            *corner -= origin;
        }
    }

    /// Triangulates `piece`, which holds indices into `outline`. A piece that is still long is convex or
    /// self-intersecting, and becomes a fan.
    fn triangulate_piece(&mut self, piece: &[u32], winding: Winding) -> Result<()> {
        if piece.len() > SHORT_OUTLINE {
            self.ears = fan_triangles(&Vec::from_iter(0..piece.len() as u32)).flatten().collect();
        } else {
            let corners = piece.iter().map(|&index| self.outline[index as usize].to_array());
            guarded(|| {
                self.earcut.earcut(corners, &[], &mut self.ears);
                Ok(())
            })?;
        }
        for ear in self.ears.as_chunks::<3>().0 {
            let [a, b, c] = ear.map(|at| piece[at as usize] as usize);
            let is_anticlockwise = turn([a, b, c].map(|index| self.outline[index])) >= 0.0;
            let ear = if is_anticlockwise == (winding == Winding::Same) { [a, b, c] } else { [a, c, b] };
            self.triangles.extend(ear.map(|index| self.vertices[index]));
        }
        Ok(())
    }
}

/// A repeated vertex could hide a reflex angle, so it makes the outline count as concave.
fn is_convex(outline: &[DVec2]) -> bool {
    let (mut a, mut b) = (outline[outline.len() - 2], outline[outline.len() - 1]);
    outline.iter().all(|&c| {
        let is_convex_vertex = turn([a, b, c]) >= 0.0 && a != b && a != c;
        (a, b) = (b, c);
        is_convex_vertex
    })
}

/// Ear clipping is fast for up to this many vertices, whatever their shape.
const SHORT_OUTLINE: usize = 128;
/// The number of rays to try. A ray fails to find a diagonal only where an outline crosses itself.
const MOST_RAYS: usize = 16;

/// Splits an anticlockwise `outline` along diagonals, as quicksort splits a list, because ear clipping takes quadratic
/// time. Each piece is a list of indices into `outline`, and is short, convex or self-intersecting.
///
/// To find a diagonal, a ray is cast inward from a random reflex vertex to the first edge that it hits. When the ray is
/// swept either way, the first vertex that it touches on this side of that edge is visible from the reflex vertex.
fn short_pieces(outline: &[DVec2]) -> Result<Vec<Vec<u32>>> {
    let mut whole: Vec<u32> = (0..outline.len() as u32).collect();
    whole.dedup_by_key(|&mut index| outline[index as usize]);
    whole.pop_if(|&mut last| last > 0 && outline[last as usize] == outline[0]);

    let (mut pending, mut pieces, mut steps, mut random) = (vec![whole], Vec::new(), 0, Rng::with_seed(0));
    while let Some(mut piece) = pending.pop() {
        let ring = Ring { outline, indices: &piece };
        let rays = if piece.len() > SHORT_OUTLINE { MOST_RAYS } else { 0 };
        let diagonal = (0..rays).find_map(|_| {
            steps += piece.len();
            ring.diagonal(&mut random)
        });
        match diagonal {
            Some([start, end]) => {
                let half = piece[start..=end].to_vec();
                piece.drain(start + 1..end);
                pending.extend([piece, half]);
            }
            None => pieces.push(piece),
        }
        limits::cutting_steps(outline.len()).check(steps)?;
    }
    Ok(pieces)
}

struct Ring<'a> {
    outline: &'a [DVec2],
    indices: &'a [u32],
}

#[derive(Clone, Copy)]
struct Ray {
    origin: DVec2,
    direction: DVec2,
}

impl Ring<'_> {
    fn len(&self) -> usize {
        self.indices.len()
    }

    /// The positions of vertex `at` and its neighbours: previous, own and next.
    fn corners(&self, at: usize) -> [DVec2; 3] {
        let (before, after) =
            (at.checked_sub(1).unwrap_or(self.len() - 1), if at + 1 < self.len() { at + 1 } else { 0 });
        [before, at, after].map(|at| self.outline[self.indices[at] as usize])
    }

    /// Casts one ray to find a diagonal, and returns the indices of its ends in ascending order.
    fn diagonal(&self, random: &mut Rng) -> Option<[usize; 2]> {
        let start = random.usize(..self.len());
        let reflex = (start..self.len()).chain(0..start).find(|&at| is_reflex(self.corners(at)))?;
        let [before, origin, after] = self.corners(reflex);
        let direction = (origin - before).normalize().lerp((origin - after).normalize(), 0.1 + 0.8 * random.f64());
        let ray = Ray { origin, direction };
        let edge = self.first_edge(ray)?;
        let ends =
            [(edge, -1.0), ((edge + 1) % self.len(), 1.0)].map(|(end, side)| self.first_corner(ray, edge, end, side));
        let lesser_half = |end: &usize| end.abs_diff(reflex).min(self.len() - end.abs_diff(reflex));
        let end = ends.into_iter().max_by_key(lesser_half).filter(|end| lesser_half(end) > 1)?;
        Some([reflex.min(end), reflex.max(end)])
    }

    /// Returns the start vertex of the first edge that the ray hits. Seen from inside, an edge runs from right to left.
    fn first_edge(&self, Ray { origin, direction }: Ray) -> Option<usize> {
        let hits = (0..self.len()).filter_map(|at| {
            let [_, from, to] = self.corners(at).map(|corner| corner - origin);
            let is_hit = direction.perp_dot(from) <= 0.0 && direction.perp_dot(to) > 0.0 && from.perp_dot(to) > 0.0;
            is_hit.then(|| (from.perp_dot(to) / direction.perp_dot(to - from), at))
        });
        hits.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, at)| at)
    }

    /// Returns the first vertex that the ray touches as it sweeps toward `end` of `edge`. That is to the left if `side`
    /// is positive.
    fn first_corner(&self, Ray { origin, direction }: Ray, edge: usize, end: usize, side: f64) -> usize {
        let [_, from, to] = self.corners(edge);
        (0..self.len()).fold(end, |best, at| {
            let corners = self.corners(at);
            let (offset, best_offset) = (corners[1] - origin, self.corners(best)[1] - origin);
            let lead = side * offset.perp_dot(best_offset);
            let is_in_line = lead == 0.0 && offset.dot(best_offset) > 0.0;
            let is_sooner = lead > 0.0 || is_in_line && offset.length_squared() < best_offset.length_squared();
            let is_swept = side * direction.perp_dot(offset) >= 0.0 && turn([from, to, corners[1]]) >= 0.0;
            if is_sooner && is_swept && opens_toward(corners, origin) { at } else { best }
        })
    }
}

/// Whether `b` is a reflex vertex. The tip of a slit, where the outline turns right back on itself, counts as one.
fn is_reflex([a, b, c]: [DVec2; 3]) -> bool {
    turn([a, b, c]) < 0.0 || turn([a, b, c]) == 0.0 && (b - a).dot(c - b) < 0.0
}

/// Whether `point` is within the interior angle at `b`. A seam visits one position twice, and only one visit faces it.
fn opens_toward([a, b, c]: [DVec2; 3], point: DVec2) -> bool {
    let (inside_first, inside_second) = (turn([a, b, point]) >= 0.0, turn([b, c, point]) >= 0.0);
    if is_reflex([a, b, c]) { inside_first || inside_second } else { inside_first && inside_second }
}
