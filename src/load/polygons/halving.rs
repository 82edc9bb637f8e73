//! Halves a long outline along diagonals, as quicksort halves a list, since the time to clip ears grows with the square
//! of an outline's length.
//!
//! A ray goes inward from a dent, chosen at random, to the first edge that it meets. Turned either way, the first corner
//! that it touches on this side of that edge can be seen from the dent, and so ends a diagonal.

use fastrand::Rng;
use glam::DVec2;

use super::geometry::turn;
use crate::load::error::Result;
use crate::load::limits;

/// Ears are clipped quickly from this many corners, however they lie.
pub const SHORT: usize = 128;
/// A ray finds no diagonal only where an outline crosses itself.
const MOST_RAYS: usize = 16;

/// Pieces of an anticlockwise `outline`, as places in it. Each is short, or convex, or a tangle.
pub fn short_pieces(outline: &[DVec2]) -> Result<Vec<Vec<u32>>> {
    let mut whole: Vec<u32> = (0..outline.len() as u32).collect();
    whole.dedup_by_key(|&mut place| outline[place as usize]);
    whole.pop_if(|&mut last| last > 0 && outline[last as usize] == outline[0]);

    let (mut pending, mut pieces, mut steps, mut random) = (vec![whole], Vec::new(), 0, Rng::with_seed(0));
    while let Some(mut piece) = pending.pop() {
        let ring = Ring { outline, places: &piece };
        let mut rays = (0..MOST_RAYS).filter(|_| piece.len() > SHORT).inspect(|_| steps += piece.len());
        match rays.find_map(|_| ring.diagonal(&mut random)) {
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
    places: &'a [u32],
}

#[derive(Clone, Copy)]
struct Ray {
    origin: DVec2,
    direction: DVec2,
}

impl Ring<'_> {
    fn len(&self) -> usize {
        self.places.len()
    }

    /// The corner `at`, between its neighbours.
    fn corners(&self, at: usize) -> [DVec2; 3] {
        let (before, after) =
            (at.checked_sub(1).unwrap_or(self.len() - 1), if at + 1 < self.len() { at + 1 } else { 0 });
        [before, at, after].map(|at| self.outline[self.places[at] as usize])
    }

    /// Its two ends, in order.
    fn diagonal(&self, random: &mut Rng) -> Option<[usize; 2]> {
        let start = random.usize(..self.len());
        let dent = (start..self.len()).chain(0..start).find(|&at| is_dent(self.corners(at)))?;
        let [before, origin, after] = self.corners(dent);
        let direction = (origin - before).normalize().lerp((origin - after).normalize(), 0.1 + 0.8 * random.f64());
        let ray = Ray { origin, direction };
        let edge = self.first_edge(ray)?;
        let ends =
            [(edge, -1.0), ((edge + 1) % self.len(), 1.0)].map(|(end, side)| self.first_corner(ray, edge, end, side));
        let lesser_half = |end: &usize| end.abs_diff(dent).min(self.len() - end.abs_diff(dent));
        let end = ends.into_iter().max_by_key(lesser_half).filter(|end| lesser_half(end) > 1)?;
        Some([dent.min(end), dent.max(end)])
    }

    /// The corner that begins it. Seen from inside, an edge runs from right to left.
    fn first_edge(&self, Ray { origin, direction }: Ray) -> Option<usize> {
        let hits = (0..self.len()).filter_map(|at| {
            let [_, from, to] = self.corners(at).map(|corner| corner - origin);
            let is_hit = direction.perp_dot(from) <= 0.0 && direction.perp_dot(to) > 0.0 && from.perp_dot(to) > 0.0;
            is_hit.then(|| (from.perp_dot(to) / direction.perp_dot(to - from), at))
        });
        hits.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, at)| at)
    }

    /// The first that `ray` touches as it turns toward `end` of `edge`, which is to its left if `side` is positive.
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

/// A slit into the polygon turns right back on itself at its tip.
fn is_dent([a, b, c]: [DVec2; 3]) -> bool {
    turn([a, b, c]) < 0.0 || turn([a, b, c]) == 0.0 && (b - a).dot(c - b) < 0.0
}

/// Whether `point` is on the inside of a corner. A seam visits one place twice, and only one of those faces it.
fn opens_toward([a, b, c]: [DVec2; 3], point: DVec2) -> bool {
    let (inside_first, inside_second) = (turn([a, b, point]) >= 0.0, turn([b, c, point]) >= 0.0);
    if is_dent([a, b, c]) { inside_first || inside_second } else { inside_first && inside_second }
}
