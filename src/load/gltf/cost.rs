//! Checks the sizes that a file declares against the limits, before any of it is decoded.
//!
//! Accessors and meshes can be used many times over, so a small file can describe an enormous scene.

use super::buffers::Asset;
use super::mesh_usage::MeshVariant;
use super::schema::{Attributes, Document, Primitive, Shape};
use super::topology::Mode;
use crate::load::error::{Fault, Locate, Result, item};
use crate::load::limits;
use crate::scene::Node;

/// These are rough estimates of the memory that decoding takes.
const INDEX_BYTES: u64 = 4;
const VALUE_BYTES: u64 = 16;
const PRIMITIVE_BYTES: u64 = 256;

/// What one primitive's accessors declare.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub vertices: u64,
    /// The number of indices after strips and fans are converted to lists.
    pub corners: u64,
}

impl Counts {
    pub fn of(primitive: &Primitive, document: &Document) -> Result<Self> {
        let count = |&index: &usize| item(&document.accessors, index, "accessor").map(|accessor| accessor.count as u64);
        let Some(vertices) = primitive.attributes.get("POSITION").map(count).transpose()? else {
            return Ok(Self::default());
        };
        let indices = primitive.indices.as_ref().map_or(Ok(vertices), count)?;
        Ok(Self { vertices, corners: Mode::from_code(primitive.mode)?.unrolled_count(indices) })
    }
}

/// Sums over every mesh that is drawn.
#[derive(Default)]
struct Total {
    vertices: u64,
    corners: u64,
    bytes: u64,
}

pub fn check(asset: &Asset, meshes: &[MeshVariant], nodes: &[Node]) -> Result<()> {
    let mut instances = vec![0u64; meshes.len()];
    for mesh in nodes.iter().filter_map(|node| node.mesh) {
        instances[mesh.0 as usize] += 1;
    }

    let (mut total, mut objects, mut drawn) = (Total::default(), 0, 0);
    for (variant, instances) in meshes.iter().zip(instances) {
        for primitive in &asset.document.meshes[variant.mesh].primitives {
            objects += instances;
            let elements = total.add(asset, primitive, if variant.is_morphed { &primitive.targets } else { &[] });
            let elements = elements.map_err(|fault| impossible_count(asset, primitive).unwrap_or(fault));
            drawn += instances * elements.at("mesh", variant.mesh)?;
            limits::OBJECTS.check(objects)?;
            limits::DRAWN.check(drawn)?;
        }
    }
    Ok(())
}

impl Total {
    /// Adds `primitive` to the totals, and returns its number of triangles, lines or points.
    fn add(&mut self, asset: &Asset, primitive: &Primitive, targets: &[Attributes]) -> Result<u64> {
        let Counts { mut vertices, corners } = Counts::of(primitive, asset.document)?;
        if primitive.extensions.draco.is_none() {
            // Only the vertices that its indices name are read.
            vertices = vertices.min(corners);
        }
        self.vertices = self.vertices.saturating_add(vertices);
        self.corners = self.corners.saturating_add(corners);
        limits::VERTICES.check(self.vertices)?;
        limits::CORNERS.check(self.corners)?;

        let values: u64 =
            targets.iter().chain([&primitive.attributes]).map(|set| values_read(set, vertices, asset.document)).sum();
        let bytes =
            PRIMITIVE_BYTES + INDEX_BYTES * (corners + targets.len() as u64) + VALUE_BYTES.saturating_mul(values);
        self.bytes = self.bytes.saturating_add(bytes);
        limits::unpacked_geometry(asset.buffers.stored_bytes).check(self.bytes)?;
        Ok(corners / Mode::from_code(primitive.mode)?.topology().corners() as u64)
    }
}

/// Finds an accessor whose count exceeds its buffer, which is a more helpful error than the limit that it breaks.
fn impossible_count(asset: &Asset, primitive: &Primitive) -> Option<Fault> {
    let positions = primitive.attributes.get("POSITION").map(|&index| (index, Shape::Vec3));
    let mut accessors = positions.into_iter().chain(primitive.indices.map(|index| (index, Shape::Scalar)));
    accessors.find_map(|(index, shape)| asset.accessor(index, &[shape]).err())
}

/// Counts the values to decode: one per vertex for each attribute, plus every replacement in a sparse accessor.
fn values_read(attributes: &Attributes, vertices: u64, document: &Document) -> u64 {
    let replaced = |&index: &usize| Some(document.accessors.get(index)?.sparse.as_ref()?.count as u64);
    attributes.values().map(|index| vertices + replaced(index).unwrap_or(0).min(limits::VERTICES.most)).sum()
}
