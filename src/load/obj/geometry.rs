//! An OBJ file's geometry: the shared vertex arrays, the references into them, and the submeshes that those form.

use glam::{DVec3, Vec2, Vec3};

use crate::load::colors::{self, ColorRangeVotes, LIGHT_GREY};
use crate::load::error::{Cause, Fault, Locate, Result};
use crate::load::indexing::{UsedVertices, Welder};
use crate::load::limits;
use crate::load::lines::{Words, quoted};
use crate::load::mesh_builder::{MeshBuilder, uv_from_bottom_left};
use crate::load::polygons::Polygons;
use crate::load::report::Warnings;
use crate::scene::{Color, MaterialId, Topology};

/// The `v`, `vt` and `vn` arrays of an OBJ file, which all of its groups share.
#[derive(Default)]
pub struct VertexData {
    pub positions: Vec<DVec3>,
    pub uvs: Vec<Vec2>,
    pub normals: Vec<Vec3>,
    /// Vertex colours in the file's own range, up to the last position that has one. A position with none has NaN.
    colors: Vec<Vec3>,
    scale_votes: ColorRangeVotes,
}

impl VertexData {
    /// Reads `v x y z`, which may be followed by a colour, or by a weight that only curves use.
    #[inline]
    pub fn add_position(&mut self, mut words: Words) -> Result<()> {
        self.positions.push(words.numbers()?.into());
        if let Some(red) = words.optional_number()?
            && let Some(green) = words.optional_number()?
        {
            let color = DVec3::new(red, green, words.number()?).as_vec3();
            self.colors.resize(self.positions.len() - 1, Vec3::NAN);
            self.colors.push(color);
            self.scale_votes.add(color);
        }
        limits::VERTICES.check(self.positions.len())
    }

    #[inline]
    pub fn add_uv(&mut self, mut words: Words) -> Result<()> {
        let (u, v) = (words.number()?, words.optional_number()?.unwrap_or(0.0));
        self.uvs.push(uv_from_bottom_left(Vec2::new(u as f32, v as f32)));
        limits::CORNERS.check(self.uvs.len())
    }

    #[inline]
    pub fn add_normal(&mut self, mut words: Words) -> Result<()> {
        self.normals.push(DVec3::from(words.numbers()?).as_vec3());
        limits::CORNERS.check(self.normals.len())
    }

    pub fn any_has_color(&self, positions: &[u32]) -> bool {
        !self.colors.is_empty() && positions.iter().any(|&position| self.own_color(position).is_some())
    }

    pub fn color(&self, position: u32) -> Color {
        match self.own_color(position) {
            Some(color) => colors::pack_srgb(color, self.scale_votes.full_scale(), 1.0),
            None => colors::pack_srgb(LIGHT_GREY, 1.0, 1.0),
        }
    }

    fn own_color(&self, position: u32) -> Option<Vec3> {
        self.colors.get(position as usize).copied().filter(|color| !color.is_nan())
    }
}

const ATTRIBUTE_NAMES: [&str; 3] = ["vertex", "texture coordinate", "normal"];

/// One corner of an element, as zero-based indices into [`VertexData`].
#[derive(Clone, Copy)]
pub struct Corner {
    pub position: u32,
    pub uv: Option<u32>,
    pub normal: Option<u32>,
}

/// Resolves `position/uv/normal` references, which count from one, or backward from the latest if they are negative.
///
/// Some files list faces before their vertices, so indices past the end are checked only after the whole file is read.
#[derive(Default)]
pub struct IndexResolver {
    /// For each attribute, the largest index and the line where it first appeared.
    largest: [(i64, u64); 3],
}

impl IndexResolver {
    #[inline]
    pub fn corner(&mut self, word: &[u8], vertex_data: &VertexData, line: u64) -> Result<Corner> {
        let malformed = || Fault::invalid(format_args!("{} is not a vertex reference", quoted(word)));
        let (indices, counts) = (split_indices(word).ok_or_else(malformed)?, counts(vertex_data));
        let mut resolve = |attribute: usize| self.resolve(attribute, indices[attribute], counts[attribute], line);
        let position =
            resolve(0)?.ok_or_else(|| Fault::invalid("vertex index 0 is out of range: OBJ counts from 1"))?;
        Ok(Corner { position, uv: resolve(1)?, normal: resolve(2)? })
    }

    #[inline]
    fn resolve(&mut self, attribute: usize, index: i64, count: usize, line: u64) -> Result<Option<u32>> {
        if index > self.largest[attribute].0 {
            self.largest[attribute] = (index, line);
        }
        let place = match index {
            0 => return Ok(None),
            1.. => index - 1,
            _ => count as i64 + index,
        };
        u32::try_from(place)
            .map(Some)
            .map_err(|_| Cause::OutOfRange { what: ATTRIBUTE_NAMES[attribute], index, count }.into())
    }

    /// Checks that every index is in range. Exporters that leave out all UVs or all normals often still refer to them,
    /// so that case is only a warning.
    pub fn check(&self, vertex_data: &VertexData, warnings: &Warnings) -> Result<()> {
        for (attribute, count) in counts(vertex_data).into_iter().enumerate() {
            let (what, (index, line)) = (ATTRIBUTE_NAMES[attribute], self.largest[attribute]);
            if index > 0 && count == 0 && attribute > 0 {
                warnings.add(format_args!("line {line} refers to a {what}, but the file has none"));
            } else if index > count as i64 {
                return Err(Fault::from(Cause::OutOfRange { what, index, count })).at("line", line);
            }
        }
        Ok(())
    }
}

