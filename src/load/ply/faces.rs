//! What joins a PLY file's vertices: faces, strips and edges.

use std::collections::BTreeMap;

use glam::{Vec2, Vec4};

use super::body::{Body, Row};
use super::header::Element;
use super::vertices::ColorColumns;
use crate::load::error::{Cause, Fault, Result};
use crate::load::mesh_builder::uv_from_bottom_left;
use crate::load::polygons::{Polygons, strip_triangles};
use crate::load::report::Warnings;
use crate::scene::Color;

const INDICES: [&str; 2] = ["vertex_indices", "vertex_index"];

/// A group of faces that share a texture.
#[derive(Default)]
pub struct FaceGroup {
    pub polygons: Polygons,
    /// This holds one colour for each face, or is empty.
    pub colors: Vec<Color>,
    /// This holds one UV for each corner, or is empty.
    pub uvs: Vec<Vec2>,
}

#[derive(Default)]
pub struct Edges {
    /// Each edge has two indices.
    pub indices: Vec<u32>,
    /// This holds one colour for each edge, or is empty.
    pub colors: Vec<Color>,
}

/// Reads the elements that refer to vertices.
pub struct ConnectivityReader<'a> {
    pub vertex_count: usize,
    pub warnings: &'a Warnings,
}

/// The indices of the properties of a `face` element.
struct FaceColumns {
    indices: usize,
    color: Option<ColorColumns>,
    uvs: Option<usize>,
    texture: Option<usize>,
}

impl ConnectivityReader<'_> {
    /// Reads the faces, grouped by texture index. An index that is out of range becomes `texture_count`.
    pub fn faces(&self, body: &mut Body, element: &Element, texture_count: usize) -> Result<Vec<(usize, FaceGroup)>> {
        let columns = FaceColumns {
            indices: index_list(element)?,
            color: ColorColumns::of(element),
            uvs: if texture_count > 0 { element.list(&["texcoord"]) } else { None },
            texture: element.scalar(&["texnumber"]),
        };
        let mut groups: BTreeMap<usize, (FaceGroup, Vec<Vec4>)> = BTreeMap::new();
        let mut short_faces = 0;
        body.read(element, self.warnings, |row| {
            if row.list(columns.indices).len() < 3 {
                short_faces += 1;
                return Ok(());
            }
            let texture = columns.texture.map_or(0, |texture| row.scalar(texture) as i64 as usize).min(texture_count);
            let (group, colors) = groups.entry(texture).or_default();
            colors.extend(columns.color.map(|color| color.read(row)));
            self.add_face(group, row, &columns)
        })?;
        self.warnings.count_short_faces(short_faces);

        let pack = columns.color.map(|color| color.packer(&mut groups.values().flat_map(|(_, colors)| colors)));
        let finish = |(texture, (group, colors)): (usize, (FaceGroup, Vec<Vec4>))| {
            let colors = pack.as_ref().map_or_else(Vec::new, |pack| colors.iter().map(pack).collect());
            (texture, FaceGroup { colors, ..group })
        };
        Ok(groups.into_iter().map(finish).collect())
    }

    #[inline]
    fn add_face(&self, group: &mut FaceGroup, row: &Row, columns: &FaceColumns) -> Result<()> {
        let corners = row.list(columns.indices);
        for &corner in corners {
            group.polygons.corners.push(self.index(corner)?);
        }
        if let Some(uvs) = columns.uvs {
            let pairs = row.list(uvs).as_chunks().0.iter();
            group.uvs.extend(pairs.map(|&[u, v]| uv_from_bottom_left(Vec2::new(u as f32, v as f32))));
            group.uvs.resize(group.polygons.corners.len(), Vec2::ZERO);
        }
        group.polygons.close_face(corners.len())
    }

    /// Reads a `tristrips` element. A row holds any number of strips, with −1 between them.
    pub fn strips(&self, body: &mut Body, element: &Element) -> Result<FaceGroup> {
        let (indices, mut group) = (index_list(element)?, FaceGroup::default());
        body.read(element, self.warnings, |row| {
            for strip in row.list(indices).split(|&index| index == -1.0 || index == f64::from(u32::MAX)) {
                let strip: Vec<u32> = strip.iter().map(|&index| self.index(index)).collect::<Result<_>>()?;
                for triangle in strip_triangles(&strip) {
                    group.polygons.corners.extend(triangle);
                    group.polygons.close_face(3)?;
                }
            }
            Ok(())
        })?;
        Ok(group)
    }

    pub fn edges(&self, body: &mut Body, element: &Element) -> Result<Edges> {
        let (ends, path) = (element.vector(&[["vertex1", "vertex2"]]), element.list(&INDICES));
        let (color, mut indices, mut colors) = (ColorColumns::of(element), Vec::new(), Vec::new());
        body.read(element, self.warnings, |row| {
            let path = path.map_or(&[][..], |path| row.list(path)).array_windows().copied();
            for [from, to] in ends.map(|ends| row.vector(ends)).into_iter().chain(path) {
                indices.extend([self.index(from)?, self.index(to)?]);
                colors.extend(color.map(|color| color.read(row)));
            }
            Ok(())
        })?;
        Ok(Edges { indices, colors: color.map_or_else(Vec::new, |color| color.pack_all(&colors)) })
    }

    #[inline]
    fn index(&self, number: f64) -> Result<u32> {
        let index = number as u32;
        if f64::from(index) == number && (index as usize) < self.vertex_count {
            Ok(index)
        } else if number.fract() == 0.0 {
            Err(Cause::OutOfRange { what: "vertex", index: number as i64, count: self.vertex_count }.into())
        } else {
            Err(Fault::invalid(format_args!("the vertex index {number:?} is not a whole number")))
        }
    }
}

/// Finds the list of vertex indices: the one with a usual name, or else the first list of integers.
fn index_list(element: &Element) -> Result<usize> {
    let mut properties = element.properties.iter();
    let any = || properties.position(|property| property.length.is_some() && !property.scalar.is_float());
    let missing = || Fault::invalid(format_args!("its \"{}\" elements have no `vertex_indices` list", element.name));
    element.list(&INDICES).or_else(any).ok_or_else(missing)
}
