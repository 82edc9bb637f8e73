//! Decodes a primitive that uses `KHR_draco_mesh_compression`.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder, PointAttribute, PointIndex};

use super::accessor::{Accessor, ElementFormat};
use super::cost::Counts;
use crate::load::error::{Fault, Result, guarded, require};
use crate::load::scalar::Scalar;

/// This is more than all the attributes of any real vertex take.
const MOST_VERTEX_BYTES: u64 = 512;

pub struct DracoMesh(Mesh);

impl DracoMesh {
    /// Decodes a stream, and refuses one that is much larger than its accessors `declared`. Some slack is needed,
    /// because encoders split and merge vertices after those counts are written.
    pub fn new(packed: &[u8], declared: Counts) -> Result<Self> {
        let with_slack = |count: u64| count.saturating_mul(2).saturating_add(1024);
        let points = with_slack(declared.vertices);
        let limits = DecodeLimits::default()
            .with_max_points(points)
            .with_max_faces(with_slack(declared.vertices.max(declared.corners / 3)))
            .with_max_decoded_bytes(points.saturating_mul(MOST_VERTEX_BYTES));
        let decoded = guarded(|| {
            let mut mesh = Mesh::new();
            let mut stream = DecoderBuffer::new(packed).with_limits(limits);
            MeshDecoder::new().decode(&mut stream, &mut mesh).map_err(Fault::invalid)?;
            require!(mesh.num_points() as u64 <= points, "it has more vertices than its accessors declare");
            Ok(Self(mesh))
        });
        decoded.map_err(|fault| fault.within("its Draco data cannot be decoded"))
    }

    /// Returns the triangle indices, or `None` for a point cloud.
    pub fn indices(&self) -> Option<Vec<u32>> {
        let faces = self.0.faces();
        (!faces.is_empty()).then(|| faces.as_flattened().iter().map(|point| point.0).collect())
    }

    pub fn attribute(&self, id: usize, normalized: bool) -> Result<Accessor<'static>> {
        let attribute = u32::try_from(id).ok().and_then(|id| self.0.attribute_by_unique_id(id));
        let accessor = attribute.and_then(|attribute| self.per_vertex(attribute, normalized));
        accessor.ok_or_else(|| Fault::invalid(format_args!("its Draco attribute {id} is missing or damaged")))
    }

    /// Expands an attribute to one value per vertex. Draco stores each distinct value only once.
    fn per_vertex(&self, attribute: &PointAttribute, normalized: bool) -> Option<Accessor<'static>> {
        let components = Some(usize::from(attribute.num_components())).filter(|count| (1..=4).contains(count))?;
        let format = ElementFormat { scalar: scalar(attribute.data_type())?, components, normalized };
        let (values, stride) = (attribute.buffer().data(), usize::try_from(attribute.byte_stride()).ok()?);
        let mut bytes = Vec::with_capacity(self.0.num_points() * format.size());
        for point in 0..self.0.num_points() as u32 {
            let start = stride.checked_mul(attribute.mapped_index(PointIndex(point)).0 as usize)?;
            bytes.extend_from_slice(values.get(start..)?.get(..format.size())?);
        }
        Some(Accessor::packed(bytes, format))
    }
}

fn scalar(data_type: DataType) -> Option<Scalar> {
    Some(match data_type {
        DataType::Int8 => Scalar::I8,
        DataType::Uint8 => Scalar::U8,
        DataType::Int16 => Scalar::I16,
        DataType::Uint16 => Scalar::U16,
        DataType::Int32 => Scalar::I32,
        DataType::Uint32 => Scalar::U32,
        DataType::Float32 => Scalar::F32,
        DataType::Float64 => Scalar::F64,
        _ => return None,
    })
}
