//! A primitive's arrays, wherever they are stored.

use glam::{DVec3, Vec2, Vec4};

use super::accessor::Accessor;
use super::asset::Asset;
use super::cost::Counts;
use super::draco;
use super::schema::{Attributes, Primitive, Shape};
use super::topology::Mode;
use crate::load::error::{Fault, Result, item, require};
use crate::load::selection::Selection;

/// Where a primitive's arrays are: in accessors, or in its Draco stream.
pub struct Source<'a> {
    asset: &'a Asset<'a>,
    primitive: &'a Primitive,
    draco: Option<(draco::Unpacked, &'a Attributes)>,
}

impl<'a> Source<'a> {
    pub fn new(asset: &'a Asset<'a>, primitive: &'a Primitive) -> Result<Self> {
        let mut source = Self { asset, primitive, draco: None };
        if let Some(extension) = &primitive.extensions.draco {
            let (packed, declared) =
                (asset.buffers.view(extension.buffer_view)?, Counts::of(primitive, asset.document)?);
            source.draco = Some((draco::Unpacked::new(packed, declared)?, &extension.attributes));
        }
        Ok(source)
    }

    pub fn attribute(&self, name: &str, shapes: &[Shape]) -> Result<Option<Accessor<'a>>> {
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
    pub fn indices(&self, mode: Mode, vertex_count: usize) -> Result<Vec<u32>> {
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
    pub source: Source<'a>,
    /// Used or not.
    pub count: usize,
    pub used: Selection,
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

    pub fn uvs(&self, set: Option<usize>) -> Result<Vec<Vec2>> {
        let Some(set) = set else { return Ok(Vec::new()) };
        self.read(&format!("TEXCOORD_{set}"), &[Shape::Vec2, Shape::Vec3], |uvs, vertex| uvs.get_f32(vertex).into())
    }

    /// Those of a wrong shape or number are passed over, since the UVs can stand in for them.
    pub fn tangents(&self) -> Vec<Vec4> {
        self.read("TANGENT", &[Shape::Vec4], |tangents, vertex| tangents.get_f32(vertex).into()).unwrap_or_default()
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
