//! Cuts one polygon: a convex one as a fan, and any other by clipping ears.

use earcut::Earcut;
use glam::{DVec2, DVec3};

use super::geometry::{area_normal, fan_triangles, turn};
use super::halving::{self, SHORT};
use crate::load::error::Result;
use crate::load::guard::guarded;

#[derive(Default)]
pub struct Cutter {
    pub triangles: Vec<u32>,
    /// The face's vertices, in the order of `outline`.
    vertices: Vec<u32>,
    /// The face in its own plane, where it winds anticlockwise.
    outline: Vec<DVec2>,
    earcut: Earcut<f64>,
    /// Triangles of places in a piece of `outline`.
    ears: Vec<u32>,
}

/// How a face runs, compared with its outline.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Winding {
    Same,
    Reversed,
}

impl Cutter {
    pub fn with_capacity(corners: usize) -> Self {
        Self { triangles: Vec::with_capacity(corners), ..Self::default() }
    }

    pub fn cut(&mut self, face: &[u32], positions: &[DVec3]) -> Result<()> {
        let winding = if face.len() > 3 { self.flatten(face, positions) } else { None };
        let Some(winding) = winding.filter(|_| !is_convex(&self.outline)) else {
            self.triangles.extend(fan_triangles(face).flatten());
            return Ok(());
        };
        self.start_at_least_corner();
        let end = self.triangles.len() + 3 * (face.len() - 2);
        halving::short_pieces(&self.outline)?.iter().try_for_each(|piece| self.cut_piece(piece, winding))?;
        // Corners that repeat or lie in line may be skipped. Triangles of no area keep the count.
        self.triangles.resize(end, face[0]);
        Ok(())
    }

    /// Fills `outline`, unless the face has no plane.
    fn flatten(&mut self, face: &[u32], positions: &[DVec3]) -> Option<Winding> {
        let normal = area_normal(face, positions).try_normalize()?;
        // Dropping the axis that the face looks along keeps corners that were in line exactly in line.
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

    /// Two faces that lie back to back are then cut alike, and can be known for twins.
    fn start_at_least_corner(&mut self) {
        let order = |a: DVec2, b: DVec2| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
        let first = (0..self.outline.len()).min_by(|&a, &b| order(self.outline[a], self.outline[b])).unwrap_or(0);
        self.vertices.rotate_left(first);
        self.outline.rotate_left(first);
        let origin = self.outline[0];
        self.outline.iter_mut().for_each(|corner| *corner -= origin);
    }

    /// `piece` holds places in `outline`. One that is still long is convex, or has no inside to find.
    fn cut_piece(&mut self, piece: &[u32], winding: Winding) -> Result<()> {
        if piece.len() > SHORT {
            self.ears = fan_triangles(&Vec::from_iter(0..piece.len() as u32)).flatten().collect();
        } else {
            let corners = piece.iter().map(|&place| self.outline[place as usize].to_array());
            guarded(|| {
                self.earcut.earcut(corners, &[], &mut self.ears);
                Ok(())
            })?;
        }
        for ear in self.ears.as_chunks::<3>().0 {
            let [a, b, c] = ear.map(|at| piece[at as usize] as usize);
            let is_anticlockwise = turn([a, b, c].map(|place| self.outline[place])) >= 0.0;
            let ear = if is_anticlockwise == (winding == Winding::Same) { [a, b, c] } else { [a, c, b] };
            self.triangles.extend(ear.map(|place| self.vertices[place]));
        }
        Ok(())
    }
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
