//! Nearest-first search of the BVH, by any measure of distance. Ray casts and the fitting of near and far use it.

use super::aabb::Aabb;
use super::hierarchy::Hierarchy;
use super::kernel::{LANES, ones};

/// The object with the lowest score.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Best {
    pub id: u32,
    pub score: f64,
}

impl Hierarchy {
    /// Finds the object with the lowest score, by branch and bound. `bound` returns the lowest score that anything in a
    /// box could have. `score` returns an object's true score, given its id and its box's bound. `None` from either
    /// means no match.
    pub(crate) fn lowest(
        &self,
        bound: impl Fn(Aabb) -> Option<f64>,
        score: impl Fn(u32, f64) -> Option<f64>,
    ) -> Option<Best> {
        let mut search = Search { hierarchy: self, bound, score, best: None };
        if !self.ids().is_empty() {
            search.visit(self.levels.len() - 1, 0);
        }
        search.best
    }
}

struct Search<'a, B, S> {
    hierarchy: &'a Hierarchy,
    bound: B,
    score: S,
    best: Option<Best>,
}

impl<B: Fn(Aabb) -> Option<f64>, S: Fn(u32, f64) -> Option<f64>> Search<'_, B, S> {
    fn visit(&mut self, level: usize, block: usize) {
        for (bound, place) in self.likeliest_first(level, block) {
            if !self.would_improve(bound) {
                continue;
            }
            if level > 0 {
                self.visit(level - 1, place);
                continue;
            }
            let id = self.hierarchy.ids()[place];
            if let Some(score) = (self.score)(id, bound).filter(|&score| self.would_improve(score)) {
                self.best = Some(Best { id, score });
            }
        }
    }

    fn likeliest_first(&self, level: usize, block: usize) -> [(f64, usize); LANES] {
        let boxes = &self.hierarchy.levels[level];
        let mut children = [(f64::INFINITY, 0); LANES];
        for lane in ones(boxes.filled_lanes(block)) {
            let bound = (self.bound)(boxes.blocks()[block].get(lane));
            children[lane] = (bound.unwrap_or(f64::INFINITY), block * LANES + lane);
        }
        children.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        children
    }

    fn would_improve(&self, score: f64) -> bool {
        score < self.best.map_or(f64::INFINITY, |best| best.score)
    }
}
