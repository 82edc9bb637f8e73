//! The elements of one OBJ group that share a material and a topology.

use glam::{Vec2, Vec3};

use super::pools::Pools;
use super::references::Corner;
use crate::load::draft::Draft;
use crate::load::error::Result;
use crate::load::limits;
use crate::load::polygons::Polygons;
use crate::load::selection::Selection;
use crate::load::weld::Welder;
use crate::scene::{MaterialId, Topology};

/// A number for each corner that has one. It stays empty, and costs nothing, while none has.
#[derive(Default)]
pub struct Column(Vec<u32>);

impl Column {
    const NONE: u32 = u32::MAX;

    #[inline]
    pub fn set(&mut self, corner: usize, value: Option<u32>) {
        let Some(value) = value else { return };
        if corner < self.0.len() {
            self.0[corner] = value;
        } else {
            self.0.resize(corner, Self::NONE);
            self.0.push(value);
        }
    }

    #[inline]
    pub fn get(&self, corner: usize) -> Option<u32> {
        self.0.get(corner).copied().filter(|&value| value != Self::NONE)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

#[derive(Default)]
pub struct Part {
    pub topology: Topology,
    /// A place in the file's list of material names.
    pub material_name: Option<usize>,
    /// Places in the pool of positions. For lines and points they are a plain list.
    pub elements: Polygons,
    pub uvs: Column,
    pub normals: Column,
    /// Only for corners that have no normal.
    pub smoothing_groups: Column,
    /// Chosen once the libraries are read.
    pub material: MaterialId,
    pub has_colors: bool,
}

impl Part {
    /// Adds a face, a path of lines, or some points.
    #[inline]
    pub fn add_element(&mut self, corners: &[Corner], smoothing_group: Option<u32>) -> Result<()> {
        match self.topology {
            Topology::Triangles => {
                corners.iter().for_each(|&corner| self.add_corner(corner, smoothing_group));
                return self.elements.close_face(corners.len());
            }
            Topology::Lines => corners.windows(2).flatten().for_each(|&corner| self.add_corner(corner, None)),
            Topology::Points => corners.iter().for_each(|&corner| self.add_corner(corner, None)),
        }
        limits::CORNERS.check(self.elements.corners.len())
    }

    #[inline]
    fn add_corner(&mut self, corner: Corner, smoothing_group: Option<u32>) {
        let at = self.elements.corners.len();
        self.elements.corners.push(corner.position);
        self.uvs.set(at, corner.uv);
        self.normals.set(at, corner.normal);
        self.smoothing_groups.set(at, smoothing_group.filter(|_| corner.normal.is_none()));
    }

    pub fn into_draft(mut self, pools: &Pools) -> Result<Draft> {
        let mut draft = Draft { topology: self.topology, material: self.material, ..Draft::default() };
        let mut sources = Selection::renumber(&mut self.elements.corners).gather(|position| position as u32);
        if !self.uvs.is_empty() || !self.normals.is_empty() {
            sources = self.split_vertices(&sources, pools, &mut draft);
        }
        draft.positions = sources.iter().map(|&position| pools.positions[position as usize]).collect();
        if self.has_colors {
            draft.colors = sources.iter().map(|&position| pools.color(position)).collect();
        }
        draft.indices = self.elements.into_triangles(&draft.positions)?;
        draft.turn_normals_to_front();
        Ok(draft)
    }

    /// Makes a vertex of each distinct corner, gives `draft` its UV and normal, and answers with its position.
    fn split_vertices(&mut self, positions: &[u32], pools: &Pools, draft: &mut Draft) -> Vec<u32> {
        let (uvs, normals) = (std::mem::take(&mut self.uvs), std::mem::take(&mut self.normals));
        let mut welder = Welder::new(positions.len());
        for (at, corner) in self.elements.corners.iter_mut().enumerate() {
            *corner = welder.vertex(*corner, [&uvs, &normals].map(|column| column.get(at).unwrap_or(Column::NONE)));
        }
        let vertices = welder.into_vertices();
        if !uvs.is_empty() {
            let uv = |&(_, [uv, _]): &(u32, [u32; 2])| pools.uvs.get(uv as usize).copied().unwrap_or(Vec2::ZERO);
            draft.uvs[0] = vertices.iter().map(uv).collect();
        }
        if !normals.is_empty() {
            let normal =
                |&(_, [_, at]): &(u32, [u32; 2])| pools.normals.get(at as usize).copied().unwrap_or(Vec3::ZERO);
            draft.normals = vertices.iter().map(normal).collect();
        }
        vertices.iter().map(|&(position, _)| positions[position as usize]).collect()
    }
}
