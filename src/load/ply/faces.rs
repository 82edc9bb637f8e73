//! What joins a PLY file's vertices: faces, strips and edges.

use std::collections::BTreeMap;

use glam::{Vec2, Vec4};

use super::body::{Body, Row};
use super::colors::ColorColumns;
use super::header::Element;
use crate::load::draft::uv_from_bottom_left;
use crate::load::error::{Cause, Fault, Result};
use crate::load::polygons::{Polygons, strip_triangles};
use crate::load::warnings::Warnings;
use crate::scene::Color;

const INDICES: [&str; 2] = ["vertex_indices", "vertex_index"];

/// Faces that share a texture.
#[derive(Default)]
pub struct Patch {
    pub polygons: Polygons,
    /// One for each face, or none.
    pub colors: Vec<Color>,
    /// One for each corner, or none.
    pub uvs: Vec<Vec2>,
}

#[derive(Default)]
pub struct Edges {
    /// Two for each edge.
    pub indices: Vec<u32>,
    /// One for each edge, or none.
    pub colors: Vec<Color>,
}

/// Reads the elements that refer to vertices.
pub struct Connector<'a> {
    pub vertex_count: usize,
    pub warnings: &'a Warnings,
}

/// Where the rows of a `face` element hold each thing.
struct FaceColumns {
    indices: usize,
    color: Option<ColorColumns>,
    uvs: Option<usize>,
    texture: Option<usize>,
}

impl Connector<'_> {
    /// The faces, by the number of their texture. One that is not below `texture_count` becomes that count.
    pub fn faces(&self, body: &mut Body, element: &Element, texture_count: usize) -> Result<Vec<(usize, Patch)>> {
        let columns = FaceColumns {
            indices: index_list(element)?,
            color: ColorColumns::of(element),
            uvs: element.list(&["texcoord"]).filter(|_| texture_count > 0),
            texture: element.scalar(&["texnumber"]),
        };
        let mut patches: BTreeMap<usize, (Patch, Vec<Vec4>)> = BTreeMap::new();
        let mut short_faces = 0;
        body.read(element, self.warnings, |row| {
            if row.list(columns.indices).len() < 3 {
                short_faces += 1;
                return Ok(());
            }
            let texture = columns.texture.map_or(0, |texture| row.scalar(texture) as i64 as usize).min(texture_count);
            let (patch, colors) = patches.entry(texture).or_default();
            colors.extend(columns.color.map(|color| color.read(row)));
            self.add_face(patch, row, &columns)
        })?;
        self.warnings.count_short_faces(short_faces);

        let pack = columns.color.map(|color| color.packer(&mut patches.values().flat_map(|(_, colors)| colors)));
        let finish = |(texture, (patch, colors)): (usize, (Patch, Vec<Vec4>))| {
            let colors = pack.as_ref().map_or_else(Vec::new, |pack| colors.iter().map(pack).collect());
            (texture, Patch { colors, ..patch })
        };
        Ok(patches.into_iter().map(finish).collect())
    }

    #[inline]
    fn add_face(&self, patch: &mut Patch, row: &Row, columns: &FaceColumns) -> Result<()> {
        let corners = row.list(columns.indices);
        for &corner in corners {
            patch.polygons.corners.push(self.index(corner)?);
        }
        if let Some(uvs) = columns.uvs {
            let pairs = row.list(uvs).as_chunks().0.iter();
            patch.uvs.extend(pairs.map(|&[u, v]| uv_from_bottom_left(Vec2::new(u as f32, v as f32))));
            patch.uvs.resize(patch.polygons.corners.len(), Vec2::ZERO);
        }
        patch.polygons.close_face(corners.len())
    }

    /// A row holds any number of strips, with −1 between them.
    pub fn strips(&self, body: &mut Body, element: &Element) -> Result<Patch> {
        let (indices, mut patch) = (index_list(element)?, Patch::default());
        body.read(element, self.warnings, |row| {
            for strip in row.list(indices).split(|&index| index == -1.0 || index == f64::from(u32::MAX)) {
                let strip: Vec<u32> = strip.iter().map(|&index| self.index(index)).collect::<Result<_>>()?;
                for triangle in strip_triangles(&strip) {
                    patch.polygons.corners.extend(triangle);
                    patch.polygons.close_face(3)?;
                }
            }
            Ok(())
        })?;
        Ok(patch)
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

/// The list with a usual name, or else the first one of integers.
fn index_list(element: &Element) -> Result<usize> {
    let mut properties = element.properties.iter();
    let any = || properties.position(|property| property.length.is_some() && !property.scalar.is_float());
    let missing = || Fault::invalid(format_args!("its \"{}\" elements have no `vertex_indices` list", element.name));
    element.list(&INDICES).or_else(any).ok_or_else(missing)
}