#[inline]
fn counts(vertex_data: &VertexData) -> [usize; 3] {
    [vertex_data.positions.len(), vertex_data.uvs.len(), vertex_data.normals.len()]
}

/// Parses up to three integers between slashes. One that is left out becomes zero.
#[inline]
fn split_indices(word: &[u8]) -> Option<[i64; 3]> {
    let (mut indices, mut rest) = ([0; 3], word);
    for index in &mut indices {
        (*index, rest) = leading_integer(rest);
        match rest {
            [] => return Some(indices),
            [b'/', after @ ..] => rest = after,
            _ => return None,
        }
    }
    None
}

#[inline]
fn leading_integer(text: &[u8]) -> (i64, &[u8]) {
    let (sign, mut rest) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] => (1, digits),
        _ => (1, text),
    };
    let mut size = 0i64;
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        size = size.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
        rest = after;
    }
    (sign * size, rest)
}

/// An optional index for each face corner. It allocates nothing until some corner has one.
#[derive(Default)]
pub struct CornerIndices(Vec<u32>);

impl CornerIndices {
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

/// The elements of one OBJ group that share a material and a topology.
#[derive(Default)]
pub struct Submesh {
    pub topology: Topology,
    /// An index into the file's list of material names.
    pub material_name: Option<usize>,
    /// Indices into the file's positions. For lines and points they are a plain list.
    pub elements: Polygons,
    pub uvs: CornerIndices,
    pub normals: CornerIndices,
    /// Only corners that have no normal record their smoothing group.
    pub smoothing_groups: CornerIndices,
    /// This is assigned after the libraries are read.
    pub material: MaterialId,
    pub has_colors: bool,
}

impl Submesh {
    /// Adds a face, a polyline or a list of points.
    #[inline]
    pub fn add_element(&mut self, corners: &[Corner], smoothing_group: Option<u32>) -> Result<()> {
        match self.topology {
            Topology::Triangles => {
                for &corner in corners {
                    self.add_corner(corner, smoothing_group);
                }
                return self.elements.close_face(corners.len());
            }
            Topology::Lines => {
                for &corner in corners.windows(2).flatten() {
                    self.add_corner(corner, None);
                }
            }
            Topology::Points => {
                for &corner in corners {
                    self.add_corner(corner, None);
                }
            }
        }
        limits::CORNERS.check(self.elements.corners.len())
    }

    #[inline]
    fn add_corner(&mut self, corner: Corner, smoothing_group: Option<u32>) {
        let at = self.elements.corners.len();
        self.elements.corners.push(corner.position);
        self.uvs.set(at, corner.uv);
        self.normals.set(at, corner.normal);
        self.smoothing_groups.set(at, if corner.normal.is_none() { smoothing_group } else { None });
    }

    pub fn into_builder(mut self, vertex_data: &VertexData) -> Result<MeshBuilder> {
        let mut builder = MeshBuilder { topology: self.topology, material: self.material, ..MeshBuilder::default() };
        let mut sources = UsedVertices::renumber(&mut self.elements.corners).old_indices();
        if !self.uvs.is_empty() || !self.normals.is_empty() {
            sources = self.split_vertices(&sources, vertex_data, &mut builder);
        }
        builder.positions = sources.iter().map(|&position| vertex_data.positions[position as usize]).collect();
        if self.has_colors {
            builder.colors = sources.iter().map(|&position| vertex_data.color(position)).collect();
        }
        builder.indices = self.elements.into_triangles(&builder.positions)?;
        builder.align_normals_with_winding();
        Ok(builder)
    }

    /// Welds the corners into vertices, and writes their UVs and normals to `builder`. Returns each vertex's position
    /// index.
    fn split_vertices(&mut self, positions: &[u32], vertex_data: &VertexData, builder: &mut MeshBuilder) -> Vec<u32> {
        let (uvs, normals) = (std::mem::take(&mut self.uvs), std::mem::take(&mut self.normals));
        let mut welder = Welder::new(positions.len());
        for (at, corner) in self.elements.corners.iter_mut().enumerate() {
            *corner =
                welder.vertex(*corner, [&uvs, &normals].map(|column| column.get(at).unwrap_or(CornerIndices::NONE)));
        }
        let vertices = welder.into_vertices();
        if !uvs.is_empty() {
            let uv = |&(_, [uv, _]): &(u32, [u32; 2])| vertex_data.uvs.get(uv as usize).copied().unwrap_or(Vec2::ZERO);
            builder.uvs[0] = vertices.iter().map(uv).collect();
        }
        if !normals.is_empty() {
            let normal =
                |&(_, [_, at]): &(u32, [u32; 2])| vertex_data.normals.get(at as usize).copied().unwrap_or(Vec3::ZERO);
            builder.normals = vertices.iter().map(normal).collect();
        }
        vertices.iter().map(|&(position, _)| positions[position as usize]).collect()
    }
}
