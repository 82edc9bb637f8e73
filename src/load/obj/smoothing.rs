//! Normals for faces that have none but are in a smoothing group.

use std::mem;

use glam::DVec3;

use super::parser::Group;
use super::part::Part;
use super::pools::Pools;
use crate::load::polygons::area_normal;
use crate::load::weld::Welder;

/// Gives each position one normal for each smoothing group around it: the mean of that group's faces, by area.
///
/// A smoothing group reaches across materials and `g` groups, so this looks at the whole file.
pub fn add_normals(pools: &mut Pools, groups: &mut [Group]) {
    let parts = groups.iter_mut().flat_map(|group| &mut group.parts);
    let mut smooth_parts = parts.filter(|part| !part.smoothing_groups.is_empty()).peekable();
    if smooth_parts.peek().is_none() {
        return;
    }
    let mut sums = Sums { welder: Welder::new(pools.positions.len()), normals: Vec::new() };
    smooth_parts.for_each(|part| sums.add(part, pools));
    pools.normals.extend(sums.normals.iter().map(|sum| sum.normalize_or_zero().as_vec3()));
}

struct Sums {
    /// Numbers each pair of a position and a smoothing group.
    welder: Welder<u32>,
    normals: Vec<DVec3>,
}

impl Sums {
    /// Adds the faces of `part`, and points its corners at where their normals will be in the pool.
    fn add(&mut self, part: &mut Part, pools: &Pools) {
        let (smoothing_groups, corners) = (mem::take(&mut part.smoothing_groups), &part.elements.corners);
        for face in part.elements.faces() {
            let normal =
                Some(area_normal(&corners[face.clone()], &pools.positions)).filter(|normal| normal.is_finite());
            for (at, group) in face.filter_map(|at| Some((at, smoothing_groups.get(at)?))) {
                let sum = self.welder.vertex(corners[at], group) as usize;
                if sum == self.normals.len() {
                    self.normals.push(DVec3::ZERO);
                }
                self.normals[sum] += normal.unwrap_or_default();
                part.normals.set(at, Some((pools.normals.len() + sum) as u32));
            }
        }
    }
}
