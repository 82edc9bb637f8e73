//! Reads a primitive's indices, vertex attributes, morph targets and joint weights, and the skins that the joints are
//! in.

use glam::{DAffine3, DVec3, Vec2, Vec3, Vec4};

use super::accessor::Accessor;
use super::buffers::Asset;
use super::cost::Counts;
use super::materials::MaterialBinding;
use super::mesh_usage::MeshVariant;
use super::schema::{Attributes, Primitive, Shape};
use super::topology::Mode;
use super::{draco, hierarchy};
use crate::load::error::{Fault, Result, item, require};
use crate::load::indexing::UsedVertices;
use crate::load::mesh_builder::{MeshBuilder, pack_color};
use crate::load::report::Warnings;
use crate::load::text;
use crate::scene::{Deformation, Displacement, Influence, Joint, Mesh, NodeId, Ragged, Skin};

pub fn read(asset: &Asset, primitive: &Primitive, binding: &MaterialBinding, used: MeshVariant) -> Result<MeshBuilder> {
    let source = AttributeSource::new(asset, primitive)?;
    let Some(positions) = source.attribute("POSITION", &[Shape::Vec3])? else {
        asset.context.warnings.add("a primitive with no positions is left out");
        return Ok(MeshBuilder::default());
    };
    let mode = Mode::from_code(primitive.mode)?;
    let mut indices = source.indices(mode, positions.count)?;
    let vertices = Vertices { source, count: positions.count, used: UsedVertices::renumber(&mut indices) };

    let mut builder = MeshBuilder {
        topology: mode.topology(),
        indices,
        positions: vertices.used.gather(|vertex| DVec3::from(positions.get(vertex))),
        normals: vertices.read("NORMAL", &[Shape::Vec3], |normals, vertex| Vec3::from(normals.get_f32(vertex)))?,
        tangents: if binding.has_normal_map { vertices.tangents() } else { Vec::new() },
        uvs: [vertices.uvs(binding.uv_sets[0])?, vertices.uvs(binding.uv_sets[1])?],
        colors: vertices.fractions("COLOR_0")?.into_iter().map(pack_color).collect(),
        deformation: None,
        material: binding.material,
    };
    if used.is_deformed() {
        let targets = if used.is_morphed { &primitive.targets[..] } else { &[] };
        builder.deformation = Some(Box::new(Deformation {
            influences: if used.is_skinned {
                influences(&vertices, &asset.context.warnings)?
            } else {
                Ragged::default()
            },
            displacements: displacements(&vertices, targets, &builder, &asset.context.warnings),
        }));
    }
    Ok(builder)
}

/// The source of a primitive's attributes and indices: its accessors, or its Draco stream.
pub struct AttributeSource<'a> {
    asset: &'a Asset<'a>,
    primitive: &'a Primitive,
    draco: Option<(draco::DracoMesh, &'a Attributes)>,
}

