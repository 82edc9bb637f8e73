//! Reads one primitive's indices and vertices.

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::accessor::Accessor;
use super::cost::Counts;
use super::materials::Look;
use super::pose::{self, Skin};
use super::schema::{Attributes, Primitive, Shape};
use super::topology::Mode;
use super::{Asset, draco};
use crate::load::draft::{Draft, pack_color};
use crate::load::error::{Fault, Result, item, require};
use crate::load::selection::Selection;

/// `primitive` in the pose that its morph `weights` and its `skin` give it.
pub fn read(asset: &Asset, primitive: &Primitive, look: &Look, weights: &[f64], skin: Option<&Skin>) -> Result<Draft> {
    let source = Source::new(asset, primitive)?;
    let Some(positions) = source.attribute("POSITION", &[Shape::Vec3])? else {
        asset.job.warnings.add("a primitive with no positions is left out");
        return Ok(Draft::default());
    };
    let mode = Mode::from_code(primitive.mode)?;
    let mut indices = source.indices(mode, positions.count)?;
    let vertices = Vertices { source, count: positions.count, used: Selection::renumber(&mut indices) };

    let mut draft = Draft {
        topology: mode.topology(),
        indices,
        positions: vertices.used.gather(|vertex| DVec3::from(positions.get(vertex))),
        normals: vertices.read("NORMAL", &[Shape::Vec3], |normals, vertex| Vec3::from(normals.get_f32(vertex)))?,
        uvs: [vertices.uvs(look.uv_sets[0])?, vertices.uvs(look.uv_sets[1])?],
        colors: vertices.fractions("COLOR_0")?.into_iter().map(pack_color).collect(),
        material: look.material,
    };
    for (target, &weight) in primitive.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
        pose::morph(&mut draft, &vertices, target, weight)?;
    }
    if let Some(skin) = skin {
        skin.deform(&mut draft, &vertices)?;
    }
    Ok(draft)
}

/// Where a primitive's arrays are: in accessors, or in its Draco stream.
struct Source<'a> {
    asset: &'a Asset<'a>,
    primitive: &'a Primitive,
    draco: Option<(draco::Unpacked, &'a Attributes)>,
}

impl<'a> Source<'a> {
    fn new(asset: &'a Asset<'a>, primitive: &'a Primitive) -> Result<Self> {
        let mut source = Self { asset, primitive, draco: None };
        if let Some(extension) = &primitive.extensions.draco {
            let (packed, declared) =
                (asset.buffers.view(extension.buffer_view)?, Counts::of(primitive, asset.document)?);
            source.draco = Some((draco::Unpacked::new(packed, declared)?, &extension.attributes));
        }
        Ok(source)
    }

    fn attribute(&self, name: &str, shapes: &[Shape]) -> Result<Option<Accessor<'a>>> {
        let Some(&index) = self.primitive.attributes.get(name) else { return Ok(None) };
        let accessor = match self.draco.as_ref().and_then(|(unpacked, ids)| Some((unpacked, *ids.get(name)?))) {
            Some((unpacked, id)) => {
                unpacked.attribute(id, item(&self.asset.document.accessors, index, "accessor")?.normalized)
            }
            None => self.asset.accessor(index, shapes),
        };
        accessor.map(Some)
    }

    /// As a plain list, with each below `vertex_count`.
    fn indices(&self, mode: Mode, vertex_count: usize) -> Result<Vec<u32>> {
        let indices = match (self.draco.as_ref().map(|(unpacked, _)| unpacked.indices()), self.primitive.indices) {
            (Some(Some(triangles)), _) => Mode::List(mode.topology()).unroll(triangles),
            (None, Some(accessor)) => mode.unroll(self.asset.accessor(accessor, &[Shape::Scalar])?.into_indices()?),
            _ => mode.unroll((0..vertex_count as u32).collect()),
        };
        match indices.iter().copied().max() {
            Some(last) if last as usize >= vertex_count || last == u32::MAX => {
                Err(Fault::out_of_range("vertex", last as usize, vertex_count))
            }
            _ => Ok(indices),
        }
    }
}

/// The vertices that a primitive uses. An attribute that it lacks reads as empty.
pub struct Vertices<'a> {
    source: Source<'a>,
    /// Used or not.
    count: usize,
    used: Selection,
}

impl Vertices<'_> {
    pub fn read<T>(&self, name: &str, shapes: &[Shape], value: impl Fn(&Accessor, usize) -> T) -> Result<Vec<T>> {
        self.gather(name, self.source.attribute(name, shapes)?, value)
    }

    /// Colours or weights.
    pub fn fractions(&self, name: &str) -> Result<Vec<Vec4>> {
        let accessor = self.source.attribute(name, &[Shape::Vec4, Shape::Vec3])?.map(Accessor::normalized);
        self.gather(name, accessor, |fractions, vertex| fractions.get_f32(vertex).into())
    }

    /// What a morph target adds to the attribute `name`.
    pub fn displacements(&self, target: &Attributes, name: &str) -> Result<Vec<DVec3>> {
        let accessor = target.get(name).map(|&index| self.source.asset.accessor(index, &[Shape::Vec3])).transpose()?;
        self.gather(name, accessor, |displacements, vertex| displacements.get(vertex).into())
    }

    fn uvs(&self, set: Option<usize>) -> Result<Vec<Vec2>> {
        let Some(set) = set else { return Ok(Vec::new()) };
        self.read(&format!("TEXCOORD_{set}"), &[Shape::Vec2, Shape::Vec3], |uvs, vertex| uvs.get_f32(vertex).into())
    }

    fn gather<T>(
        &self,
        name: &str,
        accessor: Option<Accessor>,
        value: impl Fn(&Accessor, usize) -> T,
    ) -> Result<Vec<T>> {
        let Some(accessor) = accessor else { return Ok(Vec::new()) };
        require!(accessor.count >= self.count, "{name} has {} values for {} vertices", accessor.count, self.count);
        Ok(self.used.gather(|vertex| value(&accessor, vertex)))
    }
}