impl<'a> AttributeSource<'a> {
    pub fn new(asset: &'a Asset<'a>, primitive: &'a Primitive) -> Result<Self> {
        let mut source = Self { asset, primitive, draco: None };
        if let Some(extension) = &primitive.extensions.draco {
            let packed = asset.buffers.view(extension.buffer_view)?;
            let declared = Counts::of(primitive, asset.document)?;
            source.draco = Some((draco::DracoMesh::new(packed, declared)?, &extension.attributes));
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

    /// Reads the indices as a plain list, and checks that each is below `vertex_count`.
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

/// Reads attributes for only the vertices that a primitive uses. A missing attribute reads as empty.
pub struct Vertices<'a> {
    pub source: AttributeSource<'a>,
    /// The number of vertices in the accessors, including unused ones.
    pub count: usize,
    pub used: UsedVertices,
}

impl Vertices<'_> {
    pub fn read<T>(&self, name: &str, shapes: &[Shape], value: impl Fn(&Accessor, usize) -> T) -> Result<Vec<T>> {
        self.gather(name, self.source.attribute(name, shapes)?, value)
    }

    /// Reads a normalized attribute, such as colours or weights.
    pub fn fractions(&self, name: &str) -> Result<Vec<Vec4>> {
        let accessor = self.source.attribute(name, &[Shape::Vec4, Shape::Vec3])?.map(Accessor::normalized);
        self.gather(name, accessor, |fractions, vertex| fractions.get_f32(vertex).into())
    }

    /// Reads what a morph target adds to the attribute `name`.
    pub fn displacements(&self, target: &Attributes, name: &str) -> Result<Vec<DVec3>> {
        let accessor = target.get(name).map(|&index| self.source.asset.accessor(index, &[Shape::Vec3])).transpose()?;
        self.gather(name, accessor, |displacements, vertex| displacements.get(vertex).into())
    }

    pub fn uvs(&self, set: Option<usize>) -> Result<Vec<Vec2>> {
        let Some(set) = set else { return Ok(Vec::new()) };
        self.read(&format!("TEXCOORD_{set}"), &[Shape::Vec2, Shape::Vec3], |uvs, vertex| uvs.get_f32(vertex).into())
    }

    /// Reads the tangents. Those of a wrong type or count are ignored, because tangents can be derived from the UVs.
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

/// Reads a skin. `node_ids` maps the file's node indices to the scene's nodes.
pub fn read_skin(asset: &Asset, index: usize, node_ids: &[Option<NodeId>]) -> Result<Skin> {
    let skin = &asset.document.skins[index];
    let binds = skin.inverse_bind_matrices.map(|binds| asset.accessor(binds, &[Shape::Mat4])).transpose()?;
    let is_complete = binds.as_ref().is_none_or(|binds| binds.count >= skin.joints.len());
    require!(is_complete, "it has fewer inverse bind matrices than joints");

    let joint = |(joint, &node): (usize, &usize)| {
        let joint_from_mesh = binds.as_ref().map_or(DAffine3::IDENTITY, |binds| hierarchy::affine(&binds.get(joint)));
        let node = item(node_ids, node, "node")?.ok_or_else(|| Fault::invalid("a joint is in no tree of nodes"))?;
        if !joint_from_mesh.as_affine3().is_finite() {
            asset.context.warnings.add(format_args!("skin {index} has an inverse bind matrix that is not finite"));
            return Ok(Joint { node, joint_from_mesh: DAffine3::IDENTITY });
        }
        Ok(Joint { node, joint_from_mesh })
    };
    skin.joints.iter().enumerate().map(joint).collect()
}

/// The number of joints that a skin must have in order to deform `mesh`.
pub fn joints_needed(mesh: &Mesh) -> usize {
    let deformations = mesh.primitives.iter().filter_map(|primitive| primitive.deformation.as_ref());
    deformations.flat_map(|it| it.influences.items()).map(|it| it.joint as usize + 1).max().unwrap_or(0)
}

/// Reads and normalizes the joint weights. Each `JOINTS_n` and `WEIGHTS_n` pair holds four influences per vertex.
fn influences(vertices: &Vertices, warnings: &Warnings) -> Result<Ragged<Influence>> {
    let mut sets: Vec<(Vec<[u32; 4]>, Vec<Vec4>)> = Vec::new();
    for set in 0.. {
        let read = |joints: &Accessor, vertex| joints.get::<4>(vertex).map(|joint| joint as u32);
        let joints = vertices.read(&format!("JOINTS_{set}"), &[Shape::Vec4], read)?;
        let weights = vertices.fractions(&format!("WEIGHTS_{set}"))?;
        if joints.is_empty() || weights.is_empty() {
            break;
        }
        sets.push((joints, weights));
    }
    let (mut influences, mut has_loose) = (Ragged::default(), false);
    for vertex in 0..vertices.used.len() {
        let pairs =
            sets.iter().flat_map(|(joints, weights)| joints[vertex].into_iter().zip(weights[vertex].to_array()));
        let pairs = pairs.filter(|&(_, weight)| weight.is_normal() && weight > 0.0);
        let total: f64 = pairs.clone().map(|(_, weight)| f64::from(weight)).sum();
        let shares = pairs.map(|(joint, weight)| Influence { joint, weight: (f64::from(weight) / total) as f32 });
        // A vertex with no weights would not move with the mesh, so it follows the first joint.
        influences.push(shares.chain((total == 0.0).then_some(Influence { joint: 0, weight: 1.0 })));
        has_loose |= total == 0.0;
    }
    if has_loose {
        warnings.add("some skinned vertices have no weights, and follow their skin's first joint");
    }
    Ok(influences)
}

/// Reads the morph targets for the attributes that `builder` has. Most targets leave most vertices alone, so only the
/// non-zero displacements are kept.
fn displacements(
    vertices: &Vertices,
    targets: &[Attributes],
    builder: &MeshBuilder,
    warnings: &Warnings,
) -> Ragged<Displacement> {
    let mut moved = Vec::new();
    for (target, attributes) in (0..).zip(targets) {
        for name in attributes.keys().filter(|name| name.starts_with("COLOR_") || name.starts_with("TEXCOORD_")) {
            let name = text::plain(name);
            warnings
                .add(format_args!("morph targets change {name}, which is not supported: only the shape is morphed"));
        }
        let read = |(name, is_wanted): (&str, bool)| {
            let read = is_wanted.then(|| vertices.displacements(attributes, name))?;
            read.map_err(|fault| warnings.add(format_args!("morph target {target} loses its {name}: {fault}"))).ok()
        };
        let wanted =
            [("POSITION", true), ("NORMAL", !builder.normals.is_empty()), ("TANGENT", !builder.tangents.is_empty())];
        let [positions, normals, tangents] = wanted.map(read).map(Option::unwrap_or_default);
        for vertex in 0..positions.len().max(normals.len()).max(tangents.len()) {
            let finite = |all: &[DVec3]| all.get(vertex).map(|it| it.as_vec3()).filter(|it| it.is_finite());
            let [position, normal, tangent] =
                [&positions, &normals, &tangents].map(|it| finite(it).unwrap_or_default());
            if [position, normal, tangent] != [Vec3::ZERO; 3] {
                moved.push((vertex as u32, Displacement { position, normal, tangent, target, ..Default::default() }));
            }
        }
    }
    Ragged::sorted(moved)
}
